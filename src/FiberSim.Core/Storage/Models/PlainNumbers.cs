using System.Buffers.Text;

namespace FiberSim.Core.Storage.Models;

/// <summary>Reads lines of numbers as programs write them, several times as fast as splitting and parsing would.</summary>
internal static class PlainNumbers
{
    // Up to here the digits and the power of ten are exact doubles, so one division rounds correctly (Clinger 1990).
    private const int MostExactDigits = 15;

    private static readonly double[] PowersOfTen = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    /// <summary>Reads the first line, if it is exactly so many numbers between spaces or tabs.</summary>
    /// <returns>The line's length, or −1 if it is anything else.</returns>
    public static int ReadLine(ReadOnlySpan<byte> text, Span<double> values)
    {
        int at = SkipBlanks(text, 0);
        for (int i = 0; i < values.Length; i++)
        {
            int length = ReadNumber(text[at..], out values[i]), next = SkipBlanks(text, at + length);
            if (length == 0 || (next == at + length && i < values.Length - 1))
                return -1;
            at = next;
        }
        return at == text.Length || text[at] == '\n' ? at : -1;
    }

    private static int SkipBlanks(ReadOnlySpan<byte> text, int at)
    {
        while (at < text.Length && text[at] is (byte)' ' or (byte)'\t')
            at++;
        return at;
    }

    /// <returns>The number's length, or 0 if there is none.</returns>
    private static int ReadNumber(ReadOnlySpan<byte> text, out double value)
    {
        int sign = text is [(byte)'-', ..] ? 1 : 0, at = sign, decimals = 0;
        long digits = 0;
        for (; at < text.Length && (uint)(text[at] - '0') <= 9; at++)
            digits = 10 * digits + (text[at] - '0');
        int whole = at - sign;
        if (at < text.Length && text[at] == '.')
        {
            for (at++; at < text.Length && (uint)(text[at] - '0') <= 9; at++, decimals++)
                digits = 10 * digits + (text[at] - '0');
        }
        if (whole + decimals is 0 or > MostExactDigits || (at < text.Length && (text[at] | 0x20) == 'e'))
            return Utf8Parser.TryParse(text, out value, out int length) ? length : 0;
        value = digits / PowersOfTen[decimals] * (1 - 2 * sign);
        return at;
    }
}
