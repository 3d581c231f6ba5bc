using System.Numerics;
using System.Runtime.InteropServices;
using FiberSim.Core.Fibers;

namespace FiberSim.Core.Collisions;

/// <summary>All that changes while a model is solved, as it stands between two rounds. The rest follows from it, bit for bit.</summary>
internal sealed class SolverState(FiberPoint[][] points, Vector3[][] velocities)
{
    /// <summary>See <see cref="Chains"/>.</summary>
    public FiberPoint[][] Points => points;

    public Vector3[][] Velocities => velocities;

    public SolverCourse Course;

    public static SolverState AtRest(FiberModel model)
    {
        FiberPoint[][] chains = Chains.Of(model);
        var velocities = new Vector3[chains.Length][];
        for (int chain = 0; chain < chains.Length; chain++)
            (chains[chain], velocities[chain]) = ((FiberPoint[])chains[chain].Clone(), new Vector3[chains[chain].Length]);
        return new SolverState(chains, velocities) { Course = new SolverCourse() };
    }

    /// <summary>Reads what <see cref="Write"/> wrote. The caller vouches that it is intact.</summary>
    public static SolverState Read(Stream stream)
    {
        T[] Next<T>(int count) where T : unmanaged
        {
            var values = new T[count];
            stream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
            return values;
        }

        SolverCourse course = Next<SolverCourse>(1)[0];
        int[] lengths = Next<int>(Next<int>(1)[0]);
        return new SolverState(Array.ConvertAll(lengths, Next<FiberPoint>), Array.ConvertAll(lengths, Next<Vector3>)) { Course = course };
    }

    public void Write(Stream stream)
    {
        void Put<T>(params T[] values) where T : unmanaged => stream.Write(MemoryMarshal.AsBytes(values.AsSpan()));

        Put(Course);
        Put(points.Length);
        Put(Array.ConvertAll(points, chain => chain.Length));
        Array.ForEach(points, Put);
        Array.ForEach(velocities, Put);
    }
}

/// <summary>How a run has gone so far.</summary>
internal record struct SolverCourse()
{
    public int Step { get; set; }

    /// <summary>The most faults, overlaps and broken limits together, that a round began with.</summary>
    public double MostFaults { get; private set; }

    private double _fewestFaults = double.PositiveInfinity;
    private int _stepOfFewest;

    /// <summary>A run has stalled when it has gone on without a new low for long, and for longer than it took to get there.</summary>
    public readonly bool HasStalled => Step - _stepOfFewest > Math.Max(2000, _stepOfFewest);

    public void Note(double faults)
    {
        MostFaults = Math.Max(MostFaults, faults);
        if (faults < 0.97 * _fewestFaults)
            (_fewestFaults, _stepOfFewest) = (faults, Step);
    }
}
