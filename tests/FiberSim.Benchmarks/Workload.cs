namespace FiberSim.Benchmarks;

/// <summary>One job that is timed as a whole process. The program finds each subclass by itself.</summary>
internal abstract class Workload
{
    /// <summary>Its name on the command line, such as "solve-blocks".</summary>
    public abstract string Name { get; }

    public abstract string Description { get; }

    /// <summary>Makes the inputs, unless <see cref="Bench.Input"/> names one, and times the commands.</summary>
    public abstract void Run(Bench bench);
}
