namespace FiberSim.Core.Formats.Images;

/// <summary>Pixel sizes in µm from what image files say.</summary>
internal static class Resolution
{
    public const double Inch = 25400;

    /// <summary>
    /// Rounds away the noise of single precision. A size that no light microscope or camera has is null: Micro-Manager
    /// writes 2·10⁻⁶ µm where it was not calibrated.
    /// </summary>
    public static double? Tidy(double? micrometers) =>
        micrometers is >= 1e-3 and < 1e5 ? (double)(decimal)(float)micrometers : null;

    /// <summary>
    /// From pixels for each unit of so many µm. The defaults of screens and printers say nothing of the tissue.
    /// </summary>
    public static double? FromPrint(double pixelsInUnit, double unit) =>
        Math.Round(pixelsInUnit / unit * Inch) is 1 or 72 or 96 or 100 or 150 or 300 ? null : Tidy(unit / pixelsInUnit);

    /// <summary>A unit of length in µm, by the names that ImageJ, OME and NGFF give it; null for any other.</summary>
    public static double? UnitOf(string? name) => name?.Trim().ToLowerInvariant().Replace("metre", "meter").TrimEnd('s') switch
    {
        "å" or "angstrom" => 1e-4,
        "nm" or "nanometer" => 1e-3,
        "um" or "µm" or "μm" or @"\u00b5m" or "micron" or "micrometer" => 1,
        "mm" or "millimeter" => 1e3,
        "cm" or "centimeter" => 1e4,
        "m" or "meter" => 1e6,
        _ => null,
    };
}
