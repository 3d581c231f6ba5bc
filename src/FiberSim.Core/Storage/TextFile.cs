using System.Text;
using System.Text.Unicode;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Storage;

/// <summary>Reads text however an editor or a spreadsheet saved it.</summary>
internal static class TextFile
{
    /// <summary>The file's text as UTF-8, without a byte-order mark and with LF line ends.</summary>
    public static ReadOnlyMemory<byte> ReadUtf8(string path)
    {
        Memory<byte> text = ToUtf8(ReadBytes(path));
        if (text.Span.StartsWith(Encoding.UTF8.Preamble))
            text = text[Encoding.UTF8.Preamble.Length..];
        if (text.Span.Contains((byte)0))
            throw new InputException($"{path}: this is no text file; check its name and extension");
        // DOS ends a file with Ctrl-Z.
        return text[..UnifyLineEnds(text.Span)].TrimEnd((byte)0x1A);
    }

    public static string Read(string path) => Encoding.UTF8.GetString(ReadUtf8(path).Span);

    private static byte[] ReadBytes(string path)
    {
        using FileStream stream = InputFile.Open(path);
        if (!stream.CanSeek)
        {
            using var piped = new MemoryStream();
            stream.CopyTo(piped);
            return piped.ToArray();
        }
        byte[] bytes = MemoryBudget.Allocate<byte>(stream.Length, $"{path}: the text", "split the file");
        stream.ReadExactly(bytes);
        return bytes;
    }

    private static byte[] ToUtf8(byte[] bytes)
    {
        // Without a mark, UTF-16 shows in the zero byte of an ASCII letter.
        Encoding? encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [> 0, 0, _, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, > 0, 0, _, ..] => Encoding.BigEndianUnicode,
            _ => Utf8.IsValid(bytes) ? null : CodePagesEncodingProvider.Instance.GetEncoding(1252),
        };
        return encoding is null ? bytes : Encoding.Convert(encoding, Encoding.UTF8, bytes);
    }

    /// <returns>The new length.</returns>
    private static int UnifyLineEnds(Span<byte> text)
    {
        int length = text.IndexOf((byte)'\r');
        if (length < 0)
            return text.Length;
        for (int at = length; at < text.Length; at++)
        {
            // CR CR LF is what is left of CR LF after a second conversion.
            bool beforeLineFeed = text[at..].StartsWith("\r\n"u8) || text[at..].StartsWith("\r\r\n"u8);
            if (!beforeLineFeed)
                text[length++] = text[at] == '\r' ? (byte)'\n' : text[at];
        }
        return length;
    }
}
