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

    /// <summary>The thinnest birefringent layer of a fiber, as the mean over all points, in µm. NaN without fibers.</summary>
    public double ThinnestLayer => _thinnestLayerSum / _layeredPoints;

    public static ModelSurvey Of(FiberModel model, TissueSettings settings)
    {
        var survey = new ModelSurvey(settings);
        survey.Add(model);
        return survey;
    }

    public void Add(FiberModel model)
    {
        foreach (Bundle bundle in model.Bundles)
        {
            IReadOnlyList<Layer> layers = settings.LayersOf(bundle.Layers);
            foreach (FiberPoint[] fiber in bundle.Fibers)
                Add(fiber, layers);
        }
        for (int i = 0; i < model.Cells.Count; i++)
        {
            _bounds = _bounds.Union(model.Cells[i].Bounds);
            _reachesBox = _reachesBox || Reaches(model.Cells[i], model.Cells[i], 1);
        }
    }

    public void Add(ReadOnlySpan<FiberPoint> fiber, IReadOnlyList<Layer> layers)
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
        _thinnestLayerSum += radiusSum * ThinnestShare(layers);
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
        double half = Math.Min(_bounds.Size.Z, UsualThickness) / 2;
        return new Box(_bounds.Low with { Z = _bounds.Center.Z - half }, _bounds.High with { Z = _bounds.Center.Z + half });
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
        settings.Box is not { } box || Clipping.Reaches(box, from, to, scale);
}
