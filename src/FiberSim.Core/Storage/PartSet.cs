using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Hdf5;

namespace FiberSim.Core.Storage;

/// <summary>All parts of one job, from the top of the picture down. Only one of their files is open at a time.</summary>
internal sealed class PartSet
{
    private const int ValuesAtOnce = 1 << 21, MostNamed = 12;

    private readonly Member[] _members;

    private PartSet(Member[] members) => _members = members;

    /// <summary>How each part was made, and its <see cref="Part.Statements"/>.</summary>
    public IEnumerable<(string Path, History History, string? Statements)> Records =>
        _members.Select(member => (member.Path, member.History, member.Statements));

    /// <summary>Names the parts that are foreign, doubled or missing.</summary>
    public static PartSet Open(IReadOnlyList<string> paths)
    {
        Member[] all = [.. paths.Select(Member.Read)];
        Member[] members =
            [.. all.GroupBy(member => member.Family).MaxBy(family => family.Count())!.OrderBy(member => member.Part.Index)];
        int count = members[0].Part.Count;

        List<string> problems = [];
        if (all.Except(members).Select(member => member.Path).ToArray() is [_, ..] foreign)
            problems.Add($"foreign (other inputs, settings or N than {members[0].Path}): {List(foreign)}");
        foreach (IGrouping<int, Member> twins in members.GroupBy(member => member.Part.Index)
            .Where(twins => twins.Count() > 1).Take(MostNamed))
        {
            problems.Add($"doubled: part {twins.Key}/{count} in {List(twins.Select(member => member.Path))}");
        }

        IEnumerable<int> missing = Enumerable.Range(0, count).Except(members.Select(member => member.Part.Index));
        if (missing.Any())
            problems.Add($"missing: part {List(missing.Select(index => $"{index}/{count}"))}");
        return problems.Count == 0
            ? new PartSet(members)
            : throw new InputException(
                $"the parts do not make a whole; {string.Join("; ", problems)}; give each part of one job once");
    }

    public void Merge(string path, History history, RunContext context)
    {
        using var writer = new Hdf5Writer(path);
        Dictionary<string, Hdf5Slot> slots = Declare(writer, history);
        writer.Begin();
        byte[] buffer = new byte[ValuesAtOnce * sizeof(double)];
        long firstRow = 0;
        foreach (Member member in _members)
        {
            using Hdf5Reader part = Hdf5Reader.Open(member.Path);
            foreach (Hdf5Array dataset in part.Arrays().Where(dataset => member == _members[0] || RowAxisOf(dataset) is not null))
            {
                foreach (Slab piece in dataset.All.Pieces(ValuesAtOnce))
                {
                    context.Cancellation.ThrowIfCancellationRequested();
                    Memory<byte> stored = buffer.AsMemory(0, (int)piece.Length * dataset.Type.Size);
                    dataset.ReadStored(piece, stored);
                    Slab place = RowAxisOf(dataset) is { } axis
                        ? piece.Along(axis, firstRow + piece.Start[axis], piece.Count[axis])
                        : piece;
                    slots[dataset.Name].WriteStored(place, stored.Span);
                }
            }
            firstRow += member.Rows;
            context.Report("merging", (member.Part.Index + 1.0) / _members.Length);
        }
        writer.Commit();
    }

    private static int? RowAxisOf(Hdf5Array dataset) =>
        dataset.Number("row_axis") is >= 0 and double axis && axis < dataset.Shape.Length ? (int)axis : null;

    private static string List(IEnumerable<string> names) =>
        string.Join(", ", names.Take(MostNamed + 1).Select((name, index) => index < MostNamed ? name : "…"));

    private Dictionary<string, Hdf5Slot> Declare(Hdf5Writer writer, History history)
    {
        // The lowest part has the origin of the whole.
        using Hdf5Reader lowest = Hdf5Reader.Open(_members[^1].Path);
        foreach ((string name, object value) in lowest.Attributes()
            .Where(attribute => attribute.Key is not ("part" or "part_job" or Part.Statements)))
        {
            writer.Set(name, value);
        }
        writer.SetHistory(history);

        foreach ((string name, string[] texts) in lowest.TextArrays())
            writer.AddTexts(name, texts);
        return lowest.Arrays().ToDictionary(dataset => dataset.Name, dataset =>
        {
            Slab whole = RowAxisOf(dataset) is { } axis
                ? dataset.All.Along(axis, 0, _members.Sum(member => member.Rows))
                : dataset.All;
            Hdf5Slot slot = writer.Reserve(dataset.Name, dataset.Type, whole.Count, null);
            foreach ((string name, object value) in dataset.Attributes().Where(attribute => attribute.Key != "row_axis"))
                slot.Set(name, value);
            return slot;
        });
    }

    /// <param name="Path">The part's file.</param>
    /// <param name="Part">Which part it is.</param>
    /// <param name="Rows">The rows that it holds.</param>
    /// <param name="Family">What all parts of one job have in common.</param>
    /// <param name="History">How it was made.</param>
    private sealed record Member(string Path, Part Part, long Rows, string Family, History History)
    {
        public string? Statements { get; private init; }

        public static Member Read(string path)
        {
            using Hdf5Reader file = Hdf5Reader.Open(path);
            IReadOnlyList<Hdf5Array> datasets = file.Arrays();
            long[] rows = [.. datasets.Where(dataset => RowAxisOf(dataset) is not null)
                .Select(dataset => dataset.Shape[RowAxisOf(dataset)!.Value]).Distinct()];
            if (Part.Of(file) is not { Index: >= 0 } part || part.Index >= part.Count || rows.Length != 1
                || datasets.Any(dataset => dataset.Type.IsBigEndian))
            {
                throw new InputException($"{path}: this is no part; give the outputs of a job that ran with `part`");
            }

            IEnumerable<string> shapes = datasets.Select(dataset =>
                $"{dataset.Name} {dataset.Type} " +
                $"{string.Join(',', dataset.Shape.Select((size, axis) => axis == RowAxisOf(dataset) ? -1 : size))}");
            return new Member(path, part, rows[0], $"{part.Job} {part.Count} {string.Join(' ', shapes)}", file.History)
            {
                Statements = file.Text(Part.Statements),
            };
        }
    }
}
