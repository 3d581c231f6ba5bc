using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Uncertainty;

namespace FiberSim.Core.Storage.Maps;

/// <summary>The group <c>samples</c> of maps: one pixel's posterior.</summary>
internal static class SamplesFile
{
    private const string Column = "sample_column", Row = "sample_row", EffectiveSamples = "sample_effective_size";

    public static bool IsIn(Hdf5Reader file) => file.Has(NameOf(Quantity.Direction));

    /// <summary>Declares a pixel's samples, if there are any.</summary>
    public static void Add(Hdf5Writer file, PixelSamples? pixel)
    {
        if (pixel is null)
            return;
        file.Set(Column, (long)pixel.Column);
        file.Set(Row, (long)pixel.Row);
        file.Set(EffectiveSamples, pixel.EffectiveSamples);
        foreach ((Quantity quantity, float[] samples, float bestFit, CredibleInterval interval) in pixel.Marginals)
        {
            file.AddList(NameOf(quantity), samples, UncertaintyWriter.UnitsOf(quantity))
                .Set("best_fit", (double)bestFit).Set("low", (double)interval.Low).Set("high", (double)interval.High);
        }
    }

    public static PixelSamples Read(Hdf5Reader file)
    {
        long count = file.Array(NameOf(Quantity.Direction)).All.Length;

        Marginal MarginalOf(Quantity quantity)
        {
            Hdf5Array dataset = file.Array(NameOf(quantity));
            (float low, float high) = ((float)dataset.Finite("low"), (float)dataset.Finite("high"));
            return new Marginal(
                quantity, dataset.ReadList(count), (float)(dataset.Number("best_fit") ?? double.NaN), new(low, high, high - low));
        }

        return new PixelSamples(
            (int)file.Finite(Column), (int)file.Finite(Row), file.Finite(UncertaintyWriter.Level), file.Finite(EffectiveSamples),
            [.. Quantity.All.Where(quantity => file.Has(NameOf(quantity))).Select(MarginalOf)]);
    }

    private static string NameOf(Quantity quantity) => $"samples/{quantity.Name}";
}
