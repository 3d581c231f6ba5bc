using System.Buffers.Binary;
using FiberSim.Core.Files;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Formats.Models;

/// <summary>Reads a tractogram's numbers in either byte order. An early end is an <see cref="InputException"/>.</summary>
internal sealed class BinaryInput : IDisposable
{
    // A point of 12 bytes in the file takes 32 in memory, and its fiber's array some more.
    private const int GrowthInMemory = 3;

    private readonly string _path;
    private readonly FileStream _stream;
    private readonly byte[] _buffer = new byte[sizeof(double)];

    public BinaryInput(string path)
    {
        (_path, _stream) = (path, InputFile.Open(path));
        try
        {
            Length = _stream.CanSeek
                ? _stream.Length
                : throw new InputException($"{path}: this format cannot come through a pipe; save it first");
            MemoryBudget.Require(
                (double)GrowthInMemory * Length, $"{path}: the model", "keep fewer streamlines, or ask for more memory");
        }
        catch (InputException)
        {
            _stream.Dispose();
            throw;
        }
    }

    public bool IsBigEndian { get; set; }
    public long Length { get; }

    public long Position
    {
        get => _stream.Position;
        set => _stream.Position = value;
    }

    public short ReadInt16() => BinaryPrimitives.ReadInt16LittleEndian(Next(sizeof(short)));
    public int ReadInt32() => BinaryPrimitives.ReadInt32LittleEndian(Next(sizeof(int)));
    public double ReadSingle() => BinaryPrimitives.ReadSingleLittleEndian(Next(sizeof(float)));
    public double ReadDouble() => BinaryPrimitives.ReadDoubleLittleEndian(Next(sizeof(double)));

    /// <summary>So many bytes as Latin-1, or as many as are left.</summary>
    public string ReadText(int length)
    {
        byte[] bytes = new byte[Math.Clamp(Length - Position, 0, length)];
        _stream.ReadExactly(bytes);
        return System.Text.Encoding.Latin1.GetString(bytes);
    }

    public InputException Damaged(string how) => new($"{_path}: the file is damaged: {how}; copy or write it again");

    public void Dispose() => _stream.Dispose();

    private Span<byte> Next(int size)
    {
        Span<byte> bytes = _buffer.AsSpan(0, size);
        if (_stream.ReadAtLeast(bytes, size, throwOnEndOfStream: false) < size)
            throw Damaged($"it is cut short at byte {Length}");
        if (IsBigEndian)
            bytes.Reverse();
        return bytes;
    }
}
