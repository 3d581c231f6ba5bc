namespace FiberSim.Core.Formats.Text;

/// <summary>A column of lengths, and its unit in µm if its header names one.</summary>
internal sealed record LengthColumn(int Index, double? Unit = null);

/// <summary>Which columns of a table hold what.</summary>
/// <param name="Count">All columns, also those that are not needed.</param>
/// <param name="X">The x coordinate.</param>
/// <param name="Y">The y coordinate.</param>
/// <param name="Z">The z coordinate.</param>
/// <param name="Size">The radius or the diameter, if any.</param>
internal sealed record PointColumns(int Count, LengthColumn X, LengthColumn Y, LengthColumn Z, LengthColumn? Size)
{
    public bool IsDiameter { get; init; }
    public int? Fiber { get; init; }
    public int? Bundle { get; init; }

    /// <summary>What is wrong with the header, which matters only if it turns out to be one.</summary>
    public string? Flaw { get; init; }

    /// <summary>The fewest fields that a row may have.</summary>
    public int Needed { get; init; } = Count;

    /// <summary>x, y and z, and with four columns r.</summary>
    public static PointColumns Plain(int count) => new(count, new(0), new(1), new(2), count > 3 ? new(3) : null);

    /// <summary>The columns that a row names, or null if x, y and z are not among them.</summary>
    public static PointColumns? Named(IReadOnlyList<string> header)
    {
        string[][] words = [.. header.Select(WordsOf)];
        List<int> used = [];
        string? flaw = null;

        int? Find(params string[] names)
        {
            int[] found = [.. Enumerable.Range(0, words.Length).Where(index => names.Contains(words[index].FirstOrDefault()))];
            flaw ??= found.Length > 1
                ? $"the columns '{header[found[0]]}' and '{header[found[1]]}' mean the same; rename one"
                : null;
            used.AddRange(found);
            return found is [int first, ..] ? first : null;
        }

        LengthColumn? FindLength(params string[] names)
        {
            if (Find(names) is not int index)
                return null;
            double? unit = UnitOf(words[index][^1]);
            flaw ??= words[index].Length > 1 && unit is null
                ? $"the column '{header[index]}' names no known unit; write nm, µm, mm, cm or m"
                : null;
            return new LengthColumn(index, unit);
        }

        if (FindLength("x") is not { } x || FindLength("y") is not { } y || FindLength("z") is not { } z)
            return null;
        LengthColumn? radius = FindLength("r", "radius", "radii");
        return new PointColumns(header.Count, x, y, z, radius ?? FindLength("d", "diameter"))
        {
            IsDiameter = radius is null,
            Fiber = Find("fiber", "fibre", "streamline", "track", "axon") ?? Find("id"),
            Bundle = Find("bundle", "population") ?? Find("tract"),
            Needed = used.Max() + 1,
            Flaw = flaw,
        };
    }

    /// <summary>"Fiber ID" gives fiber, "fiber_radius" gives radius, and "x [mm]" gives x and mm.</summary>
    private static string[] WordsOf(string name)
    {
        string[] words = name.ToLowerInvariant().Split(" \u00A0_-./()[]".ToCharArray(), StringSplitOptions.RemoveEmptyEntries);
        words = [.. words.Where(word => word is not ("in" or "pos" or "position" or "coord" or "coordinate"))];
        return words switch
        {
            [_, "radius" or "diameter" or "x" or "y" or "z", ..] when words[0] is "fiber" or "fibre" or "point" => words[1..],
            [[.. { Length: > 2 } stem, 'i', 'd']] => [stem],
            _ => words,
        };
    }

    private static double? UnitOf(string word) => word switch
    {
        "nm" => 1e-3,
        "um" or "µm" or "μm" or "micron" or "microns" => 1,
        "mm" => 1e3,
        "cm" => 1e4,
        "m" => 1e6,
        _ => null,
    };
}
