using FiberSim.Core;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Stages;
using FiberSim.Core.Storage;
using FiberSim.Viz.Drawing;
using FiberSim.Viz.Maps;

namespace FiberSim.Viz.Rendering;

/// <summary>The labels or the optic axes in one plane of a volume.</summary>
internal sealed class TissueRenderer : IRenderer
{
    public IReadOnlyList<string> PicturesOf(ProbedFile file) =>
        file.Kind == FileKind.Tissue ? [TissueFile.Labels, TissueFile.OpticAxis] : [];

    public bool IsHighlight(string picture) => true;

    public Picture Draw(string picture, string path, RenderStage settings, RunContext context)
    {
        using Hdf5Reader file = Hdf5Reader.Open(path);
        var volume = new TissueFile(file);
        int normal = (int)settings.Plane;
        var plane = new VolumePlane(volume, normal, ModelRenderer.PositionOf(settings, volume.Grid.Bounds, normal));
        MapWindow window = settings.WindowOf(plane.Grid);
        return settings.Finish(picture == TissueFile.Labels ? plane.Labels(window) : plane.Axes(window, settings.Scheme));
    }
}
