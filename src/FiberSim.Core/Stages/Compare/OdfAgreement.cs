using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Orientation;
using FiberSim.Core.Storage;

namespace FiberSim.Core.Stages;

/// <summary>How alike the shapes in two odfs are, which their coefficients' differences do not tell.</summary>
internal static class OdfAgreement
{
    /// <summary>A remark that never fails a comparison; none unless both have the same blocks.</summary>
    public static IEnumerable<Finding> Of(FilePair files, Hdf5Reader first, Hdf5Reader second, RunContext context)
    {
        if (Read(first) is not { } own || Read(second) is not { } reference || !own.Grids[0].Matches(reference.Grids[0]))
            return [];
        var summary = new OdfSummary(0);
        var settings = new OdfSettings { Degree = Math.Min(own.Degree, reference.Degree), Peaks = 0 };
        new OdfPyramid(own.AsSource(), settings, reference.AsSource()).Run(context, summary.Add);
        string text = $"mean {ResultValue.Format(summary.MeanCorrelation)} over {summary.ComparedBlocks} blocks, " +
            $"of which {summary.LostCrossings} have lost a crossing; 'odf `reference`' maps it";
        return [new Finding(files, "angular correlation", true, text)];
    }

    /// <summary>Datasets that make no octree can still be compared value by value.</summary>
    private static OdfFile? Read(Hdf5Reader file)
    {
        try
        {
            return new OdfFile(file);
        }
        catch (InputException)
        {
            return null;
        }
    }
}
