using System.Globalization;
using FiberSim.Core;
using FiberSim.Core.Files;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace FiberSim.Studies.Toml;

/// <summary>Turns Tomlyn's syntax tree into tables that remember their lines.</summary>
public sealed class TomlReader
{
    private const int DeepestNesting = 32, LargestFile = 16_000_000;

    private readonly string _path;

    private TomlReader(string path) => _path = path;

    public static StudyTable Read(string path)
    {
        if (new FileInfo(path) is { Exists: true, Length: > LargestFile and var length })
        {
            throw new InputException($"{path}: it has {length / 1e6:G3} MB, and a TOML file at most " +
                $"{LargestFile / 1e6} MB; keep a large model in a file of its own, and name that as 'input'");
        }
        string text = WholeFiles.ReadText(path);
        DocumentSyntax document;
        try
        {
            document = SyntaxParser.Parse(text, new TomlSerializerOptions { MaxDepth = DeepestNesting }, path, validate: true);
        }
        catch (Exception error)
            when (error is TomlException or ArgumentException or InvalidOperationException or OverflowException)
        {
            throw new InputException($"{path}: this is not valid TOML ({error.Message}); mend it", error);
        }
        if (document.Diagnostics.FirstOrDefault(message => message.Kind == DiagnosticMessageKind.Error) is { } problem)
        {
            string line = text.Split('\n').ElementAtOrDefault(problem.Span.Start.Line) ?? "";
            throw new InputException(
                $"{path}:{problem.Span.Start.Line + 1}: this is not valid TOML ({problem.Message.TrimEnd('.')}); {Remedy(line)}");
        }
        return new TomlReader(path).Build(document);
    }

    private static string Remedy(string line) => line.Split('=', 2) switch
    {
        _ when line.Contains('\u00A0') => "replace its no-break space with a plain one",
        _ when line.AsSpan().ContainsAny("“”„‘’") => "use straight quotes",
        [_, var value] when value.Split('#')[0].Trim().Split(',') is [var whole, var decimals]
            && long.TryParse(whole, out _) && long.TryParse(decimals, out _) => "write numbers with a decimal point",
        [_, var value] when value.Contains('\\') => "put a path with backslashes in 'single quotes'",
        _ => "write key = value, with text in quotes and lists in brackets",
    };

    private static int LineOf(SyntaxNode node) => node.Span.Start.Line + 1;

    private static string[] NamesOf(KeySyntax key) =>
        [.. key.DotKeys.Select(item => item.Key).Prepend(key.Key).Select(name =>
            (name is StringValueSyntax quoted ? quoted.Value : (name as BareKeySyntax)?.Key?.Text) ?? "")];

    private StudyTable Build(DocumentSyntax document)
    {
        var root = new StudyTable(_path, 1, "the study");
        Fill(root, document.KeyValues);
        foreach (TableSyntaxBase table in document.Tables)
        {
            string[] names = NamesOf(table.Name!);
            int line = LineOf(table.Name!);
            if (table is TableArraySyntax)
            {
                StudyTable parent = Descend(root, names[..^1], line);
                parent.Entries.TryAdd(names[^1], new StudyArray(line, []));
                var item = new StudyTable(_path, line, $"[[{string.Join('.', names)}]]");
                (parent.Entries[names[^1]] as StudyArray ?? throw Twice(names[^1], line)).Items.Add(item);
                Fill(item, table.Items);
            }
            else
            {
                Fill(Descend(root, names, line), table.Items);
            }
        }
        return root;
    }

    private StudyTable Descend(StudyTable table, string[] names, int line)
    {
        if (names.Length > DeepestNesting)
            throw new InputException($"{_path}:{line}: keys nest deeper than {DeepestNesting}; shorten this one");
        for (int i = 0; i < names.Length; i++)
        {
            table.Entries.TryAdd(names[i], new StudyTable(_path, line, $"[{string.Join('.', names[..(i + 1)])}]"));
            StudyValue inner = table.Entries[names[i]];
            table = (inner is StudyArray array ? array.Items.LastOrDefault() : inner) as StudyTable
                ?? throw Twice(names[i], line);
        }
        return table;
    }

    private StudyTable Fill(StudyTable table, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (KeyValueSyntax pair in pairs)
        {
            string[] names = NamesOf(pair.Key!);
            int line = LineOf(pair.Key!);
            if (!Descend(table, names[..^1], line).Entries.TryAdd(names[^1], Convert(pair.Value!, names[^1], line)))
                throw Twice(names[^1], line);
        }
        return table;
    }

    private StudyValue Convert(ValueSyntax value, string key, int line) => value switch
    {
        StringValueSyntax text => new StudyScalar(line, text.Value ?? "", IsString: true),
        IntegerValueSyntax number => new StudyScalar(line, number.Value.ToString(CultureInfo.InvariantCulture), IsString: false),
        FloatValueSyntax number => new StudyScalar(line, number.Value.ToString(CultureInfo.InvariantCulture), IsString: false),
        BooleanValueSyntax flag => new StudyScalar(line, flag.Value ? "true" : "false", IsString: false),
        DateTimeValueSyntax time => new StudyScalar(line, time.Token?.Text ?? "", IsString: true),
        ArraySyntax array => new StudyArray(line, [.. array.Items.Select(item => Convert(item.Value!, key, line))]),
        InlineTableSyntax table => Fill(new StudyTable(_path, line, $"[{key}]"), table.Items.Select(item => item.KeyValue!)),
        _ => throw new InputException($"{_path}:{line}: '{key}' has no value; give one"),
    };

    private InputException Twice(string key, int line) => new($"{_path}:{line}: '{key}' is defined twice; keep one");
}
