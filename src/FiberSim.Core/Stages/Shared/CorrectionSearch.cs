using FiberSim.Core.Analysis;
using FiberSim.Core.Corrections;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Importing;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Storage;
using FiberSim.Core.Storage.Maps;

namespace FiberSim.Core.Stages;

/// <summary>Finds the corrections that the settings ask for, and refuses those that the images do not allow.</summary>
internal sealed class CorrectionSearch
{
    /// <summary>The standard error of a map, in pixels, beyond which the picture has too little structure.</summary>
    private const double MostError = 0.3;

    /// <summary>Views that match as well as this show the same, even where that does not fix their map, as stripes do.</summary>
    private const double ClearMatch = 0.9;

    /// <summary>A lamp that varies by this share costs the tilt fit about as much as a good camera's noise.</summary>
    private const double HarmlessFlicker = 0.008;

    private readonly StageRun _run;
    private readonly Section _raw;
    private readonly CorrectionSettings _settings;
    private readonly MeasurementLayout _layout;
    private CameraSample? _sample;
    private Spot[][]? _spots;

    public CorrectionSearch(StageRun run, Section raw, CorrectionSettings settings) =>
        (_run, _raw, _settings, _layout) = (run, raw, settings, raw.Images!.Layout);

    private CameraSample Sample => _sample ??= new CameraSample(_raw, _run.Context);

    private Spot[][] Spots => _spots ??= SpotsOf(Sample);

    /// <summary>The lamp's flicker and the optics' background.</summary>
    /// <param name="import">How an empty stack is read.</param>
    public FoundCorrections OfLight(SectionImport import)
    {
        BackgroundField? background = _settings.EmptyStacks.Count > 0 ? OfEmptyStacks(import) : null;
        bool fitsBackground = background is null && _settings.SubtractsBackground;
        double[][]? flicker = null;
        if (_settings.CorrectsFlicker)
        {
            Glass[] glass = GlassOf(Spots, "correct-flicker", "leave it out");
            flicker = LampFlicker.Measure(Sample, glass, fitsBackground ? LampFlicker.SharedBy(glass) : background);
            _spots = SpotsOf(Sample, flicker);
        }
        if (fitsBackground)
        {
            Glass[] glass = GlassOf(Spots, "subtract-background", "give images without tissue as `empty-stack`");
            background = Glass.FieldOf(glass, _raw.Grid);
            if (glass.Min(view => view.Degree) < 2)
            {
                _run.Note(
                    "the glass does not surround the tissue, so the background there is a guess; `empty-stack` measures it");
            }
        }
        return new FoundCorrections(_raw.Grid) { Flicker = flicker, Background = background };
    }

    /// <param name="isResampled">Whether only the planar view still has the camera's noise.</param>
    public NoiseCurve? Noise(bool isResampled) =>
        NoiseCurve.Measure(isResampled ? [Spots[_layout.PlanarView]] : Spots, _layout.Rotations.Count);

    public double? Misalignment() => AlignmentCheck.Run(_raw, Spots, _run.Context);

    /// <summary>As <see cref="FoundCorrections.FlickerLeft"/>; null if it is harmless, or no glass could correct it.</summary>
    public double? FlickerLeft()
    {
        // All pixels clear most sections, without a search for the glass.
        if (LampFlicker.Strength(Sample, Spots) < HarmlessFlicker / 2)
            return null;
        Spot[][] glass = [.. BareGlass(Spots).OfType<Glass>().Select(view => view.Spots)];
        return glass.Length == Spots.Length && LampFlicker.Strength(Sample, glass) is > HarmlessFlicker and var strength
            ? strength
            : null;
    }

    public ViewMap[] Registration()
    {
        if (_settings.RegistrationFrom is { } path)
            return Stored(path);
        PixelGrid grid = _raw.Grid;
        SettingList.Require(
            _layout.Views.Count > 1, "register", $"{_raw.Name} has one view; give the tilted ones too, or leave it out");
        SettingList.Require(Math.Min(grid.Rows, grid.Columns) >= ViewRegistration.ShortestSide, "register",
            $"{grid.Rows} × {grid.Columns} pixels are too few; give at least {ViewRegistration.ShortestSide} a side");
        var registration = new ViewRegistration(_raw, _run.Context);
        ViewMap[] maps = registration.Run();
        foreach ((int view, ViewMap map) in maps.Index())
        {
            bool isSure = map.Match >= ViewRegistration.LeastMatch && map.Error <= MostError;
            SettingList.Require(isSure || map.Match > ClearMatch || !registration.HasStructure, "register",
                $"{NameOf(view)} does not show what the planar view shows (their match is {map.Match:F2} of 1); " +
                "give views of one section, shifted by at most a tenth of the picture");
            SettingList.Require(isSure, "register",
                $"{NameOf(view)} has too little structure to be lined up with the planar view; " +
                "take the maps of a section that has more with `registration-from`");
        }
        return maps;
    }

    private string NameOf(int view) =>
        _run.Inputs.Count == _layout.Views.Count ? _run.Inputs[view] : $"view {view + 1} of {_raw.Name}";

    private Spot[][] SpotsOf(CameraSample sample, double[][]? flicker = null)
    {
        var spots = new Spot[sample.Layout.Views.Count][];
        _run.Context.For(spots.Length, view => spots[view] = sample.SpotsOf(view, flicker?[view]));
        return spots;
    }

    private Glass[] GlassOf(Spot[][] spots, string setting, string remedy) => [.. BareGlass(spots).Select((found, view) =>
        found ?? throw InputException.OfSetting(setting, $"{NameOf(view)} shows no bare glass beside its tissue; {remedy}"))];

    private Glass?[] BareGlass(Spot[][] spots)
    {
        var glass = new Glass?[spots.Length];
        _run.Context.For(glass.Length, view => glass[view] = Glass.Find(spots[view], _layout.Rotations.Count, Glass.UsualDegree));
        // Where nothing differs from it, weak and even tissue looks the same.
        return [.. glass.Select((found, view) => found?.Spots.Length < Glass.NearlyAll * spots[view].Length ? found : null)];
    }

    private BackgroundField OfEmptyStacks(SectionImport import)
    {
        IReadOnlyList<string> paths = _settings.EmptyStacks;
        // It gets the section's flat field too, which may have taken some of the background already.
        import = import with { Inputs = paths, Maps = new Dictionary<string, string>() };
        if (_run.Inputs.Count > paths.Count)
        {
            import = import with { Views = [], Tilt = null, Datasets = [.. import.Datasets.Take(1)] };
            import = import with { Flats = [.. import.Flats.Take(1)], Darks = [.. import.Darks.Take(1)] };
        }
        using var files = new SectionFiles(import, _run.Context);
        Section empty = _settings.Mosaic is { } mosaic ? MosaicImages.Apply(files.Section, [.. mosaic.Select(import.Corrected)])
            : files.Section;
        MeasurementLayout? layout = empty.Images?.Layout;
        SettingList.Require(
            layout is not null && (empty.Grid.Rows, empty.Grid.Columns) == (_raw.Grid.Rows, _raw.Grid.Columns)
                && (layout.Views.Count == 1 || layout.Views.Count == _layout.Views.Count),
            "empty-stack",
                $"{paths[0]} does not have the section's {_raw.Grid.Rows} × {_raw.Grid.Columns} pixels in one view or in " +
                $"all {_layout.Views.Count}; give one stack of that size, or one for each view");
        SignalReader.Check(empty);
        Glass[] glass = [.. SpotsOf(new CameraSample(empty, _run.Context)).Select((spots, view) =>
            Glass.Find(spots, layout!.Rotations.Count, Glass.EmptyStackDegree) is { } found
                && found.Spots.Length > 0.8 * spots.Length
                ? found
                : throw InputException.OfSetting("empty-stack",
                    $"{paths[Math.Min(view, paths.Count - 1)]} shows more than bare glass; give images without tissue"))];
        return Glass.FieldOf([.. _layout.Views.Select((_, view) => glass[view % glass.Length])], _raw.Grid);
    }

    private ViewMap[] Stored(string path)
    {
        using Hdf5Reader file = Hdf5Reader.Open(path);
        FoundCorrections? stored = CorrectionsFile.Read(file);
        SettingList.Require(stored?.Registration is not null, "registration-from",
            $"{path} holds no maps; give a file that was made with `register`");
        (ViewMap[] maps, PixelGrid grid) = (stored!.Registration!, stored.Grid);
        SettingList.Require((maps.Length, grid.Rows, grid.Columns) == (_layout.Views.Count, _raw.Grid.Rows, _raw.Grid.Columns),
            "registration-from", $"{path} has maps for {maps.Length} views of {grid.Rows} × {grid.Columns} pixels, and " +
            $"{_raw.Name} has {_layout.Views.Count} of {_raw.Grid.Rows} × {_raw.Grid.Columns}; give `register` alone");
        return maps;
    }
}
