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
        Assert.Contains("<img alt=\"analyze: ", File.ReadAllText(here["sweep/report.html"]));

        here.Write("sweep.toml", SmallStudy.Whole + "[sweep]\nbundle.up.count = [8]\n\"simulate.pixel\" = [5, 4]\n");
        Assert.Equal(
            ["count=8_pixel=5/measurement.h5", "count=8_pixel=5/maps.h5"],
            RunTests.Redone(here.Run("run sweep.toml -o sweep")).Where(file => file.EndsWith(".h5", StringComparison.Ordinal)));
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
