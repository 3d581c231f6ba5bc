using FiberSim.Core.Stages;
using SkiaSharp;

namespace FiberSim.Cli.Tests.Manual;

/// <summary>Each way to get FiberSim, in a folder outside the checkout and with a home folder of its own.</summary>
public sealed class InstallationTests : IDisposable
{
    private static readonly string Packages = Environment.GetEnvironmentVariable("NUGET_PACKAGES")
        ?? Path.Join(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".nuget", "packages");

    private readonly Workspace _here = new();

    public InstallationTests()
    {
        // The test runner's own MSBuild must not leak into these builds, and no server may outlive them.
        foreach (string name in Environment.GetEnvironmentVariables().Keys.Cast<string>()
            .Where(name => name.StartsWith("MSBUILD", StringComparison.OrdinalIgnoreCase)))
        {
            _here.Environment[name] = null;
        }

        _here.Environment["MSBUILDDISABLENODEREUSE"] = "1";
        _here.Environment["RunAnalyzers"] = "false";
        _here.Environment["DOTNET_CLI_HOME"] = Directory.CreateDirectory(_here["home"]).FullName;
        _here.Environment["DOTNET_ADD_GLOBAL_TOOLS_TO_PATH"] = "false";
        _here.Environment["NUGET_PACKAGES"] = Packages;
        _here.Environment["PATH"] = $"{_here["home/.dotnet/tools"]}:{Environment.GetEnvironmentVariable("PATH")}";
    }

    public void Dispose() => _here.Dispose();

    [Needs("bash", "git", "$CI")]
    public void The_readmes_commands_work_in_a_fresh_clone_and_so_does_a_build_for_nodes_without_dotnet()
    {
        _here.RunProgram("git", "clone", "--quiet", new Uri(Repository.Root).AbsoluteUri, "clone").Expect(0);
        string[] lines = [.. Page.Blocks("README.md", "sh").SelectMany(block => block.Split('\n'))];
        Assert.Contains("dotnet test -c Release", lines);

        _here.RunShell(["cd clone", .. lines.Where(line => !line.StartsWith("dotnet test", StringComparison.Ordinal))]);
        AssertChiasm("clone/out/chiasm/fom.png");
        _here.Run("compare clone/out/chiasm clone/chiasm");

        _here.RunShell("cd clone", Page.Blocks("docs/installation.md", "sh").Single(block => block.Contains("--self-contained")));
        _here.RunShell("mkdir empty; cd empty; " +
            "env -i DOTNET_ROOT=/nowhere ../clone/artifacts/node/fibersim render ../clone/chiasm/maps.h5 " +
            "--config ../clone/optic-chiasm.toml -o fom.png");
        AssertChiasm("empty/fom.png");
    }

    [Needs("bash")]
    public void The_built_tool_installs_and_runs_the_main_job_in_an_empty_folder()
    {
        Pack("src/FiberSim.Cli");
        _here.RunShell("dotnet tool install --global --source packages FiberSim", "mkdir empty; cd empty",
            "fibersim init optic-chiasm", "fibersim run optic-chiasm.toml -o chiasm");
        AssertChiasm("empty/chiasm/fom.png");
    }

    [Needs("bash")]
    public void The_sample_program_builds_against_the_librarys_package()
    {
        Pack("src/FiberSim.Core");
        using (var package = System.IO.Compression.ZipFile.OpenRead(Assert.Single(Directory.GetFiles(_here["packages"]))))
            Assert.NotNull(package.GetEntry("lib/net10.0/FiberSim.Core.xml"));
        foreach (string file in Directory.GetFiles(Repository.PathOf("samples/library")))
            _here.Write($"program/{Path.GetFileName(file)}", File.ReadAllText(file));
        // The new package stays out of the user's cache, which still serves its dependencies.
        _here.Environment["NUGET_PACKAGES"] = _here["cache"];
        Outcome outcome = _here.RunShell(
            $"dotnet restore program --source packages --source '{Packages}' >&2", "dotnet run --project program --no-restore");
        Assert.Equal("maps", ProbedFile.Of(_here["maps.h5"]).Kind);
        Assert.Equal(40, outcome.Figure("direction"), tolerance: 2);
        Assert.Equal(30, outcome.Figure("inclination"), tolerance: 3);
    }

    private void Pack(string project) =>
        _here.RunProgram("dotnet", "pack", Repository.PathOf(project), "-c", Repository.Configuration,
            "--no-build", "-o", _here["packages"]).Expect(0);

    /// <summary>The arms on one diagonal share a hue, the other diagonal has another, and it is dark between them.</summary>
    private void AssertChiasm(string file)
    {
        using var fom = SKBitmap.Decode(_here[file]);
        SKColor At(double x, double y) => fom.GetPixel(16 + (int)((fom.Width - 166) * x), 44 + (int)((fom.Height - 88) * y));
        Assert.All([At(0.25, 0.2), At(0.75, 0.8)], arm => Assert.InRange(arm.Hue, 215, 270));
        Assert.All([At(0.75, 0.2), At(0.25, 0.8)], arm => Assert.InRange(arm.Hue, 90, 145));
        Assert.All([At(0.5, 0.05), At(0.05, 0.5)], gap => Assert.True(gap.Red + gap.Green + gap.Blue < 150));
    }
}
