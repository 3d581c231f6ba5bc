namespace FiberSim.Core.Maxwell;

/// <summary>Native memory that stays where it is while a message is under way.</summary>
/// <param name="address">Its start.</param>
/// <param name="bytes">Its length.</param>
public readonly struct Payload(nint address, long bytes)
{
    /// <summary>Its start.</summary>
    public nint Address => address;

    /// <summary>Its length.</summary>
    public long Bytes => bytes;
}

/// <summary>The processes that share one grid, a slab each. Only the thread that runs the solver sends and receives.</summary>
public interface IRanks
{
    /// <summary>This process's number, from 0.</summary>
    int Rank { get; }

    /// <summary>The number of all.</summary>
    int Count { get; }

    /// <summary>How many of them share this one's memory.</summary>
    int CountOnNode => 1;

    /// <summary>Starts a message, which is whole after <see cref="Finish"/>.</summary>
    void StartSending(Payload payload, int rank);

    /// <inheritdoc cref="StartSending"/>
    void StartReceiving(Payload payload, int rank);

    /// <summary>Moves the started messages on without waiting. Any thread may call it.</summary>
    void Poll();

    /// <summary>Waits for all started messages.</summary>
    void Finish();

    /// <summary>All ranks call it, and get the bytes of one.</summary>
    void Broadcast(Span<byte> bytes, int from);

    /// <summary>All ranks call it, and get the greatest of their values.</summary>
    int Greatest(int value);
}

/// <summary>A process that has the whole grid.</summary>
internal sealed class SingleRank : IRanks
{
    public static SingleRank Instance { get; } = new();

    public int Rank => 0;
    public int Count => 1;

    public void StartSending(Payload payload, int rank) => throw new InvalidOperationException("There is no other rank.");

    public void StartReceiving(Payload payload, int rank) => throw new InvalidOperationException("There is no other rank.");

    public void Poll()
    {
    }

    public void Finish()
    {
    }

    public void Broadcast(Span<byte> bytes, int from)
    {
    }

    public int Greatest(int value) => value;
}
