using FiberSim.Cli.Frame;
using FiberSim.Cli.Settings;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Storage;

namespace FiberSim.Cli.Describing;

/// <summary>An odf's degree and levels.</summary>
internal sealed class OdfDescriber : IDescriber
{
    public IReadOnlyList<Setting> Settings => [];

    public bool Accepts(ProbedFile file) => file.Kind == FileKind.Odf;

    public IEnumerable<Figure> Describe(Invocation call)
    {
        using Hdf5Reader reader = Hdf5Reader.Open(call.Input);
        var file = new OdfFile(reader);
        return
        [
            Figure.Of("degree", file.Degree, ""),
            Figure.Of("levels", file.Grids.Count, ""),
            .. file.Grids.Select(grid => new Figure($"grid {grid.Level}", grid.ToString())),
        ];
    }
}
