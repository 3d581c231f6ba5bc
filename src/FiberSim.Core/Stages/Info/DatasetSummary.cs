using System.Numerics;
using System.Text.Json.Nodes;
using FiberSim.Core.Analysis;
using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Hdf5;

namespace FiberSim.Core.Stages;

/// <summary>The shape of a dataset and, unless it is large, the range and mean of its finite values.</summary>
internal sealed record DatasetSummary(Hdf5Array Dataset, double Least, double Mean, double Most, long? NotFinite)
{
    private const long MostValuesRead = 1 << 27, MostReadBesideBox = 1 << 22, ValuesAtOnce = 1 << 18;

    public static DatasetSummary Of(Hdf5Array dataset, RunContext context, bool hasBox = false)
    {
        if (dataset.All.Length > (hasBox ? MostReadBesideBox : MostValuesRead))
            return new DatasetSummary(dataset, double.NaN, double.NaN, double.NaN, null);
        double least = double.PositiveInfinity, most = double.NegativeInfinity, sum = 0;
        long finite = 0;
        bool isAxial = MapName.IsDirection(dataset.Name) && dataset.Units == Units.Degrees;
        Complex doubled = 0;
        double[] buffer = new double[Math.Min(ValuesAtOnce, dataset.All.Length)];
        foreach (Slab piece in dataset.All.Pieces(ValuesAtOnce))
        {
            context.Cancellation.ThrowIfCancellationRequested();
            dataset.Read<double>(piece, buffer);
            foreach (double value in buffer.AsSpan(0, (int)piece.Length))
            {
                if (!double.IsFinite(value))
                    continue;
                (least, most, sum, finite) = (Math.Min(least, value), Math.Max(most, value), sum + value, finite + 1);
                if (isAxial)
                    doubled += Complex.FromPolarCoordinates(1, double.DegreesToRadians(2 * value));
            }
        }
        // 0° and 180° are one direction, so the mean is that of the doubled angles.
        double mean = isAxial && finite > 0 ? (double.RadiansToDegrees(doubled.Phase) / 2 + 180) % 180 : sum / finite;
        return new DatasetSummary(dataset, least, mean, most, dataset.All.Length - finite);
    }

    public JsonObject ToJson() => new()
    {
        ["shape"] = new JsonArray([.. Dataset.Shape.Select(size => (JsonNode)size)]),
        ["type"] = Dataset.Type.ToString(),
        ["units"] = Dataset.Units,
        ["min"] = ResultValue.JsonOf(Least),
        ["mean"] = ResultValue.JsonOf(Mean),
        ["max"] = ResultValue.JsonOf(Most),
        ["not_finite"] = NotFinite,
    };

    public override string ToString()
    {
        string unit = Dataset.Units is null or Units.None ? "" : $" in {Dataset.Units}";
        string range = double.IsNaN(Mean) ? ""
            : $", {ResultValue.Format(Least)} to {ResultValue.Format(Most)}, mean {ResultValue.Format(Mean)}";
        return $"{Dataset.Type} {Dataset.ShapeText}{unit}{range}{(NotFinite > 0 ? $", {NotFinite} without a value" : "")}";
    }
}
