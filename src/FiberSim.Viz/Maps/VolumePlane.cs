using System.Numerics;
using FiberSim.Core.Numerics;
using FiberSim.Core.Tissue;
using FiberSim.Viz.Drawing;
using SkiaSharp;

namespace FiberSim.Viz.Maps;

/// <summary>One plane of a volume's voxels as a map. Upright planes have z upwards.</summary>
internal sealed class VolumePlane
{
    private const int MostKeyEntries = 8;

    private static readonly SKColor WithoutAxis = new(0x50, 0x52, 0x58);

    private readonly IVoxelVolume _volume;
    private readonly int _normal, _index;

    /// <param name="volume">The voxels.</param>
    /// <param name="normal">The axis at a right angle to the plane: 0, 1 or 2.</param>
    /// <param name="position">The plane's coordinate on that axis, in µm.</param>
    public VolumePlane(IVoxelVolume volume, int normal, double position)
    {
        VoxelGrid grid = volume.Grid;
        int[] counts = [grid.Columns, grid.Rows, grid.Slices];
        (int across, int up) = (normal == 0 ? 1 : 0, normal == 2 ? 1 : 2);
        (_volume, _normal, _index) =
            (volume, normal, Math.Clamp((int)((position - grid.Low[normal]) / grid.VoxelSize), 0, counts[normal] - 1));
        Grid = new PixelGrid(counts[up], counts[across], grid.VoxelSize, grid.Low[across], grid.Low[up]);
    }

    public PixelGrid Grid { get; }

    private string Place => $"{"xyz"[_normal]} = {_volume.Grid.Low[_normal] + (_index + 0.5) * Grid.PixelSize:G5} µm";

    public MapImage Labels(MapWindow window)
    {
        static SKColor ColorOf(int label) => label == 0 ? SKColors.Black : CategoryColors.Of(label - 1);

        (string, SKColor)[] key = [.. _volume.Materials.Take(MostKeyEntries).Select((material, label) =>
            (label == 0 ? "0: background" : $"{label}: Δn {material.Birefringence:G3}", ColorOf(label)))];
        return new MapImage($"labels at {Place}", window.Grid, Colors(window, (label, _) => ColorOf(label)), figure =>
            figure.DrawKey(key));
    }

    public MapImage Axes(MapWindow window, OrientationScheme scheme)
    {
        SKColor ColorOf(int label, Vector3 axis) =>
            axis != Vector3.Zero ? scheme.ColorOf(new Vec3(axis.X, axis.Y, axis.Z).Normalized())
            : label == 0 ? SKColors.Black : WithoutAxis;

        return new MapImage($"optic axes at {Place}", window.Grid, Colors(window, ColorOf), figure => figure.DrawKey(scheme))
        {
            Note = "grey: no axis",
        };
    }

    private SKColor[] Colors(MapWindow window, Func<int, Vector3, SKColor> colorOf)
    {
        (int[] labels, Vector3[] axes) = (new int[Grid.Columns], new Vector3[Grid.Columns]);
        var colors = new SKColor[window.Grid.Count];
        for (int row = 0; row < window.Grid.Rows; row++)
        {
            _volume.Read(LineAt(window.FirstRow + row * window.Step), labels, axes);
            for (int column = 0; column < window.Grid.Columns; column++)
            {
                // A volume's rows run against y.
                int across = window.FirstColumn + column * window.Step, voxel = _normal == 0 ? Grid.Columns - 1 - across : across;
                colors[row * window.Grid.Columns + column] = colorOf(labels[voxel], axes[voxel]);
            }
        }
        return colors;
    }

    private VoxelRange LineAt(int row)
    {
        static IndexRange At(int index) => new(index, index + 1);

        VoxelRange all = _volume.Grid.All;
        return _normal switch
        {
            0 => all with { Columns = At(_index), Slices = At(Grid.Rows - 1 - row) },
            1 => all with { Rows = At(all.Rows.End - 1 - _index), Slices = At(Grid.Rows - 1 - row) },
            _ => all with { Rows = At(row), Slices = At(_index) },
        };
    }
}
