using FiberSim.Studies.Settings;

namespace FiberSim.Cli.Options;

/// <summary>A gain, or "auto".</summary>
internal sealed record GainChoice(double? Number)
{
    public static GainChoice Parse(string text) => new(text == "auto" ? null : Define.ParseNumber(text, "a number, or auto"));
}
