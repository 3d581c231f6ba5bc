using FiberSim.Cli.Frame;
using FiberSim.Cli.Settings;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Storage;
using FiberSim.Viz.Drawing;
using FiberSim.Viz.Maps;

namespace FiberSim.Cli.Rendering;

/// <summary>The labels or the optic axes in one plane of a volume.</summary>
internal sealed class TissueRenderer : IRenderer
{
    public IReadOnlyList<Setting> Settings => [ModelRenderer.Plane, ModelRenderer.Position];

    public IReadOnlyList<string> PicturesOf(ProbedFile file) =>
        file.Kind == FileKind.Tissue ? [TissueFile.Labels, TissueFile.OpticAxis] : [];

    public bool IsHighlight(string picture) => true;

    public Picture Draw(string picture, Invocation call)
    {
        SettingValues values = call.Values;
        using Hdf5Reader file = Hdf5Reader.Open(call.Input);
        var volume = new TissueFile(file);
        int normal = (int)values.Get(ModelRenderer.Plane);
        var plane = new VolumePlane(volume, normal, ModelRenderer.PositionOf(values, volume.Grid.Bounds, normal));
        MapWindow window = PictureSettings.WindowOf(values, plane.Grid);
        return PictureSettings.Finish(
            values, picture == TissueFile.Labels ? plane.Labels(window) : plane.Axes(window, values.Get(PictureSettings.Colors)));
    }
}
