using System.Runtime.InteropServices;
using FiberSim.Core.Fibers;

namespace FiberSim.Core.Collisions;

/// <summary>
/// All that changes while a model is solved, as it stands between two rounds. The rest follows from it, bit for bit.
/// </summary>
internal sealed class SolverState(Strand[] strands)
{
    public Strand[] Strands => strands;
    public SolverHistory History { get; set; } = new();

    /// <summary>The densest state without collisions that packing has met, in case that later cycles do worse.</summary>
    public Strand[] Densest { get; set; } = [];

    public static Strand[] StrandsOf(FiberModel model) => Array.ConvertAll(Chains.Of(model), chain => new Strand(chain));

    /// <summary>Reads what <see cref="Write"/> wrote. The caller vouches that it is intact.</summary>
    public static SolverState Read(Stream stream) =>
        new(ReadStrands(stream)) { Densest = ReadStrands(stream), History = Next<SolverHistory>(stream) };

    public void Write(Stream stream)
    {
        WriteStrands(stream, Strands);
        WriteStrands(stream, Densest);
        Put(stream, History);
    }

    private static Strand[] ReadStrands(Stream stream)
    {
        var read = new Strand[Next<int>(stream)];
        foreach (ref Strand strand in read.AsSpan())
        {
            strand = new Strand([]);
            strand.Resize(Next<int>(stream));
            stream.ReadExactly(MemoryMarshal.AsBytes(strand.Points));
            stream.ReadExactly(MemoryMarshal.AsBytes(strand.Velocities));
        }
        return read;
    }

    private static void WriteStrands(Stream stream, Strand[] written)
    {
        Put(stream, written.Length);
        foreach (Strand strand in written)
        {
            Put(stream, strand.Count);
            stream.Write(MemoryMarshal.AsBytes(strand.Points));
            stream.Write(MemoryMarshal.AsBytes(strand.Velocities));
        }
    }

    private static T Next<T>(Stream stream) where T : unmanaged
    {
        T value = default;
        stream.ReadExactly(MemoryMarshal.AsBytes(new Span<T>(ref value)));
        return value;
    }

    private static void Put<T>(Stream stream, T value) where T : unmanaged =>
        stream.Write(MemoryMarshal.AsBytes(new Span<T>(ref value)));
}

/// <summary>How a run has gone so far.</summary>
internal record struct SolverHistory()
{
    private const int LeastPatience = 2000;

    private double _fewestFaults = double.PositiveInfinity;
    private int _stepOfFewest, _firstStep;

    public int Step { get; set; }
    public PackingCycle Packing { get; set; }

    /// <summary>The most <see cref="Relaxation{T}.Faults"/> that a round began with.</summary>
    public double MostFaults { get; private set; }

    /// <summary>The steps since the start, or since packing last squeezed.</summary>
    public readonly int FreeSteps => Step - _firstStep;

    /// <summary>
    /// A run has stalled when it has gone on without a new low for long, and for longer than it took to get there.
    /// </summary>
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
