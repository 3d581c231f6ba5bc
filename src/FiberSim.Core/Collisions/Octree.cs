using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Collisions;

/// <summary>A run of the octree's sorted segments, and the box that holds their capsules.</summary>
internal sealed class OctreeNode(int first, int count)
{
    public readonly int First = first, Count = count;
    public Vector128<float> Low = Vector128.Create(float.MaxValue), High = Vector128.Create(float.MinValue);

    /// <summary>None in a leaf.</summary>
    public OctreeNode[] Children = [];

    /// <summary>
    /// Two boxes are apart if along some axis one begins beyond the other's end. A comparison sets a lane's top bit where it
    /// holds; bits 0 to 2 of those collected are x, y and z, and the mask drops the fourth lane, which is no coordinate.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Touches(Vector128<float> low, Vector128<float> high) =>
        ((Vector128.GreaterThan(Low, high) | Vector128.GreaterThan(low, High)).ExtractMostSignificantBits() & 0b111) == 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Include(Vector128<float> low, Vector128<float> high)
    {
        Low = Vector128.MinNative(Low, low);
        High = Vector128.MaxNative(High, high);
    }
}

/// <summary>
/// The broad phase. A segment belongs to the one leaf that holds its centre, and a node's box grows to fit its capsules.
/// The root sorts by size rather than by place, so that a thick fiber does not swell the boxes of its thin neighbours.
/// </summary>
internal sealed unsafe class Octree
{
    public const int LeafSize = 48;

    /// <summary>
    /// The planes of <see cref="BoxesOf"/>: three low coordinates, three high ones, and the bits of the segment's index.
    /// </summary>
    public const int PlaneCount = 7, IndexPlane = 6;

    private const int DistrictSize = 4096, Octants = 8;

    /// <summary>
    /// Each segment's centre, with the bits of its index in the fourth place. What arithmetic makes of those is never used.
    /// </summary>
    private readonly AlignedBuffer<Vector128<float>> _centres = new(SegmentTable.Memory);

    private readonly AlignedBuffer<Vector128<float>> _sorted = new(SegmentTable.Memory);
    private readonly AlignedBuffer<byte> _octants = new(SegmentTable.Memory);
    private readonly AlignedBuffer<float> _boxes = new(SegmentTable.Memory);

    public OctreeNode Root { get; private set; } = new(0, 0);

    /// <summary>
    /// The subtrees that threads share out. They depend on the segments alone, so threads cannot change a result.
    /// </summary>
    public List<OctreeNode> Districts { get; } = [];

    public nint Pitch => Root.Count;

    /// <summary>The boxes of a node's segments, in planes that lie <see cref="Pitch"/> floats apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float* BoxesOf(OctreeNode node) => _boxes.At(node.First, IndexPlane * Pitch + node.Count);

    public ReadOnlySpan<int> SegmentsOf(OctreeNode node) => new(BoxesOf(node) + IndexPlane * Pitch, node.Count);

    /// <summary>Sorts the segments that reach into a region, or all.</summary>
    public void Build(SegmentTable table, Reach reach, Box? region, RunContext context)
    {
        _centres.Reserve(table.RowCount);
        _sorted.Reserve(table.RowCount);
        _octants.Reserve(table.RowCount);
        var admitted = new OctreeNode(0, 0);
        admitted.Include(
            region is null ? Vector128.Create(float.MinValue) : table.Scaled(region.Value.Low).AsVector128(),
            region is null ? Vector128.Create(float.MaxValue) : table.Scaled(region.Value.High).AsVector128());
        Root = new OctreeNode(0, Admit(table, reach, admitted));
        _boxes.Reserve(PlaneCount * Pitch);

        Districts.Clear();
        Distribute(Root);
        foreach (OctreeNode sizeClass in Root.Children)
            SplitIntoDistricts(sizeClass);

        // The largest go first, so that the threads end together.
        Districts.Sort((a, b) => a.Count != b.Count ? b.Count - a.Count : a.First - b.First);
        context.For(Districts.Count, district => SplitIntoLeaves(Districts[district], table, reach));
        IncludeDistricts(Root);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void BoxOf(Vector4* row, Reach reach, out Vector128<float> low, out Vector128<float> high)
    {
        Checked.Unfenced(row, 8);
        Vector128<float> start = *(Vector128<float>*)row, end = *(Vector128<float>*)(row + 1);
        var margin = Vector128.Create(reach.Factor * Math.Abs(row->W) + reach.Extra);
        low = Vector128.MinNative(start, end) - margin;
        high = Vector128.MaxNative(start, end) + margin;
    }

    /// <summary>
    /// Lists the segments' centres, each with a size class in place of an octant: the largest first, in steps of 4.
    /// </summary>
    /// <remarks>
    /// A box's size is s = ¾ of the sum of its edges. A positive float is 2^(E − 127) · 1.m, with E above the 23 bits of m, so
    /// (bits ≫ 23) − 127 = ⌊log₂ s⌋. One more shift halves that, rounding down, to ⌊log₄ s⌋. The class 4 − ⌊log₄ s⌋ thus
    /// is 0 from s = 256 typical radii on, 3 for 4 ≤ s &lt; 16, where a typical segment lies, and 7 below 1/16.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Admit(SegmentTable table, Reach reach, OctreeNode region)
    {
        Vector4* rows = table.Rows;
        Vector128<float>* centres = _centres.At(0, table.RowCount);
        byte* classes = _octants.At(0, table.RowCount);
        int count = 0;
        for (int row = 0, end = table.RowCount; row < end; row++)
        {
            BoxOf(rows + row, reach, out Vector128<float> low, out Vector128<float> high);
            if (rows[row].W == 0 || !region.Touches(low, high))
                continue;
            Vector128<float> size = high - low;
            int exponent = (BitConverter.SingleToInt32Bits(0.75f * (size[0] + size[1] + size[2])) >> 23) - 127;
            classes[count] = (byte)Math.Clamp(4 - (exponent >> 1), 0, Octants - 1);
            centres[count++] = (0.5f * (low + high)).AsInt32().WithElement(3, row).AsSingle();
        }
        return count;
    }

    private void SplitIntoDistricts(OctreeNode node)
    {
        if (node.Count <= DistrictSize)
        {
            Districts.Add(node);
            return;
        }
        Split(node, DistrictSize);
        foreach (OctreeNode child in node.Children)
            SplitIntoDistricts(child);
    }

    private static void IncludeDistricts(OctreeNode node)
    {
        foreach (OctreeNode child in node.Children)
        {
            if (child.Count > DistrictSize)
                IncludeDistricts(child);
            node.Include(child.Low, child.High);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SplitIntoLeaves(OctreeNode node, SegmentTable table, Reach reach)
    {
        if (node.Count > LeafSize)
        {
            Split(node, LeafSize);
            foreach (OctreeNode child in node.Children)
            {
                SplitIntoLeaves(child, table, reach);
                node.Include(child.Low, child.High);
            }
            return;
        }
        nint pitch = Pitch;
        for (int i = node.First; i < node.First + node.Count; i++)
        {
            int segment = (*_centres.At(i)).AsInt32()[3];
            BoxOf(table.RowsAt(segment, 2), reach, out Vector128<float> low, out Vector128<float> high);
            node.Include(low, high);
            float* box = _boxes.At(i, IndexPlane * pitch + 1);
            (box[0], box[pitch], box[2 * pitch]) = (low[0], low[1], low[2]);
            (box[3 * pitch], box[4 * pitch], box[5 * pitch]) = (high[0], high[1], high[2]);
            *(int*)(box + IndexPlane * pitch) = segment;
        }
    }

    /// <summary>Halves a node along its long axes, but along no more of them than it takes to reach the wanted size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Split(OctreeNode node, int wantedSize)
    {
        Vector128<float>* centres = _centres.At(node.First, node.Count);
        Vector128<float> low = centres[0], high = low;
        for (int i = 1; i < node.Count; i++)
        {
            low = Vector128.MinNative(low, centres[i]);
            high = Vector128.MaxNative(high, centres[i]);
        }
        Vector128<float> size = (high - low).WithElement(3, 0), middle = 0.5f * (low + high).WithElement(3, 0);
        float longest = Math.Max(size[0], Math.Max(size[1], size[2])), shortest = Math.Min(size[0], Math.Min(size[1], size[2]));
        float least = node.Count <= 2 * wantedSize ? longest : node.Count <= 4 * wantedSize ? 1.001f * shortest : 0;
        least = Math.Min(Math.Max(least, 0.5f * longest), longest);

        // Bit k of an octant says that the centre lies beyond the middle along axis k. An axis that is not halved has no bit
        // in this mask, which leaves 2, 4 or 8 octants.
        uint axes = Vector128.GreaterThanOrEqual(size, Vector128.Create(least)).ExtractMostSignificantBits() & 0b111;

        byte* octants = _octants.At(node.First, node.Count);
        for (int i = 0; i < node.Count; i++)
            octants[i] = (byte)(Vector128.GreaterThan(centres[i], middle).ExtractMostSignificantBits() & axes);
        if (!new Span<byte>(octants, node.Count).ContainsAnyExcept(octants[0]))
        {
            // The centres coincide, so any halves will do.
            for (int i = 0; i < node.Count; i++)
                octants[i] = (byte)(i & 1);
        }
        Distribute(node);
    }

    /// <summary>Sorts a node's segments by their octants, by counting, and makes a child of each octant that has any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Distribute(OctreeNode node)
    {
        Vector128<float>* centres = _centres.At(node.First, node.Count), sorted = _sorted.At(node.First, node.Count);
        byte* octants = _octants.At(node.First, node.Count);

        // Lane k counts octant k: comparing with (0, 1, … 7) sets all bits of that one lane, which as an integer is −1.
        Vector256<int> counts = default;
        for (int i = 0; i < node.Count; i++)
            counts -= Vector256.Equals(Vector256.Create((int)octants[i]), Vector256<int>.Indices);

        // One bit for each octant that has segments.
        uint occupied = Vector256.GreaterThan(counts, default).ExtractMostSignificantBits();
        node.Children = new OctreeNode[BitOperations.PopCount(occupied)];
        Checked.That(Vector256.Sum(counts) == node.Count);
        int* next = stackalloc int[Octants];
        for (int octant = 0, child = 0, start = 0; octant < Octants; start += counts[octant++])
        {
            next[octant] = start;
            if (counts[octant] > 0)
                node.Children[child++] = new OctreeNode(node.First + start, counts[octant]);
        }
        for (int i = 0; i < node.Count; i++)
            sorted[next[octants[i]]++] = centres[i];
        new Span<Vector128<float>>(sorted, node.Count).CopyTo(new Span<Vector128<float>>(centres, node.Count));
    }
}
