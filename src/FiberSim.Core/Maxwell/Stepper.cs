using FiberSim.Core.Numerics;

namespace FiberSim.Core.Maxwell;

/// <summary>
/// Advances a slab by blocks of steps. Each thread takes a trapezoid of planes that shrinks with every step, and then the
/// gaps between them are filled. The trapezoids at a halo wait for its exchange, while the inner ones are computed.
/// Every cell sees the same arithmetic however the grid is cut.
/// </summary>
internal sealed class Stepper
{
    /// <summary>The least that is worth waking a thread for.</summary>
    private const double CellsOfThread = 20_000;

    private readonly Scene _scene;
    private readonly IScheme _scheme;
    private readonly IRanks _ranks;
    private readonly RunContext _context;
    private readonly SlabLayout _layout;
    private readonly IndexRange _used;
    private readonly List<Trapezoid> _inner = [], _atHalos = [], _gaps = [];

    public Stepper(Scene scene, IScheme scheme, IRanks ranks, RunContext context)
    {
        (_scene, _scheme, _ranks, _layout) = (scene, scheme, ranks, scene.Slab.Layout);
        double cells = (double)_layout.Grid.Width * _layout.Grid.Rows * _layout.Own.Count;
        // A block is never given up half done, so that the state can be saved.
        _context = new RunContext { Threads = (int)Math.Clamp(cells / CellsOfThread, 1, context.Threads) };
        // Many threads need shorter blocks, so that each has a trapezoid.
        int planesOfThread = _layout.Grid.Planes / ranks.Count / ranks.Greatest(_context.Threads);
        BlockSteps = Math.Min(_layout.HaloDepth, Math.Max(2, planesOfThread / 3));
        _used = new IndexRange(_layout.Own.First - BlockSteps, _layout.Own.End + BlockSteps).Intersect(_layout.Stored);
        Cut();
    }

    /// <summary>The most steps of one call to <see cref="Advance"/>.</summary>
    public int BlockSteps { get; }

    private bool HasLower => _ranks.Rank > 0;
    private bool HasUpper => _ranks.Rank < _ranks.Count - 1;

    public void Advance(int firstStep, int steps)
    {
        void Sweep(List<Trapezoid> regions) =>
            _context.For(regions.Count, index => _scheme.Sweep(regions[index], firstStep, steps, _ranks.Poll));

        _scene.Clock.BeginBlock(firstStep, steps);
        StartExchange();
        Sweep(_inner);
        _ranks.Finish();
        Sweep(_atHalos);
        Sweep(_gaps);
    }

    private void StartExchange()
    {
        IndexRange own = _layout.Own;
        if (HasLower)
        {
            _ranks.StartReceiving(_scene.Slab.PayloadOf(new IndexRange(_used.First, own.First)), _ranks.Rank - 1);
            _ranks.StartSending(_scene.Slab.PayloadOf(new IndexRange(own.First, own.First + BlockSteps)), _ranks.Rank - 1);
        }
        if (HasUpper)
        {
            _ranks.StartReceiving(_scene.Slab.PayloadOf(new IndexRange(own.End, _used.End)), _ranks.Rank + 1);
            _ranks.StartSending(_scene.Slab.PayloadOf(new IndexRange(own.End - BlockSteps, own.End)), _ranks.Rank + 1);
        }
    }

    private void Cut()
    {
        // The last plane is only a neighbour: a wall, or the end of a halo. A trapezoid needs two planes for each step.
        int low = _used.First, high = _used.End - 1, narrowest = 2 * BlockSteps;
        int innerLow = HasLower ? low + narrowest : low, innerHigh = HasUpper ? high - narrowest : high;
        Trapezoid Between(int first, int end) =>
            new(first, first > low || HasLower ? 1 : 0, end, end < high || HasUpper ? -1 : 0);

        int pieces = Math.Min(_context.Threads, (innerHigh - innerLow) / narrowest);
        if (pieces < 1)
        {
            _atHalos.Add(Between(low, high));
            return;
        }
        int CutAt(int piece) => innerLow + (int)((long)(innerHigh - innerLow) * piece / pieces);
        for (int piece = 0; piece < pieces; piece++)
            _inner.Add(Between(CutAt(piece), CutAt(piece + 1)));
        if (HasLower)
            _atHalos.Add(Between(low, innerLow));
        if (HasUpper)
            _atHalos.Add(Between(innerHigh, high));
        _gaps.AddRange(_inner.Concat(_atHalos).Where(region => region.Low > low).Select(region => Trapezoid.Gap(region.Low)));
    }
}
