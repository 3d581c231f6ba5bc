using System.Runtime.CompilerServices;
using FiberSim.Core.Analysis;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Uncertainty;

/// <summary>
/// Walkers in the posterior of each lane's pixel. A sweep gives every walker Goodman and Weare's stretch move, which
/// follows any shape, and then a fresh draw from a <see cref="Proposal{T}"/>, which forgets the past in one step where the
/// shape is plain. Weak signals and further branches get a move each. Metropolis and Hastings' rule judges all, and the
/// proposal adapts during the warm-up only.
/// </summary>
internal sealed class Ensemble<T>(Likelihood likelihood) where T : unmanaged, ILanes<T>
{
    public const int Walkers = 16;

    private const int Half = Walkers / 2, FirstWarmUpSweeps = 2, LastWarmUpSweeps = 16, UniformsInDraw = 4;

    /// <summary>A signal is weak below so many times its noise.</summary>
    private const float WeakSignal = 8;

    private readonly AlignedBuffer<State> _state = new(1);
    private readonly AlignedBuffer<Walker> _walkers = new(Walkers);
    private readonly AlignedBuffer<Trial> _trials = new(Walkers);
    private readonly AlignedBuffer<T> _uniforms = new(UniformsInDraw * Walkers);
    private int _sweeps;

    /// <summary>Whose posteriors are sampled.</summary>
    public PixelLanes<T> Pixels { get; } = new(likelihood.Model.Views);

    /// <summary>Starts all walkers at the best fit, and lets them spread while the proposal learns their shape.</summary>
    /// <param name="seeds">One for each lane.</param>
    /// <param name="patience">Lengthens the warm-up by this factor.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WarmUp(ReadOnlySpan<ulong> seeds, int patience)
    {
        ref State state = ref _state.Span[0];
        (state.Random, _sweeps) = (new LaneRandom<T>(seeds), 0);
        state.ScatterRandom = state.Random.Fork();
        state.Posterior.Center(likelihood, Pixels);
        state.IsWeak = state.Posterior.Strength < state.Posterior.Noise * WeakSignal;
        state.Proposal.Set(default, state.Posterior.Covariance(likelihood.Model, Pixels.Forms));
        var start = new Walker { Branch = state.Posterior.Branch };
        state.Posterior.FiberAt(start.Offset, start.Branch, out start.Fiber);
        start.Misfit = likelihood.Model.Misfit<T>(Pixels.Forms, start.Fiber);
        _walkers.Span.Fill(start);
        for (int sweeps = FirstWarmUpSweeps; sweeps <= LastWarmUpSweeps; sweeps *= 2)
        {
            for (int sweep = 0; sweep < sweeps * patience; sweep++)
            {
                Sweep();
                foreach (ref readonly Walker walker in _walkers.Span)
                    state.Proposal.Observe(walker.Offset);
            }
            state.Proposal.Adapt();
        }
    }

    public void Sweep()
    {
        Stretch(0, Half);
        Stretch(Half, 0);
        if (_state.Span[0].Posterior.Branches > 1)
            ChangeBranch();
        if (T.Bits(_state.Span[0].IsWeak) != 0)
            Scatter();
        Redraw();
        _sweeps++;
    }

    /// <summary>Writes each walker's values, as <see cref="Posterior{T}.Describe"/> gives them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Record(Span<T> directions, Span<T> inclinations, Span<T> trels)
    {
        ref readonly Posterior<T> posterior = ref _state.Span[0].Posterior;
        Span<Walker> walkers = _walkers.Span;
        for (int i = 0; i < walkers.Length; i++)
        {
            LaneVector<T> values = posterior.Describe(walkers[i].Fiber);
            (directions[i], inclinations[i], trels[i]) = (values.X, values.Y, values.Z);
        }
    }

    /// <summary>
    /// Moves half of the walkers along their lines to partners in the other half (Goodman and Weare 2010, with a = 2).
    /// Partners take turns, since a choice that ignores the positions need not be random; all lanes then share it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Stretch(int first, int firstPartner)
    {
        Span<Walker> walkers = _walkers.Span.Slice(first, Half), partners = _walkers.Span.Slice(firstPartner, Half);
        Span<Trial> trials = _trials.Span;
        Span<T> uniforms = DrawUniforms(2 * Half);
        for (int i = 0; i < walkers.Length; i++)
        {
            ref readonly LaneVector<T> partner = ref partners[(i + _sweeps) & (Half - 1)].Offset;
            T root = uniforms[2 * i] + 1f, stretch = root * root * 0.5f;
            trials[i].Offset = partner.Plus(stretch, walkers[i].Offset.Plus(-1f, partner));
            trials[i].Branch = walkers[i].Branch;
            trials[i].LogThreshold = LaneMath.Log(uniforms[2 * i + 1] / (stretch * stretch));
        }
        Judge(walkers);
    }

    /// <summary>The threshold is log(u · q(trial) / q(walker)), with u the fourth uniform number and q the proposal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Redraw()
    {
        ref readonly Proposal<T> proposal = ref _state.Span[0].Proposal;
        Span<Walker> walkers = _walkers.Span;
        Span<Trial> trials = _trials.Span;
        Span<T> uniforms = DrawUniforms(UniformsInDraw * Walkers);
        for (int i = 0; i < walkers.Length; i++)
        {
            Span<T> own = uniforms.Slice(UniformsInDraw * i, UniformsInDraw);
            own[3] *= proposal.Draw(own[0], own[1], own[2], out trials[i].Offset);
            trials[i].Branch = walkers[i].Branch;
        }
        for (int i = 0; i < walkers.Length; i++)
            trials[i].LogThreshold = proposal.LogRatio(uniforms[UniformsInDraw * i + 3], walkers[i].Offset);
        Judge(walkers);
    }

    /// <summary>
    /// A weak signal's hill stands on a plain, where any orientation fits. This draws one, with an exponential strength.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scatter()
    {
        ref State state = ref _state.Span[0];
        Span<Walker> walkers = _walkers.Span;
        Span<Trial> trials = _trials.Span;
        state.ScatterRandom.Fill(_uniforms.Span);
        T best = state.Posterior.Strength, mean = state.Posterior.Noise + best * 0.5f, perMean = 1f / mean;
        for (int i = 0; i < walkers.Length; i++)
        {
            Span<T> own = _uniforms.Span.Slice(UniformsInDraw * i, UniformsInDraw);
            T stronger = -mean * LaneMath.Log(own[2]) - best;
            trials[i].Offset = new LaneVector<T>((own[0] - 0.5f) * MathF.PI, (own[1] - 0.5f) * MathF.PI, stronger);
            trials[i].Branch = walkers[i].Branch;
            trials[i].LogThreshold =
                T.Select(state.IsWeak, LaneMath.Log(own[3]) + (walkers[i].Offset.Z - stronger) * perMean, float.PositiveInfinity);
        }
        Judge(walkers);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ChangeBranch()
    {
        Span<Walker> walkers = _walkers.Span;
        Span<Trial> trials = _trials.Span;
        Span<T> uniforms = DrawUniforms(2 * Walkers);
        float branches = _state.Span[0].Posterior.Branches;
        for (int i = 0; i < walkers.Length; i++)
        {
            trials[i].Offset = walkers[i].Offset;
            trials[i].Branch = T.Min(T.Floor(uniforms[2 * i] * branches), branches - 1);
            trials[i].LogThreshold = LaneMath.Log(uniforms[2 * i + 1]);
        }
        Judge(walkers);
    }

    /// <summary>
    /// Moves each walker to its trial where that is accepted. Short loops let the processor overlap the walkers.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Judge(Span<Walker> walkers)
    {
        ref readonly Posterior<T> posterior = ref _state.Span[0].Posterior;
        Span<Trial> trials = _trials.Span[..walkers.Length];
        ReadOnlySpan<ViewForm<T>> forms = Pixels.Forms;
        TiltModel model = likelihood.Model;
        foreach (ref Trial trial in trials)
            trial.IsAllowed = posterior.FiberAt(trial.Offset, trial.Branch, out trial.Fiber);
        for (int i = 0; i < walkers.Length; i++)
        {
            ref Walker walker = ref walkers[i];
            ref readonly Trial trial = ref trials[i];
            T misfit = model.Misfit(forms, trial.Fiber);
            T moves = trial.IsAllowed & ((walker.Misfit - misfit) * 0.5f > trial.LogThreshold);
            walker.Offset = LaneVector<T>.Select(moves, trial.Offset, walker.Offset);
            walker.Fiber = LaneVector<T>.Select(moves, trial.Fiber, walker.Fiber);
            walker.Branch = T.Select(moves, trial.Branch, walker.Branch);
            walker.Misfit = T.Select(moves, misfit, walker.Misfit);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<T> DrawUniforms(int count)
    {
        Span<T> uniforms = _uniforms.Span[..count];
        _state.Span[0].Random.Fill(uniforms);
        return uniforms;
    }

    private struct State
    {
        public Posterior<T> Posterior;
        public Proposal<T> Proposal;
        public T IsWeak;

        /// <summary>Whether a register scatters depends on all its lanes, so that move has a stream of its own.</summary>
        public LaneRandom<T> Random, ScatterRandom;
    }

    private struct Walker
    {
        public LaneVector<T> Offset, Fiber;
        public T Branch, Misfit;
    }

    private struct Trial
    {
        public LaneVector<T> Offset, Fiber;
        public T Branch, IsAllowed;

        /// <summary>What the logarithm of the posterior must gain for the trial to be accepted.</summary>
        public T LogThreshold;
    }
}
