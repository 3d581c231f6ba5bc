using System.Numerics;
using FiberSim.Core.Maxwell;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Tissue;

namespace FiberSim.Core.Waves;

/// <summary>Takes Ex and Ey behind a window of the box, as [2, row, column, 2], from several threads.</summary>
internal delegate void FieldWriter(Window voxels, ReadOnlySpan<float> parts);

/// <summary>
/// The field behind the section as <c>fdtd</c> gives it: the travelling waves relative to the empty box, with the incident wave's
/// lateral phase, which is 0 in the box's lowest voxel. Light without a polarisation of its own counts as circular.
/// </summary>
internal static class ExitField
{
    /// <param name="light">A beam behind the section, split into plane waves.</param>
    /// <param name="propagation">The tile's transforms.</param>
    /// <param name="grid">The box.</param>
    /// <param name="tile">The tile's voxels.</param>
    /// <param name="wanted">Some of them, counted from its corner.</param>
    /// <returns>[2, row, column, 2].</returns>
    public static float[] Of(BeamLight light, IPropagation propagation, VoxelGrid grid, Window tile, Window wanted)
    {
        using WaveField field = TangentialWavesOf(light);
        propagation.Join(field);
        float[] parts = new float[4 * wanted.Count];
        propagation.Show(field, wanted.Columns, strip =>
        {
            for (int row = wanted.Rows.First; row < wanted.Rows.End; row++)
            {
                for (int column = strip.Columns.First; column < strip.Columns.End; column++)
                {
                    (double x, double y) = (tile.Columns.First + column, grid.RowAt(tile.Rows.First + row));
                    double lead = light.Along.X * x + light.Along.Y * y;
                    Complex phase = Complex.FromPolarCoordinates(1, 2 * Math.PI * lead / light.Wavelength);
                    long place = 2 * ((row - wanted.Rows.First) * wanted.Columns.Count + column - wanted.Columns.First);
                    for (int component = 0; component < 2; component++, place += 2 * wanted.Count)
                    {
                        Complex value = phase * strip[component, row, column];
                        (parts[place], parts[place + 1]) = ((float)value.Real, (float)value.Imaginary);
                    }
                }
            }
        });
        return parts;
    }

    private static WaveField TangentialWavesOf(BeamLight light)
    {
        (WaveField waves, WaveOrders orders) = (light.Field, light.Field.Orders);
        (Complex circularX, Complex circularY) = MaxwellSettings.JonesOf(Polarization.Circular, 0);
        var field = new WaveField(orders, 2);
        for (int row = 0; row < orders.Rows; row++)
        {
            for (int column = 0; column < orders.Across.Length; column++)
            {
                Complex first = waves[0, row, column] / orders.Across.Length;
                (first, Complex second) = waves.Components == 1
                    ? (circularX * first, circularY * first)
                    : (first, waves[1, row, column] / orders.Across.Length);
                (field[0, row, column], field[1, row, column]) =
                    light.Tangential(light.DirectionOf(orders.Across[column], orders.Down[row]), first, second);
            }
        }
        return field;
    }
}
