namespace FiberSim.Core.Analysis;

/// <summary>One sampled pixel in one view: I = Mean · (1 + A sin 2ρ + B cos 2ρ).</summary>
/// <param name="Index">Its place in the sample.</param>
/// <param name="X">From −1 to 1 across the picture.</param>
/// <param name="Y">From −1 to 1 down the picture.</param>
/// <param name="Mean">In counts.</param>
/// <param name="A">Of the sine.</param>
/// <param name="B">Of the cosine.</param>
/// <param name="Variance">Of the values about the sinusoid, less what all pixels share; NaN unless all were measured.</param>
internal readonly record struct Spot(int Index, double X, double Y, double Mean, double A, double B, double Variance)
{
    public double Retardation => Math.Sqrt(A * A + B * B);
}
