using System.Runtime.InteropServices;
using FiberSim.Core.Analysis;
using FiberSim.Core.Corrections;
using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Images;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Storage.Measurements;

/// <summary>
/// Takes a simulation's ideal images in place of its file, and writes them with their faults at the end. A shifted view needs
/// other rows than its own, so they wait in a temporary file.
/// </summary>
/// <param name="camera">Has the faults.</param>
/// <param name="layout">Of the whole measurement.</param>
/// <param name="rows">Those that the file holds.</param>
internal sealed class FaultyRecording(FaultyCamera camera, MeasurementLayout layout, IndexRange rows) : IDisposable
{
    private readonly ScratchFile _scratch = new();
    private RawArray? _ideal;
    private PictureSlot? _images;

    /// <summary>The rows to simulate.</summary>
    public IndexRange SourceRows { get; } = camera.SourceRows(rows);

    /// <summary>Adds the true faults to a file that has not begun, in the forms in which their corrections are stored.</summary>
    public void Declare(PictureWriter writer, PictureSlot images)
    {
        (long views, long rotations) = (layout.Views.Count, layout.Rotations.Count);
        _ideal = _scratch.Reserve("the ideal images", [views, rotations, SourceRows.Count, layout.Grid.Columns],
            NumberType.Of<float>());
        _images = images;
        writer.File.Add("faults/maps", camera.Maps.SelectMany(map => map.Matrix).ToArray(), [views, 3, 3], "pixels");
        writer.File.Add("faults/background", camera.Background.Coefficients, [views, 2, camera.Background.Terms], Units.None);
        writer.File.Add("faults/flicker", camera.Flicker, [views, rotations], Units.None);
    }

    /// <summary>Several threads may give bands at once.</summary>
    public void Keep(IndexRange band, ReadOnlySpan<float> images) => _ideal!.Write(SlabOf(band), MemoryMarshal.AsBytes(images));

    public void Finish(RunContext context)
    {
        MapReader ReaderOf(int view) => (band, images) => _ideal!.Read(SlabOf(band).Along(0, view, 1), images);

        camera.Record([.. layout.Views.Select((_, view) => ReaderOf(view))], rows,
            (band, images) => _images!.WriteBand<float>(band, images), context);
    }

    public void Dispose() => _scratch.Dispose();

    private Slab SlabOf(IndexRange band) => _ideal!.All.Along(2, band.First - SourceRows.First, band.Count);
}
