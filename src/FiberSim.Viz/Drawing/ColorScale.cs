using System.Globalization;
using FiberSim.Core.Analysis;
using FiberSim.Core.Scattering;
using SkiaSharp;

namespace FiberSim.Viz.Drawing;

public enum Palette
{
    Gray,
    Viridis,
    Diverging,
    Hue,
}

/// <summary>Colours for the values between two limits.</summary>
internal sealed class ColorScale(Palette palette, double low, double high)
{
    private const int Steps = 256;

    private readonly SKColor[] _colors = ColorsOf(palette);

    /// <summary>Stands for NaN. No palette has it.</summary>
    public SKColor Missing => palette == Palette.Gray ? new SKColor(0x28, 0x3C, 0x64) : SKColors.Black;

    public double Low => low;
    public double High => high;

    public SKColor this[double value] =>
        double.IsNaN(value) ? Missing : _colors[(int)Math.Clamp((value - low) / (high - low) * Steps, 0, Steps - 1)];

    /// <summary>The usual scale for a dataset of this name; where it has no natural limits, the values give them.</summary>
    public static ColorScale For(string name, ReadOnlySpan<float> values, Palette? palette = null, double[]? limits = null)
    {
        (double least, double most) = Spread(values);
        double reach = Math.Max(-least, most);
        (Palette usual, double low, double high) = name[(name.LastIndexOf('/') + 1)..] switch
        {
            var map when map == MapName.Direction || SliMap.Directions.Contains(map) => (Palette.Hue, 0, 180),
            SliMap.Arrangement => (Palette.Viridis, 0, FiberArrangement.Crossing),
            MapName.Inclination => least < 0 ? (Palette.Diverging, -90, 90) : (Palette.Viridis, 0, 90),
            MapName.Transmittance or MapName.MeanIntensity or "images" or "a0" => (Palette.Gray, least, most),
            MapName.Retardation => (Palette.Gray, 0, most),
            _ => least < 0 && most > 0 ? (Palette.Diverging, -reach, reach) : (Palette.Viridis, Math.Min(0, least), most),
        };
        if (limits is [double givenLow, double givenHigh])
            (low, high) = (givenLow, givenHigh);
        return new ColorScale(palette ?? usual, low, high > low ? high : low + Math.Max(1, Math.Abs(low) * 1e-3));
    }

    /// <summary>The range of the finite values without the outer thousandths, so that a hot pixel does not set it.</summary>
    public static (double Least, double Most) Spread(ReadOnlySpan<float> values)
    {
        List<float> sample = [];
        for (int i = 0, stride = (values.Length / 200_000) | 1; i < values.Length; i += stride)
        {
            if (float.IsFinite(values[i]))
                sample.Add(values[i]);
        }
        sample.Sort();
        return sample.Count == 0 ? (0, 0) : (sample[sample.Count / 1000], sample[^(1 + sample.Count / 1000)]);
    }

    /// <summary>The largest of 1, 2, 5, 10, 20, … that does not pass the limit.</summary>
    public static double RoundNumberUpTo(double limit)
    {
        double decade = Math.Pow(10, Math.Floor(Math.Log10(limit)));
        return decade * (limit >= 5 * decade ? 5 : limit >= 2 * decade ? 2 : 1);
    }

    public IEnumerable<double> Ticks()
    {
        double step = high - low is 90 or 180 ? 30 : RoundNumberUpTo((high - low) / 3.5), first = Math.Ceiling(low / step - 1e-9);
        return Enumerable.Range(0, 12).Select(i => (first + i) * step + 0.0).TakeWhile(tick => tick <= high + 1e-9 * step);
    }

    /// <summary>Draws the colour key, with its ticks to the right.</summary>
    public void DrawBar(Picture picture, SKRect bar, string unit)
    {
        double ValueAt(int step) => high - (step + 0.5) / Steps * (high - low);
        picture.Fill(SKRect.Inflate(bar, 1, 1), Picture.Ink);
        picture.Draw(new Raster(1, Steps, [.. Enumerable.Range(0, Steps).Select(step => this[ValueAt(step)])]), bar);
        foreach (double tick in Ticks())
        {
            float y = MathF.Round(bar.Bottom - (float)((tick - low) / (high - low)) * bar.Height);
            picture.Fill(SKRect.Create(bar.Right, y - 1, 5, 1), Picture.Ink);
            picture.Text(tick.ToString("G6", CultureInfo.InvariantCulture) + (unit == "°" ? unit : ""), bar.Right + 9, y);
        }
        if (unit != "°")
            picture.Text(unit, bar.Left, bar.Bottom + 22);
    }

    private static SKColor[] ColorsOf(Palette palette)
    {
        ScottPlot.IColormap? map = palette switch
        {
            Palette.Viridis => new ScottPlot.Colormaps.Viridis(),
            Palette.Diverging => new ScottPlot.Colormaps.Balance(),
            _ => null,
        };
        return [.. Enumerable.Range(0, Steps).Select(step => map?.GetColor(step / (Steps - 1.0)).ToSKColor()
            ?? (palette == Palette.Hue ? SKColor.FromHsv(360f * step / Steps, 100, 100) : new SKColor(
                (byte)step, (byte)step, (byte)step)))];
    }
}
