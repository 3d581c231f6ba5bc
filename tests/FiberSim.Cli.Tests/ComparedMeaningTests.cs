using System.Xml.Linq;
using FiberSim.Cli.Commands;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Stages;
using FiberSim.Core.Storage;

namespace FiberSim.Cli.Tests;

public sealed class ComparedMeaningTests : IDisposable
{
    private readonly Workspace _here = new();

    public void Dispose() => _here.Dispose();

    [Theory]
    [InlineData("pixel_size", 64.0)]
    [InlineData("pixel_size", double.NaN)]
    [InlineData("pixel_size", null)]
    [InlineData("origin", new[] { 500.0, 0 })]
    [InlineData("wavelength", 800.0)]
    [InlineData("inclination_sign", "unsigned")]
    [InlineData("converged", 0L)]
    [InlineData("direction@units", "rad")]
    public void Equal_numbers_with_another_meaning_differ_whatever_the_tolerance(string attribute, object? value)
    {
        var comparison = new Comparison { Datasets = ["direction"], Tolerances = [new("*", 1e9)] };
        ComparisonResult result = comparison.Run(Write("a.h5", (attribute, value)), Write("b.h5"));
        Assert.Equal(attribute, Assert.Single(result.Findings, finding => !finding.Agrees).Name);
    }

    [Fact]
    public void What_a_later_release_adds_is_noted_and_what_it_loses_differs()
    {
        (string, object?) release = ("fibersim_version", "1.0.0");
        string later = Write("later.h5", ("gain", 3.0), ("tissue_mask", new float[] { 1 })), earlier = Write("old.h5", release);
        ComparisonResult result = new Comparison().Run(later, earlier);
        Assert.True(result.Agrees);
        Assert.Equal(["gain", "tissue_mask"], result.Findings.Where(found => found.Text != "equal").Select(found => found.Name));

        Assert.False(new Comparison().Run(later, Write("same.h5")).Agrees);
        Assert.False(new Comparison().Run(later, Write("more.h5", release, ("trel", new float[] { 1 }))).Agrees);
    }

    [Fact]
    public void A_tolerance_that_matches_nothing_warns_and_fails_a_strict_job()
    {
        Write("a.h5", ("trel", new float[] { 1 }));
        Write("b.h5", ("trel", new float[] { 1.5f }));
        _here.Write("typo.toml", "atol = 1\n[terl]\natol = 1e-6\n");
        _here.Refuses("compare a.h5 b.h5 --tolerances typo.toml --strict", "tolerance-unused");

        ComparisonResult ByName(string name) =>
            new Comparison { Tolerances = [new("*", 1), new(name, 0)] }.Run(_here["a.h5"], _here["b.h5"]);
        Assert.Contains("did you mean 'trel'?", Assert.Single(ByName("terl").Warnings).Message);
        Assert.All(["a.h5:trel", "b.h5:trel"], name => Assert.True(ByName(name) is { Agrees: false, Warnings: [] }));
    }

    [Fact]
    public void A_file_on_one_side_counts_only_if_it_has_a_chosen_dataset()
    {
        Array.ForEach(["a/maps.h5", "b/maps.h5"], name => Write(name));
        _here.WriteMaps("a/other.h5", ("trel", [1]));
        Assert.True(new Comparison { Datasets = ["direction"] }.Run(_here["a"], _here["b"]).Agrees);
        Write("a/more.h5");
        Assert.False(new Comparison { Datasets = ["direction"] }.Run(_here["a"], _here["b"]).Agrees);
    }

    [Fact]
    public void The_tables_of_two_folders_are_named_as_not_compared()
    {
        foreach (string folder in (string[])["a", "b"])
        {
            Write($"{folder}/maps.h5");
            _here.Write($"{folder}/sweep.csv", folder);
        }

        ComparisonResult result = new Comparison().Run(_here["a"], _here["b"]);
        Assert.StartsWith("not compared", Assert.Single(result.Findings, finding => finding.File == "sweep.csv").Text);
    }

    [Needs("python:h5py")]
    public void Complex_numbers_are_compared_by_their_distance_and_records_are_named_as_left_out()
    {
        _here.RunProgram(NeedsAttribute.Python, "-c", """
            import h5py, numpy as np
            for name, value, kind, chunks in ('a', 1 + 1j, 'c8', None), ('b', 4 + 5j, 'c16', True):
                with h5py.File(name + '.h5', 'w') as f:
                    f.create_dataset('field', data=np.array([[2j, value]], kind), chunks=chunks)
                    f['table'] = np.zeros(2, [('id', 'i4'), ('x', 'f8')])
                    f['a\uffffb'] = [1.0]
            """).Expect(0);
        ComparisonResult result = new Comparison().Run(_here["a.h5"], _here["b.h5"]);
        Difference difference = Assert.Single(result.Findings, finding => !finding.Agrees).Difference!;
        Assert.Equal((5.0, 1L), (difference.Largest, difference.Beyond));
        Assert.Contains("'table'", Assert.Single(result.Warnings, warning => warning.Code == "not-compared").Message);
        Assert.Equal(2, XDocument.Parse(ComparisonReports.ToJUnit(result.Findings)).Descendants("testcase").Count());
    }

    /// <summary>Small maps, with some attributes changed or left out, and with floats as further datasets.</summary>
    private string Write(string name, params (string Name, object? Value)[] changes)
    {
        Dictionary<string, object?> contents = new()
        {
            ["kind"] = FileKind.Maps,
            ["format_version"] = 1L,
            ["fibersim_version"] = Stage.Version,
            ["pixel_size"] = 2.0,
            ["origin"] = new double[2],
            ["wavelength"] = 525.0,
            ["inclination_sign"] = "signed",
            ["converged"] = 1L,
            ["direction"] = new float[] { 10 },
            ["direction@units"] = "degree",
        };
        Array.ForEach(changes, change => contents[change.Name] = change.Value);
        using var writer = new Hdf5Writer(_here[name]);
        foreach ((string key, object? value) in contents)
        {
            if (value is float[] values)
                writer.Add(key, values, [1, 1], (string?)contents.GetValueOrDefault($"{key}@units"));
            else if (value is not null && !key.Contains('@'))
                writer.Set(key, value);
        }
        writer.Commit();
        return _here[name];
    }
}
