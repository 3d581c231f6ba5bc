using FiberSim.Core;
using FiberSim.Core.Analysis;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Importing;
using FiberSim.Core.Numerics;
using FiberSim.Core.Orientation;
using FiberSim.Core.Stages;
using FiberSim.Core.Storage;
using FiberSim.Core.Storage.Maps;
using FiberSim.Core.Storage.Measurements;

namespace FiberSim.Viz.Report;

/// <summary>What the model behind simulated maps would have them show, beyond the truth that they carry themselves.</summary>
public static class Expectation
{
    private const int PixelsAtOnce = 1 << 18;

    /// <summary>
    /// The tissue's mean trel and retardation if each pixel's myelin were one parallel bundle along its true axis (Menzel et al.
    /// 2015, eq. 2.1). There are none unless all myelin has one birefringence.
    /// </summary>
    public static IEnumerable<ResultValue> OfRetardance(string measurement, string maps)
    {
        using Hdf5Reader images = Hdf5Reader.Open(measurement), file = Hdf5Reader.Open(maps);
        var own = new MapsFile(file);
        string[] names = [MapName.TrueMyelinThickness, MapName.TrueInclination, MapName.TissueMask];
        if (4e3 * images.Number(SimulationWriter.AxialBirefringence) / images.Number("wavelength") is not { } trelInMicrometer
            || !names.All(own.Has))
        {
            return [];
        }

        (double trels, double retardations, long count) = (0, 0, 0);
        foreach (IndexRange rows in own.Grid.AllRows.Bands(Math.Max(1, PixelsAtOnce / own.Grid.Columns)))
        {
            float[][] band = Array.ConvertAll(names, _ => new float[rows.Count * own.Grid.Columns]);
            for (int map = 0; map < names.Length; map++)
                own.ReadBand(names[map], rows, band[map]);
            foreach ((float thickness, float inclination, _) in band[0].Zip(band[1], band[2])
                .Where(pixel => pixel.Third > 0 && float.IsFinite(pixel.First + pixel.Second)))
            {
                double trel = trelInMicrometer * thickness, cosine = double.CosPi(inclination / 180);
                (trels, retardations, count) =
                    (trels + trel, retardations + Math.Abs(double.SinPi(trel / 2 * cosine * cosine)), count + 1);
            }
        }

        return count == 0 ? []
            : [ResultValue.Of("true mean retardation", retardations / count), ResultValue.Of("true mean trel", trels / count)];
    }

    /// <summary>
    /// The angular correlation of the model's and the maps' orientation distributions, each over the whole section.
    /// </summary>
    public static IEnumerable<ResultValue> OfDistribution(string model, string maps, RunContext context)
    {
        var whole = new OdfStage { Settings = new() { Block = new(int.MaxValue, int.MaxValue, 1), Peaks = 0 } };
        float[] CoefficientsOf(OdfStage stage, string path)
        {
            using var files = new ImageFiles();
            var input = OdfInput.Open(new StageRun(stage, new StageJob([path], $"{path}.odf.h5"), context), stage, files);
            return Odf.Collect(input.Source, input.Settings, context)[^1].Coefficients;
        }

        try
        {
            float correlation =
                Similarity.Correlation(CoefficientsOf(whole with { Grids = [maps] }, model), CoefficientsOf(whole, maps));
            return float.IsFinite(correlation) ? [ResultValue.Of("odf correlation", correlation)] : [];
        }
        catch (InputException)
        {
            // The section holds no fiber, or the maps no orientation: there is nothing to compare.
            return [];
        }
    }
}
