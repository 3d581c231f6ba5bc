using SkiaSharp;

namespace FiberSim.Viz.Drawing;

/// <summary>The colours of bundles and labels, after Okabe and Ito's, which the colour-blind tell apart.</summary>
internal static class CategoryColors
{
    private static readonly SKColor[] Colors =
        [0xFF1F8AD2, 0xFFF0A010, 0xFF10B080, 0xFFD87DB0, 0xFF78CBF5, 0xFFE26410, 0xFFF0E442];

    public static int Count => Colors.Length;

    public static SKColor Of(int index) => Colors[index % Colors.Length];
}
