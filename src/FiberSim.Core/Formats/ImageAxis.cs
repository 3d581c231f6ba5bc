namespace FiberSim.Core.Formats;

/// <summary>What an axis of a stored array counts.</summary>
internal enum ImageAxis
{
    View,
    Rotation,

    /// <summary>Rows from the top down.</summary>
    Row,

    /// <summary>Rows from the bottom up, as where the axis is a rising y.</summary>
    RowUp,
    Column,
}
