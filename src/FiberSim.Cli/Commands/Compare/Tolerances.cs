using FiberSim.Core.Stages;
using FiberSim.Studies.Settings;
using FiberSim.Studies.Toml;

namespace FiberSim.Cli.Commands;

/// <summary>
/// The tolerance of each dataset: that of the last matching table of a TOML file, else the flags', else the file's top.
/// </summary>
internal static class Tolerances
{
    public static readonly Setting<double> Absolute =
        Define.Number("atol", "A", "the absolute tolerance, in each dataset's unit: |a − b| ≤ atol + rtol · |b|", 0);

    public static readonly Setting<double> Relative = Define.Number("rtol", "R", "the relative tolerance", 0);

    public static readonly Setting<string> File = Define.InputFile("tolerances",
        "a TOML file with atol and rtol in a table for each dataset, such as [direction] or [\"maps.h5:truth/*\"]");

    private static readonly Setting[] Keys = [Absolute, Relative];

    public static IReadOnlyList<Tolerance> From(SettingValues flags)
    {
        if (flags.Optional(File) is not { } path)
            return [Of("*", flags)];
        StudyTable root = TomlReader.Read(path);
        var top = new SettingValues(Keys, path);
        root.CopyTo(top, Keys, root.PlainKeys);
        return
        [
            Of("*", top),
            Of("*", flags),
            .. root.Entries.Where(entry => entry.Value is StudyTable)
                .Select(entry => Of(entry.Key, ((StudyTable)entry.Value).Read(Keys))),
        ];
    }

    private static Tolerance Of(string datasets, SettingValues values) => values.Explaining(() =>
    {
        var tolerance = new Tolerance(datasets, values.IfGiven(Absolute), values.IfGiven(Relative));
        new Comparison { Tolerances = [tolerance] }.Check();
        return tolerance;
    }, asKeys: false);
}
