using System.Text.RegularExpressions;

namespace FiberSim.Cli.Tests.Manual;

public partial class ManualTests
{
    [Needs("bash")]
    public void The_tutorials_commands_run_and_recover_the_bundles_inclination()
    {
        using var here = new Workspace();
        here.Write("rising.toml", string.Join('\n', Page.Blocks("docs/tutorial.md", "toml")));
        here.RunShell(Page.Blocks("docs/tutorial.md", "sh"));
        double[] errors = [.. here.Dataset("intervals.h5", "angular_error").Where(double.IsFinite).Order()];
        Assert.InRange(errors[errors.Length / 2], 0, 5);
        here.Run("compare results/maps.h5 intervals.h5");
    }

    [Needs("python:h5py")]
    public void H5py_reads_our_files_and_writes_one_that_we_read()
    {
        using var here = new Workspace();
        File.Copy(Repository.PathOf("tests/fixtures/format-1/maps.h5"), here["maps.h5"]);
        Assert.Contains("'simulate'",
            here.RunProgram(NeedsAttribute.Python, "-c", Page.Blocks("docs/file-formats.md", "python")[0]).Expect(0).Output);
        Assert.Equal(2, here.Run("info own.h5").Figure("fibers"));
    }

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading()
    {
        static string Anchor(string heading) => string.Concat(heading.TrimStart('#', ' ').ToLowerInvariant()
            .Where(letter => char.IsLetterOrDigit(letter) || letter is ' ' or '-' or '_')).Replace(' ', '-');

        foreach (string page in Page.All)
        {
            foreach (Match link in LocalLink().Matches(Page.Text(page)))
            {
                (string file, string anchor) = (link.Groups[1].Value, link.Groups[2].Value);
                string target = Repository.PathOf(file == "" ? page : Path.Join(Path.GetDirectoryName(page), file));
                Assert.True(Path.Exists(target), $"{page}: {link}");
                Assert.True(anchor == "" || File.ReadLines(target).Any(line => line.StartsWith('#') && Anchor(line) == anchor),
                    $"{page}: {link}");
            }
        }
    }

    [Fact]
    public void Every_command_line_in_the_manual_uses_options_that_exist()
    {
        foreach (string page in Page.All)
        {
            foreach (Match line in CommandLine().Matches(Page.Text(page).Replace("\\\n", " ")))
            {
                string[] known = [.. CommandList.Find(line.Groups[1].Value)?.CreateValues()
                    .Settings.Select(setting => setting.Flag) ?? [], "--help"];
                IEnumerable<string> flags = line.Groups[2].Value.Split(' ').Where(word => word is ['-', '-', _, ..])
                    .Select(word => word.Split('=')[0]);
                Assert.True(!flags.Except(known).Any(), $"{page}: {line}");
            }
        }
    }

    [GeneratedRegex(@"\]\((?!https?:)([^)#]*)#?([^)]*)\)")]
    private static partial Regex LocalLink();

    [GeneratedRegex(@"fibersim ([a-z]+) ([^`&|#\n]*)")]
    private static partial Regex CommandLine();
}
