using System.IO.Hashing;
using System.Text;

namespace FiberSim.Studies.Settings;

/// <summary>
/// A short name for several texts, which changes when one of them does. It guards against mishaps, not forgery.
/// </summary>
internal static class StepKey
{
    public static string Of(params IEnumerable<string> texts) =>
        Convert.ToHexStringLower(XxHash64.Hash(Encoding.UTF8.GetBytes(string.Concat(texts.Select(text => text + '\0')))));
}
