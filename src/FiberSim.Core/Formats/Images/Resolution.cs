namespace FiberSim.Core.Formats.Images;

/// <summary>Pixel sizes in µm from what image files say.</summary>
internal static class Resolution
{
    public const double Inch = 25400;

    /// <summary>Rounds away the noise of single precision, and gives null for what is no size.</summary>
    public static double? Tidy(double micrometers) =>
        micrometers is > 1e-6 and < 1e9 ? (double)(decimal)(float)micrometers : null;

    /// <summary>
    /// From pixels for each unit of so many µm. The defaults of screens and printers say nothing of the tissue.
    /// </summary>
    public static double? FromPrint(double pixelsInUnit, double unit) =>
        Math.Round(pixelsInUnit / unit * Inch) is 1 or 72 or 96 or 100 or 150 or 300 ? null : Tidy(unit / pixelsInUnit);
}
