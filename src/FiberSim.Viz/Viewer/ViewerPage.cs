using System.Buffers.Text;
using System.Net;
using System.Text;
using System.Text.Json.Nodes;

namespace FiberSim.Viz.Viewer;

/// <summary>Joins the files of the folder Page, which the build embeds, and the contents into one HTML file.</summary>
internal static class ViewerPage
{
    private const string Folder = "viewer/";

    /// <param name="output">Takes the page.</param>
    /// <param name="title">Its heading.</param>
    /// <param name="contents">What it shows.</param>
    /// <param name="picture">A PNG for browsers without WebGL.</param>
    public static void Write(Stream output, string title, PageContents contents, byte[] picture)
    {
        // Text and {{holes}} take turns. What fills a hole is never searched for holes, and JSON's encoder escapes "<".
        foreach ((int index, string piece) in Read("page.html").Split(["{{", "}}"], StringSplitOptions.None).Index())
        {
            output.Write(index % 2 == 0 ? Encoding.UTF8.GetBytes(piece) : piece switch
            {
                "title" => Encoding.UTF8.GetBytes(WebUtility.HtmlEncode(title)),
                "style" => Encoding.UTF8.GetBytes(Read("page.css")),
                "picture" => InBase64(picture),
                "contents" => BytesOf(contents.ToJson()),
                "arrays" => InBase64(contents.Arrays.Compress().Span),
                "shaders" => BytesOf(Files(source => source, ".glsl", ".vert", ".frag")),
                "modules" => BytesOf(new JsonObject { ["imports"] = Files(AddressOfModule, ".js") }),
                _ => throw new InvalidOperationException($"The page has an unknown hole, {piece}."),
            });
        }
    }

    /// <summary>A module at a data address has no neighbours, so it imports them by the names in the import map.</summary>
    private static string AddressOfModule(string source) => "data:text/javascript;base64," +
        Convert.ToBase64String(Encoding.UTF8.GetBytes(source.Replace(" from \"./", " from \"", StringComparison.Ordinal)));

    private static JsonObject Files(Func<string, string> change, params string[] extensions) => new(
        typeof(ViewerPage).Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(Folder, StringComparison.Ordinal) && extensions.Contains(Path.GetExtension(name)))
            .Select(name => name[Folder.Length..])
            .Order(StringComparer.Ordinal)
            .Select(name => KeyValuePair.Create<string, JsonNode?>(name, change(Read(name)))));

    private static string Read(string name)
    {
        using var reader = new StreamReader(typeof(ViewerPage).Assembly.GetManifestResourceStream(Folder + name)!);
        return reader.ReadToEnd();
    }

    private static byte[] BytesOf(JsonNode node) => Encoding.UTF8.GetBytes(node.ToJsonString());

    private static byte[] InBase64(ReadOnlySpan<byte> bytes)
    {
        byte[] letters = new byte[Base64.GetMaxEncodedToUtf8Length(bytes.Length)];
        Base64.EncodeToUtf8(bytes, letters, out _, out _);
        return letters;
    }
}
