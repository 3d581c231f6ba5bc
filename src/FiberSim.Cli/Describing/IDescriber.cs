using FiberSim.Cli.Frame;

namespace FiberSim.Cli.Describing;

/// <summary>What <c>info</c> says about one kind of file, beyond its attributes and datasets.</summary>
internal interface IDescriber : IFileHandler
{
    bool Accepts(ProbedFile file);

    IEnumerable<Figure> Describe(Invocation call);
}
