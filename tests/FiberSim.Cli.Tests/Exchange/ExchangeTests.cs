using FiberSim.Core;
using FiberSim.Core.Importing;
using FiberSim.Core.Stages;

namespace FiberSim.Cli.Tests.Exchange;

/// <summary>
/// Files from the real writers, read in this process. All show one section, whose direction differs in each pixel.
/// </summary>
public abstract class ExchangeTests : IDisposable
{
    private protected const int Rows = 40, Columns = 50;

    private const string Section = """
        import os, shutil, subprocess, numpy as np
        y, x = np.mgrid[:40, :50]
        PHI = 20 + x + 0.5 * y
        def stack(angles):
            return np.round(9000 * (1 + 0.6 * np.sin(2 * np.radians(np.array(angles)[:, None, None] - PHI)))).astype("u2")
        S = stack(range(0, 180, 10))
        def run(words): subprocess.run(words.split(), check=True)

        """;

    private protected Workspace Here { get; } = new();

    public void Dispose()
    {
        Here.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected static string[] CodesOf(StageResult result) => [.. result.Warnings.Select(warning => warning.Code)];

    private protected static string TextOf(StageResult result, string key) =>
        result.Results.Single(value => value.Key == key).Text;

    private protected void Python(string script) => Here.RunProgram(NeedsAttribute.Python, "-c", Section + script).Expect(0);

    private protected Dictionary<string, string> Maps(string map, string name) => new() { [map] = Here[name] };

    /// <summary>The names of the inputs are separated by spaces.</summary>
    private protected StageResult Run(Stage stage, string inputs, string output) =>
        stage.Run(
            new StageJob([.. inputs.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(name => Here[name])], Here[output]));

    private protected StageResult Convert(string inputs, string output, SectionImport? import = null, string? map = null) =>
        Run(new ConvertStage { SectionImport = import ?? new(), Map = map }, inputs, output);

    private protected StageResult Analyze(string inputs, SectionImport? import = null) =>
        Run(new AnalyzeStage { Import = import ?? new() }, inputs, "maps.h5");

    private protected StageResult AssertGivesTheSection(string inputs, SectionImport? import = null)
    {
        StageResult result = Analyze(inputs, import);
        AssertHoldsTheSection("maps.h5", inputs);
        return result;
    }

    private protected void AssertHoldsTheSection(string maps, string source = "")
    {
        double[] directions = Here.Dataset(maps, "direction");
        Assert.Equal(Rows * Columns, directions.Length);
        double worst = directions.Select((value, at) => Math.Abs(value - (20 + at % Columns + 0.5 * (at / Columns)))).Max();
        Assert.True(worst < 0.05, $"{source} {maps}: a direction is {worst}° off");
    }

    private protected void AssertRefused(string inputs, string fragment, SectionImport? import = null) =>
        Assert.Contains(fragment, Assert.Throws<InputException>(() => Analyze(inputs, import)).Message);
}
