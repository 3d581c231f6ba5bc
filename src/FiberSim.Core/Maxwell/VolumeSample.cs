using System.Numerics;
using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;
using FiberSim.Core.Tissue;

namespace FiberSim.Core.Maxwell;

/// <summary>
/// A volume of labels as the sample, with voxels of any size. Around a site, ε is averaged across the field and then 1/ε
/// along it, which is exact for the voxels' faces. Beyond the volume lies background.
/// </summary>
internal sealed class VolumeSample : ISample
{
    private readonly IVoxelVolume _volume;
    private readonly Medium[] _media;

    /// <summary>[axis][0 at the cells' centres, 1 at their upper faces][cell]: the voxels under a cell's length.</summary>
    private readonly Overlap[][][][] _overlaps;

    public VolumeSample(IVoxelVolume volume, VoxelGrid box, MaxwellSettings settings)
    {
        (_volume, Box) = (volume, box);
        _media =
        [
            Medium.Of(settings.BackgroundIndex, settings.BackgroundAbsorption ?? volume.Materials[0].Absorption, settings),
            .. Medium.OfLayers([.. volume.Materials.Skip(1).Select(material => material.Absorption)], settings),
        ];
        int[] counts = [box.Columns, box.Rows, box.Slices];
        _overlaps = [.. counts.Select((count, axis) => new[]
        {
            [.. Enumerable.Range(0, count).Select(cell => Under(axis, cell, 1))],
            Enumerable.Range(0, count).Select(cell => AroundFace(axis, cell, count)).ToArray(),
        })];
    }

    public VoxelGrid Box { get; }
    public IReadOnlyList<Medium> Media => _media;

    public ISampleReader OpenReader() => new Reader(this);

    /// <summary>The last face in x or y borders on the first cell. In z only the half within the box counts.</summary>
    private Overlap[] AroundFace(int axis, int cell, int count) => cell < count - 1
        ? Under(axis, cell + 0.5, 1)
        : [.. Under(axis, cell + 0.5, 0.5), .. Under(axis, axis == 2 ? cell + 0.5 : 0, 0.5)];

    private Overlap[] Under(int axis, double firstCell, double cells)
    {
        VoxelGrid voxels = _volume.Grid;
        double ratio = Box.VoxelSize / voxels.VoxelSize;
        double low = (Box.Low[axis] - voxels.Low[axis]) / voxels.VoxelSize + firstCell * ratio;
        double high = low + cells * ratio, count = axis == 0 ? voxels.Columns : axis == 1 ? voxels.Rows : voxels.Slices;
        List<Overlap> overlaps = [];
        double beyond = cells;
        for (double voxel = Math.Max(0, Math.Floor(low)); voxel < Math.Min(high, count); voxel++)
        {
            double share = (Math.Min(high, voxel + 1) - Math.Max(low, voxel)) / ratio;
            if (share < 1e-6)
                continue;
            overlaps.Add(new Overlap((int)(axis == 1 ? voxels.RowAt(voxel) : voxel), (float)share));
            beyond -= share;
        }
        return beyond < 1e-5 ? [.. overlaps] : [.. overlaps, new Overlap(-1, (float)beyond)];
    }

    private static IndexRange VoxelsUnder(IEnumerable<Overlap[]> cells) =>
        cells.SelectMany(cell => cell).Select(overlap => overlap.Voxel).Where(voxel => voxel >= 0).ToArray() is [_, ..] voxels
            ? new IndexRange(voxels.Min(), voxels.Max() + 1)
            : default;

    /// <summary>A voxel, or −1 for what lies beyond the volume, and its share of a cell's length.</summary>
    private readonly record struct Overlap(int Voxel, float Share);

    private sealed class Reader(VolumeSample sample) : ISampleReader
    {
        private const double UsualVoxels = 1e6;

        private readonly IndexRange _columns = VoxelsUnder(sample._overlaps[0][0]);
        private readonly IndexRange _rows = VoxelsUnder(sample._overlaps[1][0]);
        private Overlap[] _atCenter = [], _atFace = [];
        private VoxelRange _held;
        private int[] _labels = [];
        private Vector3[] _axes = [];

        public void Focus(int slice)
        {
            Overlap[] FrontHalf() => sample.Under(2, 0, 0.5);

            (_atCenter, _atFace) = slice < 0
                ? ([], [.. FrontHalf(), .. FrontHalf()])
                : (sample._overlaps[2][0][slice], sample._overlaps[2][1][slice]);
            var needed = new VoxelRange(_columns, _rows, VoxelsUnder([_atCenter, _atFace]));
            if (needed.Count > 0 && !_held.Contains(needed))
                Load(needed);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Read(int row, Site site, Span<float> values)
        {
            Overlap[][] columns = sample._overlaps[0][site == Site.Ex ? 1 : 0];
            Overlap[] rows = sample._overlaps[1][site == Site.Ey ? 1 : 0][row], slices = site == Site.Ez ? _atFace : _atCenter;
            for (int column = 0; column < columns.Length; column++)
            {
                ReadOnlySpan<Overlap> x = columns[column], y = rows, z = slices;
                if (site == Site.Loss)
                {
                    values[column] = (float)Mean(x, y, z).Conductivity;
                    continue;
                }
                double inverse = 0;
                foreach (Overlap layer in site == Site.Ex ? x : site == Site.Ey ? y : z)
                {
                    ReadOnlySpan<Overlap> one = [layer with { Share = 1 }];
                    Medium mean = Mean(site == Site.Ex ? one : x, site == Site.Ey ? one : y, site == Site.Ez ? one : z);
                    inverse += layer.Share / mean.Permittivity;
                }
                values[column] = (float)inverse;
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private Medium Mean(ReadOnlySpan<Overlap> columns, ReadOnlySpan<Overlap> rows, ReadOnlySpan<Overlap> slices)
        {
            double permittivity = 0, conductivity = 0;
            foreach (Overlap z in slices)
            {
                foreach (Overlap y in rows)
                {
                    foreach (Overlap x in columns)
                    {
                        bool isBeyond = (x.Voxel | y.Voxel | z.Voxel) < 0;
                        Medium medium = sample._media[isBeyond ? 0 : _labels[_held.OffsetOf(x.Voxel, y.Voxel, z.Voxel)]];
                        permittivity += x.Share * y.Share * z.Share * medium.Permittivity;
                        conductivity += x.Share * y.Share * z.Share * medium.Conductivity;
                    }
                }
            }
            return new Medium(permittivity, conductivity);
        }

        private void Load(VoxelRange needed)
        {
            int depth = (int)Math.Clamp(UsualVoxels / needed.Count, 1, 64) * needed.Slices.Count;
            _held = needed with { Slices = sample._volume.Grid.All.Slices.From(needed.Slices.First, depth) };
            if (_labels.Length < _held.Count)
            {
                const string What = "the volume under one slice of cells", Remedy = "take a smaller `box`";
                _labels = MemoryBudget.Allocate<int>(_held.Count, What, Remedy);
                _axes = MemoryBudget.Allocate<Vector3>(_held.Count, What, Remedy);
            }
            sample._volume.Read(_held, _labels.AsSpan(0, (int)_held.Count), _axes.AsSpan(0, (int)_held.Count));
        }
    }
}
