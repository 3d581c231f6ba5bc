using FiberSim.Core.Fibers;
using FiberSim.Core.Formats;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Tissue;

namespace FiberSim.Core.Storage.Measurements;

/// <summary>
/// Writes a simulation's bands as a measurement, with the ground truth and the Müller matrices beside the images.
/// </summary>
internal sealed class SimulationWriter
{
    /// <summary>The root attribute with the myelin's |Δn| as a whole fiber shows it along its axis.</summary>
    public const string AxialBirefringence = "axial_birefringence";

    private readonly PictureSlot _images;
    private readonly PictureSlot? _mueller;
    private readonly FaultyRecording? _faults;
    private readonly IndexRange _rows;
    private readonly int _columns;

    /// <summary>In the order of <see cref="GroundTruth"/>'s fields; null where one is not written.</summary>
    private readonly PictureSlot?[] _truth = [];

    /// <summary>Notes it if all myelin has one. Radial axes give half their Δn (Menzel et al. 2015, section 3.2).</summary>
    public static void SetBirefringence(PictureWriter writer, IEnumerable<Material> materials)
    {
        if (materials.Where(material => material.Birefringence != 0)
            .Select(material => Math.Abs(material.Birefringence) / (material.Axis == LayerAxis.Radial ? 2 : 1)).Distinct()
                .ToArray() is [double only])
        {
            writer.File.Set(AxialBirefringence, only);
        }
    }

    /// <summary>Declares all datasets and begins the file.</summary>
    public SimulationWriter(PictureWriter writer, Simulation simulation, bool hasFiberAxes, FaultyRecording? faults = null)
    {
        (_faults, _rows, _columns) = (faults, writer.Rows, simulation.Layout.Grid.Columns);
        SimulationSettings settings = simulation.Settings;
        writer.File.Set("section_thickness", simulation.Grid.Thickness);
        writer.File.Set("wavelength", settings.Wavelength);
        _images = MeasurementFile.Declare(writer, simulation.Layout);
        _mueller = settings.WithMuellerMatrices ? writer.Add("mueller", Units.None, [settings.Views.Count, 4, 4]) : null;
        if (settings.WithTruth)
        {
            PictureSlot? Angle(string name) => hasFiberAxes ? writer.Add($"truth/{name}", Units.Degrees) : null;
            _truth = [Angle("direction"), Angle("inclination"), Angle("dispersion"),
                writer.Add("truth/myelin_thickness", Units.Micrometers),
                .. Enumerable.Range(1, settings.ScattersLight ? DirectionPeaks.Most : 0)
                    .Select(rank => Angle($"direction_{rank}"))];
        }
        faults?.Declare(writer, _images);
        writer.Begin();
    }

    public void Write(SimulatedBand band)
    {
        if (_faults is null)
            _images.WriteBand<float>(band.Rows, band.Images);
        else
            _faults.Keep(band.Rows, band.Images);
        _mueller?.WriteBand<float>(band.Rows, band.MuellerMatrices);
        // For its faults, a part also simulates some of its neighbours' rows.
        IndexRange own = band.Rows.Intersect(_rows);
        for (int field = 0; own.Count > 0 && field < _truth.Length; field++)
        {
            _truth[field]?.WriteBand<float>(
                own, band.Truth(field).Slice((own.First - band.Rows.First) * _columns, own.Count * _columns));
        }
    }
}
