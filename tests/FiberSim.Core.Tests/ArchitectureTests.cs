using System.Text.RegularExpressions;

namespace FiberSim.Core.Tests;

public partial class ArchitectureTests
{
    private static readonly string[] Order =
        ["Numerics", "Fibers", "Collisions", "Tissue", "Polarimetry", "Maxwell", "Analysis", "Uncertainty",
            "Orientation", "Files", "Formats", "Storage", "Importing"];

    private static readonly string Core = Repository.PathOf("src/FiberSim.Core");

    /// <summary>Each source file without its comments; those at the top of the project have no folder.</summary>
    private static readonly (string Path, string Folder, string Code)[] Sources = [.. Directory
        .EnumerateFiles(Core, "*.cs", SearchOption.AllDirectories)
        .Select(path => Path.GetRelativePath(Core, path))
        .Select(path => (Path: path, Folder: path.Split(Path.DirectorySeparatorChar) is [var folder, _, ..] ? folder : ""))
        .Where(file => file.Folder is not ("bin" or "obj"))
        .Select(file => (file.Path, file.Folder, Comment().Replace(File.ReadAllText(Path.Join(Core, file.Path)), "")))];

    [Fact]
    public void A_folder_uses_only_the_folders_before_it()
    {
        Assert.Equal(Order.Order(), Sources.Select(file => file.Folder).Where(folder => folder != "").Distinct().Order());
        foreach ((string path, string folder, string code) in Sources)
        {
            // By a using directive, or by a name such as "Storage.OutputFile" that is no member access.
            string[] later = Order[(Array.IndexOf(Order, folder) + 1)..];
            string[] types = [.. Sources.Where(file => later.Contains(file.Folder))
                .Select(file => $"{file.Folder}.{Path.GetFileNameWithoutExtension(file.Path)}")];
            Assert.All(later.Select(name => $"Core.{name}").Concat(types).Where(code.Contains),
                use => Assert.False(Regex.IsMatch(code, $@"(?<!\w){Regex.Escape(use)}\b"), $"{path} uses {use}"));
        }
    }

    [Fact]
    public void Only_storage_knows_files_and_nothing_knows_the_console()
    {
        Assert.Empty(
            Sources.Where(file => Array.IndexOf(Order, file.Folder) < Array.IndexOf(Order, "Files"))
                .Where(file => FileAccess().IsMatch(file.Code)).Select(file => file.Path));
        Assert.Empty(Sources.Where(file => file.Code.Contains("Console.")).Select(file => file.Path));
    }

    [GeneratedRegex("//.*")]
    private static partial Regex Comment();

    [GeneratedRegex(@"\b(PureHDF|BitMiracle|FileStream|File\.|Directory\.)")]
    private static partial Regex FileAccess();
}
