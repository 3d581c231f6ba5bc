using System.Numerics;
using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Tissue;

/// <summary>A stored volume as a section, or a box of it. Beyond the volume lies background.</summary>
internal sealed class VolumeTissue : ITissue
{
    private readonly IVoxelVolume _volume;
    private readonly bool _isFlipped;

    /// <summary>The volume's voxel that is the unflipped section's first.</summary>
    private readonly int _column, _row, _slice;

    public VolumeTissue(IVoxelVolume volume, TissueSettings settings)
    {
        VoxelGrid whole = volume.Grid;
        (_volume, _isFlipped, Grid) =
            (volume, settings.IsFlipped, settings.Box is { } box ? VoxelGrid.Over(box, whole.VoxelSize) : whole);
        Box shared = new(Vec3.Max(Grid.Bounds.Low, whole.Bounds.Low), Vec3.Min(Grid.Bounds.High, whole.Bounds.High));
        if (Math.Min(Math.Min(shared.Size.X, shared.Size.Y), shared.Size.Z) <= 0)
            throw new InputException($"`box` {settings.Box} holds none of the volume, which fills {whole.Bounds}");
        Vec3 corner = (Grid.Low - whole.Low) / whole.VoxelSize + Vec3.All(0.5);
        (_column, _row, _slice) =
            ((int)Math.Floor(corner.X), whole.Rows - Grid.Rows - (int)Math.Floor(corner.Y), (int)Math.Floor(corner.Z));

        IReadOnlyList<double> rates = settings.Depolarization;
        if (rates.Count > 0 && rates.Count != volume.Materials.Count - 1)
        {
            throw new InputException(
                $"`depolarization`: {rates.Count} rates for {volume.Materials.Count - 1} labels; give one for each from 1 on");
        }
        Materials = [.. volume.Materials.Select((material, label) => label == 0
            ? material with { Absorption = settings.BackgroundAbsorption ?? material.Absorption }
            : material with { Depolarization = rates.Count > 0 ? rates[label - 1] : material.Depolarization })];
    }

    public VoxelGrid Grid { get; }
    public IReadOnlyList<Material> Materials { get; }

    /// <summary>An axis of negative birefringence is its fiber's. A radial one does not tell where the fiber runs.</summary>
    public bool HasFiberAxes => Materials.All(material => material.Birefringence <= 0);

    public int FocusDepth => VoxelBlock.Slices;

    public IVoxelReader OpenReader() => new Reader(this);

    private VoxelRange InVolume(in VoxelRange range)
    {
        IndexRange Flipped(IndexRange indices, int count) =>
            _isFlipped ? new IndexRange(count - indices.End, count - indices.First) : indices;

        return new VoxelRange(
            Flipped(range.Columns, Grid.Columns).Shifted(_column),
            range.Rows.Shifted(_row),
            Flipped(range.Slices, Grid.Slices).Shifted(_slice));
    }

    private sealed class Reader(VolumeTissue tissue) : IVoxelReader
    {
        /// <summary>In voxels: a slab reaches this far around what was asked for, since tilted rays drift.</summary>
        private const int Drift = 8;

        private const double LargestSlab = 8e6;

        private VoxelRange _held;
        private int[] _labels = [];
        private Vector3[] _axes = [];

        public bool Focus(in VoxelRange range)
        {
            VoxelRange stored = tissue.InVolume(range).Intersect(tissue._volume.Grid.All);
            if (stored.Count > 0 && range.Slices.Count <= VoxelBlock.Slices && !_held.Contains(stored))
                Load(range);
            return stored.Count > 0;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public unsafe bool Read(VoxelBlock block)
        {
            if (!Focus(block.Range))
                return false;
            block.Clear<PortableLanes>();
            VoxelRange wanted = tissue.InVolume(block.Range), stored = wanted.Intersect(_held);
            bool isFlipped = tissue._isFlipped;
            Vector3 flip = isFlipped ? new Vector3(-1, 1, -1) : Vector3.One;
            int Place(int index, IndexRange indices) => isFlipped ? indices.End - 1 - index : index - indices.First;

            for (int slice = stored.Slices.First; slice < stored.Slices.End; slice++)
            {
                for (int row = stored.Rows.First; row < stored.Rows.End; row++)
                {
                    int source = _held.OffsetOf(stored.Columns.First, row, slice);
                    for (int column = stored.Columns.First; column < stored.Columns.End; column++, source++)
                    {
                        float* voxel =
                            block.At(Place(column, wanted.Columns), row - wanted.Rows.First, Place(slice, wanted.Slices));
                        ((int*)voxel)[VoxelBlock.Label] = _labels[source];
                        VoxelBlock.SetAxis(voxel, VoxelBlock.OwnAxis, _axes[source] * flip);
                        VoxelBlock.SetAxis(voxel, VoxelBlock.FiberAxis, VoxelBlock.AxisOf(voxel, VoxelBlock.OwnAxis));
                    }
                }
            }
            return true;
        }

        private void Load(in VoxelRange range)
        {
            VoxelRange slab = range.Grown(Drift) with { Slices = range.Slices };
            int depth = (int)Math.Min(tissue._volume.SlabDepth, LargestSlab / slab.Count * range.Slices.Count);
            slab = slab with { Slices = range.Slices.Union(new IndexRange(range.Slices.First, range.Slices.First + depth)) };
            _held = tissue.InVolume(slab).Intersect(tissue._volume.Grid.All);
            if (_labels.Length < _held.Count)
            {
                const string What = "a slab of the volume under these tilted rays", Remedy = "lower the tilt";
                (_labels, _axes) = (MemoryBudget.Allocate<int>(_held.Count, What, Remedy),
                    MemoryBudget.Allocate<Vector3>(_held.Count, What, Remedy));
            }
            tissue._volume.Read(_held, _labels.AsSpan(0, (int)_held.Count), _axes.AsSpan(0, (int)_held.Count));
        }
    }
}
