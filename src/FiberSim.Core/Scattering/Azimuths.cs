using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Scattering;

/// <summary>The images of a measurement in the order of their light's azimuth, anticlockwise from +x.</summary>
internal sealed class Azimuths
{
    /// <summary>Two crossing populations make four peaks, and each takes three images to show.</summary>
    public const int Fewest = 12;

    private const int Most = 1440;
    private const double WidestGap = 45;

    /// <exception cref="InputException">They are too few, or do not go all round.</exception>
    public Azimuths(MeasurementLayout layout, string name)
    {
        if (layout.Views.Count > 1)
        {
            throw new InputException($"{name}: it has {layout.Views.Count} views, as 3D-PLI has, and scattered light imaging " +
                "has one; give one stack, or `modality` pli");
        }
        double[] angles = [.. layout.Rotations.Select(angle => Math.Round(angle - 360 * Math.Floor(angle / 360), 6) % 360)];
        Images = [.. Enumerable.Range(0, angles.Length).DistinctBy(image => angles[image]).OrderBy(image => angles[image])];
        if (Count is < Fewest or > Most)
        {
            throw new InputException($"{name}: it has {Count} different azimuths, too {(Count > Most ? "many" : "few")} for " +
                $"scattered light imaging; give a stack of {Fewest} to {Most} images, as a rule 24");
        }
        ThreeTurns = new float[3 * Count];
        for (int i = 0; i < ThreeTurns.Length; i++)
            ThreeTurns[i] = (float)(angles[Images[i % Count]] + 360 * (i / Count - 1));
        Opposites = new int[Count];
        for (int i = 0, opposite = 0; i < Count; i++)
        {
            while (ThreeTurns[opposite] + ThreeTurns[opposite + 1] < 2 * (ThreeTurns[i] + 180))
                opposite++;
            Opposites[i] = Images[opposite % Count];
        }
        double gap = Enumerable.Range(0, Count).Max(i => ThreeTurns[i + 1] - ThreeTurns[i]);
        if (gap > WidestGap + 1e-3)
        {
            throw new InputException($"{name}: its azimuths leave a gap of {gap:G3}°, and scattered light imaging needs light " +
                $"from all round, at most {WidestGap}° apart; check `angles`, or give `modality` pli for a filter's rotations");
        }
    }

    public int Count => Images.Length;

    /// <summary>The image of each azimuth. Of two at one azimuth, such as 0° and 360°, the first counts.</summary>
    public int[] Images { get; }

    /// <summary>For each azimuth, the image whose light is nearest to opposite.</summary>
    public int[] Opposites { get; }

    /// <summary>The azimuths from −360° to 720°, so that a walk from the middle turn never wraps.</summary>
    public float[] ThreeTurns { get; }
}
