using System.Text;
using FiberSim.Core.Fibers;
using FiberSim.Core.Files;
using FiberSim.Core.Formats.Models;

namespace FiberSim.Core.Formats.Text;

/// <summary>
/// Models as text, one point a row: fastPLI's .dat, CSV and CACTUS's strands. The columns are x y z r unless a header
/// names them. Without columns for fiber and bundle, one empty line ends a fiber and two end a bundle.
/// </summary>
internal sealed class PointTableReader
{
    private const string HeaderRemedy = "write x y z r in each row, or name the columns in a header such as bundle,fiber,x,y,z,r";
    private const int LongestLine = 1 << 16, LongestQuote = 60;

    private readonly string _path;
    private readonly ModelImport _import;
    private readonly FiberCollector _fibers;
    private readonly DecimalMarks _marks;
    private readonly HashSet<string> _fiberLabels = [];
    private StrandCounts? _strands;
    private Header? _header;
    private PointColumns? _columns;
    private string? _bundleLabel, _fiberLabel;
    private int _line, _emptyLines;

    /// <summary>Whether a row of four bare numbers is x y z r, which needs no splitting.</summary>
    private bool _isPlain = true;

    private PointTableReader(string path, ModelImport import) =>
        (_path, _import, _fibers, _marks) = (path, import, new FiberCollector(path, import), new DecimalMarks(path));

    public static FiberModel Read(string path, ModelImport import)
    {
        var reader = new PointTableReader(path, import);
        TextFile.ReadLines(path, reader.ReadLines);
        reader._marks.Check();
        if (reader._strands?.Missing is { } missing)
            throw reader.Invalid($"{missing}; copy this list of CACTUS's strands again, or {HeaderRemedy}");
        FiberModel model = reader._fibers.ToModel(HeaderRemedy);
        reader.WarnOfSlips(model);
        return model;
    }

    private void WarnOfSlips(FiberModel model)
    {
        IEnumerable<IEnumerable<string>>[] spellings =
        [
            model.Bundles.Select(bundle => bundle.Name).Distinct().GroupBy(name => name, StringComparer.OrdinalIgnoreCase),
            _fiberLabels.GroupBy(label => label, label => label.Split('\n')[1], StringComparer.OrdinalIgnoreCase),
        ];
        if (spellings.SelectMany(labels => labels).FirstOrDefault(alike => alike.Count() > 1) is { } twins)
        {
            _import.Warn?.Invoke(new("labels-differ-in-case",
                $"{_path}: the labels '{Shortened(twins.First())}' and '{Shortened(twins.Last())}' count as two; " +
                "if they mean one, spell them alike"));
        }
        if (model.Fibers.Where(fiber => fiber.Length == 1).ToArray() is [var first, ..] lone)
        {
            _import.Warn?.Invoke(
                new("fibers-of-one-point", $"{_path}: fibers with only one point, which become spheres: {lone.Length}, " +
                $"such as at {first[0].Position}; remove a row of totals, and check the labels and empty lines"));
        }
    }

    private void ReadLines(ReadOnlySpan<byte> text)
    {
        double[] numbers = new double[4];
        for (int start = 0, end; start < text.Length; start = end + 1)
        {
            _line++;
            end = text[start] == '\n' ? start : _isPlain ? PlainNumbers.ReadLine(text, start, numbers) : -1;
            if (end == start)
            {
                _emptyLines++;
            }
            else if (end > start)
            {
                _columns ??= PointColumns.Plain(4);
                if (!_marks.HasSeenPoint && text[start..end].IndexOf((byte)'.') >= 0)
                    _marks.NotePoint(_line);
                AddPoint(numbers[0], numbers[1], numbers[2], numbers[3]);
            }
            else
            {
                end = text[start..].IndexOf((byte)'\n') is >= 0 and int length ? start + length : text.Length;
                ReadRow(text[start..end]);
            }
        }
    }

    private void ReadRow(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length > LongestLine)
            throw Invalid($"this line has {bytes.Length} characters, and {LongestLine} are the most; {HeaderRemedy}");
        string line = Encoding.UTF8.GetString(bytes);
        var row = TableRow.Split(line);
        if (row is { IsComment: false, Fields: [] })
            _emptyLines++;
        else if (CountIn(row) is { } count)
            NoteCount(count);
        else if (_columns is null && IsPreamble(row))
            NoteHeader(row);
        else if (!row.IsComment)
            ReadPoint(row, _columns ??= ChooseColumns(row), line);
    }

    /// <summary>A lone number before all points and headers starts a list of strands.</summary>
    private double? CountIn(TableRow row) =>
        row is { IsComment: false, Fields: [var lone] } && (_strands is not null || (_columns, _header) is (null, null))
        && TableRow.TryParse(lone, out double count) ? count : null;

    /// <summary>
    /// Titles, headers and comments may precede the first point. A row that is mostly numbers is a point, if a faulty one.
    /// </summary>
    private bool IsPreamble(TableRow row)
    {
        int numbers = row.Fields.Count(field => TableRow.TryParse(field, out _));
        return row.IsComment || PointColumns.Named(row.Fields) is not null
            || (numbers < 3 && 2 * numbers <= row.Fields.Count && _header is null or { IsComment: true });
    }

    private void NoteCount(double count)
    {
        if (!(_strands ??= new StrandCounts()).TakeNumber(count))
            throw Miscounted();
        _fibers.EndFiber();
    }

    private InputException Miscounted() =>
        Invalid("this row does not fit the lone numbers before it, which in a list of CACTUS are " +
        $"the box, the count of strands and each strand's count of points; mend the counts, or {HeaderRemedy}");

    private void NoteHeader(TableRow row)
    {
        if (PointColumns.Named(row.Fields) is { } columns && !(row.IsComment && _header is { IsComment: false }))
            (_header, _isPlain) = (new Header(columns, _line, row.IsComment), false);
    }

    /// <summary>A title or a comment may mention x, y and z too. Then its words do not match the first point's fields.</summary>
    private PointColumns ChooseColumns(TableRow first)
    {
        int count = first.Fields.Count;
        PointColumns columns = _header switch
        {
            { Columns: var named } when count >= named.Needed && count <= named.Count => named,
            { IsComment: false, Columns: var named } when named.Fiber is not null || count != 4 => named,
            _ when count is 3 or 4 => PointColumns.Plain(count),
            _ => throw Invalid($"this row has {count} fields, and no header says what they are; {HeaderRemedy}"),
        };
        if (columns.Flaw is { } flaw)
            throw new InputException($"{_path}:{_header!.Line}: {flaw}");
        if (columns.Size is null)
            _fibers.RequireRadius($"{_path}:{_line}");
        _isPlain = columns == PointColumns.Plain(4);
        return columns;
    }

    private void ReadPoint(TableRow row, PointColumns columns, string line)
    {
        string? Field(int? column) => column is int index ? row.Fields[index] : null;

        if (row.Fields.Count < columns.Needed || row.Fields.Count > columns.Count)
        {
            string cause = row.Separator == ',' && row.Fields.Count > columns.Count
                ? "decimal commas need semicolons between the columns"
                : "mend it";
            throw Invalid($"'{Shortened(line.Trim())}' has {row.Fields.Count} fields, and a point has {columns.Count}; " +
                $"{cause}, or start it with # if it is a remark");
        }
        if (columns.Fiber is not null || columns.Bundle is not null)
            Label(Field(columns.Bundle), Field(columns.Fiber));
        double size = columns.Size is null ? 0 : Length(row, columns.Size);
        AddPoint(Length(row, columns.X), Length(row, columns.Y), Length(row, columns.Z), columns.IsDiameter ? size / 2 : size);
    }

    /// <summary>Starts a fiber where a label changes. Labels overrule empty lines.</summary>
    private void Label(string? bundle, string? fiber)
    {
        if (bundle is "" || fiber is "")
            throw Invalid($"the {(fiber is "" ? "fiber" : "bundle")} of this point is empty; fill it in each row");
        _emptyLines = fiber is null ? Math.Min(_emptyLines, 1) : 0;
        if (bundle == _bundleLabel && fiber == _fiberLabel)
            return;
        if (fiber is not null && !_fiberLabels.Add($"{bundle}\n{fiber}"))
            throw Invalid($"fiber '{Shortened(fiber)}' has already ended; keep its rows together, or relabel this one");
        _fibers.SelectBundle(bundle is ['\'', var first, ..] && PointTableWriter.NeedsGuard(first) ? bundle[1..] : bundle ?? "");
        (_bundleLabel, _fiberLabel) = (bundle, fiber);
    }

    private double Length(TableRow row, LengthColumn column)
    {
        string field = row.Fields[column.Index];
        if (!TableRow.TryParse(field, out double value))
            throw Invalid($"'{Shortened(field)}' in column {column.Index + 1} is no number; write one without unit or grouping");
        _marks.Note(field, row.Separator, _line);
        return _import.UnitScale is null ? value * (column.Unit ?? 1) : value;
    }

    private void AddPoint(double x, double y, double z, double radius)
    {
        if (_strands is not null)
            _emptyLines = _strands.TakePoint() ? 0 : throw Miscounted();
        if (_emptyLines > 1)
            _fibers.EndBundle();
        else if (_emptyLines == 1)
            _fibers.EndFiber();
        _emptyLines = 0;
        if (!_fibers.Add(x, y, z, radius))
            throw NoPoint(x, y, z, radius);
    }

    private static string Shortened(string text) =>
        string.Concat(text.Take(LongestQuote).Select(letter => char.IsControl(letter) ? ' ' : letter))
            + (text.Length > LongestQuote ? "…" : "");

    private InputException NoPoint(params double[] values) =>
        Invalid($"'{string.Join(' ', values)}' is no point; {FiberCollector.PointRule}");

    private InputException Invalid(string problemAndRemedy) => new($"{_path}:{_line}: {problemAndRemedy}");

    private sealed record Header(PointColumns Columns, int Line, bool IsComment);
}
