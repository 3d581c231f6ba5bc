namespace FiberSim.Core.Maxwell;

/// <summary>Native memory that stays where it is while a message is under way.</summary>
internal readonly record struct Payload(nint Address, long Bytes);

/// <summary>The processes that share one grid, a slab each. Only the thread that runs the solver sends and receives.</summary>
internal interface IRanks
{
    int Rank { get; }
    int Count { get; }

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
