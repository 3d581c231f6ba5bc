namespace FiberSim.Core;

/// <summary>Help with a mistyped name.</summary>
public static class Spelling
{
    private const int MostListed = 12, Nearest = 3;

    /// <summary>
    /// The remedy for an unknown name: the known one that is spelt most like it, or else all of a few, or the nearest of many.
    /// </summary>
    public static string Suggest(string unknown, IEnumerable<string> known)
    {
        string[] names = [.. known];
        string typed = unknown.ToLowerInvariant().Replace('_', '-');
        string? nearest = names.MinBy(name => EditDistance(typed, name));
        if (nearest is not null && EditDistance(typed, nearest) > Math.Max(1, typed.TrimStart('-').Length / 3))
        {
            string word = typed.TrimStart('-');
            nearest = names.FirstOrDefault(
                name => word.Length > 2 && (name.Contains(word) || word.Contains(name.TrimStart('-'))));
        }
        IEnumerable<string> near = names.OrderBy(name => (double)EditDistance(typed, name) / Math.Max(typed.Length, name.Length));
        return nearest is not null ? $"did you mean '{nearest}'?"
            : names.Length <= MostListed ? $"known are {string.Join(", ", names)}"
            : $"the nearest are {string.Join(", ", near.Take(Nearest))}";
    }

    /// <summary>Insertions, deletions, replacements and swaps of neighbours (Damerau 1964).</summary>
    private static int EditDistance(string a, string b)
    {
        int[] beforeLast = [], last = [.. Enumerable.Range(0, b.Length + 1)];
        for (int i = 1; i <= a.Length; i++)
        {
            int[] row = [i, .. new int[b.Length]];
            for (int j = 1; j <= b.Length; j++)
            {
                row[j] = Math.Min(Math.Min(last[j], row[j - 1]) + 1, last[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    row[j] = Math.Min(row[j], beforeLast[j - 2] + 1);
            }
            (beforeLast, last) = (last, row);
        }
        return last[^1];
    }
}
