namespace FiberSim.Core.Formats.Hdf5;

internal enum MessageType
{
    Dataspace = 1,
    Datatype = 3,
    OldFillValue = 4,
    FillValue = 5,
    Link = 6,
    ExternalFiles = 7,
    Layout = 8,
    Filters = 11,
    Attribute = 12,
    Continuation = 16,
}

/// <summary>The messages that describe a group or a dataset (format specification, IV.A.1).</summary>
internal sealed class ObjectHeader
{
    private const int ChecksumBytes = 4, LongestPrefix = 40;
    private const int HasOrder = 4, HasLimits = 16, HasTimes = 32, IsShared = 2;

    private readonly Superblock _file;
    private readonly List<(MessageType Type, int Flags, Hdf5Cursor Body)> _messages = [];

    public ObjectHeader(Superblock file, long? address)
    {
        _file = file;
        Hdf5Cursor prefix = file.UpTo(address, LongestPrefix);
        bool isOld = prefix.Copy().Byte() == 1;
        int flags = isOld ? 0 : prefix.Expect("OHDR"u8).Skip(1).Byte();
        long length = isOld
            ? prefix.Skip(8).Number(4)
            : prefix.Skip(((flags & HasTimes) != 0 ? 16 : 0) + ((flags & HasLimits) != 0 ? 4 : 0)).Number(1 << (flags & 3));
        long start = prefix.Position + (isOld ? 4 : 0);
        FirstBlockEnd = start + length;

        var blocks = new Queue<Hdf5Cursor>([file.At(start, length)]);
        int orderBytes = (flags & HasOrder) != 0 ? 2 : 0;
        while (blocks.TryDequeue(out Hdf5Cursor? block))
        {
            while (block.Left >= (isOld ? 8 : 4 + orderBytes))
            {
                (var type, long size, int bits) = ((MessageType)block.Number(isOld ? 2 : 1), block.Number(2), block.Byte());
                Hdf5Cursor body = block.Skip(isOld ? 3 : orderBytes).Part(size);
                if (type != MessageType.Continuation)
                {
                    _messages.Add((type, bits, body));
                    continue;
                }
                Hdf5Cursor next = file.At(body.Address(), body.Length());
                if ((length += next.Left) > file.Source.Length)
                    throw file.Source.Damaged("the header of one of its objects forms a loop");
                blocks.Enqueue(isOld ? next : next.Expect("OCHK"u8).Part(next.Left - ChecksumBytes));
            }
        }
    }

    /// <summary>Where a header of version 2 has the checksum of all its bytes before.</summary>
    public long FirstBlockEnd { get; }

    public IEnumerable<Hdf5Cursor> All(MessageType type) =>
        _messages.Where(message => message.Type == type).Select(message => message.Body.Copy());

    /// <summary>The message of this type, also where it is shared with another object, as a named datatype is.</summary>
    public Hdf5Cursor? Find(MessageType type)
    {
        (_, int flags, Hdf5Cursor? body) = _messages.Find(message => message.Type == type);
        body = body?.Copy();
        if (body is null || (flags & IsShared) == 0)
            return body;
        (int version, int place) = (body.Byte(), body.Byte());
        return version == 3 && place == 1
            ? throw new NotSupportedException("messages in a shared heap")
            : new ObjectHeader(_file, body.Skip(version == 1 ? 6 + _file.LengthSize : 0).Address()).All(type).FirstOrDefault();
    }
}
