using System.Runtime.InteropServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Maxwell;

/// <summary>
/// Saves and restores a run. All planes pass through rank 0 into one stream, so any number of ranks can go on from it.
/// All ranks make the same calls.
/// </summary>
internal sealed unsafe class StateKeeper(Scene scene, IRanks ranks, ICheckpoints? checkpoints)
{
    private readonly SlabLayout _layout = scene.Slab.Layout;

    public void Save(RunState state)
    {
        if (ranks.Greatest(checkpoints is null ? 0 : 1) == 0)
            return;
        foreach (FieldMonitor monitor in scene.Monitors)
            ranks.Broadcast(MemoryMarshal.AsBytes(monitor.Sums.AsSpan()), _layout.OwnerOf(monitor.Plane));
        if (ranks.Rank == 0)
            checkpoints!.Save(stream => Write(stream, state));
        else
            ForOwnPlanes(plane => ranks.StartSending(plane, 0));
    }

    /// <summary>Null if there is no state, or only one of more steps than this run may take.</summary>
    public RunState? TryResume(int mostSteps)
    {
        RunState? state = null;
        if (ranks.Rank > 0)
            return ranks.Greatest(0) == 0 ? null : Read(null, mostSteps);
        // The others learn from the first value whether there is a state.
        if (checkpoints?.TryResume(stream => state = ranks.Greatest(1) == 1 ? Read(stream, mostSteps) : null) != true)
            ranks.Greatest(0);
        return state;
    }

    private void Write(Stream stream, RunState state)
    {
        stream.Write(MemoryMarshal.AsBytes(new Span<RunState>(ref state)));
        foreach (float[] values in MonitorArrays())
            stream.Write(MemoryMarshal.AsBytes(values.AsSpan()));
        ForAllPlanes((plane, owner) =>
        {
            if (owner > 0)
                ranks.StartReceiving(plane, owner);
            ranks.Finish();
            using var memory = new UnmanagedMemoryStream((byte*)plane.Address, plane.Bytes);
            memory.CopyTo(stream, 1 << 20);
        });
    }

    /// <summary>Only rank 0 has the stream.</summary>
    private RunState? Read(Stream? stream, int mostSteps)
    {
        void Share(Span<byte> bytes)
        {
            stream?.ReadExactly(bytes);
            ranks.Broadcast(bytes, 0);
        }

        RunState state = default;
        Share(MemoryMarshal.AsBytes(new Span<RunState>(ref state)));
        if (state.Steps > mostSteps)
            return null;
        foreach (float[] values in MonitorArrays())
            Share(MemoryMarshal.AsBytes(values.AsSpan()));
        if (stream is null)
        {
            ForOwnPlanes(plane => ranks.StartReceiving(plane, 0));
            return state;
        }
        ForAllPlanes((plane, owner) =>
        {
            for (long done = 0; done < plane.Bytes; done += Array.MaxLength)
            {
                stream.ReadExactly(
                    new Span<byte>((byte*)plane.Address + done, (int)Math.Min(Array.MaxLength, plane.Bytes - done)));
            }
            if (owner > 0)
                ranks.StartSending(plane, owner);
            ranks.Finish();
        });
        return state;
    }

    private IEnumerable<float[]> MonitorArrays() =>
        scene.Monitors.SelectMany(monitor => new[] { monitor.Sums, monitor.Amplitudes });

    private void ForOwnPlanes(Action<Payload> start)
    {
        for (int plane = _layout.Own.First; plane < _layout.Own.End; plane++)
        {
            start(scene.Slab.PayloadOf(new IndexRange(plane, plane + 1)));
            ranks.Finish();
        }
    }

    /// <summary>On rank 0: its own planes in place, and a buffer for each of the others', with their owner.</summary>
    private void ForAllPlanes(Action<Payload, int> pass)
    {
        var buffer = AlignedBuffer<float>.Unmanaged(_layout.FloatsOf(0));
        try
        {
            for (int plane = 0; plane < _layout.Grid.Planes; plane++)
            {
                int owner = _layout.OwnerOf(plane);
                long floats = _layout.FloatsOf(plane);
                var passing = new Payload((nint)buffer.At(0, (nint)floats), sizeof(float) * floats);
                pass(owner == 0 ? scene.Slab.PayloadOf(new IndexRange(plane, plane + 1)) : passing, owner);
            }
        }
        finally
        {
            buffer.Free();
        }
    }
}
