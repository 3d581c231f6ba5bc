using System.Buffers.Text;
using System.Runtime.CompilerServices;

namespace FiberSim.Core.Formats.Text;

/// <summary>Reads lines of numbers as programs write them, several times as fast as splitting and parsing would.</summary>
internal static class PlainNumbers
{
    private const int MostDigits = 18;

    private static readonly double[] PowersOfTen =
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18];

    /// <summary>Reads a line, if it is exactly so many numbers between spaces or tabs.</summary>
    /// <returns>Where the line ends, or −1 if it is anything else.</returns>
    public static int ReadLine(ReadOnlySpan<byte> text, int at, double[] values)
    {
        // Precompiled code cannot inline a slice, and compiling this anew would take longer than it runs.
        for (int i = 0; ; i++)
        {
            int blanks = at;
            while (at < text.Length && text[at] is (byte)' ' or (byte)'\t')
                at++;
            if (at == text.Length || text[at] == '\n')
                return i == values.Length ? at : -1;
            if (i == values.Length || (i > 0 && at == blanks) || (at = ReadNumber(text, at, out values[i])) < 0)
                return -1;
        }
    }

    /// <returns>Where the number ends, or −1 if there is none.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ReadNumber(ReadOnlySpan<byte> text, int start, out double value)
    {
        int sign = text[start] == '-' ? 1 : 0, at = start + sign, decimals = 0;
        long digits = 0;
        for (; at < text.Length && (uint)(text[at] - '0') <= 9; at++)
            digits = 10 * digits + (text[at] - '0');
        int whole = at - start - sign;
        if (at < text.Length && text[at] == '.')
        {
            for (at++; at < text.Length && (uint)(text[at] - '0') <= 9; at++, decimals++)
                digits = 10 * digits + (text[at] - '0');
        }
        if (whole + decimals is 0 or > MostDigits || (at < text.Length && (text[at] | 0x20) == 'e'))
            return Utf8Parser.TryParse(text[start..], out value, out int length) ? start + length : -1;
        // Where both are exact doubles, one division rounds correctly (Clinger 1990).
        double power = PowersOfTen[decimals];
        value = (digits <= 1L << 53 ? digits / power : Divide(digits, power)) * (1 - 2 * sign);
        return at;
    }

    /// <summary>Corrects a first quotient by its exact remainder. That gives over 100 bits, and 18 digits need 96.</summary>
    private static double Divide(long digits, double power)
    {
        double rounded = digits, quotient = rounded / power;
        return quotient + (Math.FusedMultiplyAdd(-quotient, power, rounded) + (digits - (long)rounded)) / power;
    }
}
