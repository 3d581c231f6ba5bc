namespace FiberSim.Cli.Tests.Support;

/// <summary>A test that needs other programs. Without them it is skipped with the reason; under CI it fails instead.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class NeedsAttribute : FactAttribute
{
    /// <summary>Debian's Python, which has Debian's modules, unless FIBERSIM_PYTHON names another.</summary>
    public static readonly string Python = Environment.GetEnvironmentVariable("FIBERSIM_PYTHON") ?? "/usr/bin/python3";

    /// <param name="needs">Programs on the path, Python modules as "python:h5py", or variables as "$SLURM_CONF".</param>
    public NeedsAttribute(params string[] needs)
    {
        Needs = needs;
        if (Environment.GetEnvironmentVariable("FIBERSIM_SKIP_NOTHING") is null
            && needs.FirstOrDefault(need => !IsMet(need)) is { } missing)
        {
            Skip = $"needs {missing}, which is missing here; .ci/run provides it";
        }
    }

    public string[] Needs { get; }

    public static string? FindProgram(string name) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists);

    private static bool IsMet(string need) => need.Split(':') switch
    {
        ["python", var module] => File.Exists(Python) && HasModule(module),
        [['$', .. var variable]] => Environment.GetEnvironmentVariable(variable) is not null,
        _ => FindProgram(need) is not null,
    };

    private static bool HasModule(string module)
    {
        using var probe = System.Diagnostics.Process.Start(
            Python, ["-c", $"import importlib.util as u; exit(u.find_spec('{module}') is None)"]);
        probe.WaitForExit();
        return probe.ExitCode == 0;
    }
}
