using System.Globalization;
using System.Text;
using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Storage;

/// <summary>fastPLI's text models: x y z r on each line; one empty line ends a fiber, and two end a bundle.</summary>
internal static class DatFile
{
    public static FiberModel Read(string path)
    {
        ReadOnlySpan<byte> text = TextFile.ReadUtf8(path).Span;
        List<List<FiberPoint[]>> bundles = [[]];
        List<FiberPoint> fiber = [];
        int lineNumber = 0, emptyLines = 0;

        void EndFiber()
        {
            if (fiber.Count > 0)
                bundles[^1].Add([.. fiber]);
            fiber.Clear();
        }

        foreach (Range range in text.Split((byte)'\n'))
        {
            lineNumber++;
            ReadOnlySpan<byte> line = text[range].Trim(" \t"u8);
            if (line.IsEmpty)
            {
                EndFiber();
                emptyLines++;
                continue;
            }
            if (emptyLines >= 2 && bundles[^1].Count > 0)
                bundles.Add([]);
            emptyLines = 0;
            fiber.Add(ParsePoint(line) ?? throw new InputException(
                $"{path}:{lineNumber}: '{Encoding.UTF8.GetString(line)}' is no point; write x y z r, all finite and r above 0"));
        }
        EndFiber();
        return bundles[0].Count > 0
            ? new FiberModel([.. bundles.Select(fibers => new Bundle(fibers))])
            : throw new InputException($"{path}: it holds no fiber; write x y z r on each line");
    }

    private static FiberPoint? ParsePoint(ReadOnlySpan<byte> line)
    {
        Span<double> values = stackalloc double[4];
        int count = 0;
        foreach (Range field in line.SplitAny(" \t"u8))
        {
            if (line[field].IsEmpty)
                continue;
            if (count == 4 || !double.TryParse(line[field], NumberStyles.Float, CultureInfo.InvariantCulture, out values[count++]))
                return null;
        }
        var point = new FiberPoint(new Vec3(values[0], values[1], values[2]), values[3]);
        return count == 4 && point.IsValid ? point : null;
    }
}
