using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Analysis;

/// <summary>
/// The images that ready-made maps stand for, T/2 · (1 + sin 2(ρ − φ) · sin δ) at known rotations. They lack the noise,
/// but have its variance, which is what a credible interval needs.
/// </summary>
internal sealed class SinusoidImages(MeasurementLayout layout, IReadOnlyDictionary<string, MapReader> maps) : IMeasurement
{
    private readonly (float Sin, float Cos)[] _rotations =
        [.. layout.Rotations.Select(rotation => float.SinCosPi((float)(rotation / 90)))];

    public MeasurementLayout Layout => layout;

    public void ReadBand(IndexRange rows, Span<float> images)
    {
        int pixels = rows.Count * layout.Grid.Columns;
        float[] Read(string name)
        {
            float[] values = new float[pixels];
            maps[name](rows, values);
            return values;
        }

        float[] transmittance = Read(MapName.Transmittance);
        float[] retardation = Read(MapName.Retardation), direction = Read(MapName.Direction);
        for (int pixel = 0; pixel < pixels; pixel++)
        {
            (float sin, float cos) = float.SinCosPi(direction[pixel] / 90);
            for (int image = 0; image < _rotations.Length; image++)
            {
                float signal = retardation[pixel] * (_rotations[image].Sin * cos - _rotations[image].Cos * sin);
                images[image * pixels + pixel] = transmittance[pixel] / 2 * (1 + signal);
            }
        }
    }
}
