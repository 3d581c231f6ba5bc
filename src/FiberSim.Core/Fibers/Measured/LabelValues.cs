namespace FiberSim.Core.Fibers.Measured;

/// <summary>Finds what the values of a segmentation mean, and refuses those that would give fibers it does not show.</summary>
internal static class LabelValues
{
    private const int White = 255;

    /// <summary>The label of myelin; null if each value marks whole fibers.</summary>
    public static int? MyelinIn(int[] labels, LabelGrid grid)
    {
        Dictionary<int, long> areas = AreasOf(labels);
        int grey = areas.GetValueOrDefault(128) > areas.GetValueOrDefault(127) ? 128 : 127;
        if (areas.TryGetValue(grey, out long myelin) && areas.TryGetValue(White, out long axon)
            && areas.Values.Sum() - myelin - axon is var others && others < myelin + axon)
        {
            return others == 0 ? grey : throw new InputException(
                $"beside myelin ({grey}) and axons ({White}), {others} pixels have other values, such as " +
                $"{areas.Keys.Except([grey, White]).Min()}; save the labels without smoothing or lossy compression");
        }
        if (areas.Count == 1 && grid.IsFlat && 10 * EnclosedArea(labels, grid) > areas.Values.Single())
        {
            throw new InputException("its regions have holes, as in a mask of the myelin alone or of fibers that touch; " +
                "give the labels of axons and myelin together, or a value of its own to each fiber");
        }
        return areas.Count == 2 ? SheathOf(areas.Keys.Min(), areas.Keys.Max(), labels, grid) : null;
    }

    private static Dictionary<int, long> AreasOf(int[] labels)
    {
        Dictionary<int, long> areas = [];
        for (int start = 0, end = 1; start < labels.Length; start = end++)
        {
            while (end < labels.Length && labels[end] == labels[start])
                end++;
            if (labels[start] > 0)
                areas[labels[start]] = areas.GetValueOrDefault(labels[start]) + end - start;
        }
        return areas;
    }

    /// <summary>Of two values, the one that keeps the other from the background. In doubt, 1 is myelin and 2 is axon.</summary>
    private static int? SheathOf(int low, int high, int[] labels, LabelGrid grid)
    {
        int[] faces = grid.Neighbors(withCorners: false);
        long shared = 0, bareLow = 0, bareHigh = 0;
        for (int voxel = 0; voxel < labels.Length; voxel++)
        {
            for (int face = 0; labels[voxel] > 0 && face < faces.Length; face++)
            {
                int neighbor = labels[voxel + faces[face]];
                if (neighbor == 0)
                    (labels[voxel] == low ? ref bareLow : ref bareHigh)++;
                else if (neighbor == low && labels[voxel] == high)
                    shared++;
            }
        }
        return 10 * bareHigh < Math.Min(shared, bareLow) ? low
            : 10 * bareLow < Math.Min(shared, bareHigh) ? high
            : (low, high) == (1, 2) && 2 * shared > Math.Min(bareLow, bareHigh) ? low : null;
    }

    /// <summary>The pixels of background from which no way leads to the image's edge.</summary>
    private static long EnclosedArea(int[] labels, LabelGrid grid)
    {
        int[] faces = grid.Neighbors(withCorners: false);
        bool[] isOpen = Array.ConvertAll(labels, label => label == LabelGrid.Outside);
        var front = new Queue<int>(Enumerable.Range(0, labels.Length).Where(pixel => isOpen[pixel]));
        long enclosed = labels.AsSpan().Count(0);
        while (front.TryDequeue(out int pixel))
        {
            foreach (int face in faces)
            {
                int next = pixel + face;
                if (next < 0 || next >= labels.Length || labels[next] != 0 || isOpen[next])
                    continue;
                isOpen[next] = true;
                front.Enqueue(next);
                enclosed--;
            }
        }
        return enclosed;
    }
}
