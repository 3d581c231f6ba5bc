using System.Runtime.InteropServices;
using FiberSim.Core;

namespace FiberSim.Cli.Mpi;

/// <summary>
/// The few calls into the site's MPI, which is loaded at run time. MPICH's handles are integers and Open MPI's are addresses;
/// either travels in one register, so one signature serves both.
/// </summary>
internal sealed unsafe class MpiLibrary
{
    private const int Funneled = 1, Tag = 0, StatusBytes = 64;

    private readonly nint _library, _world, _byte, _int, _max;

    /// <param name="file">The library, if the user has named one.</param>
    public MpiLibrary(string? file)
    {
        string[] names = file is null ? MpiLauncher.LibraryNames : [file];
        _library = names.Select(name => NativeLibrary.TryLoad(name, out nint library) ? library : 0)
            .FirstOrDefault(library => library != 0);
        if (_library == 0 || !NativeLibrary.TryGetExport(_library, "MPI_Init_thread", out _))
        {
            throw new InputException($"--mpi: no MPI library was found as {string.Join(" or ", names)}; " +
                "load the site's MPI module, or name its library with --mpi-library");
        }
        (_world, _byte, _int, _max) = NativeLibrary.TryGetExport(_library, "ompi_mpi_comm_world", out nint world)
            ? (world, Find("ompi_mpi_byte"), Find("ompi_mpi_int"), Find("ompi_mpi_op_max"))
            : (0x44000000, 0x4c00010d, 0x4c000405, 0x58000001);
    }

    public int Rank => Ask("MPI_Comm_rank");
    public int Size => Ask("MPI_Comm_size");

    /// <summary>MPI can start only once in a process.</summary>
    public bool WasStarted
    {
        get
        {
            int flag;
            Check(((delegate* unmanaged<int*, int>)Find("MPI_Initialized"))(&flag));
            return flag != 0;
        }
    }

    public void Start()
    {
        int provided;
        Check(((delegate* unmanaged<nint, nint, int, int*, int>)Find("MPI_Init_thread"))(0, 0, Funneled, &provided));
    }

    public void End() => Check(((delegate* unmanaged<int>)Find("MPI_Finalize"))());

    /// <summary>Ends all ranks.</summary>
    public void Abort(int exitCode) => Check(((delegate* unmanaged<nint, int, int>)Find("MPI_Abort"))(_world, exitCode));

    /// <returns>The request.</returns>
    public nint StartMessage(bool isSending, nint address, int bytes, int rank)
    {
        nint request = 0;
        var start = (delegate* unmanaged<nint, int, nint, int, int, nint, nint*, int>)Find(isSending ? "MPI_Isend" : "MPI_Irecv");
        Check(start(address, bytes, _byte, rank, Tag, _world, &request));
        return request;
    }

    /// <summary>Whether a request is done, and so gone.</summary>
    public bool Test(nint request)
    {
        int isDone;
        byte* status = stackalloc byte[StatusBytes];
        Check(((delegate* unmanaged<nint*, int*, byte*, int>)Find("MPI_Test"))(&request, &isDone, status));
        return isDone != 0;
    }

    /// <returns>The request.</returns>
    public nint StartBroadcast(byte* address, int bytes, int from)
    {
        nint request = 0;
        var start = (delegate* unmanaged<byte*, int, nint, int, nint, nint*, int>)Find("MPI_Ibcast");
        Check(start(address, bytes, _byte, from, _world, &request));
        return request;
    }

    /// <returns>The request.</returns>
    public nint StartGreatest(int* value, int* greatest)
    {
        nint request = 0;
        var start = (delegate* unmanaged<int*, int*, int, nint, nint, nint, nint*, int>)Find("MPI_Iallreduce");
        Check(start(value, greatest, 1, _int, _max, _world, &request));
        return request;
    }

    private static void Check(int code)
    {
        if (code != 0)
            throw new IOException($"MPI failed with error {code}");
    }

    private nint Find(string name) => NativeLibrary.GetExport(_library, name);

    private int Ask(string name)
    {
        int value;
        Check(((delegate* unmanaged<nint, int*, int>)Find(name))(_world, &value));
        return value;
    }
}
