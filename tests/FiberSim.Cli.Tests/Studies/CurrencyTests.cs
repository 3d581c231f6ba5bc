using FiberSim.Core;
using FiberSim.Core.Stages;

namespace FiberSim.Cli.Tests.Studies;

/// <summary>A step is current if and only if its program, its settings and the bytes that it read are unchanged.</summary>
public sealed class CurrencyTests : IDisposable
{
    private const string Solved = SmallStudy.Model + "[solve]\n";

    private readonly Workspace _here = new();

    public void Dispose() => _here.Dispose();

    [Theory]
    [InlineData(15)]
    public void Whatever_happens_to_a_folder_a_run_ends_in_the_datasets_of_a_fresh_one(int seed)
    {
        var random = new Random(seed);
        (int height, int steps, int rotations, string folder) = (1, 999, 6, "out");
        string AnyOutput() => random.GetItems(Directory.GetFiles(_here[folder], "*.h5").Order().ToArray(), 1)[0];
        Outcome Run(string into, RunContext? context = null)
        {
            _here.Write("model.dat", $"-4 0 0 1\n4 0 0 1\n\n0 -4 0.{height} 1\n0 4 0.{height} 1\n");
            _here.Write("study.toml", $"input = 'model.dat'\n{(steps > 0 ? $"[solve]\nmax-steps = {steps}" : "")}\n" +
                $"[simulate]\nbox = [-2, -2, -2, 2, 2, 2]\nvoxel = 0.1\npixel = 1\nrotations = {rotations}\n[analyze]\n");
            return _here.Call($"run @study.toml -o @{into}", context);
        }

        Action[] mishaps =
        [
            () => height = height % 3 + 1,
            () => rotations = 15 - rotations,
            () => steps = steps == 1 ? 999 : 1,
            () => steps = steps == 0 ? 999 : 0,
            () => File.Delete(AnyOutput()),
            () => File.WriteAllBytes(AnyOutput(), File.ReadAllBytes(AnyOutput())),
            () => File.Delete(_here[$"{folder}/.fibersim/maps.h5.json"]),
            () => _here.CopyFolder(folder, folder += "+"),
            () => Assert.ThrowsAny<OperationCanceledException>(() =>
            {
                height = height % 3 + 4;
                Run(folder, Stopper.After(random.Next(1, 3)));
            }),
        ];
        Run(folder).Expect(0);
        foreach (Action[] round in mishaps.Concat(mishaps).OrderBy(_ => random.Next()).Chunk(3))
        {
            Array.ForEach(round, mishap => mishap());
            string fresh = $"fresh-{height}-{steps}-{rotations}";
            Outcome outcome = Run(folder).Expect(Run(fresh).ExitCode);
            // A file that was changed by hand is named, and not removed.
            _here.Call($"compare @{folder} @{fresh} {(outcome.Log.Contains("stale-files") ? "--common" : "")}").Expect(0);
        }
    }

    [Fact]
    public void A_copied_folder_stays_current_and_a_remade_input_with_other_bytes_outdates_what_was_made_from_it()
    {
        _here.Write("study.toml", Solved);
        _here.Call("run @study.toml -o @out").Expect(0);
        _here.CopyFolder("out", "copy");
        Assert.Empty(Redone("run @study.toml -o @copy"));

        // As when another processor has made the same step.
        string stamp = _here["copy/.fibersim/fibers.h5.json"], before = new FileDigests(null).OfFile(_here["copy/fibers.h5"]);
        _here.Call("generate @study.toml --seed 5 -o @copy/fibers.h5").Expect(0);
        File.WriteAllText(stamp, File.ReadAllText(stamp).Replace(before, new FileDigests(null).OfFile(_here["copy/fibers.h5"])));
        Assert.Equal("solved.h5", Redone("run @study.toml -o @copy")[0]);
    }

    [Fact]
    public void Giving_the_default_birefringence_outdates_waves_since_it_adds_form_birefringence()
    {
        const string Waves = $"{SmallStudy.Model}\n[simulate]\nbox = [-1, -1, -1, 1, 1, 1]\ncalculus = 'wave'\ntilt = 0\n";
        _here.Write("study.toml", Waves);
        _here.Call("run @study.toml -o @out").Expect(0);
        _here.Write("study.toml", $"{Waves}birefringence = 0.001875");

        Assert.Equal("measurement.h5", Redone("run @study.toml -o @out")[0]);
    }

    [Fact]
    public void Every_byte_of_a_large_file_counts_and_a_second_look_goes_by_size_and_time()
    {
        string Digest(string folder) => new FileDigests(_here[folder]).OfFile(_here[$"{folder}/large"]);

        byte[] bytes = new byte[20 << 20];
        File.WriteAllBytes(_here.Write("a/large", ""), bytes);
        string before = Digest("a");
        DateTime time = File.GetLastWriteTimeUtc(_here["a/large"]);
        Directory.Move(_here["a"], _here["b"]);
        bytes[70_000] = 1;
        File.WriteAllBytes(_here["b/large"], bytes);
        File.SetLastWriteTimeUtc(_here["b/large"], time);
        Assert.Equal(before, Digest("b"));

        File.SetLastWriteTimeUtc(_here["b/large"], time.AddSeconds(-1));
        Assert.NotEqual(before, Digest("b"));
    }

    [Fact]
    public void Of_a_folder_the_images_and_their_names_count_and_nothing_else()
    {
        string Digest() => new FileDigests(null).OfInput(_here["images"]);

        Array.ForEach(["000", "090", "180"], angle => _here.Write($"images/img_{angle}.png", angle));
        string before = Digest();
        _here.Write("images/notes.txt", "dusty");
        Assert.Equal(before, Digest());
        File.Move(_here["images/img_180.png"], _here["images/img_170.png"]);
        string renamed = Digest();
        File.Move(_here["images/img_170.png"], _here["images/img_170.png.bak"]);
        Assert.Distinct([before, renamed, Digest()]);
    }

    [Fact]
    public void Files_of_a_removed_stage_go_unless_they_were_changed_or_are_read()
    {
        _here.Write("study.toml", Solved);
        _here.Call("run @study.toml -o @out").Expect(0);
        _here.CopyFolder("out", "edited");
        _here.CopyFolder("out", "read");
        File.AppendAllText(_here["edited/solved.h5"], "mine");
        _here.Write("study.toml", SmallStudy.Model);
        _here.Write("later.toml", "input = 'read/fibers.h5'\n[solve]\n");

        Assert.Equal("", _here.Call("run @study.toml -o @out").Expect(0).Log);
        Assert.Equal("stale-files", _here.Call("run @study.toml -o @edited").Expect(0).Log);
        _here.Call("run @later.toml -o @read").Expect(0);
        Assert.Equal([false, true, true],
            ((string[])["out/solved.h5", "edited/solved.h5", "read/fibers.h5"]).Select(file => File.Exists(_here[file])));
    }

    [Fact]
    public void A_parent_after_a_link_is_the_one_that_the_kernel_finds()
    {
        _here.Write("scratch/model.dat", "0 0 0 1\n20 0 0 1\n");
        _here.Write("home/model.dat", "0 0 0 1\n0 20 0 1\n\n5 0 0 1\n5 20 0 1\n");
        _here.Write("home/x.h5", "precious");
        _here.Write("scratch/project/study.toml", "input = '../model.dat'\n[solve]\n");
        Directory.CreateSymbolicLink(_here["home/project"], "../scratch/project");

        _here.Call("run @home/project/study.toml -o @home/project/../out").Expect(0);
        _here.Call("convert @home/project/../model.dat -o @home/project/../x.h5").Expect(0);
        Assert.All(["scratch/out/solved.h5", "scratch/x.h5"],
            file => Assert.Equal(2, _here.Dataset(file, "fiber_offsets").Length));
        Assert.Equal("precious", File.ReadAllText(_here["home/x.h5"]));
    }

    private string[] Redone(string words) => RunTests.Redone(_here.Call(words).Expect(0));

    private sealed class Stopper(int reports, CancellationTokenSource source) : IProgress<StageProgress>
    {
        public static RunContext After(int reports)
        {
            var source = new CancellationTokenSource();
            return new RunContext { Progress = new Stopper(reports, source), Cancellation = source.Token };
        }

        public void Report(StageProgress value)
        {
            if (Interlocked.Decrement(ref reports) == 0)
                source.Cancel();
        }
    }
}
