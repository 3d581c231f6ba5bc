using FiberSim.Core.Analysis;
using FiberSim.Core.Importing;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Stages;

/// <summary>What an analysis takes a section to be, as results with their origins.</summary>
internal static class Assumptions
{
    /// <param name="files">Know where their values came from.</param>
    /// <param name="section">Theirs, after its corrections.</param>
    /// <param name="gain">The one in use.</param>
    /// <param name="gainOrigin">Null leaves it to the file or the default.</param>
    public static IEnumerable<ResultValue> Of(SectionFiles files, Section section, double? gain, ValueOrigin? gainOrigin)
    {
        (PixelGrid grid, MeasurementLayout? layout) = (section.Grid, section.Images?.Layout);
        if (layout is not null)
        {
            yield return new ResultValue("views", $"{layout.Views.Count} – {InWords(layout.Views)}", layout.Views.Count)
                .From(files.ViewsOrigin);
            var angles = new ResultValue("angles", InWords(layout.Rotations)) { Numbers = layout.Rotations };
            yield return angles.From(layout == files.Section.Images!.Layout ? files.AnglesOrigin : ValueOrigin.Option);
        }
        ResultValue size =
            grid.IsSizeUnknown ? new("pixel size", "unknown", double.NaN) : ResultValue.Of("pixel size", grid.PixelSize, "µm");
        yield return size.From(files.PixelOrigin);
        if (layout is not null && gain is { } used)
        {
            yield return ResultValue.Of("gain", used)
                .From(gainOrigin ?? (layout.Gain == used ? ValueOrigin.File : default));
        }
    }

    private static string Degrees(double angle) => ResultValue.Format(angle + 0.0) + "°";

    /// <summary>As in "planar; 5.5° at 0°, 90°, 180°, 270°".</summary>
    private static string InWords(IReadOnlyList<View> views) => string.Concat(views.Select((view, index) =>
        index > 0 && view.Tilt != 0 && view.Tilt == views[index - 1].Tilt ? $", {Degrees(view.Azimuth)}"
        : (index > 0 ? "; " : "") + (view.Tilt == 0 ? "planar" : $"{Degrees(view.Tilt)} at {Degrees(view.Azimuth)}")));

    private static string InWords(IReadOnlyList<double> angles) =>
        angles.Count > 4
            && angles.Index().All(angle =>
                Math.Abs(Math.IEEERemainder(angles[0] + angle.Index * (angles[1] - angles[0]) - angle.Item, 360)) < 1e-3)
            ? $"{Degrees(angles[0])}, {Degrees(angles[1])}, … {Degrees(angles[^1])}"
            : string.Join(", ", angles.Select(Degrees));
}
