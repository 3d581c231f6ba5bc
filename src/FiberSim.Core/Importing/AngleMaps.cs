using FiberSim.Core.Analysis;
using FiberSim.Core.Formats.Images;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Importing;

/// <summary>Other programs' maps of directions and inclinations, whose unit is checked against their values.</summary>
internal static class AngleMaps
{
    private const int SampledRows = 64;

    /// <summary>Larger values, such as 10³⁰, mark pixels without an angle.</summary>
    private const float LargestAngle = 3600;

    /// <param name="map">Its file's own unit counts before the user's.</param>
    /// <param name="isInRadians">Whether the user says so.</param>
    public static MapReader InDegrees(ImageStack map, bool isInRadians) => !(map.Stored.IsInRadians ?? isInRadians)
        ? map.ReadBand
        : (rows, values) =>
        {
            map.ReadBand(rows, values);
            foreach (ref float value in values)
                value = (float)double.RadiansToDegrees(value);
        };

    /// <summary>Warns of angles that look like radians, and refuses those that cannot be what they are said to be.</summary>
    public static void Check(ImageStack map, string name, bool isInRadians, ImageContext files)
    {
        if (map.Stored.IsInRadians is { } known)
        {
            if (known)
                files.Note($"{map.Name}: its angles are in radians");
            return;
        }
        float largest = SampledMaximum(map), turn = name == MapName.Direction ? 360 : 90;
        bool fitsRadians = largest <= 1.001 * double.DegreesToRadians(turn);
        if (isInRadians && !fitsRadians)
        {
            throw InputException.OfSetting(
                "radians", $"the {name} in {map.Name} reaches {largest:G4}, so it is in degrees; leave it out");
        }
        if (!isInRadians && fitsRadians && largest > 0)
        {
            files.Warnings.Add(new("angles-in-radians",
                $"{map.Name}: its {name}s stay within {largest:G3}°; if they are in radians, give `radians`"));
        }
        // A byte cannot hold a full turn, so one beyond 180 is a grey level.
        turn = map.Stored.Largest == byte.MaxValue ? Math.Min(turn, 180) : turn;
        if (largest > 1.001 * turn)
        {
            files.Warnings.Add(new("angles-out-of-range", $"{map.Name}: its {name}s reach {largest:G4}°, beyond {turn}°; " +
                "check that it is this map, in degrees, and not scaled to whole numbers"));
        }
    }

    private static float SampledMaximum(ImageStack map)
    {
        float[] values = new float[map.Columns];
        float largest = 0;
        bool isFloat = float.IsInfinity(map.Stored.Largest);
        for (int row = 0; row < map.Rows; row += Math.Max(1, map.Rows / SampledRows))
        {
            map.ReadBand(IndexRange.OfCount(row, 1), values);
            foreach (float value in values)
                largest = isFloat && !(Math.Abs(value) < LargestAngle) ? largest : Math.Max(largest, Math.Abs(value));
        }
        return largest;
    }
}
