using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Maxwell;

/// <summary>The half of a step that comes before the curl is added to a field, and the half that comes after it.</summary>
internal enum HalfStep
{
    Before,
    After,
}

/// <summary>
/// Uniaxial perfectly matched layers, as a local change of each field F and an auxiliary Q, which serves both schemes.
/// With σ₀ along the component and σ₁, σ₂ across it, (s + σ₁)(s + σ₂) / (s + σ₀) · F = curl becomes
/// F′ = curl − aF − bQ and Q′ = F − σ₀Q, where a = σ₁ + σ₂ − σ₀ and b = (σ₁ − σ₀)(σ₂ − σ₀).
/// The trapezoidal rule splits into an explicit half step before the curl and an implicit one after it.
/// </summary>
internal abstract class Absorber(FieldSlab slab)
{
    /// <summary>In nepers, for one head-on passage.</summary>
    private const double EndAttenuation = 8;

    protected FieldSlab Slab { get; } = slab;
    protected YeeGrid Grid { get; } = slab.Grid;

    protected Rates AlongZ { get; } = Rates.Of(slab.Grid, slab.Grid.Planes, slab.Grid.EndDepth, EndAttenuation,
        position => slab.Grid.EndDepth - Math.Min(position, slab.Grid.Planes - 1 - position));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Reaches(int plane, int row) => new AbsorberLayout(Grid, plane).FirstColumn(row) < Grid.Width;

    /// <summary>Acts on the three components of a row from <paramref name="field"/> on, which is Ex or Hx.</summary>
    public abstract void Apply(HalfStep half, int field, int plane, int row, int step);

    /// <summary>σ times half a step along one axis: at the cells' centres, and half a cell further.</summary>
    /// <param name="AtCenters">For each cell.</param>
    /// <param name="AtFaces">For each cell's upper face.</param>
    /// <param name="Unmatched">Zeros that stand for σ₀, the only term that can add energy, where a long step would make it run
    /// away.</param>
    protected readonly record struct Rates(float[] AtCenters, float[] AtFaces, float[]? Unmatched)
    {
        /// <summary>
        /// σ rises with the cube of the depth. Beyond the Courant limit a step absorbs no more than at the limit.
        /// </summary>
        public static Rates Of(YeeGrid grid, int count, double thickness, double attenuation, Func<double, double> depthAt)
        {
            double deepest =
                4 * attenuation / (grid.Index * thickness) * grid.TimeStep / Math.Max(1, grid.Settings.CourantShare) / 2;
            float At(double position) =>
                depthAt(position) is > 0 and var depth ? (float)(deepest * Math.Pow(depth / thickness, 3)) : 0;

            var rates = new Rates(new float[count], new float[count], grid.Settings.CourantShare > 1 ? new float[count] : null);
            for (int i = 0; i < count; i++)
                (rates.AtCenters[i], rates.AtFaces[i]) = (At(i), At(i + 0.5));
            return rates;
        }

        /// <summary>For the component of E or H that points along this axis.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public float[] Along(int field) => Unmatched ?? (field == YeeGrid.Ex ? AtFaces : AtCenters);

        /// <summary>For the other two.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public float[] Across(int field) => field == YeeGrid.Ex ? AtCenters : AtFaces;
    }
}

/// <summary>The case of σz alone: the components across z just decay, and the one along z remembers σQ.</summary>
internal sealed unsafe class EndAbsorber<T>(FieldSlab slab) : Absorber(slab) where T : unmanaged, ILanes<T>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Apply(HalfStep half, int field, int plane, int row, int step)
    {
        (nint width, nint pitch) = (Grid.Width, Grid.Pitch);
        float across = AlongZ.Across(field)[plane];
        T kept = half == HalfStep.Before ? 1 - across : 1 / (1 + across), along = AlongZ.Along(field)[plane];
        float* x = Slab.Row(plane, row) + field * pitch;
        float* memory = Slab.Auxiliary(plane, new AbsorberLayout(Grid, plane).OffsetOf(row), 2 * Grid.Parts * width)
            + (field == YeeGrid.Ex ? 0 : width);
        for (int part = 0; part < Grid.Parts; part++, x += Grid.PartStride, memory += 2 * width)
        {
            float* y = x + pitch, z = y + pitch;
            for (nint i = 0; i < width; i += T.Count)
            {
                T value = T.Load(z + i), remembered = T.Load(memory + i), gained = along * (value - remembered);
                (kept * T.Load(x + i)).Store(x + i);
                (kept * T.Load(y + i)).Store(y + i);
                (value + gained).Store(z + i);
                (remembered + gained).Store(memory + i);
            }
        }
    }
}
