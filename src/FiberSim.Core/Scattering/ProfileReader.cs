using System.Numerics;
using System.Runtime.CompilerServices;
using FiberSim.Core.Analysis;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Scattering;

/// <summary>Brings a band's images of scattered light. The field is dark, so unlike in 3D-PLI a zero is no fault.</summary>
internal sealed class ProfileReader
{
    private readonly Section _section;
    private readonly int _imageCount;

    public ProfileReader(Section section)
    {
        (_section, _imageCount) = (section, section.Images!.Layout.ImageCount);
        Azimuths = new Azimuths(section.Images.Layout, section.Name);
        BandRows = SignalReader.BandRowsOf(section, _imageCount);
    }

    public Azimuths Azimuths { get; }

    public int BandRows { get; }

    public Band CreateBand(int rows) => new(rows, _section.Grid.Columns, _imageCount);

    public Rejections Read(IndexRange rows, Band band) =>
        WideLanes.IsAccelerated ? Read<WideLanes>(rows, band) : Read<PortableLanes>(rows, band);

    /// <summary>Pixels that are masked, saturated or not finite become NaN in all images.</summary>
    public Rejections Read<T>(IndexRange rows, Band band) where T : unmanaged, ILanes<T>
    {
        band.Rows = rows;
        MapReader? readMask = _section.Maps.GetValueOrDefault(MapName.Mask);
        readMask?.Invoke(rows, band.Values(MapName.Mask));
        _section.Images!.ReadBand(rows, band.Images.AsSpan(0, _imageCount * band.Pixels));
        return Screen<T>(band.Images, band.Pixels, readMask is null ? null : band[MapName.Mask]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Rejections Screen<T>(float[] images, int pixels, float[]? mask) where T : unmanaged, ILanes<T>
    {
        Rejections rejections = default;
        T saturation = _section.Saturation;
        for (int pixel = 0; pixel < pixels; pixel += T.Count)
        {
            T inBand = T.Indices < Math.Min(pixels - pixel, T.Count);
            T kept = mask is null ? inBand : inBand & (T.Abs(T.Load(mask, pixel)) > 0f), numbers = kept, unclipped = kept;
            for (int image = 0; image < _imageCount; image++)
            {
                T value = T.Load(images, image * pixels + pixel);
                (numbers, unclipped) = (numbers & (value > float.NegativeInfinity), unclipped & (value < saturation));
            }
            (uint all, uint unmasked, uint finite) = (T.Bits(inBand), T.Bits(kept), T.Bits(numbers));
            T rejected = inBand & ~(numbers & unclipped);
            if (T.Bits(rejected) == 0)
                continue;
            rejections += new Rejections(BitOperations.PopCount(all & ~unmasked), BitOperations.PopCount(unmasked & ~finite),
                BitOperations.PopCount(finite & T.Bits(rejected)), 0);
            for (int at = pixel; at < _imageCount * pixels; at += pixels)
                T.Select(rejected, float.NaN, T.Load(images, at)).Store(images, at);
        }
        return rejections;
    }
}
