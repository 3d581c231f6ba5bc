using System.Globalization;
using FiberSim.Core.Fibers;

namespace FiberSim.Core.Formats.Text;

/// <summary>Models as text, with the shortest numbers that read back to the same bits.</summary>
internal static class PointTableWriter
{
    public static void WriteDat(Stream stream, FiberModel model)
    {
        using StreamWriter text = Open(stream);
        foreach ((int index, Bundle bundle) in model.Bundles.Where(bundle => bundle.Fibers.Count > 0).Index())
        {
            text.Write(index > 0 ? "\n" : "");
            foreach (FiberPoint[] fiber in bundle.Fibers)
            {
                WritePoints(text, "", fiber, ' ');
                text.Write('\n');
            }
        }
    }

    /// <summary>Fibers are numbered from 0 through the whole model, and so are the bundles that have no name.</summary>
    public static void WriteCsv(Stream stream, FiberModel model, char separator)
    {
        using StreamWriter text = Open(stream);
        text.Write("bundle,fiber,x,y,z,r\n".Replace(',', separator));
        int fiberIndex = 0;
        HashSet<string> labels = [];
        foreach ((int bundleIndex, Bundle bundle) in model.Bundles.Index())
        {
            // Bundles with one label would be read as one.
            string label = bundle.Name.Trim() is [_, ..] name ? name.ReplaceLineEndings(" ") : $"{bundleIndex}";
            while (!labels.Add(label))
                label += $" {bundleIndex}";
            label = AsField(label);
            foreach (FiberPoint[] fiber in bundle.Fibers)
                WritePoints(text, $"{label}{separator}{fiberIndex++}{separator}", fiber, separator);
        }
    }

    /// <summary>Whether a label that starts so gets an apostrophe before it, lest it become a formula or a comment.</summary>
    public static bool NeedsGuard(char first) => "=+-@#%/'".Contains(first);

    private static string AsField(string label) => label.All(char.IsLetterOrDigit)
        ? label
        : $"\"{(NeedsGuard(label[0]) ? "'" : "")}{label.Replace("\"", "\"\"")}\"";

    private static StreamWriter Open(Stream stream) => new(stream, bufferSize: 1 << 16, leaveOpen: true);

    private static void WritePoints(StreamWriter text, string labels, FiberPoint[] fiber, char separator)
    {
        foreach (((double x, double y, double z), double radius) in fiber)
        {
            text.Write(
                string.Create(CultureInfo.InvariantCulture, $"{labels}{x}{separator}{y}{separator}{z}{separator}{radius}\n"));
        }
    }
}
