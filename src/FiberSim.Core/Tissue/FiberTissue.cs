using System.Runtime.InteropServices;
using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Tissue;

/// <summary>A fiber model as voxels, which are made block by block and never kept.</summary>
internal sealed class FiberTissue : ITissue
{
    /// <summary>The segments that are looked up together.</summary>
    private const int StrandLength = 16;

    private readonly FiberModel _model;
    private readonly CapsuleCutter _cutter;
    private readonly LabelTable _labels;
    private readonly List<Strand> _strands = [];
    private readonly RangeTree _strandTree, _cellTree;

    public FiberTissue(FiberModel model, VoxelGrid grid, LabelTable labels, bool isFlipped = false)
    {
        (_model, Grid, _labels, _cutter) = (model, grid, labels, new CapsuleCutter(grid, isFlipped));
        _strandTree = new RangeTree(CollectionsMarshal.AsSpan(CollectStrands()));
        var cellBounds = new VoxelRange[model.Cells.Count];
        for (int cell = 0; cell < cellBounds.Length; cell++)
            cellBounds[cell] = CellAt(cell).Bounds;
        _cellTree = new RangeTree(cellBounds);
    }

    public VoxelGrid Grid { get; }
    public IReadOnlyList<Material> Materials => _labels.Materials;
    public bool HasFiberAxes => true;
    public int FocusDepth => 10 * VoxelBlock.Slices;
    public Shells[] Shells => _labels.Shells;

    /// <summary>Whether the voxeliser runs on <see cref="WideLanes"/>.</summary>
    public bool IsWide { get; init; } = WideLanes.IsAccelerated;

    public IVoxelReader OpenReader() => IsWide ? new FiberVoxelizer<WideLanes>(this) : new FiberVoxelizer<PortableLanes>(this);

    /// <summary>Adds the capsules that reach into a range: the cell bodies, and then the segments in the model's order.</summary>
    public void Collect(in VoxelRange range, List<GridCapsule> capsules)
    {
        foreach (int cell in _cellTree.Find(range))
            capsules.Add(CellAt(cell));
        foreach (int index in StrandsIn(range))
        {
            Strand strand = _strands[index];
            ReadOnlySpan<FiberPoint> points = strand.Points;
            for (int i = 1; i < points.Length; i++)
                _cutter.Cut(points[i - 1], points[i], Shells[strand.Bundle].OuterScale, strand.Bundle, range, capsules);
        }
    }

    /// <summary>The number of strands: short stretches of the fibers that reach the section.</summary>
    public int StrandCount => _strands.Count;

    public Strand StrandAt(int index) => _strands[index];

    public VoxelRange BoundsOf(Strand strand) => _cutter.BoundsOf(strand.Points, Shells[strand.Bundle].OuterScale);

    public List<int> StrandsIn(in VoxelRange range) => _strandTree.Find(range);

    private GridCapsule CellAt(int cell) =>
        _cutter.Sphere(_model.Cells[cell].Position, _model.Cells[cell].Radius, _model.Bundles.Count, GridCapsule.CellBody);

    private List<VoxelRange> CollectStrands()
    {
        List<VoxelRange> bounds = [];
        IndexRange section = Grid.All.Slices;
        for (int bundle = 0; bundle < _model.Bundles.Count; bundle++)
        {
            foreach (FiberPoint[] fiber in _model.Bundles[bundle].Fibers)
            {
                for (int first = 0; first + 1 < fiber.Length; first += StrandLength)
                {
                    var strand = new Strand(fiber, first, bundle);
                    VoxelRange reached = BoundsOf(strand);
                    if (!reached.Slices.Overlaps(section))
                        continue;
                    _strands.Add(strand);
                    bounds.Add(reached);
                }
            }
        }
        return bounds;
    }

    internal readonly record struct Strand(FiberPoint[] Fiber, int First, int Bundle)
    {
        public ReadOnlySpan<FiberPoint> Points => Fiber.AsSpan(First, Math.Min(StrandLength + 1, Fiber.Length - First));
    }
}
