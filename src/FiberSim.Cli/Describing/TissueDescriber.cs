using FiberSim.Cli.Frame;
using FiberSim.Cli.Settings;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Storage;

namespace FiberSim.Cli.Describing;

/// <summary>A volume's extent, and what its labels stand for.</summary>
internal sealed class TissueDescriber : IDescriber
{
    private const int MostLabels = 20;

    public IReadOnlyList<Setting> Settings => [];

    public bool Accepts(ProbedFile file) => file.Kind == FileKind.Tissue;

    public IEnumerable<Figure> Describe(Invocation call)
    {
        using Hdf5Reader file = Hdf5Reader.Open(call.Input);
        if (TissueFile.VoxelSizeIn(file) is null)
            return [new Figure("voxel", "not given; 'simulate' needs --voxel")];
        var volume = new TissueFile(file);
        return
        [
            new Figure("box", $"{volume.Grid.Bounds} µm"),
            Figure.Of("voxel", volume.Grid.VoxelSize, "µm"),
            new Figure("voxels", $"{Figure.Format(volume.Grid.Count)} ({volume.Grid})", volume.Grid.Count),
            .. volume.Materials.Take(MostLabels).Select((material, label) =>
                new Figure($"label {label}", $"Δn {material.Birefringence:G4}, µ {material.Absorption:G4} / mm")),
        ];
    }
}
