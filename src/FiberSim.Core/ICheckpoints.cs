namespace FiberSim.Core;

/// <summary>Where a long stage keeps its state, so that a later run can go on from there.</summary>
internal interface ICheckpoints
{
    /// <summary>Whether enough time has passed to save again. A stage also saves when it is cancelled.</summary>
    bool IsDue { get; }

    /// <summary>Calls <paramref name="read"/> if there is an intact state of the same job to go on from.</summary>
    bool TryResume(Action<Stream> read);

    /// <summary>Replaces the saved state, wholly or not at all.</summary>
    void Save(Action<Stream> write);
}
