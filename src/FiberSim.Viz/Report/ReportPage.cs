using System.Net;
using System.Text;
using FiberSim.Core.Stages;

namespace FiberSim.Viz.Report;

/// <summary>A table's cell, which may lead to a file beside the page.</summary>
public sealed record Cell(string Text, string? Link = null);

/// <summary>A self-contained HTML page. Every text passes through <see cref="Escape"/>, so that none becomes markup.</summary>
public sealed class ReportPage(string title)
{
    private readonly StringBuilder _body = new();

    public void AddLinks(params IEnumerable<Cell> links) =>
        _body.Append($"<nav>{string.Join(' ', links.Select(Markup))}</nav>\n");

    public void AddHeading(string heading, string remark = "") =>
        _body.Append($"<h2>{Escape(heading)} <small>{Escape(remark)}</small></h2>\n");

    public void AddFigures(IEnumerable<(string Name, string Value)> figures)
    {
        _body.Append("<dl>\n");
        foreach ((string name, string value) in figures)
            _body.Append($"<div><dt>{Escape(name)}</dt><dd>{Escape(value)}</dd></div>\n");
        _body.Append("</dl>\n");
    }

    public void AddWarnings(IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
            _body.Append($"<p class=\"warning\"><b>Warning:</b> {Escape(warning)}</p>\n");
    }

    /// <summary>Names and values that are folded away at first.</summary>
    public void AddDetails(string summary, IEnumerable<(string Name, string Value)> entries)
    {
        _body.Append($"<details><summary>{Escape(summary)}</summary>\n");
        AddFigures(entries);
        _body.Append("</details>\n");
    }

    public void AddTable(IEnumerable<string> headings, IEnumerable<IEnumerable<Cell>> rows)
    {
        _body.Append("<div class=\"wide\"><table>\n");
        _body.Append($"<tr>{string.Concat(headings.Select(heading => $"<th>{Escape(heading)}</th>"))}</tr>\n");
        foreach (IEnumerable<Cell> row in rows)
            _body.Append($"<tr>{string.Concat(row.Select(cell => $"<td>{Markup(cell)}</td>"))}</tr>\n");
        _body.Append("</table></div>\n");
    }

    public void AddPictures(IEnumerable<(string Description, byte[] Png)> pictures)
    {
        _body.Append("<div class=\"pictures\">\n");
        foreach ((string description, byte[] png) in pictures)
            _body.Append($"<img alt=\"{Escape(description)}\" src=\"data:image/png;base64,{Convert.ToBase64String(png)}\">\n");
        _body.Append("</div>\n");
    }

    public string ToHtml()
    {
        using var style = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream("report.css")!);
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <link rel="icon" href="data:,">
            <title>{Escape(title)}</title>
            <style>
            {style.ReadToEnd()}</style>
            </head>
            <body>
            <h1>{Escape(title)}</h1>
            {_body}<footer>FiberSim {Stage.Version}</footer>
            </body>
            </html>

            """;
    }

    private static string Escape(string text) => WebUtility.HtmlEncode(text);

    private static string Markup(Cell cell) => cell.Link is null
        ? Escape(cell.Text)
        : $"<a href=\"{string.Join('/', cell.Link.Split('/').Select(Uri.EscapeDataString))}\">{Escape(cell.Text)}</a>";
}
