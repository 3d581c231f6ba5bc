using FiberSim.Cli.Frame;
using FiberSim.Studies.Reading;

namespace FiberSim.Cli.Tests;

public sealed class CommandFrameTests : IDisposable
{
    private readonly Workspace _here = new();

    public void Dispose() => _here.Dispose();

    [Theory]
    [InlineData("inof a.h5", "did you mean 'info'?")]
    [InlineData("info a.h5 --thraeds 2", "did you mean '--threads'?")]
    [InlineData("info a.h5 --threads 0", "--threads: '0' does not fit; give a whole number from 1")]
    [InlineData("info a.h5 --threads 1 --threads 2", "give it once")]
    [InlineData("info", "FILE is expected")]
    [InlineData("info --quiet a.h5", "a.h5: no such file")]
    public void Bad_usage_names_the_remedy(string words, string message) => _here.Refuses(words, message);

    [Fact]
    public void The_program_uses_no_cryptography_since_that_needs_OpenSSL_on_the_node()
    {
        Type[] ofEachProject = [typeof(Command), typeof(Study), typeof(Viz.Drawing.Picture), typeof(Core.RunContext)];
        Assert.DoesNotContain(
            ofEachProject.SelectMany(type => type.Assembly.GetReferencedAssemblies()),
            library => library.Name == "System.Security.Cryptography");
    }
}
