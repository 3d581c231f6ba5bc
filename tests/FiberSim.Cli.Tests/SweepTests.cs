using System.Text.RegularExpressions;
using FiberSim.Core;
using FiberSim.Core.Formats.Text;
using FiberSim.Studies.Reading;
using FiberSim.Studies.Reporting;

namespace FiberSim.Cli.Tests;

public class SweepTests
{
    [Fact]
    public void Each_combination_gets_its_folder_and_shared_stages_run_once()
    {
        using var here = new Workspace();
        here.Write("sweep.toml", SmallStudy.Whole + "[sweep]\nbundle.up.count = [4, 8]\n\"simulate.pixel\" = [2, 4]\n");
        here.Write("single.toml", SmallStudy.Whole.Replace("pixel = 2", "pixel = 4"));

        string[] made = RunTests.Redone(here.Run("run sweep.toml -o sweep"));
        here.Run("run single.toml -o single");

        Assert.Equal((2, 4), (made.Count(file => file.EndsWith("solved.h5", StringComparison.Ordinal)),
            made.Count(file => file.EndsWith("maps.h5", StringComparison.Ordinal))));
        here.Run("compare sweep/count=8_pixel=4 single");
        string[][] table = [.. File.ReadAllLines(here["sweep/sweep.csv"]).Select(line => line.Split(','))];
        Assert.Equal(["folder", "bundle.up.count", "simulate.pixel"], table[0][..3]);
        Assert.Equal(["16", "16", "20", "20"], table[1..].Select(row => row[Array.IndexOf(table[0], "generate.fibers")]));
        Assert.Contains("<img alt=\"heat map of retardation", File.ReadAllText(here["sweep/report.html"]));

        here.Write("sweep.toml", SmallStudy.Whole + "[sweep]\nbundle.up.count = [8]\n\"simulate.pixel\" = [5, 4]\n");
        Assert.Equal(
            ["count=8_pixel=5/measurement.h5", "count=8_pixel=5/maps.h5"],
            RunTests.Redone(here.Run("run sweep.toml -o sweep")).Where(file => file.EndsWith(".h5", StringComparison.Ordinal)));
    }

    [Fact]
    public void Cases_ranges_and_repeats_answer_the_question_of_a_crossing()
    {
        using var here = new Workspace();
        string study = File.ReadAllText(Repository.PathOf("samples/crossing-angle.toml"))
            .Replace("0 to 90 by 15", "0 to 90 by 90").Replace("repeats = 3", "repeats = 2");
        here.Write("study.toml", study);
        Assert.Contains("direction=90_case=", here.Run("run study.toml -o out --dry-run").Output);
        Assert.False(Directory.Exists(here["out"]));
        here.Run("run study.toml -o out");

        string[][] table =
            [.. File.ReadAllLines(here["out/sweep.csv"]).Select(line => Regex.Replace(line, "\"[^\"]*\"", "").Split(','))];
        double[] Values(string column, string mixture, int angle = 90) => [.. table
            .Where(row => row[Array.IndexOf(table[0], "case")] == mixture && row[1] == $"{angle}")
            .Select(row => double.Parse(row[Array.IndexOf(table[0], column)]))];

        // Matuschke's thesis: 0.8 falls to about 0.3 at 30:70, and to 0 at 50:50.
        Assert.Equal(2 * 4 * 2, table.Length - 1);
        Assert.Equal(0.8, Values("mean_retardation", "0:100").Average(), 0.05);
        Assert.Equal(0.8, Values("true_mean_retardation", "0:100").Average(), 0.05);
        Assert.Equal(0.3, Values("mean_retardation", "30:70").Average(), 0.1);
        Assert.InRange(Values("mean_retardation", "50:50").Average(), 0, 0.2);
        Assert.InRange(Values("odf_correlation", "0:100").Min(), 0.95, 1);
        Assert.InRange(Values("odf_correlation", "50:50").Max(), -1, 0.7);
        Assert.Equal([0.7, 0.7], Values("bundle.first.volume-fraction", "0:100"));
        // A repeat has another model. An empty bundle's direction changes nothing but the noise.
        Assert.NotEqual(Values("true_mean_trel", "0:100")[0], Values("true_mean_trel", "0:100")[1]);
        Assert.Equal(Values("true_mean_trel", "0:100"), Values("true_mean_trel", "0:100", angle: 0));
        Assert.Empty(Values("mean_trel", "0:100").Intersect(Values("mean_trel", "0:100", angle: 0)));

        Assert.Contains("\n0 of ", here.Run("run study.toml -o out --dry-run").Output);
    }

    [Theory]
    [InlineData("seed = '3 to 1'", "seed=3 seed=2 seed=1")]
    [InlineData("bundle.jitter = ['0.1 to 0.35 by 0.1', 1]", "jitter=0.1 jitter=0.2 jitter=0.3 jitter=1")]
    [InlineData("repeats = 2", "repeat=1 repeat=2")]
    [InlineData("[[sweep.case]]\nseed = 1\nbundle.up.count = 2\n[[sweep.case]]", "seed=1_count=2 unchanged")]
    [InlineData("bundle.1.count = [3]\n[[sweep.case]]\nname = 'few'\nbundle.2.count = 2", "count=3_case=few")]
    [InlineData("seed = '0 to 1 by 0'", "give a larger step")]
    [InlineData("seed = [1]\n[[sweep.case]]\nseed = 2", "cannot vary 'seed'")]
    [InlineData("[[sweep.case]]\nseed = 2\n[[sweep.case]]\nseed = 2", "the same as an earlier one")]
    [InlineData("repeats = 0", "repeats: '0' does not fit")]
    public void A_sweep_has_these_folders_or_this_mistake(string keys, string expected)
    {
        using var here = new Workspace();
        var study = Study.Load(here.Write("study.toml", $"{SmallStudy.Model}[sweep]\n{keys}"), CommandList.All);
        string folders = "";
        Exception? mistake = Record.Exception(
            () => folders = string.Join(' ', new Sweep(study).Combinations().Select(one => one.Folder)));
        if (mistake is InputException)
            Assert.Contains(expected, mistake.Message);
        else
            Assert.Equal(expected, folders);
    }

    [Theory]
    [InlineData(new[] { 170.0, 0, 10 }, new[] { -10.0, 0, 10 })]
    [InlineData(new[] { 120.0, 150, 0 }, new[] { 120.0, 150, 180 })]
    [InlineData(new[] { double.NaN, 170, double.NaN, 0, 10 }, new[] { double.NaN, -10, -10, 0, 10 })]
    public void A_line_passes_the_wrap_of_the_direction_and_most_points_stay_as_in_the_table(double[] table, double[] line) =>
        Assert.Equal(line, SweepPlots.Unwrapped(table));

    [Fact]
    public void A_mistake_that_only_running_finds_names_its_combination()
    {
        using var here = new Workspace();
        here.Write("sweep.toml", SmallStudy.Model + "[sweep]\nbundle.count = [0]\n");
        Assert.Contains("count=0/fibers.h5", here.Call("run @sweep.toml -o @sweep").Expect(2).Log);
    }

    [Fact]
    public void Swept_text_becomes_no_formula_no_markup_and_no_path()
    {
        using var here = new Workspace();
        here.Write("sweep.toml", SmallStudy.Model + "[sweep]\nbundle.2.name = ['=1+1', '../<b>']\n");
        here.Run("run sweep.toml -o sweep");
        Assert.Contains(",'=1+1,", File.ReadAllText(here["sweep/sweep.csv"]));
        Assert.DoesNotContain("<b>", File.ReadAllText(here["sweep/report.html"]));
        Assert.Equal(2, here.Files().Count(file => file.Split('/') is ["sweep", _, "fibers.h5"]));
    }

    [Theory]
    [InlineData("-2+3", "'-2+3")]
    [InlineData(" @SUM(A1)", "' @SUM(A1)")]
    [InlineData("a;=\"b\"", "\"a;=\"\"b\"\"\"")]
    [InlineData("plain", "plain")]
    public void A_csv_field_stays_one_inert_field(string text, string field) => Assert.Equal(field, Csv.Text(text));
}
