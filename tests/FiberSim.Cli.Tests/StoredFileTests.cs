using System.Text.Json.Nodes;
using FiberSim.Cli.Commands;
using FiberSim.Cli.Frame;
using FiberSim.Core;
using FiberSim.Core.Analysis;
using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Storage;
using FiberSim.Core.Storage.Measurements;
using FiberSim.Studies.Reading;
using FiberSim.Studies.Settings;

namespace FiberSim.Cli.Tests;

/// <summary>The files in fixtures/format-1 were written by the first release. They never change, and must always open.</summary>
public sealed class StoredFileTests : IDisposable
{
    private static readonly string Fixtures = Repository.PathOf("tests/fixtures/format-1");

    private readonly Workspace _here = new();

    public StoredFileTests()
    {
        foreach (string file in Directory.GetFiles(Fixtures))
            File.Copy(file, _here[Path.GetFileName(file)]);
    }

    public void Dispose() => _here.Dispose();

    [Theory]
    [InlineData("fibers", "solve fibers.h5 -o next.h5")]
    [InlineData("tissue", "simulate tissue.h5 -o next.h5")]
    [InlineData("measurement", "analyze measurement.h5 -o next.h5")]
    [InlineData("maps", "odf maps.h5 -o next.h5")]
    [InlineData("odf", "convert odf.h5 -o next.nii")]
    public void A_stored_file_holds_what_it_held_and_serves_the_next_stage(string kind, string nextStage)
    {
        JsonNode promised = JsonNode.Parse(File.ReadAllText(_here[$"{kind}.json"]))!;
        JsonNode found = JsonNode.Parse(_here.Run($"info {kind}.h5 --json").Output)!;
        Assert.Equal(kind, (string?)found["kind"]);
        // The first release took the plain mean of directions. Theirs lie far from 0°, so the axial one is near it.
        foreach ((string name, JsonNode? dataset) in promised["datasets"]!.AsObject()
            .Where(entry => MapName.IsDirection(entry.Key)))
        {
            Assert.Equal((double)dataset!["mean"]!, (double)found["datasets"]![name]!["mean"]!, 0.05);
            dataset["mean"] = found["datasets"]![name]!["mean"]!.DeepClone();
        }

        Assert.True(JsonNode.DeepEquals(promised["datasets"], found["datasets"]));
        _here.Run(nextStage);
    }

    [Fact]
    public void Todays_files_have_all_the_datasets_that_the_stored_ones_have()
    {
        _here.Run("run study.toml -o today");
        foreach (string file in (string[])["fibers.h5", "tissue.h5", "measurement.h5", "maps.h5", "odf.h5"])
        {
            using Hdf5Reader stored = Hdf5Reader.Open(_here[file]), today = Hdf5Reader.Open(_here[$"today/{file}"]);
            static string Signature(Hdf5Array dataset) => $"{dataset.Name} {dataset.Type} {dataset.Shape.Length} {dataset.Units}";
            Assert.Empty(stored.Arrays().Select(Signature).Except(today.Arrays().Select(Signature)));
            Assert.Empty(stored.Attributes().Keys.Except(today.Attributes().Keys));
        }
    }

    [Fact]
    public void The_study_with_every_key_of_the_first_release_still_reads()
    {
        Study study = Study.Load(_here["every-key.toml"], CommandList.All);
        foreach (Command command in CommandList.All)
        {
            SettingValues values = study.ValuesFor(command);
            Assert.Equal(study.Table(command.Name)?.Entries.Count ?? 0, command.Settings.Count(values.Has));
        }
        Assert.NotEmpty(new ModelTables(study).ToDesign().Bundles);
        Assert.Equal(2, new Sweep(study).Combinations().Count);
        Assert.Equal(4, new SlurmSettings(study, new SettingValues([], "")).For("simulate").Get(SlurmSettings.Parts));
    }

    [Fact]
    public void A_file_of_another_kind_of_the_future_or_cut_short_gets_one_line()
    {
        using (Hdf5Writer future = Hdf5Writer.Create(_here["future.h5"], FileKind.Fibers, History.Empty))
        {
            future.Set("format_version", 2L);
            future.Commit();
        }
        File.WriteAllBytes(_here["short.h5"], File.ReadAllBytes(_here["measurement.h5"])[..3000]);
        _here.Refuses("solve future.h5 -o out.h5", "future.h5", "format_version is 2", "newer FiberSim");
        _here.Refuses("analyze short.h5 -o out.h5", "short.h5", "truncated");
        _here.Refuses("solve maps.h5 -o out.h5", "maps.h5", "its kind is 'maps'");
        _here.Refuses("analyze fibers.h5 -o out.h5", "fibers.h5", "'fibers'");
    }

    [Theory]
    [InlineData("fibers.h5")]
    [InlineData("tissue.h5")]
    [InlineData("measurement.h5")]
    public void A_mutated_file_is_read_or_refused_in_one_line(string file)
    {
        byte[] original = File.ReadAllBytes(_here[file]);
        var random = new Random(3);
        int refused = 0;
        for (int trial = 0; trial < 300; trial++)
        {
            byte[] bytes = trial % 10 == 0 ? original[..random.Next(original.Length)] : [.. original];
            for (int edits = 1 + random.Next(12); edits > 0 && bytes.Length > 0; edits--)
                bytes[random.Next(bytes.Length)] = (byte)(random.Next(3) == 0 ? 0xFF : random.Next(256));
            File.WriteAllBytes(_here["mutated.h5"], bytes);
            Exception? error = Record.Exception(() => ReadAll(_here["mutated.h5"]));
            Assert.True(error is null or InputException, $"trial {trial}: {error}");
            refused += error is null ? 0 : 1;
        }
        Assert.InRange(refused, 30, 299);
    }

    private static void ReadAll(string path)
    {
        using Hdf5Reader file = Hdf5Reader.Open(path);
        file.Attributes();
        file.History.Stages();
        if (file.Kind == FileKind.Fibers)
            FibersFile.Read(file);
        if (file.Kind == FileKind.Measurement)
            Assert.NotEmpty(new MeasurementFile(file).Layout.Rotations);
        foreach (Hdf5Array dataset in file.Arrays())
        {
            foreach (Slab piece in dataset.All.Pieces(1 << 16).Take(4))
                dataset.Read<float>(piece, new float[piece.Length]);
        }
    }
}
