using System.Runtime.CompilerServices;
using FiberSim.Core;
using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;
using FiberSim.Viz.Drawing;
using SkiaSharp;

namespace FiberSim.Viz.Models;

/// <summary>A segment or a sphere to draw.</summary>
/// <param name="A">One end.</param>
/// <param name="B">The other end.</param>
/// <param name="Color">Its colour in full light.</param>
/// <param name="Core">The share of its radius that a cut shows pale, as the axon.</param>
internal readonly record struct Tube(FiberPoint A, FiberPoint B, SKColor Color, float Core = 0);

/// <summary>Shaded tubes on white, drawn without a graphics card, band by band on all cores.</summary>
internal sealed class TubeScene
{
    // A fiber far thinner than a pixel still shows as a line.
    private const double ThinnestRadius = 0.6;
    private const float Ambient = 0.36f, Diffuse = 0.7f, Gloss = 0.3f, Rim = 0.88f, DeepestShade = 0.5f;

    private static readonly Vec3 Light = new Vec3(-0.35, -0.5, -0.8).Normalized(), Halfway = (Light - Vec3.UnitZ).Normalized();

    private readonly Viewpoint _view;
    private readonly Box? _box;
    private readonly Tube[] _tubes;
    private readonly SKColor[] _colors;
    private readonly float[] _depths;

    /// <param name="tubes">In µm.</param>
    /// <param name="view">The picture.</param>
    /// <param name="box">Cuts away all outside it. One without thickness gives a cross-section.</param>
    public TubeScene(IEnumerable<Tube> tubes, Viewpoint view, Box? box)
    {
        FiberPoint Project(FiberPoint point) =>
            new(view.Project(point.Position), Math.Max(point.Radius / view.PixelSize, ThinnestRadius));

        (_view, _box) = (view, box);
        _tubes = [.. tubes.Where(tube => box?.Overlaps(tube.A.Bounds.Union(tube.B.Bounds)) ?? true)
            .Select(tube => tube with { A = Project(tube.A), B = Project(tube.B) })];
        _colors = MemoryBudget.Allocate<SKColor>((double)view.Width * view.Height, "the picture", "lower `size`");
        _depths = MemoryBudget.Allocate<float>(_colors.Length, "the picture", "lower `size`");
    }

    public Raster Draw(RunContext context) => WideLanes.IsAccelerated ? Draw<WideLanes>(context) : Draw<PortableLanes>(context);

    public Raster Draw<T>(RunContext context) where T : unmanaged, ILanes<T>
    {
        List<int>[] bands = SortIntoBands();
        context.For(bands.Length, () => new TubeBand(_view, _box), (index, band) =>
        {
            band.Clear(index * TubeBand.Rows);
            foreach (int tube in bands[index])
                band.Draw<T>(_tubes[tube].A, _tubes[tube].B, tube);
            for (int row = index * TubeBand.Rows; row < Math.Min((index + 1) * TubeBand.Rows, _view.Height); row++)
                Shade(band, row);
        });
        int reach =
            (int)Math.Clamp(1.5 * _tubes.Select(tube => tube.A.Radius).DefaultIfEmpty().Average(), 2, 2 + _view.Width / 50);
        context.For(_view.Height, row => DarkenHollows(row, reach));
        return new Raster(_view.Width, _view.Height, _colors);
    }

    private static SKColor Lit(SKColor color, float brightness, float whiteness)
    {
        byte Level(byte level) => (byte)Math.Min(255, level * brightness + 255 * whiteness);
        return new SKColor(Level(color.Red), Level(color.Green), Level(color.Blue));
    }

    private static SKColor ShadeCut(in Tube tube, float radius) =>
        radius < tube.Core ? Lit(tube.Color, 0.3f, 0.7f) : Lit(tube.Color, radius < Rim ? 1 : 0.62f, 0);

    /// <summary>Blinn and Phong's model.</summary>
    private static SKColor ShadeSurface(in Tube tube, Vec3 point)
    {
        Vec3 along = tube.B.Position - tube.A.Position, offset = point - tube.A.Position;
        double t = along.LengthSquared > 0 ? Math.Clamp(offset.Dot(along) / along.LengthSquared, 0, 1) : 0;
        Vec3 normal = (offset - t * along).Normalized();
        float shine = (float)Math.Max(0, normal.Dot(Halfway));
        for (int i = 0; i < 5; i++)
            shine *= shine;
        return Lit(tube.Color, Ambient + Diffuse * (float)Math.Max(0, normal.Dot(Light)), Gloss * shine);
    }

    private List<int>[] SortIntoBands()
    {
        List<int>[] bands = [.. Enumerable.Range(0, (_view.Height - 1) / TubeBand.Rows + 1).Select(_ => new List<int>())];
        for (int tube = 0; tube < _tubes.Length; tube++)
        {
            Box bounds = _tubes[tube].A.Bounds.Union(_tubes[tube].B.Bounds);
            int last = (int)Math.Min(bounds.High.Y / TubeBand.Rows, bands.Length - 1);
            for (int band = (int)Math.Max(bounds.Low.Y / TubeBand.Rows, 0); band <= last; band++)
                bands[band].Add(tube);
        }
        return bands;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Shade(TubeBand band, int row)
    {
        for (int column = 0, at = row * _view.Width; column < _view.Width; column++, at++)
        {
            (int tube, float depth, float? cutRadius) = band.At(column, row);
            _depths[at] = cutRadius is null ? depth : -depth;
            _colors[at] = tube == TubeBand.Nothing ? SKColors.White
                : cutRadius is { } radius ? ShadeCut(_tubes[tube], radius)
                : ShadeSurface(_tubes[tube], new Vec3(column + 0.5, row + 0.5, depth));
        }
    }

    /// <summary>
    /// Little light reaches what lies behind its neighbours (Luft, Colditz and Deussen 2006). Cuts stay bright, and are
    /// known by their negative depth.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DarkenHollows(int row, int reach)
    {
        ReadOnlySpan<float> offsets = [1, 0, 0.4f, 0.4f, 0, 1, -0.4f, 0.4f, -1, 0, -0.4f, -0.4f, 0, -1, 0.4f, -0.4f];
        for (int column = 0, at = row * _view.Width; column < _view.Width; column++, at++)
        {
            if (_depths[at] is < 0 or float.PositiveInfinity)
                continue;
            float hidden = 0;
            for (int i = 0; i < offsets.Length; i += 2)
            {
                int x = Math.Clamp(column + (int)(reach * offsets[i]), 0, _view.Width - 1);
                int y = Math.Clamp(row + (int)(reach * offsets[i + 1]), 0, _view.Height - 1);
                hidden += Math.Clamp((_depths[at] - MathF.Abs(_depths[y * _view.Width + x])) / (3 * reach), 0, 1);
            }
            _colors[at] = Lit(_colors[at], 1 - DeepestShade * hidden / (offsets.Length / 2), 0);
        }
    }
}
