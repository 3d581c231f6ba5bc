namespace FiberSim.Core.Formats;

/// <summary>The channel of a colour image that holds the measurement.</summary>
public enum ColorChannel
{
    /// <summary>The first.</summary>
    Red,

    /// <summary>The second.</summary>
    Green,

    /// <summary>The third.</summary>
    Blue,
}
