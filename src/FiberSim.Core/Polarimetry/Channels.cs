namespace FiberSim.Core.Polarimetry;

/// <summary>
/// The pictures that pass through the camera: for each view those Müller elements that the result depends on, and then
/// the truth. Ideal filters see three elements, however many rotations there are.
/// </summary>
internal sealed class Channels
{
    public Channels(SimulationSettings settings)
    {
        var weights = new double[settings.Rotations.Count][];
        for (int rotation = 0; rotation < weights.Length; rotation++)
            weights[rotation] = FilterTrain.Weights(settings, settings.Rotations[rotation]);
        List<int> elements = [];
        for (int element = 0; element < FilterTrain.Elements; element++)
        {
            if (settings.WithMuellerMatrices || Array.Exists(weights, ofRotation => ofRotation[element] != 0))
                elements.Add(element);
        }
        Elements = [.. elements];
        Weights = new float[weights.Length * Elements.Length];
        for (int i = 0; i < Weights.Length; i++)
            Weights[i] = (float)weights[i / Elements.Length][Elements[i % Elements.Length]];
        FirstOfTruth = settings.Views.Count * Elements.Length;
        Count = FirstOfTruth + (settings.WithTruth ? RayTile.TruthFields : 0);
    }

    /// <summary>Indices into the <see cref="FilterTrain.Elements"/>.</summary>
    public int[] Elements { get; }

    /// <summary>[rotation, element]: an image is the sum of its view's channels with these weights.</summary>
    public float[] Weights { get; }

    public int FirstOfTruth { get; }
    public int Count { get; }
}
