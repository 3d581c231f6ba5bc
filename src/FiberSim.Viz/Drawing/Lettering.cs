using SkiaSharp;

namespace FiberSim.Viz.Drawing;

/// <summary>The typeface of all pictures. It travels with the program, since cluster nodes often have no fonts.</summary>
internal static class Lettering
{
    public static SKTypeface Typeface { get; } = Load();

    public static float WidthOf(string text, float size)
    {
        using var font = new SKFont(Typeface, size);
        return font.MeasureText(text);
    }

    private static SKTypeface Load()
    {
        using Stream font = typeof(Lettering).Assembly.GetManifestResourceStream("typeface.ttf")!;
        return SKTypeface.FromData(SKData.Create(font));
    }
}
