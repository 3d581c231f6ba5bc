namespace FiberSim.Core.Storage;

/// <summary>The values of the root attribute <c>kind</c>.</summary>
internal static class FileKind
{
    public const string Fibers = "fibers", Tissue = "tissue", Measurement = "measurement", Maps = "maps", Odf = "odf";
    public const string Prepared = "prepared";

    public static IReadOnlyList<string> All { get; } = [Fibers, Tissue, Measurement, Maps, Odf, Prepared];

    /// <summary>The command whose output has this kind.</summary>
    public static string MadeBy(string kind) => kind switch
    {
        Fibers => "generate",
        Tissue => "voxelize",
        Measurement => "simulate",
        Maps => "analyze",
        _ => kind,
    };
}
