namespace FiberSim.Core.Tests.Scattering;

/// <summary>The peaks of one profile at even azimuths from 0°, by the definitions, with sums over fine steps.</summary>
internal static class PlainPeaks
{
    private const double Fine = 1.0 / 256;

    /// <summary>Azimuth and width in degrees.</summary>
    public static List<(double Azimuth, double Prominence, double Width)> Of(float[] profile)
    {
        int count = profile.Length;
        double low = profile.Min(), range = profile.Max() - low, step = 360.0 / count;
        double Sample(int index) => profile[(index % count + count) % count];
        double At(double place) =>
            double.Lerp(Sample((int)Math.Floor(place)), Sample((int)Math.Floor(place) + 1), place - Math.Floor(place));

        List<(double, double, double)> peaks = [];
        foreach (int peak in Enumerable.Range(0, count).Where(index => Sample(index) > Sample(index - 1)))
        {
            double top = Sample(peak);
            IEnumerable<double> Onwards(int side) =>
                Enumerable.Range(0, count).Select(distance => Sample(peak + side * distance));
            double Valley(int side) => Onwards(side).TakeWhile(value => value <= top).Min();
            IEnumerable<double> Above(double level) => ((int[])[-1, 1]).SelectMany(side => Enumerable.Range(0, int.MaxValue)
                .Select(fine => peak + side * (fine + 0.5) * Fine)
                .TakeWhile(place => Math.Min(At(place), At(place - side * Fine / 2)) > level));

            double prominence = top - Math.Max(Valley(-1), Valley(1));
            if (prominence <= 0.08 * range)
                continue;
            double middle = peak + (Onwards(1).TakeWhile(value => value == top).Count() - 1) / 2.0;
            double[] tip = [.. Above(top - 0.06 * range).Where(place => Math.Abs(place - middle) * step < 30)];
            double centroid = tip.Sum(place => place * (At(place) - low)) / tip.Sum(place => At(place) - low);
            peaks.Add((centroid * step, prominence, Above(top - prominence / 2).Count() * Fine * step));
        }
        return peaks;
    }
}
