using System.Numerics;
using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Collisions;

/// <summary>Pairs of segments, by their indices. The register that overhangs the end holds valid indices too.</summary>
internal sealed unsafe class PairList
{
    private readonly AlignedBuffer<int> _first = new(SegmentTable.Memory), _second = new(SegmentTable.Memory);

    public int Count { get; set; }
    public int* First => _first.Start;
    public int* Second => _second.Start;

    public (int First, int Second) this[int pair] => (*_first.At(pair), *_second.At(pair));

    public void MakeRoom(long more)
    {
        _first.Reserve(Count + more, Count);
        _second.Reserve(Count + more, Count);
    }
}

/// <summary>The near pairs that have their first segment in one district of the octree.</summary>
internal sealed class DistrictPairs
{
    /// <summary>Those with both segments in it, each once.</summary>
    public PairList Inner { get; } = new();

    /// <summary>Those with the second elsewhere. Its district lists the pair too, the other way round.</summary>
    public PairList Border { get; } = new();
}

/// <summary>One thread's search for the pairs of capsules that are within reach of each other.</summary>
internal sealed unsafe class PairSearch<T>(SegmentTable table, Octree tree) where T : unmanaged, ILanes<T>
{
    // A pitch of an odd number of cache lines spreads the planes over the cache's sets.
    private const int BoxesAtOnce = 512, Pitch = BoxesAtOnce + Octree.LeafSize + 32, MostUnsifted = 1024;

    private readonly AlignedBuffer<float> _nearBoxes = new(Octree.PlaneCount * Pitch);
    private readonly AlignedBuffer<LaneApproach<T>> _approaches = new(LaneApproach<T>.PairsAtOnce / T.Count);
    private readonly PairList _touchingBoxes = new();
    private int _nearCount;
    private Reach _reach;
    private PairList _found = new();

    public void Find(OctreeNode district, Reach reach, DistrictPairs pairs)
    {
        _reach = reach;
        Find(district, district, pairs.Inner, expected: 6 * district.Count);
        Find(district, tree.Root, pairs.Border, expected: district.Count);
    }

    /// <summary>For one thread that takes all districts: a pair across a border is listed only by the earlier one.</summary>
    public void FindOnce(OctreeNode district, Reach reach, PairList pairs)
    {
        (_reach, _found) = (reach, pairs);
        pairs.Count = 0;
        pairs.MakeRoom(4 * district.Count);
        VisitLeaves(district, tree.Root, tree.Root);
        KeepNearCapsules();
    }

    private void Find(OctreeNode district, OctreeNode scope, PairList found, int expected)
    {
        _found = found;
        found.Count = 0;
        found.MakeRoom(expected);
        VisitLeaves(district, district, scope);
        KeepNearCapsules();
    }

    private void VisitLeaves(OctreeNode node, OctreeNode district, OctreeNode scope)
    {
        foreach (OctreeNode child in node.Children)
            VisitLeaves(child, district, scope);
        if (node.Children.Length > 0)
            return;

        bool isInner = scope == district;
        if (isInner)
        {
            CollectBoxes(node, node);
            PairBoxes(node, isWithItself: true);
        }
        Descend(scope, node, isInner ? node : district, isInner ? node.First : 0);
        PairBoxes(node, isWithItself: false);
    }

    /// <summary>
    /// Collects from the leaves that touch <paramref name="leaf"/>, apart from one subtree and all before an index.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Descend(OctreeNode node, OctreeNode leaf, OctreeNode skipped, int from)
    {
        foreach (OctreeNode child in node.Children)
        {
            if (child.First + child.Count <= from || !child.Touches(leaf.Low, leaf.High) || child == skipped)
                continue;
            if (child.Children.Length > 0)
            {
                Descend(child, leaf, skipped, from);
                continue;
            }
            CollectBoxes(child, leaf);
            if (_nearCount >= BoxesAtOnce)
                PairBoxes(leaf, isWithItself: false);
        }
    }

    /// <summary>Copies the boxes of one leaf that touch another, so that its segments meet them in full registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CollectBoxes(OctreeNode source, OctreeNode leaf)
    {
        T lowX = leaf.Low[0], lowY = leaf.Low[1], lowZ = leaf.Low[2];
        T highX = leaf.High[0], highY = leaf.High[1], highZ = leaf.High[2];
        nint pitch = tree.Pitch;
        for (int i = 0; i < source.Count; i += T.Count)
        {
            Checked.Within(_nearCount, T.Count, Pitch);
            float* boxes = tree.BoxesOf(source) + i, target = _nearBoxes.Start + _nearCount;
            T touches = (T.Indices < source.Count - i) & Touch(boxes, pitch, lowX, lowY, lowZ, highX, highY, highZ);
            for (int plane = 0; plane < Octree.PlaneCount; plane++)
                LaneShuffles.StoreSelected(touches, T.Load(boxes + plane * pitch), target + plane * Pitch);
            _nearCount += BitOperations.PopCount(T.Bits(touches));
        }
    }

    /// <summary>Pairs each segment of a leaf with the collected boxes that touch its own, and forgets those.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PairBoxes(OctreeNode leaf, bool isWithItself)
    {
        if (_nearCount == 0)
            return;
        Checked.Within(_nearCount, T.Count, Pitch);
        float* near = _nearBoxes.Start, nearEnd = near + _nearCount;
        ((T)float.PositiveInfinity).Store(nearEnd);
        _touchingBoxes.MakeRoom(leaf.Count * _nearCount);
        int* first = _touchingBoxes.First, second = _touchingBoxes.Second;
        nint pitch = tree.Pitch, count = _touchingBoxes.Count;
        for (float* box = tree.BoxesOf(leaf), end = box + leaf.Count; box < end; box++)
        {
            T lowX = box[0], lowY = box[pitch], lowZ = box[2 * pitch];
            T highX = box[3 * pitch], highY = box[4 * pitch], highZ = box[5 * pitch];
            int segment = *(int*)(box + Octree.IndexPlane * pitch);
            Neighbors neighbors = table.NeighborsOf(segment);
            T own = T.Integer(segment);
            T firstNeighbor = T.Integer(isWithItself ? 0 : neighbors.First), lastNeighbor = T.Integer(neighbors.Last);
            for (float* others = near; others < nearEnd; others += T.Count)
            {
                T other = T.Load(others + Octree.IndexPlane * Pitch);
                T isNoNeighbor = T.IntegerLessThan(other, firstNeighbor) | T.IntegerLessThan(lastNeighbor, other);
                T isPair = isNoNeighbor & Touch(others, Pitch, lowX, lowY, lowZ, highX, highY, highZ);
                own.Store((float*)(first + count));
                LaneShuffles.StoreSelected(isPair, other, (float*)(second + count));
                count += BitOperations.PopCount(T.Bits(isPair));
            }
        }
        (_touchingBoxes.Count, _nearCount) = ((int)count, 0);
        if (count >= MostUnsifted)
            KeepNearCapsules();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void KeepNearCapsules()
    {
        const int AtOnce = LaneApproach<T>.PairsAtOnce;
        int count = _touchingBoxes.Count, found = _found.Count;
        _touchingBoxes.MakeRoom(0);
        _found.MakeRoom(count);
        int* first = _touchingBoxes.First, second = _touchingBoxes.Second;
        default(T).Store((float*)(first + count));
        default(T).Store((float*)(second + count));
        LaneApproach<T>* approaches = _approaches.At(0, AtOnce / T.Count);
        for (int i = 0; i < count; i += T.Count)
        {
            if (i % AtOnce == 0)
                LaneApproach<T>.Measure(table, first + i, second + i, Math.Min(count - i, AtOnce), approaches);
            ref LaneApproach<T> approach = ref approaches[i % AtOnce / T.Count];

            // Between nearly parallel segments, single precision may miss the closest place by a small share of their length.
            T reach = T.MultiplyAdd(_reach.Factor, T.Abs(approach.FirstRadius) + T.Abs(approach.SecondRadius), 2 * _reach.Extra);
            reach = T.MultiplyAdd(1e-3f, T.Sqrt(approach.LengthsSquared), reach);
            T canMove = T.Max(approach.FirstRadius, approach.SecondRadius) > default(T);
            T isNear = (T.Indices < count - i) & (approach.GapSquared < reach * reach) & canMove;
            LaneShuffles.StoreSelected(isNear, T.Load((float*)(first + i)), (float*)(_found.First + found));
            LaneShuffles.StoreSelected(isNear, T.Load((float*)(second + i)), (float*)(_found.Second + found));
            found += BitOperations.PopCount(T.Bits(isNear));
        }
        default(T).Store((float*)(_found.First + found));
        default(T).Store((float*)(_found.Second + found));
        (_found.Count, _touchingBoxes.Count) = (found, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Touch(float* boxes, nint pitch, T lowX, T lowY, T lowZ, T highX, T highY, T highZ) =>
        (T.Load(boxes) <= highX) & (T.Load(boxes + pitch) <= highY) & (T.Load(boxes + 2 * pitch) <= highZ) &
        (T.Load(boxes + 3 * pitch) >= lowX) & (T.Load(boxes + 4 * pitch) >= lowY) & (T.Load(boxes + 5 * pitch) >= lowZ);
}
