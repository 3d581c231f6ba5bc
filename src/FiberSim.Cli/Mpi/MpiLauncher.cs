namespace FiberSim.Cli.Mpi;

/// <summary>What <c>mpirun</c> or <c>srun</c> tells a rank through its environment.</summary>
internal static class MpiLauncher
{
    private static readonly string[] OpenMpiNames = ["libmpi.so.40", "libmpi.40.dylib"];

    // MPICH, and those that share its binary interface: Intel MPI, MVAPICH, ParaStation and Cray's.
    private static readonly string[] MpichNames = ["libmpi.so.12", "libmpich.so.12", "libmpi_cray.so.12", "libmpi.12.dylib"];

    /// <summary>The ranks that were started, if the launcher says.</summary>
    public static int? Ranks => Number("OMPI_COMM_WORLD_SIZE") ?? Number("PMI_SIZE") ?? Number("SLURM_STEP_NUM_TASKS");

    /// <summary>The ranks that share this node's memory.</summary>
    public static int RanksOnNode => Number("OMPI_COMM_WORLD_LOCAL_SIZE") ?? Number("MPI_LOCALNRANKS")
        ?? Math.Max(1, Number("SLURM_STEP_NUM_TASKS") / Number("SLURM_STEP_NUM_NODES") ?? 1);

    /// <summary>Whether SLURM has counted the CPUs of each task by itself.</summary>
    public static bool GrantsOwnCpus => Number("SLURM_CPUS_PER_TASK") is not null;

    /// <summary>The libraries to try, with those first that speak to this launcher.</summary>
    public static string[] LibraryNames => Number("OMPI_COMM_WORLD_SIZE") is not null ? [.. OpenMpiNames, "libmpi.so"]
        : Environment.GetEnvironmentVariable("PMIX_RANK") is not null ? [.. OpenMpiNames, .. MpichNames, "libmpi.so"]
        : [.. MpichNames, .. OpenMpiNames, "libmpi.so"];

    private static int? Number(string variable) =>
        int.TryParse(Environment.GetEnvironmentVariable(variable), out int value) && value > 0 ? value : null;
}
