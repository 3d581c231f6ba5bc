using System.Runtime.InteropServices;
using FiberSim.Core.Fibers;

namespace FiberSim.Core.Collisions;

/// <summary>All that changes while a model is solved, as it stands between two rounds. The rest follows from it, bit for bit.</summary>
internal sealed class SolverState(Strand[] strands)
{
    public Strand[] Strands => strands;
    public SolverCourse Course { get; set; } = new();

    public static SolverState AtRest(FiberModel model) => new(Array.ConvertAll(Chains.Of(model), chain => new Strand(chain)));

    /// <summary>Reads what <see cref="Write"/> wrote. The caller vouches that it is intact.</summary>
    public static SolverState Read(Stream stream)
    {
        T Next<T>() where T : unmanaged
        {
            T value = default;
            stream.ReadExactly(MemoryMarshal.AsBytes(new Span<T>(ref value)));
            return value;
        }

        var state = new SolverState(new Strand[Next<int>()]) { Course = Next<SolverCourse>() };
        foreach (ref Strand strand in state.Strands.AsSpan())
        {
            strand = new Strand([]);
            strand.Resize(Next<int>());
            stream.ReadExactly(MemoryMarshal.AsBytes(strand.Points));
            stream.ReadExactly(MemoryMarshal.AsBytes(strand.Velocities));
        }
        return state;
    }

    public void Write(Stream stream)
    {
        void Put<T>(T value) where T : unmanaged => stream.Write(MemoryMarshal.AsBytes(new Span<T>(ref value)));

        Put(strands.Length);
        Put(Course);
        foreach (Strand strand in strands)
        {
            Put(strand.Count);
            stream.Write(MemoryMarshal.AsBytes(strand.Points));
            stream.Write(MemoryMarshal.AsBytes(strand.Velocities));
        }
    }
}

/// <summary>How a run has gone so far.</summary>
internal record struct SolverCourse()
{
    private const int LeastPatience = 2000;

    private double _fewestFaults = double.PositiveInfinity;
    private int _stepOfFewest, _firstStep;

    public int Step { get; set; }
    public PackingCourse Packing { get; set; }

    /// <summary>The most <see cref="Relaxation{T}.Faults"/> that a round began with.</summary>
    public double MostFaults { get; private set; }

    /// <summary>The steps since the start, or since packing last squeezed.</summary>
    public readonly int FreeSteps => Step - _firstStep;

    /// <summary>A run has stalled when it has gone on without a new low for long, and for longer than it took to get there.</summary>
    public readonly bool HasStalled => Step - _stepOfFewest > Math.Max(LeastPatience, _stepOfFewest - _firstStep);

    public void Note(double faults)
    {
        MostFaults = Math.Max(MostFaults, faults);
        if (Packing.IsSqueezing)
            (_fewestFaults, _firstStep) = (double.PositiveInfinity, Step);
        if (faults < 0.97 * _fewestFaults)
            (_fewestFaults, _stepOfFewest) = (faults, Step);
    }
}
