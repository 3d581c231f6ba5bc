using System.Text;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using FiberSim.Cli.Frame;
using FiberSim.Core.Stages;

namespace FiberSim.Cli.Commands;

/// <summary>A comparison's findings for scripts and for CI servers.</summary>
internal static class ComparisonReports
{
    public static string ToJson(IReadOnlyList<Finding> findings, JsonArray warnings) => Json.Indented(new JsonObject
    {
        ["agree"] = findings.All(finding => finding.Agrees),
        ["datasets"] = new JsonArray([.. findings.Select(finding => new JsonObject
        {
            ["file"] = finding.File,
            ["name"] = finding.Name,
            ["agree"] = finding.Agrees,
            ["message"] = finding.Text,
            ["largest"] = Json.Number(finding.Difference?.Largest ?? double.NaN),
            ["place"] = finding.Difference is null
                ? null
                : new JsonArray([.. finding.Difference.Place.Select(at => (JsonNode)at)]),
            ["rms"] = Json.Number(finding.Difference?.Rms ?? double.NaN),
            ["beyond_tolerance"] = finding.Difference?.Beyond,
            ["values"] = finding.Difference?.Count,
        })]),
        ["warnings"] = warnings,
    });

    /// <summary>A test suite for each file, and a test case for each dataset.</summary>
    public static string ToJUnit(IReadOnlyList<Finding> findings)
    {
        static XAttribute Text(string name, string value) => new(name, AsXml(value));

        static XAttribute[] Counts(IEnumerable<Finding> group) =>
            [new("tests", group.Count()), new("failures", group.Count(finding => !finding.Agrees)), new("errors", 0)];

        static XElement Case(Finding finding) => new(
            "testcase",
            Text("classname", finding.File),
            Text("name", finding.Name),
            finding.Agrees
                ? new XElement("system-out", AsXml(finding.Text))
                : new XElement("failure", Text("message", finding.Text)));

        var suites = new XElement("testsuites", Text("name", "fibersim compare"), Counts(findings),
            findings.GroupBy(finding => finding.File)
                .Select(file => new XElement("testsuite", Text("name", file.Key), Counts(file), file.Select(Case))));
        return $"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{suites}\n";
    }

    /// <summary>XML has no way to write U+FFFE, U+FFFF or half a surrogate pair.</summary>
    private static string AsXml(string text) => string.Concat(
        Terminal.Printable(text).EnumerateRunes().Select(rune => rune.Value is 0xFFFE or 0xFFFF ? Rune.ReplacementChar : rune));
}
