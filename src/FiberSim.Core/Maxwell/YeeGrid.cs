using System.Numerics;
using FiberSim.Core.Numerics;
using FiberSim.Core.Tissue;

namespace FiberSim.Core.Maxwell;

/// <summary>
/// The cells around the box, and the light as they see it. A cell's edge and the speed of light are 1. Along z come an
/// absorber, the front monitor, the source, the box, the back monitor and another absorber. In x and y the grid is a ring:
/// the box comes first, and then one absorber for both sides, if any. Rows count upwards in y.
/// </summary>
/// <remarks>A cell holds E on its upper faces, and H on the upper edges around them.</remarks>
internal sealed class YeeGrid
{
    public const int Ex = 0, Ey = 1, Ez = 2, Hx = 3, Hy = 4, Hz = 5, Components = 6;

    /// <summary>Rows are padded to the widest register, so that they are the same on every processor.</summary>
    private const int Register = 16;

    /// <summary>
    /// An absorber disturbs the evanescent waves that reach it, and with them sharp resonances. So it keeps up to two
    /// wavelengths from the box, as far as that takes no more than these cells.
    /// </summary>
    private const double CellsOfGap = 150_000;

    public YeeGrid(VoxelGrid box, MaterialCode code, MaxwellSettings settings)
        : this(box, code, settings, CellsOfGap / box.Columns / box.Rows)
    {
    }

    private YeeGrid(VoxelGrid box, MaterialCode code, MaxwellSettings settings, double affordableGap)
    {
        (Box, Code, Settings) = (box, code, settings);
        Frequency = 2 * Math.PI * settings.CellSize / (settings.Wavelength * 1e-3);
        TimeStep = settings.CourantShare * code.LeastIndex / Math.Sqrt(3);
        Wave = Index * Frequency * settings.Incidence.Ray;

        int CellsOf(double wavelengths, int least) =>
            (int)Math.Clamp(Math.Round(wavelengths * 2 * Math.PI / (Index * Frequency)), least, 4 * least);
        EndDepth = CellsOf(0.8, 12);
        FirstBoxPlane = EndDepth + (int)Math.Clamp(affordableGap, CellsOf(0.2, 3), CellsOf(2, 16));
        Planes = box.Slices + 2 * FirstBoxPlane;
        Columns = settings.Sides is Sides.Absorbing or Sides.AbsorbingX
            ? WholeRegisters(box.Columns + CellsOf(2, 32))
            : box.Columns;
        Rows = box.Rows + (settings.Sides is Sides.Absorbing or Sides.AbsorbingY ? CellsOf(2, 32) : 0);
        (Width, HasSideAbsorbers) = (WholeRegisters(Columns), settings.Sides != Sides.Periodic);
        ClearWidth = Columns > box.Columns ? box.Columns / Register * Register : Width;
        // The product formula keeps a copy of a row's first value behind its last.
        Pitch = Width + (settings.Scheme == TimeScheme.ProductFormula ? Register : 0);

        (WrapX, WrapY) = (Phasor(Wave.X * Columns), Phasor(Wave.Y * Rows));
        Parts = Math.Abs(WrapX.Imaginary) + Math.Abs(WrapY.Imaginary) < 1e-7 ? 1 : 2;
        (PartStride, RowStride) = (Components * Pitch, Parts * Components * Pitch);
    }

    public VoxelGrid Box { get; }
    public MaterialCode Code { get; }
    public MaxwellSettings Settings { get; }

    public int Columns { get; }
    public int Rows { get; }
    public int Planes { get; }
    public double Cells => (double)Columns * Rows * Planes;
    public bool HasSideAbsorbers { get; }

    /// <summary>The planes of the absorber at each end.</summary>
    public int EndDepth { get; }

    public int FirstBoxPlane { get; }
    public int FrontPlane => FirstBoxPlane - 3;
    public int SourcePlane => FirstBoxPlane - 2;
    public int BackPlane => FirstBoxPlane + Box.Slices;

    /// <summary>The floats of a row that the kernels compute.</summary>
    public int Width { get; }

    /// <summary>Those of them, in whole registers, that lie before the absorber in x.</summary>
    public int ClearWidth { get; }

    /// <summary>The floats from one component of a row to the next. A plane is [row, part, component, column].</summary>
    public int Pitch { get; }

    /// <summary>1, or 2 where an oblique wave does not fit the ring, so that the fields need an imaginary part.</summary>
    public int Parts { get; }

    public int PartStride { get; }
    public int RowStride { get; }

    /// <summary>Bloch's factor from a cell to the same cell one ring further in x.</summary>
    public Complex WrapX { get; }

    public Complex WrapY { get; }

    /// <summary>The refractive index around the box.</summary>
    public double Index => Settings.BackgroundIndex;

    /// <summary>ω, which is also the wave number in vacuum.</summary>
    public double Frequency { get; }

    /// <summary>The incident wave's vector.</summary>
    public Vec3 Wave { get; }

    public double TimeStep { get; }
    public double PhasePerStep => Frequency * TimeStep;
    public double StepsPerPeriod => 2 * Math.PI / PhasePerStep;

    /// <summary>In the densest medium.</summary>
    public double CellsPerWavelength => 2 * Math.PI / (Code.GreatestIndex * Frequency);

    /// <summary>ω as the scheme's differences in time see it.</summary>
    public double DiscreteFrequency => Settings.Scheme == TimeScheme.Yee ? 2 * Math.Sin(PhasePerStep / 2) / TimeStep : Frequency;

    /// <summary>
    /// The incident wave's vector as the differences in space see it: 2 sin(k/2). Z is NaN if it cannot travel.
    /// </summary>
    public Vec3 DiscreteWave
    {
        get
        {
            (double x, double y) = (2 * Math.Sin(Wave.X / 2), 2 * Math.Sin(Wave.Y / 2));
            double z = Math.Sqrt(Math.Pow(Index * DiscreteFrequency, 2) - x * x - y * y);
            return new Vec3(x, y, z < 1.95 && PhasePerStep < Math.PI ? z : double.NaN);
        }
    }

    public static int WholeRegisters(int count) => (count + Register - 1) / Register * Register;

    /// <summary>exp(i · angle).</summary>
    public static Complex Phasor(double angle) => Complex.FromPolarCoordinates(1, angle);

    /// <summary>Whether a component lies half a cell beyond the centre along an axis.</summary>
    public static bool IsShifted(int component, int axis) => component < Hx ? axis == component : axis != component - Hx;

    /// <summary>The steps in which a front crosses one plane of a medium, at the grid's group velocity.</summary>
    public double StepsPerPlane(double index) =>
        index / (TimeStep * Settings.Incidence.Ray.Z * Math.Sqrt(Math.Max(0.05, 1 - Math.Pow(index * Frequency / 2, 2))));

    /// <summary>The grid of an empty box that is one cell wide: it carries the same incident wave.</summary>
    public YeeGrid Column() =>
        new(Box with { Columns = 1, Rows = 1 }, Code, Settings with { Sides = Sides.Periodic }, FirstBoxPlane - EndDepth);

    public override string ToString() => $"{Columns} × {Rows} × {Planes}";
}
