using System.Reflection;
using SkiaSharp;

namespace FiberSim.Viz.Drawing;

/// <summary>The typeface of all pictures. It travels with the program, since cluster nodes often have no fonts.</summary>
internal static class Lettering
{
    private const string FontFile = "/Assets/Inter-Regular.ttf";

    public static SKTypeface Typeface { get; } = SKTypeface.FromData(SKData.CreateCopy(ReadFontFile()));

    /// <summary>The font package holds one archive: an index of (path, offset, size), and then the files.</summary>
    private static byte[] ReadFontFile()
    {
        using var package = new BinaryReader(typeof(Lettering).Assembly.GetManifestResourceStream("fonts")!);
        Assembly fonts = Assembly.Load(package.ReadBytes((int)package.BaseStream.Length));
        using var archive = new BinaryReader(fonts.GetManifestResourceStream("!AvaloniaResources")!);
        int filesStart = sizeof(int) + archive.ReadInt32();
        archive.BaseStream.Position += 2 * sizeof(int); // The index's version and length.
        while (true)
        {
            (string path, int offset, int size) = (archive.ReadString(), archive.ReadInt32(), archive.ReadInt32());
            if (path == FontFile)
            {
                archive.BaseStream.Position = filesStart + offset;
                return archive.ReadBytes(size);
            }
        }
    }
}
