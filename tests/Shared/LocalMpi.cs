namespace FiberSim.Tests;

/// <summary>The options that keep an MPI job on this machine, in shared memory and on loopback.</summary>
internal static class LocalMpi
{
    public static string[] OptionsOf(string launcher) => launcher.Contains("mpich", StringComparison.Ordinal)
        ? ["-hosts", "127.0.0.1", "-localhost", "127.0.0.1", "-launcher", "fork", "-genv", "UCX_TLS", "self,sm"]
        :
        [
            .. Environment.IsPrivilegedProcess ? ["--allow-run-as-root"] : Array.Empty<string>(),
            "--oversubscribe", "--mca", "pml", "ob1", "--mca", "btl", "self,vader", "--mca", "oob_tcp_if_include", "127.0.0.0/8",
        ];
}
