using FiberSim.Core;
using FiberSim.Studies.Running;

namespace FiberSim.Cli.Tests.Studies;

public sealed class FolderLockTests : IDisposable
{
    private readonly Workspace _here = new();

    public void Dispose() => _here.Dispose();

    [Needs("sh")]
    public void A_second_study_is_refused_while_the_first_lives_and_runs_once_that_is_killed()
    {
        _here.Write("dense.toml", SmallStudy.Model.Replace("count = 12", "count = 1500") + "[solve]\n");
        _here.Write("small.toml", SmallStudy.Model);
        using (Job first = _here.Start("run dense.toml -o out"))
        {
            first.SignalWhen("STOP", () => File.Exists(_here["out/fibers.h5"]));
            Assert.Contains("another study is at work", _here.Call("run @small.toml -o @out").Expect(2).Log);
            first.SignalWhen("KILL", () => true);
            first.Wait().Expect(137);
        }
        _here.Call("run @small.toml -o @out").Expect(0);
        Assert.Equal(21, _here.Dataset("out/fibers.h5", "fiber_offsets").Length);
        Assert.Empty(Directory.GetFileSystemEntries(_here["out/.fibersim/locks"]));
    }

    [Fact]
    public void The_tasks_of_one_study_share_the_folder_and_a_batch_job_of_another_waits()
    {
        using FolderLock first = Take("study"), second = Take("study");
        Assert.Throws<InputException>(() => Take("other"));

        using FolderLock later =
            FolderLock.Take(_here.Root, "other", _ => Array.ForEach([first, second], held => held.Dispose()), default);
        later.RequireHeld();
    }

    [Fact]
    public void A_job_on_another_node_holds_the_folder_until_it_falls_silent()
    {
        string theirs = _here.Write(".fibersim/locks/study/node17.4711.1f", "");
        Assert.Contains("process 4711 on node17", Assert.Throws<InputException>(() => Take(null)).Message);

        File.SetLastWriteTimeUtc(theirs, File.GetLastWriteTimeUtc(theirs) - 2 * FolderLock.LongestSilence);
        using FolderLock own = Take(null);
        Directory.Delete(_here[".fibersim/locks"], recursive: true);
        Assert.Throws<IOException>(own.RequireHeld);
    }

    [Fact]
    public void A_rank_variable_does_not_silence_a_study_without_mpi()
    {
        _here.Write("study.toml", SmallStudy.Model);
        _here.Environment["PMI_RANK"] = "1";
        Assert.Contains("\"fibers\": 20", _here.Run("run study.toml -o out --json").Output);
        Assert.DoesNotContain("not run", File.ReadAllText(_here["out/report.html"]));
    }

    private FolderLock Take(string? group) => FolderLock.Take(_here.Root, group, null, default);
}
