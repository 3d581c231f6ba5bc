namespace FiberSim.Core.Importing;

/// <summary>Where a value that a result depends on came from.</summary>
public enum ValueOrigin
{
    /// <summary>Nothing gave it, so it is assumed.</summary>
    Default,

    /// <summary>An input's metadata, or the names of its files.</summary>
    File,

    /// <summary>A setting.</summary>
    Option,

    /// <summary>The images themselves.</summary>
    Measured,
}
