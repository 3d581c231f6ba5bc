using FiberSim.Core.Maxwell;

namespace FiberSim.Cli.Mpi;

/// <summary>The solver's messages over MPI, which has been started on this thread.</summary>
internal sealed unsafe class MpiRanks(MpiLibrary mpi) : IRanks
{
    /// <summary>MPI counts in 32 bits.</summary>
    private const int LongestMessage = 1 << 30;

    private readonly int _thread = Environment.CurrentManagedThreadId;
    private readonly List<nint> _requests = [];

    public int Rank { get; } = mpi.Rank;
    public int Count { get; } = mpi.Size;

    public int CountOnNode => Math.Min(Count, MpiLauncher.RanksOnNode);

    public void StartSending(Payload payload, int rank) => Start(isSending: true, payload, rank);

    public void StartReceiving(Payload payload, int rank) => Start(isSending: false, payload, rank);

    public void Poll()
    {
        if (Environment.CurrentManagedThreadId == _thread)
            _requests.RemoveAll(mpi.Test);
    }

    /// <summary>MPI's own waiting spins, and would starve a rank that shares the core and is being waited for.</summary>
    public void Finish()
    {
        for (Poll(); _requests.Count > 0; Poll())
            Thread.Yield();
    }

    public void Broadcast(Span<byte> bytes, int from)
    {
        fixed (byte* address = bytes)
        {
            _requests.Add(mpi.StartBroadcast(address, bytes.Length, from));
            Finish();
        }
    }

    public int Greatest(int value)
    {
        int greatest;
        _requests.Add(mpi.StartGreatest(&value, &greatest));
        Finish();
        return greatest;
    }

    private void Start(bool isSending, Payload payload, int rank)
    {
        for (long done = 0; done < payload.Bytes; done += LongestMessage)
        {
            _requests.Add(mpi.StartMessage(
                isSending, payload.Address + (nint)done, (int)Math.Min(LongestMessage, payload.Bytes - done), rank));
        }
    }
}
