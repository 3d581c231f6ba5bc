namespace FiberSim.Core.Formats;

/// <summary>The values of a dataset's <c>units</c> attribute.</summary>
internal static class Units
{
    public const string Micrometers = "um", Degrees = "deg", Intensity = "counts", None = "1";

    /// <summary>In µm.</summary>
    public const double Millimeter = 1000;

    public static string Symbol(string? units) => units switch
    {
        Micrometers => "µm",
        Degrees => "°",
        None or null => "",
        _ => units,
    };
}
