using FiberSim.Core.Fibers;

namespace FiberSim.Core.Storage;

/// <summary>
/// Cuts fibers into runs as they pass, and packs those into leaves: by x into strips, and each strip by y (Leutenegger et al.
/// 1997, STR). It sorts one batch at a time, so its memory does not grow with the model.
/// </summary>
/// <param name="take">Receives the leaves.</param>
internal sealed class RunSorter(Action<RunLeaf> take)
{
    private const int RunsAtOnce = 1024 * RunLeaf.Size;

    private readonly List<FiberRun> _runs = [];
    private readonly List<RunBounds> _bounds = [];

    public void Add(long fiber, long firstPoint, ReadOnlySpan<FiberPoint> points)
    {
        for (int run = 0, runs = (int)FiberRun.CountIn(points.Length); run < runs; run++)
        {
            int first = run * FiberRun.MostSegments, count = Math.Min(FiberRun.MostSegments + 1, points.Length - first);
            _runs.Add(new FiberRun(fiber, firstPoint + first, count));
            _bounds.Add(RunBounds.Of(points.Slice(first, count)));
            if (_runs.Count == RunsAtOnce)
                Flush();
        }
    }

    public void Flush()
    {
        // The place above and the index below make keys that are all different, so that their order is certain.
        static long Key(float place, int index)
        {
            int bits = BitConverter.SingleToInt32Bits(place);
            return (long)(bits < 0 ? bits ^ int.MaxValue : bits) << 32 | (uint)index;
        }

        long[] keys = new long[_runs.Count];
        for (int run = 0; run < keys.Length; run++)
            keys[run] = Key(_bounds[run].LowX + _bounds[run].HighX, run);
        Array.Sort(keys);
        foreach (ref long key in keys.AsSpan())
            key = Key(_bounds[(int)key].LowY + _bounds[(int)key].HighY, (int)key);
        int strip = RunLeaf.Size * (1 + (int)Math.Sqrt(keys.Length / RunLeaf.Size));
        for (int first = 0; first < keys.Length; first += strip)
            Array.Sort(keys, first, Math.Min(strip, keys.Length - first));
        foreach (long[] leaf in keys.Chunk(RunLeaf.Size))
            take(new RunLeaf(Array.ConvertAll(leaf, key => _runs[(int)key]), Array.ConvertAll(leaf, key => _bounds[(int)key])));
        _runs.Clear();
        _bounds.Clear();
    }
}
