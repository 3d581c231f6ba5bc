using System.IO.Enumeration;
using FiberSim.Cli.Settings;
using FiberSim.Cli.Studies;

namespace FiberSim.Cli.Comparing;

/// <summary>Two values agree if |a − b| ≤ atol + rtol · |b|, as in NumPy.</summary>
internal readonly record struct Tolerance(double Absolute, double Relative);

/// <summary>
/// The tolerance of each dataset: that of the last matching table of a TOML file, else the flags', else the file's top.
/// </summary>
internal sealed class Tolerances
{
    public static readonly Setting<double> Absolute =
        Define.Number(
            "atol", "A", "the absolute tolerance, in each dataset's unit: |a − b| ≤ atol + rtol · |b|", Interval.AtLeast(0), 0);

    public static readonly Setting<double> Relative =
        Define.Number("rtol", "R", "the relative tolerance", Interval.AtLeast(0), 0);

    public static readonly Setting<string> File = Define.InputFile("tolerances",
        "a TOML file with atol and rtol in a table for each dataset, such as [direction] or [\"maps.h5:truth/*\"]");

    private static readonly Setting[] Keys = [Absolute, Relative];

    private readonly Tolerance _general;
    private readonly List<(string Pattern, SettingValues Values)> _tables = [];

    public Tolerances(SettingValues flags)
    {
        if (flags.Optional(File) is { } path)
        {
            StudyTable root = TomlReader.Read(path);
            var top = new SettingValues(Keys, path);
            root.CopyTo(top, Keys, root.PlainKeys);
            _general = Override(default, top);
            _tables.AddRange(root.Entries.Where(entry => entry.Value is StudyTable)
                .Select(entry => (entry.Key, ((StudyTable)entry.Value).Read(Keys))));
        }
        _general = Override(_general, flags);
    }

    /// <summary>Whether a pattern with * and ? names this dataset, alone or as "file:dataset".</summary>
    public static bool Matches(string pattern, string file, string dataset) =>
        FileSystemName.MatchesSimpleExpression(
            pattern.TrimStart('/'), pattern.Contains(':') ? $"{file}:{dataset}" : dataset, ignoreCase: false);

    public Tolerance For(string file, string dataset) =>
        _tables.Where(table => Matches(table.Pattern, file, dataset))
            .Aggregate(_general, (tolerance, table) => Override(tolerance, table.Values));

    private static Tolerance Override(Tolerance tolerance, SettingValues values) => new(
        values.Has(Absolute) ? values.Get(Absolute) : tolerance.Absolute,
        values.Has(Relative) ? values.Get(Relative) : tolerance.Relative);
}
