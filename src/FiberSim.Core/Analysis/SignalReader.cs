using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Analysis;

/// <summary>Brings a band's transmittance, retardation and direction from a section's images or its ready-made maps.</summary>
internal sealed class SignalReader
{
    /// <summary>A band of the usual size stays in a core's cache from reading to writing.</summary>
    private const int UsualBandValues = 1 << 18, TallBandValues = 1 << 22;

    /// <summary>The kernels keep a pixel's views and rotations on the stack.</summary>
    private const int MostViews = 360, MostRotations = 1800;

    private readonly Section _section;
    private readonly HarmonicBasis? _basis;
    private readonly GapBridge? _bridge;
    private readonly int _imageCount;

    public SignalReader(Section section)
    {
        _section = section;
        Maps = section.Images is null ? [.. MapName.Signals.Where(section.Maps.ContainsKey)] : MapName.Signals;
        if (section.Images?.Layout is { } layout)
        {
            Check(layout, section.Name);
            (_basis, _imageCount) = (new HarmonicBasis(layout.Rotations, 2), layout.ImageCount);
            (_bridge, PlanarView) = (new GapBridge(_basis, section.Saturation), layout.PlanarView);
        }
        BandRows = BandRowsOf(section, _imageCount);
    }

    /// <summary>Those of transmittance, retardation and direction that the section gives.</summary>
    public IReadOnlyList<string> Maps { get; }

    /// <summary>The view of least tilt, from which the Fourier analysis takes its images.</summary>
    public int PlanarView { get; }

    public int BandRows { get; }

    public static int BandRowsOf(Section section, int imageCount)
    {
        double rowValues = (double)section.Grid.Columns * Math.Max(imageCount, 8);
        if (rowValues > 1 << 28)
        {
            throw new InputException(
                $"{section.Name}: one row of all images takes {MemoryBudget.Describe(4 * rowValues)}; check its axes");
        }
        return (int)Math.Max(1, (section.PrefersTallBands ? TallBandValues : UsualBandValues) / rowValues);
    }

    /// <summary>Refuses a section that no reader could read.</summary>
    public static void Check(Section section) => _ = new SignalReader(section);

    public Band CreateBand(int rows) => new(rows, _section.Grid.Columns, _imageCount)
    {
        ViewWeights = _section.ViewWeights is null
            ? null
            : new float[_section.Images!.Layout.Views.Count * rows * _section.Grid.Columns + Band.SpareLanes],
    };

    /// <summary>The basis of a longer series, if the rotations allow it.</summary>
    public HarmonicBasis Series(int order)
    {
        MeasurementLayout layout = _section.Images?.Layout
            ?? throw new InputException(
                $"{_section.Name}: Fourier coefficients need images, and these are maps; leave out `fourier`");
        int highest = HarmonicBasis.HighestOrder(layout.Rotations);
        return order >= 2 && order <= highest && order % 2 == 0
            ? new HarmonicBasis(layout.Rotations, order)
            : throw new InputException(
                $"{_section.Name}: its rotations have no order {order}; give `fourier` an even order from 2 to {highest}");
    }

    public Rejections Read(IndexRange rows, Band band) =>
        WideLanes.IsAccelerated ? Read<WideLanes>(rows, band) : Read<PortableLanes>(rows, band);

    public Rejections Read<T>(IndexRange rows, Band band) where T : unmanaged, ILanes<T>
    {
        band.Rows = rows;
        MapReader? readMask = _section.Maps.GetValueOrDefault(MapName.Mask);
        readMask?.Invoke(rows, band.Values(MapName.Mask));
        float[]? mask = readMask is null ? null : band[MapName.Mask];
        if (_section.Images is not { } images)
        {
            foreach (string name in Maps)
                _section.Maps[name](rows, band.Values(name));
            return PixelScreen.ApplyToMaps<T>(band, Maps, mask);
        }
        images.ReadBand(rows, band.Images.AsSpan(0, _imageCount * band.Pixels));
        _section.ViewWeights?.Invoke(rows, band.ViewWeights.AsSpan(0, images.Layout.Views.Count * band.Pixels));
        Rejections rejections = PixelScreen.Apply<T>(band, images.Layout.Views.Count, PlanarView, _bridge!, mask);
        FourierKernel.Sinusoid<T>(band, PlanarView, _basis!);
        return rejections;
    }

    private static void Check(MeasurementLayout layout, string name)
    {
        if (layout.Modality == Modality.Sli)
        {
            throw new InputException(
                $"{name}: it comes from scattered light imaging, and this needs 3D-PLI; use 'fibersim analyze'");
        }
        if (HarmonicBasis.HighestOrder(layout.Rotations) < 2)
        {
            string remedy = layout.Rotations.Count == 1
                ? "give a stack, or a map as `retardation`, or a polarisation camera's `mosaic`"
                : "check the angles";
            throw new InputException($"{name}: it has fewer than 3 different rotations within 180°; {remedy}");
        }
        if (layout.Views.Count > MostViews || layout.Rotations.Count > MostRotations)
        {
            throw new InputException($"{name}: it has {layout.Views.Count} views of {layout.Rotations.Count} " +
                $"rotations, and at most {MostViews} of {MostRotations} are analysed; check `axes`");
        }
        if (layout.Rotations.Max() - layout.Rotations.Min() is <= Math.Tau and var span)
        {
            throw new InputException($"{name}: its rotations span only {span:G3}°, too little to fit a sinusoid; " +
                "if they are in radians, give them in degrees with `angles`");
        }
        if (layout.Views.Count > 2 && layout.Views.Max(view => Math.Abs(view.Azimuth)) is > 0 and <= Math.Tau and var azimuth)
        {
            throw new InputException($"{name}: the azimuths of its views end at {azimuth:G3}°; " +
                "if they are in radians, give them in degrees with `view`");
        }
    }
}
