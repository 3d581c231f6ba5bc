using System.Globalization;
using System.Text.RegularExpressions;

namespace FiberSim.Cli.Tests.Manual;

/// <summary>
/// What the sample scripts print, against the figures in validation.md. Long scripts run a part of their cases.
/// </summary>
public sealed class SampleFigureTests : IDisposable
{
    private static readonly string Manual = Page.Text("docs/validation.md");

    private readonly Workspace _here = new();

    public SampleFigureTests() => _here.Environment["PYTHON"] = NeedsAttribute.Python;

    public void Dispose() => _here.Dispose();

    [Needs("python:h5py", "python:matplotlib")]
    public void The_error_against_Bear_and_Schmitt()
    {
        _here.Environment["VOXELS"] = "1.5 0.1";
        Outcome outcome = Run("jones-paper/bear-schmitt.sh");
        double[] errors = Row("FiberSim", "### Retardance across a fiber");
        Assert.Equal(errors[0], outcome.Figure("mean error at 1.5"), 0.051);
        Assert.Equal(errors[2], outcome.Figure("mean error at 0.1"), 0.0051);
        Assert.Contains("bear-schmitt.png", _here.Files());
    }

    [Needs("python:h5py", "python:matplotlib")]
    public void The_contrasts_of_three_bars()
    {
        Outcome outcome = Run("jones-paper/resolution.sh");
        Assert.All((string[])["5.66", "6.35"],
            pairs => Assert.Equal(Row(pairs, "### Resolution")[0], outcome.Figure($"contrast at {pairs}")));
    }

    [Needs("python:h5py", "python:matplotlib")]
    public void The_retardation_curves_distances_from_the_theory()
    {
        // The curves are normalised at 0°, and furthest from the theory at 70°.
        (_here.Environment["INCLINATIONS"], _here.Environment["PIXELS"]) = ("0 70", "2");
        _here.Environment["MODELS"] = "macroscopic";
        Outcome outcome = Run("jones-paper/retardation-curves.sh");
        double[] distances = Row("Fiber, macroscopic", "### Retardation curves");
        Assert.Equal(distances[0], outcome.Figure("fiber macroscopic uncorrected at 2"), 0.0051);
        Assert.Equal(distances[1], outcome.Figure("fiber macroscopic corrected at 2"), 0.00051);
    }

    [Needs("bash", "$CI")]
    public void The_inclination_of_the_solved_chiasm()
    {
        string output = Run("chiasm-before-and-after.sh", "--voxel", "0.5", "--rotations", "9").Output;
        double stated = NumbersIn(Regex.Match(Manual, @"mean absolute inclination of \S+°").Value)[0];
        Assert.Equal(stated, NumbersIn(Regex.Matches(output, "mean absolute inclination: .*")[^1].Value)[0], 1.5);
    }

    [Needs("python:h5py", "python:scipy", "python:matplotlib", "$CI")]
    public void The_least_pixel_of_the_effective_model()
    {
        (_here.Environment["TISSUES"], _here.Environment["THICKNESSES"]) = ("hexagonal", "6");
        string output = Run("effective-model/effective-model.sh").Output;
        double stated = Row("Parallel, on the paper's hexagonal grid", "### Where the effective model holds")[0];
        Assert.Equal([3, stated], NumbersIn(output), (a, b) => Math.Abs(a - b) < 0.011);
    }

    /// <summary>Tracking takes a minute, so the script rates streamlines whose ends are known.</summary>
    [Needs("python:h5py", "python:matplotlib")]
    public void The_shares_of_right_wrong_and_short_streamlines()
    {
        _here.RunProgram(NeedsAttribute.Python, "-c", """
            import h5py, itertools, numpy
            def write(name, lines, bundles):
                with h5py.File(name + ".h5", "w") as file:
                    file["points"] = numpy.concatenate(lines)
                    file["fiber_offsets"], file["bundle_offsets"] = range(0, 2 * len(lines) + 1, 2), bundles
            ends = numpy.array([[-70, 0, 0, 1], [70, 0, 0, 1], [0, -70, 0, 1], [0, 70, 0, 1]])
            write("x", [ends[:2], ends[2:]], [0, 1, 2])
            for odf, algorithm, start in itertools.product(("measured", "true"), ("iFOD2", "SD_Stream"), range(4)):
                tips = 5 * [0.7 * ends[start ^ 1]] + 2 * [ends[start ^ 2]] + 2 * [0.6 * ends[start ^ 1]] + [ends[start]]
                write(f"x_{odf}_{algorithm}_{start}", [[ends[start], tip] for tip in tips], [0, 10])
            """).Expect(0);
        string script = Repository.PathOf("samples/tractography/streamlines.py");
        string output = _here.RunProgram(NeedsAttribute.Python, script, "shares", "x.png", "x").Expect(0).Output;
        Assert.Equal(4, Regex.Count(output, ": 50 % right, 20 % wrong, 30 % short"));
    }

    /// <summary>The samples themselves take minutes, so the script gets coefficients with the manual's amplitudes.</summary>
    [Needs("python:h5py", "python:matplotlib")]
    public void The_amplitudes_of_the_Maxwell_figure()
    {
        double[] stated = Row("parallel", "### The paper's figure 4");
        _here.RunProgram(NeedsAttribute.Python, "-c", FormattableString.Invariant($"""
            import h5py, numpy
            signs = numpy.array([[1, -1], [-1, 1]])
            with h5py.File("m.h5", "w") as file:
                for name, value in dict(a0=1, a2=0.6 * {stated[1]}, b2=0.8 * {stated[1]}, a4={stated[2]} * signs, b4=0).items():
                    file["fourier/" + name] = numpy.full((2, 2), 500.0) * value
            """)).Expect(0);
        string script = Repository.PathOf("samples/maxwell-figure.py");
        string output = _here.RunProgram(NeedsAttribute.Python, script, "m.h5", "m.h5", "m.h5", "m.jpg").Expect(0).Output;
        Assert.Equal([stated[1], 0, stated[2]], NumbersIn(output.Split('\n')[0]));
    }

    private static double[] NumbersIn(string text) =>
        [.. Regex.Matches(text, @"\d+(\.\d+)?").Select(number => double.Parse(number.Value, CultureInfo.InvariantCulture))];

    /// <summary>The numbers in the first row of this name below a heading.</summary>
    private static double[] Row(string name, string heading) => NumbersIn(Regex.Match(
        Manual[Manual.IndexOf(heading, StringComparison.Ordinal)..], $@"\n\| {Regex.Escape(name)} \|(.*)").Groups[1].Value);

    private Outcome Run(string script, params string[] words) =>
        _here.RunProgram("sh", [Repository.PathOf($"samples/{script}"), .. words]).Expect(0);
}
