using FiberSim.Core.Numerics;

namespace FiberSim.Core.Polarimetry;

/// <summary>The settings of the lamp, the filters' angles and the camera, which all kinds of simulation share.</summary>
internal static class Recording
{
    private const double BrightestSource = 1e12;

    public static void AddTo(
        SettingList list, IReadOnlyList<double> rotations, double wavelength, double intensity, double? pixelSize, double blur,
        double? noiseGain, bool areAzimuths = false)
    {
        bool areEven = rotations.SequenceEqual(
            areAzimuths ? MeasurementLayout.EvenAzimuths(rotations.Count) : MeasurementLayout.EvenRotations(rotations.Count));
        list.Number("rotations", areEven ? rotations.Count : null, Interval.Whole(1, 3600));
        list.Numbers("rotation-angles", areEven ? null : rotations, Interval.Any);
        list.Number("wavelength", wavelength, Interval.AtLeast(10));
        list.Number("intensity", intensity, new Interval(0, BrightestSource) { ExcludesLow = true });
        list.Number("pixel", pixelSize, Interval.Positive);
        list.Number("blur", blur, new Interval(0, 100));
        list.Number("noise-gain", noiseGain, new Interval(0, 1e6) { ExcludesLow = true });
    }
}
