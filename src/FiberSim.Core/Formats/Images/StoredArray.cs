using FiberSim.Core.Numerics;

namespace FiberSim.Core.Formats.Images;

internal delegate void SlabReader(Slab slab, Span<float> values);

/// <summary>The numbers in an image file of any format, before their axes have a meaning.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Shape">The last axis runs fastest.</param>
/// <param name="Read">Several threads may read at once.</param>
internal sealed record StoredArray(string Name, long[] Shape, SlabReader Read)
{
    /// <summary>Instruments take 9 or 18 rotations, and no real picture has a side this short.</summary>
    public const int MostUsualRotations = 36;

    /// <summary>The value at which its type of number clips.</summary>
    public required float Largest { get; init; }

    /// <summary>The meaning of all axes, where the file or its maker fixes it.</summary>
    public ImageAxis[]? Axes { get; init; }

    /// <summary>Whether the format says that its two fastest axes are rows and columns.</summary>
    public bool EndsInPictures { get; init; }

    /// <summary>Whether the format's own tools list the fastest axis first.</summary>
    public bool IsListedInReverse { get; init; }

    /// <summary>In µm, if the file has one.</summary>
    public double? PixelSize { get; init; }

    /// <summary>In µm, where the file has one beside the width.</summary>
    public double? PixelHeight { get; init; }

    /// <summary>
    /// The file's letter for each axis: X and Y for columns and rows, C for channels, P for series, and any other for one
    /// that counts images.
    /// </summary>
    public string? Labels { get; init; }

    /// <summary>Whether X and Y are the writer's own statement, and not just the sides of a page.</summary>
    public bool NamesPictureAxes { get; init; }

    /// <summary>Whether a picture's rows run faster than its columns, as in MATLAB.</summary>
    public bool IsColumnMajor { get; init; }

    /// <summary>The unit of a map of angles, where the file or its maker fixes it.</summary>
    public bool? IsInRadians { get; init; }

    /// <summary>Of a registered picture.</summary>
    public SectionFrame? Frame { get; init; }

    /// <summary>Of one of FiberSim's own exports.</summary>
    public ImageFacts? Facts { get; init; }

    /// <summary>Of a folder: the file of each image.</summary>
    public string[]? Members { get; init; }

    public string ShapeText => $"[{string.Join(", ", IsListedInReverse ? Shape.Reverse() : Shape)}]";

    public static float LargestOf(NumberType type) => type.Class switch
    {
        NumberClass.Float => float.PositiveInfinity,
        NumberClass.Signed => (float)(Math.Pow(2, 8 * type.Size - 1) - 1),
        _ => (float)(Math.Pow(2, 8 * type.Size) - 1),
    };

    public static StoredArray Of(string name, RawArray raw, NumberType type) =>
        new(name, raw.All.Count, raw.Read) { Largest = LargestOf(type), EndsInPictures = true };

    /// <summary>Pictures of one size as one array [leading…, row, column].</summary>
    public static StoredArray Join(string name, IReadOnlyList<StoredArray> pictures, long[] leading)
    {
        StoredArray first = pictures[0];
        if (pictures.FirstOrDefault(picture => !picture.Shape.SequenceEqual(first.Shape)) is { } other)
        {
            throw new InputException($"{other.Name}: it has {string.Join(" × ", other.Shape)} pixels, but {first.Name} has " +
                $"{string.Join(" × ", first.Shape)}; all images must have one size");
        }
        if (pictures.FirstOrDefault(picture => picture.Largest != first.Largest) is { } deeper)
            throw new InputException($"{deeper.Name}: its bit depth is not that of {first.Name}; save all images alike");
        Slab all = Slab.All(leading);

        void Read(Slab slab, Span<float> values)
        {
            int rank = leading.Length;
            Slab chosen = new(slab.Start[..rank], slab.Count[..rank]), pixels = new(slab.Start[rank..], slab.Count[rank..]);
            int length = (int)pixels.Length;
            foreach ((long inAll, long inChosen, int count) in chosen.Runs(all, chosen))
            {
                for (int i = 0; i < count; i++)
                    pictures[(int)inAll + i].Read(pixels, values.Slice(((int)inChosen + i) * length, length));
            }
        }

        return first with { Name = name, Shape = [.. leading, .. first.Shape], Read = Read };
    }
}
