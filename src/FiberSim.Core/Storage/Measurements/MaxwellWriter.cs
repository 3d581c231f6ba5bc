using System.Numerics;
using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Maxwell;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Storage.Measurements;

/// <summary>Writes the Maxwell solver's measurement, with the field, the coefficient maps and the scattering pattern.</summary>
internal sealed class MaxwellWriter : IDisposable
{
    public const string Power = "scattering/power", DirectionX = "scattering/direction_x", DirectionY = "scattering/direction_y";

    private static readonly string[] CoefficientNames = ["a0", "a2", "b2", "a4", "b4"];

    private readonly PictureWriter _writer;
    private readonly YeeGrid _grid;

    /// <summary>Opens the file before the run, so that a folder or a disk that cannot take it is found out at once.</summary>
    public MaxwellWriter(string path, History history, MaxwellJob job)
    {
        (_writer, _grid) = (new PictureWriter(path, FileKind.Measurement, history, job.Layout.Grid), job.Grid);
        try
        {
            double pictures = (double)job.Layout.Grid.Count * (job.Layout.ImageCount + CoefficientNames.Length);
            _writer.File.RequireSpace(sizeof(float) * (pictures + 4.0 * _grid.Columns * _grid.Rows));
        }
        catch (InputException)
        {
            _writer.Dispose();
            throw;
        }
    }

    public void Write(MaxwellResult result)
    {
        PixelGrid pixels = result.Layout.Grid;
        PictureSlot images = MeasurementFile.Declare(_writer, result.Layout);
        PictureSlot[] maps = Array.ConvertAll(CoefficientNames, name => _writer.Add($"fourier/{name}", Units.Intensity));
        DeclareRun(_writer.File, result);
        DeclareWaves(_writer.File, result);
        _writer.Begin();
        images.WriteBand(pixels.AllRows, result.Images.Span);
        for (int map = 0; map < maps.Length; map++)
            maps[map].WriteBand(pixels.AllRows, result.Coefficients.Span.Slice(map * (int)pixels.Count, (int)pixels.Count));
        _writer.Commit();
    }

    public void Dispose() => _writer.Dispose();

    private void DeclareRun(Hdf5Writer file, MaxwellResult result)
    {
        file.Set("section_thickness", _grid.Box.Thickness);
        file.Set("wavelength", _grid.Settings.Wavelength);
        file.Set("cell_size", _grid.Box.VoxelSize);
        file.Set("steps", (long)result.Steps);
        file.Set("converged", result.IsSteady ? 1L : 0L);
        file.Set("residual", result.Residual);
        file.Set("transmitted", result.Transmitted);
        file.Set("reflected", result.Reflected);
        file.Set("absorbed", result.Absorbed);
    }

    private void DeclareWaves(Hdf5Writer file, MaxwellResult result)
    {
        ReadOnlySpan<Complex> field = result.Field.Span;
        float[] parts = new float[2 * field.Length];
        for (int i = 0; i < field.Length; i++)
            (parts[2 * i], parts[2 * i + 1]) = ((float)field[i].Real, (float)field[i].Imaginary);
        file.Add("field", parts, [2, _grid.Box.Rows, _grid.Box.Columns, 2], Units.None);

        ScatteringPattern pattern = result.Scattering;
        file.Add(Power, pattern.Power.ToArray(), [pattern.DirectionsY.Count, pattern.DirectionsX.Count], Units.None);
        file.Add(DirectionX, pattern.DirectionsX.ToArray(), [pattern.DirectionsX.Count], Units.None);
        file.Add(DirectionY, pattern.DirectionsY.ToArray(), [pattern.DirectionsY.Count], Units.None);
    }
}
