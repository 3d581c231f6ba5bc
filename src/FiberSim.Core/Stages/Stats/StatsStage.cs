using FiberSim.Core.Files;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Importing;
using FiberSim.Core.Numerics;
using FiberSim.Core.Orientation;
using FiberSim.Core.Storage;
using FiberSim.Core.Storage.Maps;

namespace FiberSim.Core.Stages;

/// <summary>
/// Sums up maps by region, as a CSV file with a row for each. Without any region, the row is the whole section's.
/// </summary>
public sealed record StatsStage : Stage
{
    private const int PixelsAtOnce = 1 << 18, MostLabels = 100_000;

    /// <summary>An image of the maps' size, in which each whole number but 0 marks a region.</summary>
    public string? Labels { get; init; }

    /// <summary>Regions in µm. They hold the pixels whose centres lie within their x and y.</summary>
    public IReadOnlyList<Box> Boxes { get; init; } = [];

    /// <summary>Whether pixels count where the maps' <c>tissue_mask</c> says glass.</summary>
    public bool KeepBackground { get; init; }

    internal override bool WritesHdf5 => false;

    internal override void AddTo(SettingList list)
    {
        list.Input("labels", Labels);
        foreach (Box box in Boxes)
            list.Box("box", box);
        list.Texts("box", Boxes.Select(NameOf));
        list.Switch("keep-background", KeepBackground);
    }

    internal override void Make(StageRun run)
    {
        if (!InputFile.HasExtension(run.Output, ".csv"))
            throw new InputException($"{run.Output}: stats writes a table; end the name in .csv");
        using var files = new ImageFiles();
        using Hdf5Reader file = Hdf5Reader.Open(run.Input);
        var maps = new MapsFile(file);
        var table = new RegionTable(maps, masks: !KeepBackground);
        ImageStack? labels = Labels is null ? null : OpenLabels(files, maps.Grid, run.Context);
        (RegionTally Tally, IndexRange Rows, IndexRange Columns)[] boxes = Boxes.Count == 0 && labels is null
            ? [(table.Add("all"), maps.Grid.AllRows, new IndexRange(0, maps.Grid.Columns))]
            : [.. Boxes.Select(box => PixelsIn(box, maps.Grid, table))];
        SortedDictionary<float, RegionTally> labelled = [];

        int columns = maps.Grid.Columns, height = Math.Max(1, PixelsAtOnce / columns);
        float[] marks = new float[height * columns];
        foreach (IndexRange rows in maps.Grid.AllRows.Bands(height))
        {
            run.Context.Cancellation.ThrowIfCancellationRequested();
            table.Read(rows);
            foreach ((RegionTally tally, IndexRange within, IndexRange across) in boxes)
            {
                for (int row = Math.Max(rows.First, within.First); row < Math.Min(rows.End, within.End); row++)
                {
                    for (int column = across.First; column < across.End; column++)
                        table.Count(tally, (row - rows.First) * columns + column);
                }
            }

            if (labels is not null)
                CountLabelled(labels, rows, marks.AsSpan(0, rows.Count * columns), labelled, table);
            run.Context.Report("summing up", (double)rows.End / maps.Grid.Rows);
        }

        SettingList.Require(labels is null || labelled.Count > 0, "labels", $"{Labels} is 0 everywhere; mark a region in it");
        RegionTally[] regions = [.. labelled.Values, .. boxes.Select(box => box.Tally)];
        if (regions.Where(region => region.TissuePixels == 0).Select(region => region.Name).ToArray() is [_, ..] empty)
        {
            run.Warn("region-without-tissue", $"{empty.Length} of {regions.Length} regions hold no tissue, such as {empty[0]}, " +
                "and have no values; `keep-background` counts the glass too");
        }

        OutputFile.WriteText(run.Output, table.ToCsv(regions));
        run.Report("regions", regions.Length);
    }

    private static string NameOf(Box box) => FormattableString.Invariant($"{box.Low.X},{box.Low.Y},{box.High.X},{box.High.Y}");

    private static (RegionTally, IndexRange, IndexRange) PixelsIn(Box box, PixelGrid grid, RegionTable table)
    {
        int First(double offset, int count) => (int)Math.Clamp(Math.Ceiling(offset / grid.PixelSize - 0.5), 0, count);

        var rows = new IndexRange(First(grid.Top - box.High.Y, grid.Rows), First(grid.Top - box.Low.Y, grid.Rows));
        var columns = new IndexRange(First(box.Low.X - grid.Left, grid.Columns), First(box.High.X - grid.Left, grid.Columns));
        SettingList.Require(rows.Count > 0 && columns.Count > 0, "box",
            $"{NameOf(box)} holds no pixel; choose one within {NameOf(new SectionVolume(grid, 1).Bounds)}");
        return (table.Add(NameOf(box)), rows, columns);
    }

    private static void CountLabelled(
        ImageStack labels, IndexRange rows, Span<float> marks, SortedDictionary<float, RegionTally> regions, RegionTable table)
    {
        // Beyond it, single precision would join neighbouring labels.
        const float HighestLabel = 1 << 24;
        labels.ReadBand(rows, marks);
        (float last, RegionTally? tally) = (0, null);
        for (int pixel = 0; pixel < marks.Length; pixel++)
        {
            if (marks[pixel] is 0 or float.NaN)
                continue;
            if (marks[pixel] != last && !regions.TryGetValue(last = marks[pixel], out tally))
            {
                SettingList.Require(float.IsInteger(last) && Math.Abs(last) < HighestLabel && regions.Count < MostLabels,
                    "labels",
                    $"{labels.Name} holds {last}; give an image of at most {MostLabels} whole numbers below {HighestLabel:F0}");
                tally = regions[last] = table.Add($"{last:F0}");
            }

            table.Count(tally!, pixel);
        }
    }

    private ImageStack OpenLabels(ImageFiles files, PixelGrid grid, RunContext context)
    {
        var import = new SectionImport { Maps = new Dictionary<string, string> { ["labels"] = Labels! } };
        ImageStack image = new SectionSource(import, files).Maps["labels"];
        SettingList.Require((image.Rows, image.Columns) == (grid.Rows, grid.Columns),
            "labels", $"{image.Name} has {image.Columns} × {image.Rows} pixels; give {grid.Columns} × {grid.Rows}");
        files.Scratch.Unpack(context);
        return image;
    }
}
