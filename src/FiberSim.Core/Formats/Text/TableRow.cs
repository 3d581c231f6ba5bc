using System.Globalization;
using System.Text;

namespace FiberSim.Core.Formats.Text;

/// <summary>One line of a table as an editor or a spreadsheet saved it.</summary>
/// <param name="Fields">Without quotes and blanks, and without empty ones at the end.</param>
/// <param name="Separator">A space stands for any run of blanks.</param>
/// <param name="IsComment">Whether the whole line is a comment, whose words the fields then are.</param>
internal sealed record TableRow(List<string> Fields, char Separator, bool IsComment)
{
    public static TableRow Split(string line)
    {
        string start = line.TrimStart();
        bool isComment = start is ['#' or '%', ..] or ['/', '/', ..] or ['"', '#', ..];
        string text = isComment ? start.TrimStart('#', '%', '/') : WithoutComment(line);
        char separator = SeparatorOf(Unquoted(text));
        return new TableRow(FieldsOf(text, separator), separator, isComment);
    }

    /// <summary>Takes a decimal point or a decimal comma, and a typesetter's minus.</summary>
    public static bool TryParse(string field, out double value) =>
        double.TryParse(field.Replace(',', '.').Replace('−', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out value);

    /// <summary>A '#' within a word, as in a label, starts no comment.</summary>
    private static string WithoutComment(string line)
    {
        string bare = Unquoted(line);
        for (int at = 1; at < bare.Length; at++)
        {
            if (bare.AsSpan(at) is ['#' or '%', ..] or ['/', '/', ..] && char.IsWhiteSpace(bare[at - 1]) && !IsLabel(bare, at))
                return line[..at];
        }
        return line;
    }

    /// <summary>As in "tract #2,0,1,2,3,4", where no number has come yet.</summary>
    private static bool IsLabel(string line, int at) =>
        !line.AsSpan(0, at).ContainsAnyInRange('0', '9') && line.AsSpan(at).CountAny(',', ';', '\t') > 2;

    /// <summary>The line with all that stands in quotes blotted out.</summary>
    private static string Unquoted(string line) =>
        line.Contains('"')
            ? string.Join('_', line.Split('"').Select((part, index) => index % 2 == 0 ? part : new string('_', part.Length)))
            : line;

    private static char SeparatorOf(string line)
    {
        if (line.IndexOfAny([';', '|']) is >= 0 and int found)
            return line[found];
        // A decimal comma stands alone inside its word; any other comma separates.
        foreach (string word in line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
        {
            if (word is [',', ..] or [.., ','] || word.AsSpan().Count(',') > 1)
                return ',';
        }
        // Between tabs, a name may hold spaces. Numbers may be aligned with any mix of the two.
        bool hasName = line.Any(letter => letter == '_' || (char.IsLetter(letter) && letter is not ('e' or 'E')));
        return hasName && line.AsSpan().Count('\t') >= 2 ? '\t' : ' ';
    }

    private static List<string> FieldsOf(string line, char separator)
    {
        List<string> fields = [];
        var field = new StringBuilder();
        bool isQuoted = false;
        for (int at = 0; at <= line.Length; at++)
        {
            if (at == line.Length || (!isQuoted && (separator == ' ' ? char.IsWhiteSpace(line[at]) : line[at] == separator)))
            {
                // In a header such as "x [mm] y [mm]", a unit belongs to the name before it.
                if (separator == ' ' && fields.Count > 0 && field.Length > 0 && field[0] is '(' or '[')
                    fields[^1] += field.ToString();
                else if (separator != ' ' || field.Length > 0)
                    fields.Add(field.ToString().Trim());
                field.Clear();
            }
            else if (line[at] != '"' || (isQuoted && line.AsSpan(at).StartsWith("\"\"") && line[++at] == '"'))
            {
                field.Append(line[at]);
            }
            else
            {
                isQuoted = !isQuoted;
            }
        }
        while (fields is [.., ""])
            fields.RemoveAt(fields.Count - 1);
        return fields;
    }
}
