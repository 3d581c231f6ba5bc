using System.Buffers;
using System.Globalization;

namespace FiberSim.Core.Formats.Text;

/// <summary>The fields of a CSV file (RFC 4180).</summary>
internal static class Csv
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\t\r\n");

    public static string Number(double value) => double.IsFinite(value) ? value.ToString(CultureInfo.InvariantCulture) : "";

    /// <summary>An apostrophe keeps a spreadsheet from taking text for a formula.</summary>
    public static string Text(string text)
    {
        string inert = text.TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..] ? $"'{text}" : text;
        return inert.AsSpan().ContainsAny(NeedQuotes) ? $"\"{inert.Replace("\"", "\"\"")}\"" : inert;
    }

    public static string Table(IEnumerable<string> headings, IEnumerable<IEnumerable<string>> rows) =>
        string.Concat(rows.Prepend(headings.Select(Text)).Select(fields => string.Join(',', fields) + '\n'));
}
