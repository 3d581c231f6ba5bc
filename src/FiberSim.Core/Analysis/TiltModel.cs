using System.Numerics;
using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Analysis;

/// <summary>
/// The signal of a fiber in each view, and its χ² (Schmitz et al. 2018). A fiber is the vector √trel · axis. With
/// (x, y) its projection in a view and q = x² + y², δ′ = (π/2) q / cos τ and (A, B) = (sin δ′ / q) · (x² − y², −2xy).
/// This needs no function of φ or α, and is smooth at the pole, where φ has no meaning.
/// </summary>
internal sealed class TiltModel(IReadOnlyList<View> views)
{
    /// <summary>Keeps sin δ′ / q finite for a fiber along the ray.</summary>
    private const float LeastProjection = 1e-12f;

    private readonly Projection[] _projections = [.. views.Select(Projection.Of)];

    public int Views => _projections.Length;

    /// <summary>The part of χ² that no fiber changes.</summary>
    public static T Floor<T>(ReadOnlySpan<ViewForm<T>> forms) where T : unmanaged, ILanes<T>
    {
        T sum = 0f;
        foreach (ref readonly ViewForm<T> form in forms)
            sum += form.Floor;
        return sum;
    }

    /// <summary>χ² less its <see cref="Floor"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Misfit<T>(ReadOnlySpan<ViewForm<T>> forms, in LaneVector<T> fiber) where T : unmanaged, ILanes<T>
    {
        T sum = 0f;
        for (int view = 0; view < forms.Length; view++)
        {
            ref readonly Projection projection = ref _projections[view];
            T x = Along(projection.X, fiber), y = Along(projection.Y, fiber);
            T q = T.MultiplyAdd(x, x, T.MultiplyAdd(y, y, LeastProjection));
            LaneMath.SinCos(q * projection.Retardance, out T sine, out _);
            T g = sine / q;
            sum += forms[view].Misfit(g * (x - y) * (x + y), g * x * y * -2f);
        }
        return sum;
    }

    /// <summary>The misfit with half its gradient and half its Hessian.</summary>
    /// <remarks>
    /// A view sees x = u · f and y = v · f of the fiber f, with u and v the first two rows of its rotation. That is linear, so a
    /// gradient (X, Y) in its plane becomes X u + Y v, and a Hessian becomes XX uuᵀ + XY (uvᵀ + vuᵀ) + YY vvᵀ.
    /// </remarks>
    /// <param name="forms">One for each view.</param>
    /// <param name="fiber">Where to expand.</param>
    /// <param name="isExact">False leaves out the model's own curvature, as Gauss and Newton's method does.</param>
    /// <param name="expansion">The result.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Expand<T>(ReadOnlySpan<ViewForm<T>> forms, in LaneVector<T> fiber, bool isExact, out Expansion<T> expansion)
        where T : unmanaged, ILanes<T>
    {
        Span<PlaneExpansion<T>> planes = stackalloc PlaneExpansion<T>[forms.Length];
        for (int view = 0; view < forms.Length; view++)
            ExpandInPlane(forms[view], _projections[view], fiber, isExact, out planes[view]);

        T misfit = 0f, slopeX = 0f, slopeY = 0f, slopeZ = 0f, xx = 0f, xy = 0f, xz = 0f, yy = 0f, yz = 0f, zz = 0f;
        for (int view = 0; view < forms.Length; view++)
        {
            ref readonly PlaneExpansion<T> plane = ref planes[view];
            ref readonly Projection projection = ref _projections[view];
            T ux = projection.X.X, uy = projection.X.Y, uz = projection.X.Z;
            T vx = projection.Y.X, vy = projection.Y.Y, vz = projection.Y.Z;
            misfit += plane.Misfit;
            (slopeX, slopeY) = (Add(slopeX, plane.X, ux, plane.Y, vx), Add(slopeY, plane.X, uy, plane.Y, vy));
            slopeZ = Add(slopeZ, plane.X, uz, plane.Y, vz);
            T alongU = Mix(plane.XX, ux, plane.XY, vx), alongV = Mix(plane.XY, ux, plane.YY, vx);
            (xx, xy, xz) = (Add(xx, alongU, ux, alongV, vx), Add(xy, alongU, uy, alongV, vy), Add(xz, alongU, uz, alongV, vz));
            (alongU, alongV) = (Mix(plane.XX, uy, plane.XY, vy), Mix(plane.XY, uy, plane.YY, vy));
            (yy, yz) = (Add(yy, alongU, uy, alongV, vy), Add(yz, alongU, uz, alongV, vz));
            zz = Add(zz, Mix(plane.XX, uz, plane.XY, vz), uz, Mix(plane.XY, uz, plane.YY, vz), vz);
        }
        expansion = new Expansion<T>
        {
            Misfit = misfit,
            Gradient = new LaneVector<T>(slopeX, slopeY, slopeZ),
            HessianX = new LaneVector<T>(xx, xy, xz),
            HessianY = new LaneVector<T>(xy, yy, yz),
            HessianZ = new LaneVector<T>(xz, yz, zz),
        };
    }

    /// <summary>One view's share, by the chain rule through (A, B) = g(q) · (c, s) with c = x² − y² and s = −2xy.</summary>
    /// <remarks>
    /// With the residual r = (A, B) − best, the weights W and the Jacobian J = ∂(A, B)/∂(x, y), the misfit is rᵀWr. With w = Wr,
    /// half its gradient is Jᵀw, and half its Hessian is JᵀWJ + w_A ∇²A + w_B ∇²B. Gauss and Newton keep the first term alone.
    /// <code>
    /// g = sin(kq) / q     g′ = (k cos(kq) − g) / q     g″ = −(k² sin(kq) + 2g′) / q     ∇q = (2x, 2y)
    /// A_x = 2x (g′c + g)     A_y = 2y (g′c − g)     B_x = 2x g′s − 2y g     B_y = 2y g′s − 2x g
    /// </code>
    /// The second term is the Hessian of g · p, where p = w_A c + w_B s and w is held fixed. The product rule gives
    /// <code>
    /// p_x = 2x w_A − 2y w_B     p_y = −2y w_A − 2x w_B     p_xx = −p_yy = 2w_A     p_xy = −2w_B
    /// (gp)_xx = 2p g′ + 2g w_A + 2x (2x p g″ + 2g′p_x)
    /// (gp)_yy = 2p g′ − 2g w_A + 2y (2y p g″ + 2g′p_y)
    /// (gp)_xy = 2y g′p_x − 2g w_B + 2x (2y p g″ + g′p_y)
    /// </code>
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ExpandInPlane<T>(
        in ViewForm<T> form, in Projection projection, in LaneVector<T> fiber, bool isExact, out PlaneExpansion<T> plane)
        where T : unmanaged, ILanes<T>
    {
        T x = Along(projection.X, fiber), y = Along(projection.Y, fiber), twoX = x + x, twoY = y + y, k = projection.Retardance;
        T q = T.MultiplyAdd(x, x, T.MultiplyAdd(y, y, LeastProjection)), perQ = 1f / q, c = (x - y) * (x + y), s = -twoX * y;
        LaneMath.SinCos(q * k, out T sine, out T cosine);
        T g = sine * perQ, gSlope = (k * cosine - g) * perQ, rA = g * c - form.A, rB = g * s - form.B;
        T wA = Mix(form.WeightAA, rA, form.WeightAB, rB), wB = Mix(form.WeightAB, rA, form.WeightBB, rB);
        T aByX = twoX * T.MultiplyAdd(gSlope, c, g), aByY = twoY * (gSlope * c - g);
        T bByX = twoX * gSlope * s - twoY * g, bByY = twoY * gSlope * s - twoX * g;
        (plane.Misfit, plane.X, plane.Y) =
            (Mix(wA, rA, wB, rB), Mix(wA, aByX, wB, bByX), Mix(wA, aByY, wB, bByY));

        T weightedA = Mix(form.WeightAA, aByX, form.WeightAB, bByX), weightedB = Mix(form.WeightAB, aByX, form.WeightBB, bByX);
        (plane.XX, plane.XY) = (Mix(weightedA, aByX, weightedB, bByX), Mix(weightedA, aByY, weightedB, bByY));
        plane.YY = Mix(Mix(form.WeightAA, aByY, form.WeightAB, bByY), aByY, Mix(form.WeightAB, aByY, form.WeightBB, bByY), bByY);
        if (!isExact)
            return;

        // curvature = p g″, diagonal = 2p g′, and (pByX, pByY) = g′ ∇p.
        T p = Mix(wA, c, wB, s), curvature = p * (k * k * sine + gSlope + gSlope) * -perQ;
        T twoG = g + g, diagonal = (p + p) * gSlope;
        T pByX = gSlope * (wA * twoX - wB * twoY), pByY = -gSlope * Mix(wA, twoY, wB, twoX);
        plane.XX += Add(diagonal, twoG, wA, twoX, Mix(curvature, twoX, pByX, 2f));
        plane.YY += Add(diagonal, -twoG, wA, twoY, Mix(curvature, twoY, pByY, 2f));
        plane.XY += Add(twoY * pByX, -twoG, wB, twoX, T.MultiplyAdd(curvature, twoY, pByY));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Along<T>(in Vector3 row, in LaneVector<T> fiber) where T : unmanaged, ILanes<T> =>
        T.MultiplyAdd(fiber.X, row.X, T.MultiplyAdd(fiber.Y, row.Y, fiber.Z * row.Z));

    /// <summary>a · b + c · d.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Mix<T>(T a, T b, T c, T d) where T : unmanaged, ILanes<T> => T.MultiplyAdd(a, b, c * d);

    /// <summary>sum + a · b + c · d.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Add<T>(T sum, T a, T b, T c, T d) where T : unmanaged, ILanes<T> =>
        T.MultiplyAdd(a, b, T.MultiplyAdd(c, d, sum));

    /// <summary>The first two rows of a view's rotation, and its δ′ for q = 1.</summary>
    private readonly struct Projection(Vec3 x, Vec3 y, Vec3 z)
    {
        public readonly Vector3 X = new((float)x.X, (float)y.X, (float)z.X), Y = new((float)x.Y, (float)y.Y, (float)z.Y);
        public readonly float Retardance = (float)(Math.PI / 2 / z.Z);

        public static Projection Of(View view) =>
            new(view.Rotate(new Vec3(1, 0, 0)), view.Rotate(new Vec3(0, 1, 0)), view.Rotate(Vec3.UnitZ));
    }

    private struct PlaneExpansion<T> where T : unmanaged, ILanes<T>
    {
        public T Misfit, X, Y, XX, XY, YY;
    }
}

/// <summary>The misfit near a fiber: Misfit + 2 Gradient · step + stepᵀ (HessianX, HessianY, HessianZ) step.</summary>
internal struct Expansion<T> where T : unmanaged, ILanes<T>
{
    public T Misfit;
    public LaneVector<T> Gradient, HessianX, HessianY, HessianZ;
}
