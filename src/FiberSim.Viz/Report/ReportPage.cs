using System.Net;
using System.Text;
using FiberSim.Core.Formats.Text;
using FiberSim.Core.Stages;

namespace FiberSim.Viz.Report;

/// <summary>A table's cell: its text, and the number that it stands for or the file beside the page that it leads to.</summary>
public sealed record Cell(string Text, string? Link = null)
{
    public double? Number { get; init; }

    /// <summary>A table with unrounded numbers, whose texts no spreadsheet takes for formulas.</summary>
    public static string ToCsv(IEnumerable<string> headings, IEnumerable<IEnumerable<Cell>> rows) => Csv.Table(
        headings, rows.Select(row => row.Select(cell => cell.Number is { } number ? Csv.Number(number) : Csv.Text(cell.Text))));
}

/// <summary>A self-contained HTML page. Every text passes through <see cref="Escape"/>, so that none becomes markup.</summary>
public sealed class ReportPage(string title)
{
    private readonly StringBuilder _body = new();

    public void AddLinks(params IEnumerable<Cell> links) =>
        _body.Append($"<nav>{string.Join(' ', links.Select(Markup))}</nav>\n");

    public void AddHeading(string heading, string remark = "") =>
        _body.Append($"<h2>{Escape(heading)} <small>{Escape(remark)}</small></h2>\n");

    public void AddParagraph(string text) => _body.Append($"<p>{Escape(text)}</p>\n");

    public void AddList(IEnumerable<string> items) =>
        _body.Append($"<ul>\n{string.Concat(items.Select(item => $"<li>{Escape(item)}</li>\n"))}</ul>\n");

    public void AddWarnings(IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
            _body.Append($"<p class=\"warning\"><b>Warning:</b> {Escape(warning)}</p>\n");
    }

    /// <summary>The few values that answer the study, each with the truth or a remark below it.</summary>
    public void AddHeadlines(IEnumerable<(string Name, string Value, string Remark)> values) =>
        _body.Append("<dl class=\"headlines\">\n").AppendJoin("", values.Select(value =>
            $"<div><dt>{Escape(value.Name)}</dt><dd>{Escape(value.Value)}<small>{Escape(value.Remark)}</small></dd></div>\n"))
            .Append("</dl>\n");

    public void AddValues(IEnumerable<(string Name, string Value)> values) =>
        _body.Append("<dl>\n")
            .AppendJoin("", values.Select(value => $"<div><dt>{Escape(value.Name)}</dt><dd>{Escape(value.Value)}</dd></div>\n"))
            .Append("</dl>\n");

    /// <summary>Whatever is added meanwhile is folded away at first.</summary>
    public void AddFolded(string summary, string remark, Action add)
    {
        _body.Append($"<details><summary>{Escape(summary)} <small>{Escape(remark)}</small></summary>\n");
        add();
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

    /// <param name="charts">One with a vector graphic gets a link that saves it.</param>
    /// <param name="areLarge">Whether two fill a row, and not three.</param>
    public void AddCharts(IEnumerable<Chart> charts, bool areLarge = false)
    {
        _body.Append($"<div class=\"pictures{(areLarge ? " large" : "")}\">\n");
        foreach (Chart chart in charts)
        {
            string name = string.Concat(chart.Description.Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '-'));
            _body.Append($"<figure><img alt=\"{Escape(chart.Description)}\" ")
                .Append($"src=\"data:image/png;base64,{Convert.ToBase64String(chart.Png)}\">");
            if (chart.Svg is { } svg)
            {
                _body.Append(
                    $"<a download=\"{name}.svg\" href=\"data:image/svg+xml;base64,{Convert.ToBase64String(svg)}\">SVG</a>");
            }
            _body.Append("</figure>\n");
        }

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
