using System.Text;
using FiberSim.Cli.Commands;
using FiberSim.Cli.Frame;
using FiberSim.Core;
using FiberSim.Studies.Reading;

namespace FiberSim.Cli.Tests;

public sealed class StudyFileTests : IDisposable
{
    private const string Text = "title = 'Müller’s 5 µm'  # remark\n" + SmallStudy.Whole;

    private readonly Workspace _here = new();

    public void Dispose() => _here.Dispose();

    [Theory]
    [InlineData("utf-8", true, "\r\n")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16", false, "\n")]
    [InlineData("utf-16BE", true, "\r")]
    [InlineData("windows-1252", false, " \t\r\n")]
    public void A_study_reads_the_same_however_it_was_saved(string encodingName, bool hasMark, string lineEnd)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(encodingName) ?? Encoding.GetEncoding(encodingName);
        File.WriteAllBytes(
            _here["SAVED.TOML"], [.. hasMark ? encoding.Preamble : [], .. encoding.GetBytes(Text.Replace("\n", lineEnd))]);
        Study saved = Study.Load(_here["SAVED.TOML"], CommandList.All);
        Assert.Equal("Müller’s 5 µm", saved.Heading);
        Assert.Equal(Study.Load(_here.Write("plain.toml", Text), CommandList.All).Root.ToString(), saved.Root.ToString());
    }

    [Fact]
    public void A_german_locale_changes_nothing_and_a_flag_overrides_the_study()
    {
        _here.Write("study.toml", SmallStudy.Whole);
        _here.Run("generate study.toml -o plain.h5");
        _here.Environment["LC_ALL"] = _here.Environment["LANG"] = "de_DE.UTF-8";
        _here.Run("generate study.toml -o german.h5");
        _here.Run("compare plain.h5 german.h5");
        _here.Run("simulate german.h5 --config study.toml --pixel 2.5 -o m.h5");
        Assert.Contains("pixel_size: 2.5\n", _here.Run("info m.h5").Output);
    }

    [Fact]
    public void Nesting_without_end_is_refused()
    {
        _here.Write("arrays.toml", $"seed = {new string('[', 100_000)}{new string(']', 100_000)}");
        _here.Write("keys.toml", $"{string.Join('.', Enumerable.Repeat("a", 5_000))} = 1");
        _here.Refuses("run arrays.toml -o out", "arrays.toml");
        _here.Refuses("run keys.toml -o out", "keys.toml");
    }

    [Fact]
    public void A_mutated_study_is_read_or_refused_in_one_line()
    {
        string[] pieces = ["[", "]", "=", "\"", "'", ".", ",", "{", "}", "\n", "-", "1e999", "nan",
            "\\u", "[[a]]\n", "a.b=1\n", "1979-05-27", "é"];
        var random = new Random(5);
        int refused = 0;
        for (int trial = 0; trial < 1500; trial++)
        {
            var text = new StringBuilder(Text + "[sweep]\nseed = [1, 2]\nbundle.up.radius = [1]\n");
            for (int edits = 1 + random.Next(3); edits > 0; edits--)
            {
                int at = random.Next(text.Length - 4);
                text.Remove(at, random.Next(4)).Insert(at, pieces[random.Next(pieces.Length)]);
            }
            Exception? error = Record.Exception(() => ReadAll(_here.Write("mutated.toml", text.ToString())));
            Assert.True(error is null or InputException, $"{error}\n{text}");
            refused += error is null ? 0 : 1;
        }
        Assert.InRange(refused, 1000, 1499);
    }

    private static void ReadAll(string path)
    {
        foreach (Combination combination in new Sweep(Study.Load(path, CommandList.All)).Combinations())
        {
            new ModelTables(combination.Study).ToDesign();
            foreach (Command command in CommandList.All)
                combination.Study.ValuesFor(command);
        }
    }
}
