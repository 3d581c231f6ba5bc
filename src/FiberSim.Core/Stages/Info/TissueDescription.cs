using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Storage;

namespace FiberSim.Core.Stages;

/// <summary>A volume's extent, and what its labels stand for.</summary>
internal static class TissueDescription
{
    private const int MostLabels = 20;

    public static IEnumerable<ResultValue> Of(Hdf5Reader file)
    {
        if (TissueFile.VoxelSizeIn(file) is null)
            return [new ResultValue("voxel", "not given; 'simulate' needs `voxel`")];
        var volume = new TissueFile(file);
        return
        [
            new ResultValue("box", $"{volume.Grid.Bounds} µm"),
            ResultValue.Of("voxel", volume.Grid.VoxelSize, "µm"),
            new ResultValue("voxels", $"{ResultValue.Format(volume.Grid.Count)} ({volume.Grid})", volume.Grid.Count),
            .. volume.Materials.Take(MostLabels).Select((material, label) =>
                new ResultValue($"label {label}", $"Δn {material.Birefringence:G4}, µ {material.Absorption:G4} / mm")),
        ];
    }
}
