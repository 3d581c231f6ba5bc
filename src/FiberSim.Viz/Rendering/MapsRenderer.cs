using FiberSim.Core;
using FiberSim.Core.Analysis;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Scattering;
using FiberSim.Core.Stages;
using FiberSim.Core.Storage;
using FiberSim.Core.Storage.Maps;
using FiberSim.Viz.Drawing;
using FiberSim.Viz.Maps;

namespace FiberSim.Viz.Rendering;

/// <summary>Any map, and the fiber orientation map.</summary>
internal sealed class MapsRenderer : IRenderer
{
    public const string Fom = "fom";

    public IReadOnlyList<string> PicturesOf(ProbedFile file)
    {
        if (file.Kind != FileKind.Maps)
            return [];
        using Hdf5Reader reader = Hdf5Reader.Open(file.Path);
        IReadOnlyCollection<string> names = new MapsFile(reader).Names;
        IEnumerable<string> directions =
            names.Where(name => name.Split('/')[^1] == MapName.Direction && !names.Contains($"{name}_1"))
                .OrderBy(name => name.Length);
        return [.. directions.Select(name => name[..^MapName.Direction.Length] + Fom), .. names];
    }

    public bool IsHighlight(string picture) =>
        picture is Fom or MapName.Transmittance or MapName.Retardation or MapName.Direction or MapName.Inclination
            or MapName.Trel or MapName.AngularError or MapName.TissueMask
            or MapName.MeanIntensity or SliMap.PeakCount or SliMap.Arrangement
        || picture.EndsWith("_ci", StringComparison.Ordinal);

    public Picture Draw(string picture, string path, RenderStage settings, RunContext context)
    {
        using Hdf5Reader file = Hdf5Reader.Open(path);
        var maps = new MapsFile(file);
        return settings.Finish(ImageOf(maps, picture, settings.WindowOf(maps.Grid), settings));
    }

    public static MapImage ImageOf(MapsFile maps, string picture, MapWindow window, RenderStage settings)
    {
        if (picture == Fom && DirectionMaps.AreIn(maps, ""))
            return new DirectionMaps(maps, window, "", settings.Colors).ToImage(cells: 1, settings.Weight);
        if (!maps.Has(picture) && picture.Split('/')[^1] == Fom)
        {
            return MapImage.OfOrientations(
                maps, window, settings.Scheme, picture[..^Fom.Length], settings.Weight);
        }

        float[] map = window.Read(maps, picture);
        if (picture == SliMap.Arrangement)
            return MapImage.OfArrangements(window.Grid, map);
        return MapImage.OfValues(MapLabels.TitleOf(picture), window.Grid, map, settings.ScaleOf(picture, map),
            maps[picture].Units);
    }
}
