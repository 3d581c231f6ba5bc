using System.Runtime.InteropServices;
using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Tissue;

/// <summary>A fiber model as voxels, which are made block by block and never kept. Nor are a cell's copies.</summary>
internal sealed class FiberTissue : ITissue
{
    /// <summary>The segments that are looked up together.</summary>
    private const int StrandLength = 16;

    private readonly FiberModel _model;
    private readonly CapsuleCutter _cutter;
    private readonly LabelTable _labels;
    private readonly List<Strand> _strands = [];
    private readonly RangeTree _strandTree, _cellTree;

    /// <summary>What a model that repeats covers, with all its layers.</summary>
    private readonly Box _reach;

    public FiberTissue(FiberModel model, VoxelGrid grid, LabelTable labels, bool isFlipped = false)
    {
        (_model, Grid, _labels, _cutter) = (model, grid, labels, new CapsuleCutter(grid, isFlipped));
        _strandTree = new RangeTree(CollectionsMarshal.AsSpan(CollectStrands()));
        var cellBounds = new VoxelRange[model.Cells.Count];
        for (int cell = 0; cell < cellBounds.Length; cell++)
            cellBounds[cell] = CellAt(cell, default).Bounds;
        _cellTree = new RangeTree(cellBounds);
        if (model.IsPeriodic)
        {
            double widest = Shells.Max(shells => shells.OuterScale);
            _reach = model.Map(point => point with { Radius = Math.Max(1, widest) * point.Radius }).Bounds();
        }
    }

    public VoxelGrid Grid { get; }
    public IReadOnlyList<Material> Materials => _labels.Materials;
    public bool HasFiberAxes => true;
    public int FocusDepth => 10 * VoxelBlock.Slices;
    public Shells[] Shells => _labels.Shells;

    /// <summary>Those of the bundles, without the cell bodies'.</summary>
    public IEnumerable<Shells> FiberShells => Shells.Take(_model.Bundles.Count);

    /// <summary>Whether the voxeliser runs on <see cref="WideLanes"/>.</summary>
    public bool IsWide { get; init; } = WideLanes.IsAccelerated;

    /// <summary>Where the capsules come from, if the model is too large to hold and this tissue has only its bundles.</summary>
    public TissuePages? Pages { get; init; }

    public IVoxelReader OpenReader() => IsWide ? new FiberVoxelizer<WideLanes>(this) : new FiberVoxelizer<PortableLanes>(this);

    /// <summary>Adds the capsules that reach into a range: the cell bodies, and then the segments in the model's order.</summary>
    public void Collect(in VoxelRange range, List<GridCapsule> capsules)
    {
        if (!_model.IsPeriodic)
        {
            (Pages?.Holding(range) ?? this).CollectCopy(range, range, default, capsules);
            return;
        }
        Box region = _cutter.RegionOf(range);
        foreach (Vec3 steps in _model.Lattice.StepsReaching(_reach, region))
        {
            Vec3 shift = _model.Lattice.ShiftOf(steps);
            CollectCopy(range, _cutter.BoundsOf(new Box(region.Low - shift, region.High - shift)).Grown(1), shift, capsules);
        }
    }

    /// <summary>The number of strands: short stretches of the fibers that reach the section.</summary>
    public int StrandCount => _strands.Count;

    public Strand StrandAt(int index) => _strands[index];

    public VoxelRange BoundsOf(Strand strand) => _cutter.BoundsOf(strand.Points, Shells[strand.Bundle].OuterScale);

    public List<int> StrandsIn(in VoxelRange range) => _strandTree.Find(range);

    /// <param name="range">The voxels that are wanted.</param>
    /// <param name="source">Those in which the model itself has what its copy has there.</param>
    /// <param name="shift">From the model to the copy.</param>
    /// <param name="capsules">Takes the capsules.</param>
    private void CollectCopy(in VoxelRange range, in VoxelRange source, Vec3 shift, List<GridCapsule> capsules)
    {
        foreach (int cell in _cellTree.Find(source))
        {
            if (CellAt(cell, shift) is var body && body.Bounds.Overlaps(range))
                capsules.Add(body);
        }
        foreach (int index in StrandsIn(source))
        {
            Strand strand = _strands[index];
            ReadOnlySpan<FiberPoint> points = strand.Points;
            (int before, double scale) = (capsules.Count, Shells[strand.Bundle].OuterScale);
            for (int i = 1; i < points.Length; i++)
                _cutter.Cut(points[i - 1].Shifted(shift), points[i].Shifted(shift), scale, strand.Bundle, range, capsules);
            foreach (ref GridCapsule capsule in CollectionsMarshal.AsSpan(capsules)[before..])
                capsule.AxonSquare = strand.AxonSquare;
        }
    }

    private GridCapsule CellAt(int cell, Vec3 shift) =>
        _cutter.Sphere(_model.Cells[cell].Position + shift, _model.Cells[cell].Radius, _model.Bundles.Count,
            GridCapsule.CellBody);

    private List<VoxelRange> CollectStrands()
    {
        List<VoxelRange> bounds = [];
        IndexRange section = Grid.All.Slices;
        for (int bundle = 0; bundle < _model.Bundles.Count; bundle++)
        {
            for (int index = 0; index < _model.Bundles[bundle].Fibers.Count; index++)
            {
                FiberPoint[] fiber = _model.Bundles[bundle].Fibers[index];
                double gRatio = Shells[bundle].HeedsGRatios ? _model.Bundles[bundle].GRatioOf(index) : double.NaN;
                for (int first = 0; first + 1 < fiber.Length; first += StrandLength)
                {
                    var strand = new Strand(fiber, first, bundle, Tissue.Shells.SquareOf(gRatio));
                    VoxelRange reached = BoundsOf(strand);
                    if (!reached.Slices.Overlaps(section) && !_model.Lattice.Repeats(2))
                        continue;
                    _strands.Add(strand);
                    bounds.Add(reached);
                }
            }
        }
        return bounds;
    }

    internal readonly record struct Strand(FiberPoint[] Fiber, int First, int Bundle, float AxonSquare)
    {
        public ReadOnlySpan<FiberPoint> Points => Fiber.AsSpan(First, Math.Min(StrandLength + 1, Fiber.Length - First));
    }
}
