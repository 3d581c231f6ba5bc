using System.Numerics;
using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Orientation;

namespace FiberSim.Core.Storage;

/// <summary>Writes the bands of an octree as a file of the kind <c>odf</c>.</summary>
internal sealed class OdfWriter
{
    private readonly Dictionary<string, Hdf5Slot> _slots = [];

    /// <summary>Declares all datasets and begins the file.</summary>
    public OdfWriter(Hdf5Writer file, OdfSource source, OdfSettings settings, bool hasReference)
    {
        (SectionVolume stack, BlockSize block) = (source.Grid.Stack, source.Grid.Block);
        file.Set("pixel_size", stack.Pixels.PixelSize);
        GridAttributes.Write(file, stack.Pixels);
        file.Set("section_thickness", stack.Thickness);
        file.Set("origin", new[] { stack.Pixels.Left, stack.Pixels.Bottom, stack.Floor });
        file.Set("stack_size", new long[] { stack.Pixels.Columns, stack.Pixels.Rows, stack.Sections });
        file.Set("block", new long[] { block.X, block.Y, block.Z });
        file.Set("inclination_sign", source.IsSigned ? "signed" : "unsigned");

        foreach (OdfGrid grid in source.Grid.Pyramid())
        {
            void Declare<T>(string prefix, string units, params long[] trailing) where T : unmanaged, INumber<T> =>
                _slots[prefix + grid.Level] =
                    file.Reserve(
                        prefix + grid.Level, NumberType.Of<T>(), [grid.Slices, grid.Rows, grid.Columns, .. trailing], units);

            Declare<float>(OdfFile.Level, Units.None, SphericalHarmonics.CountOf(settings.Degree));
            Declare<double>(OdfFile.Count, source.CountsVolume ? OdfFile.Volume : Units.None);
            if (grid.Level > 0)
                Declare<float>(OdfFile.Distance, Units.None);
            if (settings.Peaks > 0)
                Declare<float>(OdfFile.Peaks, "1/sr", settings.Peaks, 3);
            if (hasReference)
            {
                Declare<float>(OdfFile.Correlation, Units.None);
                Declare<float>(OdfFile.LostPeaks, Units.None);
            }
        }
        file.Begin();
    }

    public void Write(OdfLevel band, Agreement? agreement)
    {
        void Write<T>(string prefix, T[]? values) where T : unmanaged, INumber<T>
        {
            if (_slots.TryGetValue(prefix + band.Grid.Level, out Hdf5Slot? slot))
                slot.Write<T>(slot.All.Along(1, band.Rows.First, band.Rows.Count), values);
        }

        Write(OdfFile.Level, band.Coefficients);
        Write(OdfFile.Count, band.Counts);
        Write(OdfFile.Distance, band.Distances);
        Write(OdfFile.Peaks, band.Peaks);
        Write(OdfFile.Correlation, agreement?.Correlations);
        Write(OdfFile.LostPeaks, agreement?.LostPeaks);
    }
}
