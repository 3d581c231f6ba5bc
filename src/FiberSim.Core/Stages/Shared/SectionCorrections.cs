using FiberSim.Core.Analysis;
using FiberSim.Core.Corrections;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Storage;
using FiberSim.Core.Storage.Maps;

namespace FiberSim.Core.Stages;

/// <summary>A stage's section with its raw images corrected, and what was found on the way told.</summary>
internal sealed class SectionCorrections
{
    /// <summary>A given gain is far from the images' own beyond this factor.</summary>
    private const double GainFactor = 1.5;

    /// <summary>In pixels.</summary>
    private const double WantedError = 0.1, SameMap = 1e-8;

    /// <summary>Leaving out more than so many percent of the values is a fault of the measurement.</summary>
    private const double UsualGaps = 1;

    private static readonly string[] OfImages =
        ["correct-flicker", "subtract-background", "empty-stack", "register", "registration-from"];

    private readonly StageRun _run;
    private readonly SectionInput _input;
    private readonly CorrectionSettings _settings;
    private readonly FoundCorrections _found, _stored;

    /// <param name="run">Receives results and warnings.</param>
    /// <param name="input">The raw section.</param>
    /// <param name="settings">What is corrected.</param>
    /// <param name="analysis">Null where the section is only converted.</param>
    /// <param name="prepared">Holds what a job that prepared has found.</param>
    public SectionCorrections(
        StageRun run, SectionInput input, CorrectionSettings settings,
        AnalysisSettings? analysis = null, Hdf5Reader? prepared = null)
    {
        (_run, _input, _settings) = (run, input, settings);
        Section raw = settings.Mosaic is { } mosaic
            ? MosaicImages.Apply(input.Section, [.. mosaic.Select(input.Completed.Corrected)])
            : input.Section;
        FoundCorrections? earlier = null;
        _found = new FoundCorrections(raw.Grid);
        if (raw.Images is null or SinusoidImages)
        {
            run.Settings.Refuse(settings.MeasuresGain ? [.. OfImages, "gain"] : OfImages,
                "it needs the camera's images, and these are ready-made maps; leave it out");
        }
        else if (!raw.IsSli)
        {
            earlier = Earlier(raw);
            _found = prepared is null ? Find(raw, analysis)
                : Fitting(CorrectionsFile.Read(prepared) ?? _found, raw, prepared.Path);
        }
        _stored = _found.After(earlier);
        Section = _found.ApplyTo(raw);
        Analysis = settings.MeasuresGain && analysis is not null ? analysis with { Gain = MeasuredGain() } : analysis!;
        Report();
    }

    public Section Section { get; }

    /// <summary>The analysis's settings, with the gain if that was to be measured.</summary>
    public AnalysisSettings Analysis { get; }

    /// <summary>The settings for a file's history, in which the gain is a number.</summary>
    public CorrectionSettings Completed => _settings with { MeasuresGain = false };

    /// <summary>Tells what an analysis with this gain takes the corrected section to be.</summary>
    public void ReportAssumptions(double? gain) => _input.ReportAssumptions(Section, gain, _settings.MeasuresGain);

    /// <summary>Stores the corrections, with those of the input. A prepared file holds only those that its parts apply.</summary>
    public void AddTo(Hdf5Writer file) => CorrectionsFile.Add(file, _run.Job.Prepares ? _found : _stored);

    /// <summary>Tells of the pixels and values that these rows have lost.</summary>
    public void WarnOf(Rejections rejected, IndexRange rows)
    {
        rejected += (Section.Images as RegisteredImages)?.BridgedIn(rows) ?? default;
        _input.WarnOf(rejected);
        if (rejected.Unseen > 0)
            _run.Note($"{rejected.Unseen} pixels at the border lie outside most of the tilted views");
        if (Section.Images is null)
            return;
        (Tally saturated, Tally dead) = (Tally.Sum(rejected.SaturatedValues), Tally.Sum(rejected.DeadValues));
        _run.Report("saturated values", saturated);
        _run.Report("dead values", dead);
        double all = (double)rows.Count * Section.Grid.Columns * Section.Images.Layout.ImageCount;
        _run.Warn("values-left-out",
            "{0} % of the values are left out of their pixels' fits: {1} saturated, {2} zero or NaN; check the exposure, " +
            "and for an image that is empty", UsualGaps, Tally.Ratio(100 * (saturated.Value + dead.Value), all), saturated, dead);
    }

    private static FoundCorrections Fitting(FoundCorrections stored, Section section, string path)
    {
        MeasurementLayout layout = section.Images!.Layout;
        int?[] views = [stored.Flicker?.Length, stored.Background?.Views, stored.Registration?.Length];
        return (stored.Grid.Rows, stored.Grid.Columns) == (section.Grid.Rows, section.Grid.Columns)
            && views.All(count => (count ?? layout.Views.Count) == layout.Views.Count)
            && (stored.Flicker?[0].Length ?? layout.Rotations.Count) == layout.Rotations.Count
            ? stored with { Grid = section.Grid }
            : throw new InputException($"{path}: its corrections are for other images; make it again from the camera's files");
    }

    /// <summary>What was done to one of our own measurements when it was converted.</summary>
    private FoundCorrections? Earlier(Section raw)
    {
        if (_run.Inputs is not [var path] || ProbedFile.Of(path).Kind != FileKind.Measurement)
            return null;
        using Hdf5Reader file = Hdf5Reader.Open(path);
        if (CorrectionsFile.Read(file) is not { } stored)
            return null;
        _run.Settings.Refuse(stored.Registration is null ? [] : OfImages,
            $"{path} is registered already, and has lost the camera's pixels; start from the raw images, or leave it out");
        return Fitting(stored, raw, path);
    }

    private FoundCorrections Find(Section raw, AnalysisSettings? analysis)
    {
        MeasurementLayout layout = raw.Images!.Layout;
        if (analysis is null && !OfImages.Any(_run.Settings.IsGiven))
            return _found;
        SignalReader.Check(raw);
        var search = new CorrectionSearch(_run, raw, _settings);
        ViewMap[]? maps = _settings.Registers || _settings.RegistrationFrom is not null ? search.Registration() : null;
        bool usesTilts = analysis is { Inclination: null or InclinationMethod.TiltFit } && layout.Views.Count > 1;
        FoundCorrections found = search.OfLight(_input.Completed) with
        {
            Registration = maps,
            Misalignment = usesTilts && maps is null && raw.ViewWeights is null ? search.Misalignment() : null,
            FlickerLeft = usesTilts && !_settings.CorrectsFlicker && raw.ViewWeights is null ? search.FlickerLeft() : null,
        };
        if (_settings.RegistrationFrom is not null)
            found = found with { Misalignment = new CorrectionSearch(_run, found.ApplyTo(raw), _settings).Misalignment() };
        bool needsNoise = _settings.MeasuresGain || maps is not null;
        NoiseCurve? noise = needsNoise || GainToCheck(analysis, layout) is not null ? search.Noise(raw.ViewWeights is not null)
            : null;
        return found with { Noise = needsNoise || IsFar(noise?.Gain / GainToCheck(analysis, layout)) ? noise : null };
    }

    private static bool IsFar(double? ratio) => ratio is > GainFactor or < 1 / GainFactor;

    /// <summary>The user's gain; or the default, where intervals rest on it.</summary>
    private double? GainToCheck(AnalysisSettings? analysis, MeasurementLayout? layout) =>
        analysis?.Gain ?? (_run.Stage.Name == "uncertainty" && layout?.Gain is null ? AnalysisSettings.DefaultGain : null);

    private double MeasuredGain() => _found.Noise?.Gain is > 0 and var gain
        ? gain
        : throw InputException.OfSetting("gain", Section.Images!.Layout.Rotations.Count < 4
            ? "three rotations leave no residual to measure it from; give a number"
            : $"{Section.Name} has no noise or too few valid pixels to measure it from; give a number");

    /// <summary>Noise moves each map a little, so only copies of one stack get the same.</summary>
    private (int First, int Second)? RepeatedViews()
    {
        ViewMap[] maps = _found.Noise is not null && _settings.RegistrationFrom is null ? _found.Registration ?? [] : [];
        for (int second = 1; second < maps.Length; second++)
        {
            ProjectiveMap back = maps[second].Map.Inverse();
            int first = Array.FindIndex(
                maps, 0, second, view => view.Map.Then(back).Reach(_found.Grid.Rows, _found.Grid.Columns) < SameMap);
            if (first >= 0)
                return (first, second);
        }
        return null;
    }

    private void Report()
    {
        if (_found.Flicker is { } flicker)
        {
            _run.Report(
                "lamp flicker", 100 * Math.Sqrt(flicker.SelectMany(view => view).Average(level => Math.Pow(level - 1, 2))), "%");
        }
        if (_found.Background is { } background)
            _run.Report("retardation of the optics", background.MeanRetardation(Section.Images!.Layout.PlanarView));
        foreach ((int view, ViewMap map) in (_found.Registration ?? []).Index().Where(view => !view.Item.Map.IsIdentity))
        {
            string name = $"view {view + 1}";
            _run.Report(new ResultValue($"{name} map", map.Map.Describe(Section.Grid)) { Numbers = map.Map.Matrix });
            _run.Report($"{name} match", map.Match);
            _run.Report($"{name} map error", map.Error, "pixels");
        }
        if (_found.Registration?.Max(view => view.Error) is > WantedError and var error)
        {
            _run.Warn("registration-uncertain", $"the views line up only to {error:G2} pixels, since the picture has little " +
                "structure; take the maps of a section that has more with `registration-from`");
        }
        if (RepeatedViews() is var (first, second))
        {
            _run.Warn("view-repeated", $"views {first + 1} and {second + 1} are the same images, down to their noise, " +
                "which makes the tilt fit wrong; give each view's own stack");
        }
        if (_found.Misalignment is { } offset)
        {
            _run.Warn("views-misaligned", double.IsFinite(offset)
                ? $"the views lie up to {offset:F1} pixels apart, which makes the tilt fit wrong; give `register`"
                : "the views do not show the same picture, which makes the tilt fit wrong; check the files, and give `register`");
        }
        if (_found.FlickerLeft is { } strength)
        {
            _run.Warn("lamp-flickers", $"the glass's brightness varies by {100 * strength:F1} % from image to image, " +
                "which the tilt fit takes for inclination; give `correct-flicker`");
        }
        if (GainToCheck(Analysis, Section.Images?.Layout) is { } gain && IsFar(_found.Noise?.Gain / gain))
        {
            _run.Warn(
                "gain-mismatch", $"the images' noise shows a gain of {_found.Noise!.Gain:G3}, far from the {gain} in use, " +
                "so χ² and intervals are off; give `gain` auto");
        }
    }
}
