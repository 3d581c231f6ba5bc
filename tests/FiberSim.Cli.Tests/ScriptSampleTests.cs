using System.Xml.Linq;

namespace FiberSim.Cli.Tests;

public sealed class ScriptSampleTests : IDisposable
{
    private readonly Workspace _here = new();

    public void Dispose() => _here.Dispose();

    [Needs("bash")]
    public void The_shell_pipeline_gives_what_its_study_gives()
    {
        _here.Run("init pipeline");
        _here.RunProgram("bash", "-c", "pipeline/pipeline.sh 'by hand'").Expect(0);
        _here.Run("run pipeline/pipeline.toml -o whole");
        _here.Run("compare \"by hand\" whole");
    }

    [Needs("bash")]
    public void The_regression_job_passes_on_the_committed_references()
    {
        _here.RunProgram("bash", Repository.PathOf("samples/regression/regression.sh"), "out").Expect(0);
        Assert.Contains(
            XDocument.Load(_here["out/junit.xml"]).Descendants("testcase"), test => (string?)test.Attribute("name") == "images");
    }

    [Needs("bash")]
    public void The_regression_job_fails_when_the_physics_changes_by_a_percent()
    {
        _here.Run("init regression");
        _here.RunProgram("bash", "regression/regression.sh", "--update").Expect(0);
        File.WriteAllText(_here["regression/regression.toml"],
            File.ReadAllText(_here["regression/regression.toml"]).Replace("0.008", "0.00808"));
        _here.RunProgram("bash", "regression/regression.sh").Expect(1);
        _here.Refuses("init regression", "regression.toml: it exists and differs");
    }
}
