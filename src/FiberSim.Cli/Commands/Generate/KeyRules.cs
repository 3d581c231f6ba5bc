using FiberSim.Studies.Settings;

namespace FiberSim.Cli.Commands;

/// <summary>Rules between the keys of one table, so that none is silently ignored.</summary>
internal static class KeyRules
{
    /// <summary>Refuses these keys unless the table also has the one that they refine.</summary>
    public static void OnlyWith(this SettingValues values, Setting needed, params Setting[] refinements)
    {
        if (!values.Has(needed))
            values.Refuse(refinements, $"has no effect without '{needed.Name}'; add that key, or remove this one");
    }

    /// <summary>Requires exactly one of these keys.</summary>
    public static void OneOf(this SettingValues values, params Setting[] alternatives)
    {
        string names = string.Join(", ", alternatives.Select(setting => $"'{setting.Name}'"));
        switch (Array.FindAll(alternatives, values.Has))
        {
            case []:
                throw values.Invalid(alternatives[0], $"is missing; give one of {names}");
            case [var first, var second, ..]:
                throw values.Invalid(second, $"contradicts '{first.Name}'; keep one of {names}");
        }
    }
}
