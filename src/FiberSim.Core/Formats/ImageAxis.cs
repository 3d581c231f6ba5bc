namespace FiberSim.Core.Formats;

/// <summary>What an axis of a stored array counts.</summary>
public enum ImageAxis
{
    /// <summary>The positions of the tilting stage.</summary>
    View,

    /// <summary>The filters' angles.</summary>
    Rotation,

    /// <summary>The rows from the top down.</summary>
    Row,

    /// <summary>The rows from the bottom up, so that y rises.</summary>
    RowUp,

    /// <summary>The columns from the left.</summary>
    Column,

    /// <summary>Colours or detectors, of which one is chosen.</summary>
    Channel,
}
