using FiberSim.Core.Fibers;
using FiberSim.Core.Formats.Models;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Formats.Tractograms;

/// <summary>MRtrix's tracks: a text header, then triples of floats. NaN ends a streamline, and infinity the file.</summary>
internal static class TckFile
{
    private const string Magic = "mrtrix tracks";
    private const int LongestHeader = 1 << 22, WrittenHeader = 128;

    public static FiberModel Read(string path, ModelImport import)
    {
        using var input = new BinaryInput(path);
        (bool isDouble, long? announced) = ReadHeader(input, path);
        var fibers = new FiberCollector(path, import);
        fibers.RequireRadius(path);
        Func<double> next = isDouble ? input.ReadDouble : input.ReadSingle;
        long count = 0, empty = 0;
        for (bool isOpen = false; ;)
        {
            (double x, double y, double z) = (next(), next(), next());
            if (double.IsInfinity(x) && double.IsInfinity(y) && double.IsInfinity(z))
            {
                count += isOpen ? 1 : 0;
                break;
            }
            bool wasOpen = isOpen;
            isOpen = !(double.IsNaN(x) && double.IsNaN(y) && double.IsNaN(z));
            if (isOpen && !fibers.Add(x, y, z, 0))
                throw input.Damaged($"streamline {count} holds the point {x}, {y}, {z}");
            if (!isOpen)
            {
                fibers.EndFiber();
                (count, empty) = (count + 1, empty + (wasOpen ? 0 : 1));
            }
        }
        // Writers differ in whether a streamline without points counts.
        return announced is > 0 && (announced > count || announced < count - empty)
            ? throw input.Damaged($"its header counts {announced} streamlines, and it holds {count - empty}")
            : fibers.ToModel("give a tractogram with streamlines");
    }

    public static void Write(Stream stream, FiberModel model)
    {
        using var output = new BinaryOutput(stream);
        output.WriteText($"{Magic}\ndatatype: Float32LE\ncount: {model.FiberCount}\nfile: . {WrittenHeader}\nEND\n");
        output.PadTo(WrittenHeader);
        foreach (FiberPoint[] fiber in model.Fibers)
        {
            foreach (FiberPoint point in fiber)
                output.WriteSingles(point.Position);
            output.WriteSingles(Vec3.All(double.NaN));
        }
        output.WriteSingles(Vec3.All(double.PositiveInfinity));
    }

    /// <summary>Leaves the input at the first point.</summary>
    private static (bool IsDouble, long? Count) ReadHeader(BinaryInput input, string path)
    {
        string text = input.ReadText(LongestHeader);
        if (!text.StartsWith(Magic, StringComparison.Ordinal))
        {
            throw new InputException(
                $"{path}: it does not start with '{Magic}', so it is no .tck file; check its name and extension");
        }
        int end = text.IndexOf("\nEND", StringComparison.Ordinal);
        string[] lines = end >= 0 ? text[..end].Split('\n') : throw input.Damaged("its header has no END");
        string? Value(string key) =>
            lines.LastOrDefault(line => line.StartsWith($"{key}:", StringComparison.Ordinal))?[(key.Length + 1)..].Trim();

        string? type = Value("datatype")?.ToLowerInvariant();
        if (type is not ("float32le" or "float32be" or "float64le" or "float64be"))
            throw input.Damaged("its datatype is none of Float32LE, Float32BE, Float64LE and Float64BE");
        long offset = Value("file") is ['.', .. var place] && long.TryParse(place, out long given) ? given : 0;
        if (offset < end + "\nEND".Length || offset > input.Length)
            throw input.Damaged("its entry 'file: . OFFSET' is missing, or points outside its data");
        (input.Position, input.IsBigEndian) = (offset, type.EndsWith("be", StringComparison.Ordinal));
        return (type.Contains("64"), long.TryParse(Value("count"), out long count) ? count : null);
    }
}
