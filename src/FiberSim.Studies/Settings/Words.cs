using System.Text;

namespace FiberSim.Studies.Settings;

/// <summary>The spelling of names.</summary>
public static class Words
{
    /// <summary>"ProductFormula" becomes "product-formula".</summary>
    public static string Hyphenated(string name)
    {
        var words = new StringBuilder();
        foreach (char letter in name)
            words.Append(char.IsUpper(letter) && words.Length > 0 ? "-" : "").Append(char.ToLowerInvariant(letter));
        return words.ToString();
    }

    public static string Hyphenated(Enum choice) => Hyphenated(choice.ToString());

    /// <summary>"a, b or c".</summary>
    public static string Listed(IReadOnlyList<string> names) =>
        names.Count > 1 ? $"{string.Join(", ", names.SkipLast(1))} or {names[^1]}" : string.Concat(names);
}
