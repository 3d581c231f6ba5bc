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
    private readonly ModelSource? _source;
    private readonly LargeTissue? _large;

    /// <param name="run">The stage's run.</param>
    /// <param name="settings">Its tissue settings.</param>
    /// <param name="import">What another program's model leaves open.</param>
    /// <param name="pixelSize">The camera's pixel, which a chosen grid should suit.</param>
    public TissueInput(StageRun run, TissueSettings settings, ModelImport import, double? pixelSize = null)
    {
        (_run, _settings, _file) = (run, settings, OpenVolume(run.Input));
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
            _source = new ModelSource(run.Input, import);
            _large = _source.Large is { } large ? new LargeTissue(_source, large, settings) : null;
            (_model, History) = (_large?.Outline ?? _source.Whole, _source.History);
            _survey = _large?.Survey() ?? ModelSurvey.Of(_model, settings);
            Grid = InputException.Naming(run.Input, () => _survey.ChooseGrid(pixelSize));
        }
    }

    public VoxelGrid Grid { get; }

    /// <summary>The longer side of what was asked for, in µm; a chosen grid may have grown beyond it to hold a pixel.</summary>
    public double Width => Math.Max(Section.Size.X, Section.Size.Y);

    /// <summary>Where a model ends; null for a volume, and for a model that repeats.</summary>
    public Box? ModelBounds =>
        _model is { IsPeriodic: false } ? _survey!.Bounds.Union(_source!.Large?.RoughBounds ?? Box.Empty) : null;

    /// <summary>The settings, with the box and the voxel that were chosen.</summary>
    public TissueSettings Completed =>
        _settings with { Box = _settings.Box ?? Grid.Bounds, VoxelSize = _settings.VoxelSize ?? Grid.VoxelSize };

    private Box Section => _survey?.Section ?? Grid.Bounds;

    /// <summary>Whether some fibers have the preset's default Δn.</summary>
    public bool HasUsualBirefringence => _model is not null && _model.Bundles.Any(bundle => _settings.UsesPreset(bundle.Layers))
        && (_settings.Myelin is null || _settings.Myelin.Birefringence == new MyelinSettings().Birefringence);

    public History History { get; }
    public bool Depolarizes => _volume?.Materials.Any(material => material.Depolarization != 0) ?? false;

    /// <summary>The tissue, at least within a range of voxels. It warns of what would falsify a measurement there.</summary>
    /// <param name="needed">The voxels that will be read.</param>
    /// <param name="sharesLabels">Whether bundles with equal layers may have the same labels.</param>
    public ITissue Open(VoxelRange needed, bool sharesLabels)
    {
        if (_volume is not null)
            return _volume;
        var labels = new LabelTable(_model!, _settings, sharesLabels);
        (FiberTissue tissue, bool overlaps) =
            _large?.Open(Grid, needed, labels, _run.Context.Threads) ?? OpenWhole(needed, labels);
        if (Grid.VoxelSize > _survey!.ThinnestLayer * 1.0001)
        {
            _run.Warn("voxels-too-coarse", $"voxels of {Grid.VoxelSize} µm are too coarse for the thinnest layer, " +
                $"which is {ResultValue.Format(_survey.ThinnestLayer)} µm thick on average; lower `voxel`");
        }
        MyelinResults.WarnOfIdleGRatios(_run, _survey);
        if (overlaps)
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

    public void Dispose()
    {
        _file?.Dispose();
        _source?.Dispose();
    }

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

    private (FiberTissue, bool) OpenWhole(VoxelRange needed, LabelTable labels)
    {
        var tissue = new FiberTissue(_model!, Grid, labels, _settings.IsFlipped);
        return (tissue, OverlapProbe.Finds(tissue, needed));
    }
}
