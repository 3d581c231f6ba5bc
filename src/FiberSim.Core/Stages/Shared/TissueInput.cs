using FiberSim.Core.Fibers;
using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Importing;
using FiberSim.Core.Numerics;
using FiberSim.Core.Storage;
using FiberSim.Core.Tissue;

namespace FiberSim.Core.Stages;

/// <summary>The section in a stage's input, which is a fiber model or a volume.</summary>
internal sealed class TissueInput : IDisposable
{
    private readonly StageRun _run;
    private readonly TissueSettings _settings;
    private readonly Hdf5Reader? _file;
    private readonly VolumeTissue? _volume;
    private readonly FiberModel? _model;
    private readonly ModelSurvey? _survey;
    private readonly ModelImport _import;

    /// <param name="run">The stage's run.</param>
    /// <param name="settings">Its tissue settings.</param>
    /// <param name="import">What another program's model leaves open.</param>
    /// <param name="pixelSize">The camera's pixel, which a chosen grid should suit.</param>
    public TissueInput(StageRun run, TissueSettings settings, ModelImport import, double? pixelSize = null)
    {
        (_run, _settings, _import, _file) = (run, settings, import, OpenVolume(run.Input));
        if (_file is not null)
        {
            run.Settings.Refuse([.. TissueSettings.NamesForFibers, .. ModelImport.Names],
                $"{run.Input} is a volume, whose labels have their own properties; leave it out");
            var stored = new TissueFile(_file, settings.VoxelSize);
            _volume = InputException.Naming(run.Input, () => new VolumeTissue(stored, settings));
            (Grid, History) = (_volume.Grid, _file.History);
        }
        else
        {
            (_model, History, _survey) = Survey();
            Grid = InputException.Naming(run.Input, () => _survey.ChooseGrid(pixelSize));
        }
    }

    public VoxelGrid Grid { get; }

    /// <summary>The longer side of what was asked for, in µm; a chosen grid may have grown beyond it to hold a pixel.</summary>
    public double Width => Math.Max(Section.Size.X, Section.Size.Y);

    /// <summary>Where a model ends; null for a volume, and for a model that repeats.</summary>
    public Box? ModelBounds => _model is { IsPeriodic: false } ? _survey!.Bounds : null;

    /// <summary>The settings, with the box and the voxel that were chosen.</summary>
    public TissueSettings Completed =>
        _settings with { Box = _settings.Box ?? Grid.Bounds, VoxelSize = _settings.VoxelSize ?? Grid.VoxelSize };

    /// <summary>A part needs only some rows, so no fiber is held before they are known.</summary>
    private bool ReadsTwice => _run.Job.Part is not null;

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
        FiberModel model = ReadsTwice ? ReadStretchesIn(Grid.BoundsOf(needed)) : _model!;
        var tissue = new FiberTissue(model, Grid, new LabelTable(model, _settings, sharesLabels), _settings.IsFlipped);
        if (Grid.VoxelSize > _survey!.ThinnestLayer * 1.0001)
        {
            _run.Warn("voxels-too-coarse", $"voxels of {Grid.VoxelSize} µm are too coarse for the thinnest layer, " +
                $"which is {ResultValue.Format(_survey.ThinnestLayer)} µm thick on average; lower `voxel`");
        }
        MyelinResults.WarnOfIdleGRatios(_run, _survey);
        if (OverlapProbe.Finds(tissue, needed))
            _run.Warn("fibers-overlap", "fibers overlap; 'fibersim info' counts the collisions, and 'fibersim solve' parts them");
        return tissue;
    }

    /// <summary>Prints the grid and the layers, which may have been chosen.</summary>
    public void Report()
    {
        Box box = Completed.Box!.Value;
        _run.Report(ResultValue.Of("box", box) with { Text = $"{box} µm" });
        _run.Report("voxel", Grid.VoxelSize, "µm");
        _run.Report(new ResultValue("voxels", $"{ResultValue.Format(Grid.Count)} ({Grid})", Grid.Count));
        if (_model is null)
            return;
        string[] layers = [.. _model.Bundles.Select(bundle => string.Join(' ', _settings.LayersOf(bundle.Layers))).Distinct()];
        if (_settings.Layers.Count == 0
            && (_settings.Myelin is not null || _model.Bundles.Any(bundle => bundle.Layers.Count == 0)))
        {
            MyelinSettings myelin = _settings.Myelin ?? new MyelinSettings();
            _run.Report("myelin", $"{SettingList.NameOf(myelin.Model)}, g-ratio {MyelinResults.GRatioText(_survey!, myelin)}");
        }
        if (_model.IsPeriodic)
            _run.Report(ModelResults.Period(_model));
        _run.Report("layers", layers.Length > 3 ? $"{layers.Length} sets, by bundle" : string.Join("; ", layers));
    }

    public void Dispose() => _file?.Dispose();

    /// <summary>The open file, if it holds a volume and no fibers.</summary>
    public static Hdf5Reader? OpenVolume(string path)
    {
        if (FormatTable.ModelOf(path) is { } format && format != FormatTable.Hdf5)
            return null;
        Hdf5Reader file = Hdf5Reader.Open(path);
        if (TissueFile.IsTissue(file))
            return file;
        file.Dispose();
        return null;
    }

    private (FiberModel, History, ModelSurvey) Survey()
    {
        var survey = new ModelSurvey(_settings);

        IEnumerable<FiberPoint[]> SurveyAndDrop(FiberPoint[] fiber, IReadOnlyList<Layer> layers, double gRatio)
        {
            survey.AddFiber(fiber, layers, gRatio);
            return [];
        }

        (FiberModel model, History history) =
            ModelFiles.Read(_run.Input, _import, ReadsTwice ? SurveyAndDrop : null);
        survey.Add(model);
        return (model, history, survey);
    }

    private FiberModel ReadStretchesIn(Box needed)
    {
        // Turning the section over mirrors x, in which the margins may differ.
        double mirror = 2 * Grid.Bounds.Center.X;
        Box region =
            needed.Union(new Box(needed.Low with { X = mirror - needed.High.X }, needed.High with { X = mirror - needed.Low.X }));
        return ModelFiles.Read(_run.Input, _import,
            (fiber, layers, _) => Stretches.Reaching(region, fiber, _settings.LayersOf(layers)[^1].Scale)).Model;
    }
}
