using System.Text;
using FiberSim.Core.Files;

namespace FiberSim.Core.Formats.Hdf5;

/// <summary>Finds the datasets in a file that PureHDF has begun, whose groups keep their links in their headers.</summary>
internal sealed class WrittenLinks(Superblock file, long root)
{
    private const int HasOrder = 4, HasType = 8, HasEncoding = 16;

    private readonly Dictionary<long, Dictionary<string, long>> _groups = [];

    /// <summary>Where the room of the contiguous dataset with this path starts.</summary>
    public long DataAddress(string[] steps) => new DatasetHeader(file, HeaderOf(steps)).Address ?? 0;

    /// <summary>
    /// PureHDF marks a dataset as never filled, with which HDF5 refuses to copy one of strings. This sets its fill value
    /// message to the default: zeros, if needed (IV.A.2.f).
    /// </summary>
    public void AllowFilling(OutputFile output, string[] steps)
    {
        const int TimeOfAllocation = 3, FillIfSet = 2 << 2;
        long start = HeaderOf(steps);
        var header = new ObjectHeader(file, start);
        Hdf5Cursor flags = header.All(MessageType.FillValue).Single().Expect([3]);
        output.WriteAt(flags.Position, [(byte)(flags.Byte() & TimeOfAllocation | FillIfSet)]);
        long length = header.FirstBlockEnd - start;
        output.WriteAt(header.FirstBlockEnd, BitConverter.GetBytes(Lookup3.Of(file.At(start, length).Bytes(length))));
    }

    private long HeaderOf(string[] steps) => steps.Aggregate(root, (group, step) => LinksOf(group)[step]);

    /// <summary>A hard link's name and target (format specification, IV.A.2.g).</summary>
    private static (string Name, long Target) Link(Hdf5Cursor message)
    {
        int flags = message.Skip(1).Byte();
        int BytesIf(int flag, int bytes) => (flags & flag) != 0 ? bytes : 0;
        message.Skip(BytesIf(HasType, 1) + BytesIf(HasOrder, 8) + BytesIf(HasEncoding, 1));
        return (Encoding.UTF8.GetString(message.Bytes(message.Number(1 << (flags & 3)))), message.Address()!.Value);
    }

    private Dictionary<string, long> LinksOf(long group) => _groups.GetValueOrDefault(group)
        ?? (_groups[group] = new ObjectHeader(file, group).All(MessageType.Link).Select(Link).ToDictionary());
}
