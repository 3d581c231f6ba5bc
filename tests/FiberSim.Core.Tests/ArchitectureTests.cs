using System.Text.RegularExpressions;

namespace FiberSim.Core.Tests;

/// <summary>The layering of all projects, read from their source: which folder's files name which folder's types.</summary>
public partial class ArchitectureTests
{
    private const string Top = "";

    private static readonly string[] Science =
    [
        "Numerics", "Fibers", "Collisions", "Tissue", "Polarimetry", "Maxwell", "Waves", "Analysis", "Corrections",
        "Scattering", "Uncertainty", "Orientation",
    ];

    private static readonly Dictionary<string, string[]> Layers = new()
    {
        ["Core"] = [Top, .. Science, "Files", "Formats", "Storage", "Importing", "Stages"],
        ["Viz"] = ["Drawing", "Maps", "Models", "Glyphs", "Uncertainty", "Rendering", "Viewer", "Report"],
        ["Studies"] = ["Settings", "Toml", "Reading", "Steps", "Reporting", "Running", "Slurm"],
        ["Cli"] = ["Frame", "Mpi", "Staging", "Options", "Commands", Top],
    };

    public static TheoryData<string> Projects => [.. Layers.Keys];

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_folder_uses_only_the_folders_before_it(string project)
    {
        Source[] sources = Source.Of(project);
        string[] order = Layers[project];
        Assert.Equal(order.Order(), sources.Select(file => file.Layer).Distinct().Order());
        Assert.Empty(Uses(sources).Where(use => Array.IndexOf(order, use.User.Layer) < Array.IndexOf(order, use.Used.Layer))
            .Select(use => $"{use.User.Path} uses {use.Used.Path}"));
    }

    [Theory]
    [MemberData(nameof(Projects))]
    public void No_folders_form_a_cycle(string project)
    {
        var edges = Uses(Source.Of(project)).DistinctBy(use => (use.User.Folder, use.Used.Folder)).ToList();
        Assert.NotEmpty(edges);
        // An edge on a cycle has one that leads to it and one that leads on.
        while (edges.RemoveAll(edge => !edges.Exists(next => next.User.Folder == edge.Used.Folder)
            || !edges.Exists(before => before.Used.Folder == edge.User.Folder)) > 0)
        {
        }

        Assert.Equal("", string.Join('\n', edges.Select(use => $"{use.User.Path} uses {use.Used.Path}")));
    }

    [Fact]
    public void The_science_knows_no_files_and_the_library_no_console_and_no_flags()
    {
        Source[] core = Source.Of("Core");
        Assert.Empty(
            core.Where(file => Science.Contains(file.Layer) && FileAccess().IsMatch(file.Code)).Select(file => file.Path));
        Assert.Empty(core.Where(file => ConsoleOrFlag().IsMatch(file.Text)).Select(file => file.Path));
    }

    [Theory]
    [InlineData("Core", "FiberSim.Viz")]
    [InlineData("Viz")]
    [InlineData("Studies")]
    public void The_executable_and_the_studies_see_only_what_is_public(string project, params string[] friends)
    {
        string file = File.ReadAllText(Repository.PathOf($"src/FiberSim.{project}/FiberSim.{project}.csproj"));
        Assert.Equal(friends, Friends().Matches(file).SelectMany(match => match.Groups[1].Value.Split(';'))
            .Where(name => !name.EndsWith(".Tests", StringComparison.Ordinal) && name != "FiberSim.Benchmarks"));
    }

    private static IEnumerable<(Source User, Source Used)> Uses(Source[] sources) =>
        from user in sources
        from used in sources
        where user.Folder != used.Folder && user.Sees(used.Namespace) && used.Types.Any(user.Names.Contains)
        select (user, used);

    [GeneratedRegex(@"\b(PureHDF|BitMiracle|FileStream|File\.|Directory\.)")]
    private static partial Regex FileAccess();

    [GeneratedRegex(@"Console\.|[ ""(]--[a-z]{2}")]
    private static partial Regex ConsoleOrFlag();

    [GeneratedRegex(@"InternalsVisibleTo Include=""([^""]*)""")]
    private static partial Regex Friends();

    private sealed partial record Source(string Path, string Text)
    {
        public string Folder { get; } = Path.Contains('/') ? Path[..Path.LastIndexOf('/')] : Top;

        public string Layer => Folder.Split('/')[0];

        public string Code { get; } = CommentOrPlainText().Replace(Text, "");

        public string Namespace { get; } = NamespaceLine().Match(Text).Groups[1].Value;

        public string[] Types { get; } = [.. Declaration().Matches(Text).Select(match => match.Groups[1].Value)];

        public HashSet<string> Names => field ??= [.. TypeName().Matches(Code).Select(match => match.Value).Except(Types)];

        public static Source[] Of(string project)
        {
            string root = Repository.PathOf($"src/FiberSim.{project}");
            return [.. Directory.EnumerateFiles(root, "*.cs", SearchOption.AllDirectories)
                .Select(path => System.IO.Path.GetRelativePath(root, path).Replace('\\', '/'))
                .Where(path => path.Split('/')[0] is not ("bin" or "obj"))
                .Select(path => new Source(path, File.ReadAllText(System.IO.Path.Join(root, path))))];
        }

        public bool Sees(string space) => $"{Namespace}.".StartsWith($"{space}.", StringComparison.Ordinal)
            || Code.Contains($"using {space};");

        [GeneratedRegex(@"//.*|(?<!\$)""[^""{\n]*""")]
        private static partial Regex CommentOrPlainText();

        [GeneratedRegex(@"^namespace (.*);", RegexOptions.Multiline)]
        private static partial Regex NamespaceLine();

        [GeneratedRegex(@"^(?:public|internal) (?:[a-z]+ )*(?:class|struct|enum|interface|record|delegate \S+) ([A-Z]\w*)",
            RegexOptions.Multiline)]
        private static partial Regex Declaration();

        /// <summary>A word that may name a type: it follows no dot, and is not being declared or set as a member.</summary>
        [GeneratedRegex(@"(?<![\w.])[A-Z]\w*\b(?! = | =>| \{ get)")]
        private static partial Regex TypeName();
    }
}
