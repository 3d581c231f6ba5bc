using FiberSim.Core;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Stages;
using FiberSim.Core.Storage;
using FiberSim.Core.Storage.Measurements;
using FiberSim.Viz.Drawing;
using FiberSim.Viz.Maps;

namespace FiberSim.Viz.Rendering;

/// <summary>One image of a measurement, its intensity against the rotation, and the maps that lie beside its images.</summary>
internal sealed class MeasurementRenderer : IRenderer
{
    private const string Image = "image", Profile = "profile";

    public IReadOnlyList<string> PicturesOf(ProbedFile file)
    {
        if (file.Kind != FileKind.Measurement)
            return [];
        using Hdf5Reader reader = Hdf5Reader.Open(file.Path);
        PixelGrid grid = new MeasurementFile(reader).Layout.Grid;
        IEnumerable<Hdf5Array> maps =
            reader.Arrays().Where(array => array.Name != "views" && array.Shape.SequenceEqual([grid.Rows, grid.Columns]));
        return [Image, Profile, .. maps.Select(map => map.Name)];
    }

    public bool IsHighlight(string picture) => picture is Image or Profile;

    public Picture Draw(string picture, string path, RenderStage settings, RunContext context)
    {
        using Hdf5Reader file = Hdf5Reader.Open(path);
        MeasurementLayout layout = new MeasurementFile(file).Layout;
        if (picture == Profile)
            return DrawProfile(file.Array("images"), layout, settings);

        MapWindow window = settings.WindowOf(layout.Grid);
        Hdf5Array dataset = file.Array(picture == Image ? "images" : picture);
        (string title, float[] values) = picture == Image
            ? ReadImage(dataset, layout, window, settings)
            : (MapLabels.TitleOf(picture), window.Read(dataset));
        ColorScale scale = settings.ScaleOf(dataset.Name, values);
        return settings.Finish(MapImage.OfValues(title, window.Grid, values, scale, dataset.Units));
    }

    private static string NameOf(View view) => view.Tilt == 0 ? "planar" : $"tilt {view.Tilt:G3}° to {view.Azimuth:G3}°";

    private static (string Title, float[] Values) ReadImage(
        Hdf5Array images, MeasurementLayout layout, MapWindow window, RenderStage settings)
    {
        int IndexOf(string setting, int index, int count) =>
            index < count ? index : throw InputException.OfSetting(setting, $"{images.Path} has {count}; give 0 to {count - 1}");

        int view = IndexOf("view", settings.View, layout.Views.Count);
        int rotation = IndexOf("rotation", settings.Rotation, layout.Rotations.Count);
        return ($"image at {layout.Rotations[rotation]:G4}°, {NameOf(layout.Views[view])}",
            window.Read(images, [view, rotation, 0, 0], 2));
    }

    private static Picture DrawProfile(Hdf5Array images, MeasurementLayout layout, RenderStage settings)
    {
        var window = MapWindow.Of(layout.Grid, settings.Region, 512);
        string angle = layout.Modality == Modality.Sli ? "azimuth of the light (°)" : "rotation (°)";
        ScottPlot.Plot plot = Plots.Create("mean intensity", angle, "I / mean I");
        for (int view = 0; view < layout.Views.Count; view++)
        {
            double[] means = [.. Enumerable.Range(0, layout.Rotations.Count).Select(rotation =>
                window.Read(images, [view, rotation, 0, 0], 2).Where(float.IsFinite).DefaultIfEmpty()
                    .Average(value => (double)value))];
            double overall = Math.Max(means.Average(), 1e-30);
            double[] angles = [.. layout.Rotations];
            Array.Sort(angles, means);
            plot.Add.Scatter(angles, Array.ConvertAll(means, mean => mean / overall)).LegendText = NameOf(layout.Views[view]);
        }
        plot.ShowLegend(ScottPlot.Edge.Right);
        int size = settings.Size;
        return plot.ToPicture(size + 160, size * 3 / 4);
    }
}
