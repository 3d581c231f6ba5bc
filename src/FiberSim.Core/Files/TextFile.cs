using System.Text;
using System.Text.Unicode;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Files;

/// <summary>Reads text however an editor or a spreadsheet saved it.</summary>
internal static class TextFile
{
    private const int BlockLength = 1 << 16;

    // DOS ends a file with Ctrl-Z.
    private const byte EndMark = 0x1A;

    public static string Read(string path)
    {
        var text = new StringBuilder();
        ReadLines(path, lines => text.Append(Encoding.UTF8.GetString(lines)));
        return text.ToString();
    }

    /// <summary>
    /// Hands over the text in blocks of whole lines: as UTF-8, without a byte-order mark and with LF line ends. One small
    /// buffer serves for all, since touching fresh memory takes longer than parsing what is in it.
    /// </summary>
    public static void ReadLines(string path, Action<ReadOnlySpan<byte>> take)
    {
        using FileStream stream = InputFile.Open(path);
        byte[] buffer = new byte[BlockLength];
        int held = 0;
        Encoding? wide = null;
        for (bool isFirst = true, isLast = false; !isLast;)
        {
            held += stream.ReadAtLeast(buffer.AsSpan(held), buffer.Length - held, throwOnEndOfStream: false);
            isLast = held < buffer.Length;
            wide ??= isFirst ? WideEncodingOf(buffer.AsSpan(0, held)) : null;
            // In a wide encoding a byte of 10 need not end a line, so all of it is one block.
            int whole = isLast ? held : wide is null ? buffer.AsSpan().LastIndexOf((byte)'\n') + 1 : 0;
            if (whole == 0 && !isLast)
            {
                buffer = Doubled(buffer, wide is null, path);
                continue;
            }
            take(Tidied(ToUtf8(buffer, whole, wide), isFirst, path));
            Array.Copy(buffer, whole, buffer, 0, held -= whole);
            isFirst = false;
        }
    }

    private static byte[] Doubled(byte[] buffer, bool isNarrow, string path)
    {
        if (isNarrow)
            RequireText(buffer, path);
        byte[] larger =
            MemoryBudget.Allocate<byte>(2.0 * buffer.Length, $"{path}: the text", "save it as UTF-8 with LF line ends");
        buffer.CopyTo(larger, 0);
        return larger;
    }

    /// <summary>Without a mark, UTF-16 shows in the zero byte of an ASCII letter.</summary>
    private static Encoding? WideEncodingOf(ReadOnlySpan<byte> start) => start switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0xFF, 0xFE, ..] or [> 0, 0, _, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, > 0, 0, _, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };

    private static Span<byte> ToUtf8(byte[] bytes, int length, Encoding? wide) =>
        wide is null && Utf8.IsValid(bytes.AsSpan(0, length))
            ? bytes.AsSpan(0, length)
            : Encoding.Convert(wide ?? CodePagesEncodingProvider.Instance.GetEncoding(1252)!, Encoding.UTF8, bytes, 0, length);

    private static Span<byte> Tidied(Span<byte> text, bool isFirst, string path)
    {
        RequireText(text, path);
        if (isFirst && text is [0xEF, 0xBB, 0xBF, ..])
            text = text[3..];
        int length = UnifyLineEnds(text);
        while (length > 0 && text[length - 1] == EndMark)
            length--;
        return text[..length];
    }

    private static void RequireText(Span<byte> bytes, string path)
    {
        if (bytes.IndexOf((byte)0) >= 0)
            throw new InputException($"{path}: this is no text file; check its name and extension");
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
            if (text[at] != '\r')
                text[length++] = text[at];
            else if (text[(at + 1)..] is not ([(byte)'\n', ..] or [(byte)'\r', (byte)'\n', ..]))
                text[length++] = (byte)'\n';
        }
        return length;
    }
}
