using FiberSim.Cli.Frame;
using FiberSim.Cli.Settings;
using FiberSim.Core.Analysis;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Storage;
using FiberSim.Core.Storage.Maps;
using FiberSim.Viz.Drawing;
using FiberSim.Viz.Maps;

namespace FiberSim.Cli.Rendering;

/// <summary>Any map, and the fiber orientation map.</summary>
internal sealed class MapsRenderer : IRenderer
{
    public const string Fom = "fom";

    public static readonly Setting<string> Weight = Define.Text("weight", "MAP",
        "a map, such as retardation, that sets the brightness of the orientation map") with
    { Otherwise = "full brightness" };

    public IReadOnlyList<Setting> Settings => [Weight];

    public IReadOnlyList<string> PicturesOf(ProbedFile file)
    {
        if (file.Kind != FileKind.Maps)
            return [];
        using Hdf5Reader reader = Hdf5Reader.Open(file.Path);
        IReadOnlyCollection<string> names = new MapsFile(reader).Names;
        IEnumerable<string> directions =
            names.Where(name => name.Split('/')[^1] == MapName.Direction).OrderBy(name => name.Length);
        return [.. directions.Select(name => name[..^MapName.Direction.Length] + Fom), .. names];
    }

    public bool IsHighlight(string picture) =>
        picture is Fom or MapName.Transmittance or MapName.Retardation or MapName.Direction or MapName.Inclination
            or MapName.Trel or MapName.AngularError
        || picture.EndsWith("_ci", StringComparison.Ordinal);

    public Picture Draw(string picture, Invocation call)
    {
        using Hdf5Reader file = Hdf5Reader.Open(call.Input);
        var maps = new MapsFile(file);
        return PictureSettings.Finish(
            call.Values, ImageOf(maps, picture, PictureSettings.WindowOf(call.Values, maps.Grid), call.Values));
    }

    public static MapImage ImageOf(MapsFile maps, string picture, MapWindow window, SettingValues values)
    {
        if (!maps.Has(picture) && picture.Split('/')[^1] == Fom)
        {
            return MapImage.OfOrientations(
                maps, window, values.Get(PictureSettings.Colors), picture[..^Fom.Length], values.Optional(Weight));
        }

        float[] map = window.Read(maps[picture]);
        return MapImage.OfValues(picture, window.Grid, map, PictureSettings.ScaleOf(values, picture, map), maps[picture].Units);
    }
}
