using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Tissue;

/// <summary>What the choice of a grid needs to know of a model. It is gathered fiber by fiber, so none has to be kept.</summary>
/// <param name="settings">The box and the layers, as far as they are given.</param>
internal sealed class ModelSurvey(TissueSettings settings)
{
    /// <summary>In µm, as brain sections are cut for 3D-PLI.</summary>
    public const double UsualThickness = 60;

    // A chosen grid is done in seconds, and without a camera its images fit in a few hundred MB.
    private const double MostChosenVoxels = 1e9, MostChosenPixels = 1e6;

    private Box _bounds = Box.Empty;
    private double _thinnestLayerSum;
    private long _layeredPoints;
    private bool _reachesBox;
    private Lattice _lattice;

    /// <summary>The fibers that have no g-ratio, and those whose own the layers override.</summary>
    public (long Without, long Overridden) OtherFibers { get; private set; }

    /// <summary>The least and the largest of the fibers' own g-ratios, as far as the preset takes them.</summary>
    public (double Least, double Most)? GRatios { get; private set; }

    /// <summary>The thinnest birefringent layer of a fiber, as the mean over all points, in µm. NaN without fibers.</summary>
    public double ThinnestLayer => _thinnestLayerSum / _layeredPoints;

    /// <summary>Around all fibers and cells.</summary>
    public Box Bounds => _bounds;

    /// <summary>Whether anything so far lies in the box of the settings.</summary>
    public bool ReachesBox => _reachesBox;

    public static ModelSurvey Of(FiberModel model, TissueSettings settings)
    {
        var survey = new ModelSurvey(settings);
        survey.Add(model);
        return survey;
    }

    public void Add(FiberModel model)
    {
        _lattice = model.Lattice;
        foreach (Bundle bundle in model.Bundles)
        {
            IReadOnlyList<Layer> layers = settings.LayersOf(bundle.Layers);
            for (int fiber = 0; fiber < bundle.Fibers.Count; fiber++)
                Add(bundle.Fibers[fiber], layers, Heed(bundle.GRatioOf(fiber), bundle.Layers));
        }
        for (int i = 0; i < model.Cells.Count; i++)
        {
            _bounds = _bounds.Union(model.Cells[i].Bounds);
            _reachesBox = _reachesBox || Reaches(model.Cells[i], model.Cells[i], 1);
        }
    }

    /// <param name="fiber">A fiber of a model that does not repeat.</param>
    /// <param name="own">Its bundle's layers.</param>
    /// <param name="gRatio">Its g-ratio, or NaN.</param>
    public void AddFiber(ReadOnlySpan<FiberPoint> fiber, IReadOnlyList<Layer> own, double gRatio) =>
        Add(fiber, settings.LayersOf(own), Heed(gRatio, own));

    /// <summary>Counts a fiber's g-ratio, and gives NaN in its place if it does not apply.</summary>
    private double Heed(double gRatio, IReadOnlyList<Layer> own)
    {
        (long without, long overridden) = OtherFibers;
        if (double.IsNaN(gRatio) || !settings.UsesPreset(own))
        {
            OtherFibers = double.IsNaN(gRatio) ? (without + 1, overridden) : (without, overridden + 1);
            return double.NaN;
        }
        GRatios = (Math.Min(GRatios?.Least ?? 1, gRatio), Math.Max(GRatios?.Most ?? 0, gRatio));
        return gRatio;
    }

    private void Add(ReadOnlySpan<FiberPoint> fiber, IReadOnlyList<Layer> layers, double gRatio)
    {
        if (fiber.Length < 2)
            return;
        double scale = layers[^1].Scale, radiusSum = 0;
        for (int i = 0; i < fiber.Length; i++)
        {
            _bounds = _bounds.Union(Box.Around(fiber[i].Position, fiber[i].Radius * scale));
            radiusSum += fiber[i].Radius;
            _reachesBox = _reachesBox || (i > 0 && Reaches(fiber[i - 1], fiber[i], scale));
        }
        // A fiber without myelin has no layer to resolve.
        if (gRatio == 1)
            return;
        _thinnestLayerSum += radiusSum * (double.IsNaN(gRatio) ? ThinnestShare(layers) : gRatio > 0 ? 1 - gRatio : 2);
        _layeredPoints += fiber.Length;
    }

    /// <summary>The box of the settings, or else the model's own, before it grows to whole voxels and pixels.</summary>
    public Box Section => settings.Box ?? MiddleSection();

    /// <summary>The grid of the settings, with a box and a voxel size chosen where they are open.</summary>
    /// <param name="pixelSize">The camera's pixel, if there is one: a chosen box holds a whole number of them.</param>
    public VoxelGrid ChooseGrid(double? pixelSize)
    {
        if (!_reachesBox)
        {
            throw new InputException(_bounds.Low.IsFinite
                ? $"`box` {settings.Box} holds no fiber; the model lies within {Rounded(_bounds, 0.01)}"
                : "the model has no segment; give each fiber two points or more");
        }
        Box section = Section;
        double voxelSize = settings.VoxelSize ?? ChooseVoxelSize(section.Size, pixelSize);
        return VoxelGrid.Over(settings.Box ?? Enlarged(section, voxelSize, pixelSize), voxelSize);
    }

    /// <summary>As a share of the radius. The innermost layer is a solid rod, whose thickness is its diameter.</summary>
    private static double ThinnestShare(IReadOnlyList<Layer> layers)
    {
        double thinnest = 2 * layers[^1].Scale;
        for (int i = 0; i < layers.Count; i++)
        {
            double thickness = i == 0 ? 2 * layers[i].Scale : layers[i].Scale - layers[i - 1].Scale;
            if (thickness > 0 && layers[i] is { Axis: not LayerAxis.None, Birefringence: not 0 })
                thinnest = Math.Min(thinnest, thickness);
        }
        return thinnest;
    }

    /// <summary>Outwards to multiples of a step, as decimals that read well.</summary>
    private static Box Rounded(Box box, double step)
    {
        double Down(double value) => VoxelGrid.Tidy(Math.Floor(value / step + 1e-9) * step);
        double Up(double value) => VoxelGrid.Tidy(Math.Ceiling(value / step - 1e-9) * step);
        return new Box(new Vec3(Down(box.Low.X), Down(box.Low.Y), Down(box.Low.Z)),
            new Vec3(Up(box.High.X), Up(box.High.Y), Up(box.High.Z)));
    }

    private static Box Enlarged(Box section, double voxelSize, double? pixelSize)
    {
        Box box = Rounded(section, voxelSize);
        // Rounding outwards must not make the section thicker than usual.
        double top = Math.Min(box.High.Z, box.Low.Z + voxelSize * Math.Max(1, Math.Round(UsualThickness / voxelSize)));
        box = box with { High = box.High with { Z = top } };

        double Whole(double size, double step) => Math.Ceiling(size / step - 1e-9) * step;
        double Extra(double size) => pixelSize is { } pixel ? Whole((Whole(size, pixel) - size) / 2, voxelSize) : 0;
        var extra = new Vec3(Extra(box.Size.X), Extra(box.Size.Y), 0);
        return Rounded(new Box(box.Low - extra, box.High + extra), voxelSize);
    }

    /// <summary>The largest of 1, 2, 2.5 and 5 times a power of ten that is at most the value.</summary>
    private static double RoundDown(double value)
    {
        double decade = Math.Pow(10, Math.Floor(Math.Log10(value) + 1e-9));
        return Math.Round(decade * (value / decade + 1e-6) switch { >= 5 => 5, >= 2.5 => 2.5, >= 2 => 2, _ => 1 }, 15);
    }

    private Box MiddleSection()
    {
        Box whole = _lattice.Cell(_bounds);
        double half = Math.Min(whole.Size.Z, UsualThickness) / 2;
        return new Box(whole.Low with { Z = whole.Center.Z - half }, whole.High with { Z = whole.Center.Z + half });
    }

    private double ChooseVoxelSize(Vec3 size, double? pixelSize)
    {
        double fine = Math.Min(Math.Min(size.X, size.Y), size.Z) / 4;
        fine = Math.Min(Math.Min(fine, pixelSize ?? fine), _layeredPoints > 0 ? ThinnestLayer / 2 : fine / 8);
        double affordable = Math.Max(Math.Cbrt(size.X * size.Y * size.Z / MostChosenVoxels),
            pixelSize is null ? Math.Sqrt(size.X * size.Y / MostChosenPixels) : 0);
        return RoundDown(RoundDown(fine) >= affordable ? fine : Math.Min(2 * affordable, size.Z));
    }

    private bool Reaches(FiberPoint from, FiberPoint to, double scale) =>
        settings.Box is not { } box || Clipping.Reaches(_lattice.Endless(box), from, to, scale);
}
