using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Formats.Models;

/// <summary>Gathers the points of another program's file into fibers and bundles, in µm and with the user's radius.</summary>
/// <param name="path">The file, for messages.</param>
/// <param name="import">The user's choices, with the format's unit where the user gave none.</param>
internal sealed class FiberCollector(string path, ModelImport import)
{
    public const string PointRule = "coordinates must be finite and the radius above 0";

    private readonly double _unit = import.UnitScale ?? 1, _radius = import.Radius ?? 0;
    private readonly List<List<FiberPoint[]>> _bundles = [];
    private readonly List<string> _labels = [];
    private readonly Dictionary<string, List<FiberPoint[]>> _labelled = [];
    private List<FiberPoint[]>? _bundle;
    private FiberPoint[] _points = new FiberPoint[256];
    private int _count;

    /// <summary>Refuses a file without radii, unless the user gave one.</summary>
    public void RequireRadius(string place)
    {
        if (import.Radius is null)
        {
            throw new InputException(
                $"{place}: the fibers have no radius; give one in µm with `radius`");
        }
    }

    /// <returns>False if the point breaks <see cref="PointRule"/>.</returns>
    public bool Add(double x, double y, double z, double radius)
    {
        if (_count == _points.Length)
            Array.Resize(ref _points, 2 * _count);
        var point = new FiberPoint(new Vec3(_unit * x, _unit * y, _unit * z), _radius > 0 ? _radius : _unit * radius);
        _points[_count++] = point;
        return point.IsValid;
    }

    public void EndFiber()
    {
        if (_count == 0)
            return;
        var fiber = new FiberPoint[_count];
        Array.Copy(_points, fiber, _count);
        (_bundle ??= AddBundle("")).Add(fiber);
        _count = 0;
    }

    public void EndBundle()
    {
        EndFiber();
        _bundle = null;
    }

    /// <summary>Sends the next fibers to the bundle with this label. A label that is no number becomes its name.</summary>
    public void SelectBundle(string label)
    {
        EndFiber();
        if (!_labelled.TryGetValue(label, out _bundle))
            _labelled[label] = _bundle = AddBundle(double.TryParse(label, out _) ? "" : label);
    }

    public FiberModel ToModel(string remedy)
    {
        EndFiber();
        List<Bundle> bundles = [];
        for (int i = 0; i < _bundles.Count; i++)
        {
            if (_bundles[i].Count > 0)
                bundles.Add(new Bundle(_bundles[i]) { Name = _labels[i] });
        }
        return bundles.Count > 0 ? new FiberModel(bundles) : throw new InputException($"{path}: it holds no fiber; {remedy}");
    }

    private List<FiberPoint[]> AddBundle(string name)
    {
        _labels.Add(name);
        _bundles.Add([]);
        return _bundles[^1];
    }
}
