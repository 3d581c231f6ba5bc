using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Storage;

/// <summary>One job's share of a picture's rows.</summary>
/// <param name="Index">From 0.</param>
/// <param name="Count">The number of parts.</param>
/// <param name="Job">A digest of inputs and settings, which all parts of one job share.</param>
internal sealed record Part(int Index, int Count, string Job)
{
    /// <summary>The attribute with a part's results and warnings, from which those of the whole are formed.</summary>
    public const string Statements = "part_statements";

    /// <summary>Takes over the part's file, and commits it once the stage has said all.</summary>
    public Action<Hdf5Writer>? Hold { get; init; }

    /// <summary>The part that a file is, if it is one.</summary>
    public static Part? Of(Hdf5Reader file) =>
        file.Numbers("part") is [double index, double count]
            ? new Part((int)index, (int)count, file.Text("part_job") ?? "")
            : null;

    public IndexRange RowsOf(PixelGrid grid) => Count <= grid.Rows
        ? grid.AllRows.Share(Index, Count)
        : throw new InputException($"`part` {this}: the picture has only {grid.Rows} rows; use at most that many parts");

    public override string ToString() => $"{Index}/{Count}";
}
