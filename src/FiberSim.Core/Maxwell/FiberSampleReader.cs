using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Maxwell;

/// <summary>
/// Averages at the fibers' surfaces. The distance from a surface gives the share of a cell that lies within, at any
/// position and without subsamples. A field along the surface sees the mean of ε, and one across it the mean of 1/ε
/// (the diagonal of the tensor in Kottke, Farjadpour and Johnson 2008).
/// </summary>
internal sealed class FiberSampleReader<T>(FiberSample sample) : ISampleReader where T : unmanaged, ILanes<T>
{
    private readonly List<FiberSample.Rod> _rods = [];
    private readonly List<int> _shellSets = [];

    // For each site of a row, of the rod whose surface it is deepest within: the signed distance, its radius, its shells,
    // the square of the normal's component along the field, and the scale of its innermost shell.
    private readonly float[] _outside = NewRow(sample), _radius = NewRow(sample), _shells = NewRow(sample);
    private readonly float[] _across = NewRow(sample), _innermost = NewRow(sample);
    private int _slice;

    public void Focus(int slice)
    {
        _slice = slice;
        _rods.Clear();
        _rods.AddRange(sample.Rods.Where(rod => rod.Bounds.Low.Z <= slice && slice <= rod.Bounds.High.Z));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(int row, Site site, Span<float> values)
    {
        _outside.AsSpan().Fill(0.5f);
        _shells.AsSpan().Fill(-1);
        _shellSets.Clear();
        var origin = new Vec3(site == Site.Ex ? 0.5 : 0, row + (site == Site.Ey ? 0.5 : 0), _slice + (site == Site.Ez ? 0.5 : 0));
        foreach (FiberSample.Rod rod in _rods)
        {
            if (row < rod.Bounds.Low.Y || row > rod.Bounds.High.Y)
                continue;
            Paint(rod, origin, site);
            if (!_shellSets.Contains(rod.Shells))
                _shellSets.Add(rod.Shells);
        }
        values.Fill((float)(site == Site.Loss ? sample.Background.Conductivity : 1 / sample.Background.Permittivity));
        foreach (int shells in _shellSets)
            Mix(shells, site, values);
    }

    private static float[] NewRow(FiberSample sample) => new float[YeeGrid.WholeRegisters(sample.Box.Columns)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Paint(FiberSample.Rod rod, Vec3 origin, Site site)
    {
        IndexRange columns =
            IndexRange.Between(rod.Bounds.Low.X, rod.Bounds.High.X).Intersect(new IndexRange(0, sample.Box.Columns));
        Vec3 offset = origin - rod.Start;
        T axisX = (float)rod.Axis.X, axisY = (float)rod.Axis.Y, axisZ = (float)rod.Axis.Z, y = (float)offset.Y;
        T z = (float)offset.Z;
        T perSquare = (float)(1 / Math.Max(rod.Axis.LengthSquared, 1e-12)), widening = (float)rod.Widening;
        T startRadius = (float)rod.Radius, innermost = (float)rod.Innermost;
        T alongYZ = y * axisY + z * axisZ, shells = (float)rod.Shells, firstX = (float)offset.X;
        for (int i = columns.First / T.Count * T.Count; i < columns.End; i += T.Count)
        {
            T x = T.Indices + (float)i + firstX;
            T along = T.Min(T.Max((x * axisX + alongYZ) * perSquare, 0f), 1f);
            T normalX = x - along * axisX, normalY = y - along * axisY, normalZ = z - along * axisZ;
            T square = T.Max(normalX * normalX + normalY * normalY + normalZ * normalZ, 1e-12f);
            T radius = startRadius + along * widening, outside = T.Sqrt(square) - radius;
            T normal = site == Site.Ex ? normalX : site == Site.Ey ? normalY : normalZ;
            T wins = outside < T.Load(_outside, i);
            Keep(wins, outside, _outside, i);
            Keep(wins, radius, _radius, i);
            Keep(wins, shells, _shells, i);
            Keep(wins, innermost, _innermost, i);
            Keep(wins, normal * normal / square, _across, i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Keep(T mask, T value, Span<float> target, int index) =>
        T.Select(mask, value, T.Load(target, index)).Store(target, index);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Mix(int shellSet, Site site, Span<float> values)
    {
        FiberSample.Shell[] shells = sample.ShellSets[shellSet];
        float QuantityOf(Medium medium) => (float)(site == Site.Loss ? medium.Conductivity : medium.Permittivity);

        for (int i = 0; i < values.Length; i += T.Count)
        {
            T radius = T.Load(_radius, i), distance = T.Load(_outside, i) + radius;
            T mean = 0f, meanInverse = 0f, covered = 0f;
            for (int shell = 0; shell <= shells.Length; shell++)
            {
                bool isBackground = shell == shells.Length;
                T scale = shell == 0 ? T.Load(_innermost, i) : isBackground ? 1f : (float)shells[shell].Scale;
                T within = isBackground ? 1f : T.Min(T.Max(radius * scale - distance + 0.5f, 0f), 1f);
                float quantity = QuantityOf(isBackground ? sample.Background : shells[shell].Medium);
                mean += (within - covered) * quantity;
                meanInverse += (within - covered) * (1 / quantity);
                covered = within;
            }
            T across = T.Load(_across, i);
            T value = site == Site.Loss ? mean : across * meanInverse + ((T)1f - across) / mean;
            Keep(T.Equal(T.Load(_shells, i), (float)shellSet), value, values, i);
        }
    }
}
