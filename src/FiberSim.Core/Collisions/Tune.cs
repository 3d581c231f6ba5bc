namespace FiberSim.Core.Collisions;

/// <summary>The constants of the solver's dynamics.</summary>
internal static class Tune
{
    public const float Momentum = 0.9f, Stiff = 1, Floor = 1, Margin = 0.02f, Skin = 0.12f, Stride = 0.125f;
    public const float Bend = 0.3f, Tension = 0.2f, Strays = 0.05f, BendAim = 1.1f, LengthAim = 0.85f, Round = 40;
}
