namespace FiberSim.Core.Polarimetry;

/// <summary>
/// The pictures that pass through the camera: for each view those Müller elements that the result depends on, and then
/// the truth. Ideal filters see three elements, however many rotations there are. Waves give the five Fourier
/// coefficients of a view instead, and for scattered light imaging each image by itself.
/// </summary>
internal sealed class Channels
{
    public Channels(SimulationSettings settings)
    {
        var weights = new double[settings.Rotations.Count][];
        for (int rotation = 0; rotation < weights.Length; rotation++)
            weights[rotation] = WeightsOf(settings, rotation);
        bool keepsAll = settings.WithMuellerMatrices || settings.Calculus == Calculus.Wave;
        List<int> elements = [];
        for (int element = 0; element < weights[0].Length; element++)
        {
            if (keepsAll || Array.Exists(weights, ofRotation => ofRotation[element] != 0))
                elements.Add(element);
        }
        Elements = [.. elements];
        Weights = new float[weights.Length * Elements.Length];
        for (int i = 0; i < Weights.Length; i++)
            Weights[i] = (float)weights[i / Elements.Length][Elements[i % Elements.Length]];
        FirstOfTruth = settings.Views.Count * Elements.Length;
        int truthFields = RayTile.TruthFields + (settings.ScattersLight ? DirectionPeaks.Bins : 0);
        Count = FirstOfTruth + (settings.WithTruth ? truthFields : 0);
    }

    /// <summary>Indices into the <see cref="FilterTrain.Elements"/>.</summary>
    public int[] Elements { get; }

    /// <summary>[rotation, element]: an image is the sum of its view's channels with these weights.</summary>
    public float[] Weights { get; }

    public int FirstOfTruth { get; }
    public int Count { get; }

    private static double[] WeightsOf(SimulationSettings settings, int rotation)
    {
        double angle = settings.Rotations[rotation], half = settings.Intensity / 2;
        if (settings.ScattersLight)
            return [.. settings.Rotations.Select((_, other) => other == rotation ? settings.Intensity : 0)];
        return settings.Calculus == Calculus.Wave
            ? [half, half * double.CosPi(angle / 90), half * double.SinPi(angle / 90), half * double.CosPi(angle / 45),
                half * double.SinPi(angle / 45)]
            : FilterTrain.Weights(settings, angle);
    }
}
