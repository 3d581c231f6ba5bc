using FiberSim.Cli.Frame;
using FiberSim.Cli.Options;
using FiberSim.Cli.Settings;
using FiberSim.Core;
using FiberSim.Core.Fibers;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Importing;
using FiberSim.Core.Numerics;
using FiberSim.Core.Storage;
using FiberSim.Core.Tissue;

namespace FiberSim.Cli.Voxelizing;

/// <summary>The section in a command's input, which is a fiber model or a volume.</summary>
internal sealed class TissueInput : IDisposable
{
    private readonly Invocation _call;
    private readonly TissueSettings _settings;
    private readonly Hdf5Reader? _file;
    private readonly VolumeTissue? _volume;
    private readonly FiberModel? _model;
    private readonly ModelSurvey? _survey;
    private readonly bool _readsTwice;

    /// <param name="call">The command.</param>
    /// <param name="settings">Its tissue options.</param>
    /// <param name="pixelSize">The camera's pixel, which a chosen grid should suit.</param>
    /// <param name="isPart">Whether only some rows will be needed, so that no fiber should be held before they are known.</param>
    public TissueInput(Invocation call, TissueSettings settings, double? pixelSize = null, bool isPart = false)
    {
        (_call, _settings, _file) = (call, settings, OpenVolume(call.Input));
        if (_file is not null)
        {
            call.Values.Refuse(
                TissueOptions.OfFibers, $"{call.Input} is a volume, whose labels have their own properties; leave it out");
            var stored = new TissueFile(_file, settings.VoxelSize);
            _volume = NamingInput(() => new VolumeTissue(stored, settings));
            (Grid, History) = (_volume.Grid, _file.History);
        }
        else
        {
            _readsTwice = isPart;
            (_model, History, _survey) = Survey();
            Grid = NamingInput(() => _survey.ChooseGrid(pixelSize));
        }
        call.Values.Choose(TissueOptions.Voxel, Grid.VoxelSize);
        call.Values.Choose(TissueOptions.Box, Grid.Bounds);
    }

    public VoxelGrid Grid { get; }

    /// <summary>The longer side of what was asked for, in µm; a chosen grid may have grown beyond it to hold a pixel.</summary>
    public double Width => Math.Max(Section.Size.X, Section.Size.Y);

    private Box Section => _survey?.Section ?? Grid.Bounds;

    public History History { get; }
    public bool Depolarizes => _volume?.Materials.Any(material => material.Depolarization != 0) ?? false;

    /// <summary>The tissue, at least within a range of voxels. It warns of what would falsify a measurement there.</summary>
    /// <param name="needed">The voxels that will be read.</param>
    /// <param name="sharesLabels">Whether bundles with equal layers may have the same labels.</param>
    public ITissue Open(VoxelRange needed, bool sharesLabels)
    {
        if (_volume is not null)
            return _volume;
        FiberModel model = _readsTwice ? ReadStretchesIn(Grid.BoundsOf(needed)) : _model!;
        var tissue = new FiberTissue(model, Grid, new LabelTable(model, _settings, sharesLabels), _settings.IsFlipped);
        if (Grid.VoxelSize > _survey!.ThinnestLayer * 1.0001)
        {
            _call.Log.Warning(
                "voxels of {Voxel} µm are too coarse for the thinnest layer, which is {Layer} µm thick on average; lower --voxel",
                Grid.VoxelSize, Figure.Format(_survey.ThinnestLayer));
        }
        if (OverlapProbe.Of(tissue, needed) is { Overlapping: > 0 } probe)
        {
            _call.Log.Warning("fibers overlap: {Overlapping} of the {Examined} segments examined reach into another fiber; " +
                "'fibersim solve' parts them", probe.Overlapping, probe.Examined);
        }
        return tissue;
    }

    /// <summary>Prints the grid and the layers, which may have been chosen.</summary>
    public void Report()
    {
        _call.Report("box", $"{_call.Values.Get(TissueOptions.Box)} µm");
        _call.Report("voxel", Grid.VoxelSize, "µm");
        _call.Report(new Figure("voxels", $"{Figure.Format(Grid.Count)} ({Grid})", Grid.Count));
        if (_model is null)
            return;
        string[] layers = [.. _model.Bundles.Select(bundle => string.Join(' ', _settings.LayersOf(bundle.Layers))).Distinct()];
        if (_settings.Layers.Count == 0
            && (_settings.Myelin is not null || _model.Bundles.Any(bundle => bundle.Layers.Count == 0)))
        {
            MyelinSettings myelin = _settings.Myelin ?? new MyelinSettings();
            _call.Report("myelin", $"{Words.Hyphenated(myelin.Model)}, g-ratio {myelin.GRatio}");
        }
        _call.Report("layers", layers.Length > 3 ? $"{layers.Length} sets, by bundle" : string.Join("; ", layers));
    }

    public void Dispose() => _file?.Dispose();

    /// <summary>The open file, if it holds a volume and no fibers.</summary>
    public static Hdf5Reader? OpenVolume(string path)
    {
        if (ModelFiles.IsForeign(path))
            return null;
        Hdf5Reader file = Hdf5Reader.Open(path);
        if (TissueFile.IsTissue(file))
            return file;
        file.Dispose();
        return null;
    }

    private T NamingInput<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (InputException error)
        {
            throw new InputException($"{_call.Input}: {error.Message}", error);
        }
    }

    private (FiberModel, History, ModelSurvey) Survey()
    {
        var survey = new ModelSurvey(_settings);

        IEnumerable<FiberPoint[]> SurveyAndDrop(FiberPoint[] fiber, IReadOnlyList<Layer> layers)
        {
            survey.Add(fiber, _settings.LayersOf(layers));
            return [];
        }

        (FiberModel model, History history) =
            ModelFiles.Read(_call.Input, ModelInputOptions.ImportFrom(_call.Values), _readsTwice ? SurveyAndDrop : null);
        survey.Add(model);
        return (model, history, survey);
    }

    private FiberModel ReadStretchesIn(Box needed)
    {
        // Turning the section over mirrors x, in which the margins may differ.
        double mirror = 2 * Grid.Bounds.Center.X;
        Box region =
            needed.Union(new Box(needed.Low with { X = mirror - needed.High.X }, needed.High with { X = mirror - needed.Low.X }));
        return ModelFiles.Read(_call.Input, ModelInputOptions.ImportFrom(_call.Values),
            (fiber, layers) => Stretches.Reaching(region, fiber, _settings.LayersOf(layers)[^1].Scale)).Model;
    }
}
