namespace FiberSim.Core.Formats;

/// <summary>The channel of a colour image that holds the measurement.</summary>
internal enum ColorChannel
{
    Red,
    Green,
    Blue,
}
