using System.Globalization;
using System.Text.Json.Nodes;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Numerics;
using FiberSim.Core.Orientation;
using FiberSim.Core.Storage;
using FiberSim.Core.Storage.Maps;
using FiberSim.Core.Storage.Measurements;

namespace FiberSim.Core.Importing;

/// <summary>Where a measurement's or maps' section lies in space, as far as its file says.</summary>
/// <param name="Name">The file.</param>
/// <param name="Pixels">Its pixels.</param>
/// <param name="Thickness">In µm.</param>
/// <param name="Middle">The z of its middle plane in µm: that of the simulated box, else 0.</param>
internal sealed record SectionPlace(string Name, PixelGrid Pixels, double? Thickness = null, double Middle = 0)
{
    public string PixelsInWords =>
        $"{Pixels.Columns} × {Pixels.Rows} pixels of {(Pixels.IsSizeUnknown ? "unknown size" : $"{Pixels.PixelSize:G6} µm")}";

    public static SectionPlace Of(Hdf5Reader file)
    {
        PixelGrid pixels = file.Kind == FileKind.Measurement ? new MeasurementFile(file).Layout.Grid : new MapsFile(file).Grid;
        if (!double.IsFinite(pixels.Left + pixels.Top))
            throw new InputException($"{file.Path}: the root attribute 'origin' is not finite; set it to x and y in µm");
        double? thickness = file.Number("section_thickness") is > 0 and < double.PositiveInfinity and double given ? given : null;
        return new SectionPlace(file.Path, pixels, thickness, MiddleIn(file.History) ?? 0);
    }

    /// <summary>Stacks sections from the first one upwards. Without any thickness, a pixel is taken for a cube.</summary>
    public static SectionVolume Stack(IReadOnlyList<SectionPlace> places, double? thickness = null)
    {
        SectionPlace first = places[0];
        foreach (SectionPlace place in places)
        {
            if (place.Pixels.Count != first.Pixels.Count || place.Pixels.Rows != first.Pixels.Rows
                || Math.Abs(place.Pixels.PixelSize / first.Pixels.PixelSize - 1) > 1e-6)
            {
                throw new InputException(
                    $"{place.Name}: it has {place.PixelsInWords}, but {first.Name} has {first.PixelsInWords}; " +
                    "give sections that are registered on one grid");
            }
        }
        // A thickness in µm says nothing beside pixels of unknown size.
        double distance = (first.Pixels.IsSizeUnknown ? null : thickness ?? first.Thickness) ?? first.Pixels.PixelSize;
        return new SectionVolume(first.Pixels, distance, places.Count, first.Middle - distance / 2);
    }

    private static double? MiddleIn(History history) => history.Stages().OfType<JsonObject>()
        .Select(stage => (stage["settings"] as JsonObject)?["box"]?.ToString().Split(','))
        .Select(box => box is [_, _, var low, _, _, var high] ? (NumberIn(low) + NumberIn(high)) / 2 : null)
        .LastOrDefault(middle => middle is not null);

    private static double? NumberIn(string text) =>
        double.TryParse(text, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value : null;
}
