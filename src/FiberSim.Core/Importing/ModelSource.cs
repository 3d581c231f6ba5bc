using FiberSim.Core.Fibers;
using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Numerics;
using FiberSim.Core.Storage;

namespace FiberSim.Core.Importing;

/// <summary>A model in any format. A large one of FiberSim's own stays on the disk, and all others are read whole.</summary>
internal sealed class ModelSource : IDisposable
{
    private const int MostShownPoints = 1_500_000;

    private readonly Hdf5Reader? _file;
    private readonly Lazy<FiberModel> _whole;

    public ModelSource(string path, ModelImport import, long largeFrom = FibersFile.LargeFrom)
    {
        Path = path;
        _file = ModelFiles.IsForeign(path) || import != new ModelImport() ? null : Hdf5Reader.Open(path);
        try
        {
            if (_file?.Kind is null)
            {
                (FiberModel model, History) = ModelFiles.Read(path, import);
                _whole = new Lazy<FiberModel>(model);
                return;
            }
            var stored = new StoredFibers(_file);
            (History, _whole) = (_file.History, new Lazy<FiberModel>(stored.ReadWhole));
            Large = stored.PointCount >= largeFrom && !stored.Outline.IsPeriodic
                ? new LargeModel(_file, stored) { PointsInPage = 0.4 * largeFrom }
                : null;
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public string Path { get; }
    public History History { get; }

    /// <summary>Null for a model that is small, or that can only be read whole.</summary>
    public LargeModel? Large { get; }

    public FiberModel Whole => _whole.Value;
    public FiberStream Stream => Large?.Stored.Stream ?? FiberStream.Of(Whole);

    public FiberCounts Counts => Large is { Stored: var stored }
        ? new FiberCounts(stored.FiberCount, stored.PointCount)
        : new FiberCounts(Whole.FiberCount, Whole.PointCount);

    /// <inheritdoc cref="FiberModel.Bounds"/>
    public Box Bounds() => Large is null
        ? Whole.Bounds()
        : Stream.Points.Aggregate(Stream.Outline.Bounds(), (all, fiber) => all.Union(Extremes.BoundsOf(fiber)));

    /// <summary>
    /// At least the fibers' segments that reach a box, or all. A large model gives its stretches near the box if those are
    /// few, and otherwise fibers that are read whenever they are asked for.
    /// </summary>
    public FiberModel Around(Box? box) => Large is null ? Whole
        : box is { } region && Large.Fits(region) ? Large.Near(region).Model
        : FibersOnDisk.ModelOf(Large.Stored);

    /// <summary>The same in memory, of a large model with no more fibers than a picture can tell apart.</summary>
    public Thinning Sample(Box? box) => Large is null || (box is { } region && Large.Fits(region))
        ? new Thinning(Around(box), 1)
        : Thinning.Of(Stream, box, MostShownPoints);

    public void Dispose() => _file?.Dispose();
}
