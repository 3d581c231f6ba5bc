using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Waves;

namespace FiberSim.Core.Storage.Measurements;

/// <summary>Adds the field and the scattering pattern of the wave calculus to a measurement, as <c>fdtd</c> names them.</summary>
internal sealed class WaveWriter
{
    private readonly WaveFindings _findings;
    private readonly Hdf5Slot? _pattern;

    /// <summary>Declares the datasets, in a file that has not begun.</summary>
    public WaveWriter(Hdf5Writer file, WavePath path, WaveFindings findings)
    {
        _findings = findings;
        if (path.Wave.WithField)
        {
            file.Set("cell_size", path.Grid.VoxelSize);
            Hdf5Slot field = file.Reserve("field", NumberType.Of<float>(), [2, path.Grid.Rows, path.Grid.Columns, 2], Units.None);
            findings.WriteField = (voxels, parts) => field.Write(
                field.All.Along(1, voxels.Rows.First, voxels.Rows.Count).Along(2, voxels.Columns.First, voxels.Columns.Count),
                    parts);
        }
        if (findings.Pattern is not var (alongX, alongY, _))
            return;
        _pattern = file.Reserve(MaxwellWriter.Power, NumberType.Of<float>(), [alongY.Count, alongX.Count], Units.None);
        file.Add(MaxwellWriter.DirectionX, alongX.ToArray(), [alongX.Count], Units.None);
        file.Add(MaxwellWriter.DirectionY, alongY.ToArray(), [alongY.Count], Units.None);
    }

    /// <summary>Writes what is known only after the last tile.</summary>
    public void Finish() => _pattern?.Write(0, _findings.Pattern!.Power.Span);
}
