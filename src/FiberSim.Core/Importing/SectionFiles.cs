using FiberSim.Core.Analysis;
using FiberSim.Core.Corrections;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Storage;
using FiberSim.Core.Storage.Maps;

namespace FiberSim.Core.Importing;

/// <summary>A section with the user's corrections, and the files that stay open while it is read.</summary>
internal sealed class SectionFiles : IDisposable
{
    private readonly SectionImport _import;
    private readonly ImageFiles _files;
    private readonly SectionSource _source;

    public SectionFiles(SectionImport import, RunContext context)
    {
        (_import, _files) = (import, new ImageFiles { Spoken = [.. import.Flats, .. import.Darks, .. import.Maps.Values] });
        try
        {
            _source = new SectionSource(import, _files);
            History = _source.Own?.History ?? History.Empty;
            Section = Assemble(context);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public Section Section { get; }

    /// <summary>The stages that made the input.</summary>
    public History History { get; }

    /// <inheritdoc cref="ImageFiles.Sources"/>
    public IEnumerable<string> Sources => _files.Sources;

    public ValueOrigin ViewsOrigin { get; private set; }
    public ValueOrigin AnglesOrigin { get; private set; }

    public ValueOrigin PixelOrigin =>
        _import.PixelSize is not null ? ValueOrigin.Option : Section.Grid.IsSizeUnknown ? ValueOrigin.Default : ValueOrigin.File;

    /// <inheritdoc cref="Formats.Images.ImageContext.Notes"/>
    public IReadOnlyList<string> Notes => _files.Notes;

    /// <inheritdoc cref="Formats.Images.ImageContext.Warnings"/>
    public IReadOnlyList<StageWarning> Warnings => _files.Warnings;

    public void Dispose() => _files.Dispose();

    private Section Assemble(RunContext context)
    {
        List<ImageStack> stacks = _source.Stacks, all = [.. stacks, .. _source.Maps.Values];
        if (stacks.Count > 0 && _source.Maps.Keys.FirstOrDefault(MapName.Signals.Contains) is { } extra)
            throw new InputException($"`{extra}`: ready-made maps stand in place of images; give one or the other");
        if (stacks.Count == 0 && _import.Inputs.Count == 0 && !_source.Maps.Keys.Any(MapName.Signals.Contains))
            throw new InputException("there is no measurement to read; name its files, or ready-made maps with `retardation`");
        if (all.Count == 0)
            throw new InputException($"{_import.Inputs[0]}: it holds no retardation; give the output of 'fibersim analyze'");
        StackedMeasurement.RequireAlike(stacks);
        all.ForEach(stack => StackedMeasurement.RequireSize(stack, all[0]));

        PixelGrid grid = Grid(all);
        MeasurementLayout? layout = stacks.Count == 0 ? null : WithModality(Layout(grid));
        SettingList.Require(layout is not null || _source.Own is not null || _import.Modality != Modality.Sli,
            "modality", "sli is for a stack of images, and these are ready-made maps of 3D-PLI; leave it out");
        CalibrationImages? flat = Calibration(_import.Flats, "flat", layout), dark = Calibration(_import.Darks, "dark", layout);
        _files.Scratch.Unpack(context);
        WarnOfLikelySlips();
        if (layout?.Modality == Modality.Pli && AnglesOrigin == ValueOrigin.Default)
            layout = WithNamedAngles(layout);

        double saturation = _import.Saturation ?? all[0].Stored.Largest;
        var section = new Section(_import.Inputs is [var first, ..] ? first : _import.MapFiles.First().Path, grid)
        {
            Images = layout is null ? null : new StackedMeasurement(layout, stacks),
            Maps = _source.Maps.ToDictionary(
                map => map.Key, map => map.Key == MapName.Direction ? Direction(map.Value) : map.Value.ReadBand),
            Saturation = (float)saturation,
            ViewWeights = CorrectionsFile.WeightsOf(_source.Own, layout),
            Thickness = _import.Thickness ?? _source.Own?.Number("section_thickness") ?? all[0].Stored.Facts?.Thickness,
            IsUnsigned = _source.IsUnsigned,
            PrefersTallBands = all.Any(stack => stack.ScattersRows),
        };
        if (layout is null && _import.Angles is { } angles)
            return WithSinusoids(section, angles);
        if (layout is not null && _import.Saturation is null && ClippingLevel.Find(section, context) is { } level)
        {
            section = section with { Saturation = level };
            _files.Notes.Add($"{section.Name}: its values clip at {level} (see `saturation`)");
        }
        return flat is null && dark is null ? section : CalibratedImages.Apply(section, flat, dark, _import.FlatLevel);
    }

    private void WarnOfLikelySlips()
    {
        if (_source.Own is { } own && Part.Of(own) is { } part)
        {
            _files.Warnings.Add(new("only-a-part",
                $"{own.Path} is only part {part} of a section; 'fibersim merge' joins the parts"));
        }
        if (_source.Maps.TryGetValue(MapName.Direction, out ImageStack? direction))
            AngleMaps.Check(direction, MapName.Direction, _import.IsInRadians, _files);
    }

    private MeasurementLayout WithNamedAngles(MeasurementLayout layout)
    {
        if (NamedAngles.Of(_source.Stacks, layout, _files) is not { } angles)
            return layout;
        AnglesOrigin = ValueOrigin.File;
        return layout with { Rotations = [.. angles.Select(_import.Corrected)] };
    }

    private Section WithSinusoids(Section maps, IReadOnlyList<double> angles)
    {
        if (MapName.Signals.FirstOrDefault(name => !maps.Maps.ContainsKey(name)) is { } missing)
            throw new InputException($"`angles`: it turns ready-made maps into images, which takes all three; give `{missing}`");
        AnglesOrigin = ValueOrigin.Option;
        var layout = new MeasurementLayout(maps.Grid, View.Standard(0), [.. angles.Select(_import.Corrected)]);
        return maps with
        {
            Images = new SinusoidImages(layout, maps.Maps),
            Maps = maps.Maps.Where(map => !MapName.Signals.Contains(map.Key)).ToDictionary(),
            Saturation = float.PositiveInfinity,
        };
    }

    private PixelGrid Grid(List<ImageStack> all) =>
        _source.OwnGrid is not { } own ? SectionGrid.Of(all, _import.PixelSize, _files)
        : _import.PixelSize is { } size ? own with { PixelSize = size, IsSizeUnknown = false }
        : own;

    private MeasurementLayout Layout(PixelGrid grid)
    {
        ImageStack first = _source.Stacks[0];
        int views = _source.Stacks.Sum(stack => stack.Views), rotations = first.Rotations;
        // One flat stack may hold all views in turn, if the user names them.
        int named = _import.NamedViews;
        if (views == 1 && named > 1 && _source.Own is null && _source.Rotations is null && rotations % named == 0
            && rotations / named >= 3)
        {
            (views, rotations) = (named, rotations / named);
            _files.Notes.Add($"{first.Name}: taking its {first.Count} images as {views} views of {rotations} rotations");
        }
        AnglesOrigin = _import.Angles is not null ? ValueOrigin.Option : _source.Rotations?.Count == rotations ? ValueOrigin.File
            : default;
        IReadOnlyList<double> angles = _import.Angles
            ?? (_source.Rotations?.Count == rotations ? _source.Rotations : MeasurementLayout.EvenRotations(rotations));
        return angles.Count == rotations
            ? new MeasurementLayout(grid, Views(views), [.. angles.Select(_import.Corrected)]) { Gain = _source.Gain }
            : throw new InputException(
                $"{first.Name}: it has {rotations} rotations, but `angles` has {angles.Count}; give one for each");
    }

    private MeasurementLayout WithModality(MeasurementLayout layout)
    {
        ImageStack first = _source.Stacks[0];
        Modality? stated = _source.Own?.Modality ?? (first.Stored.Facts is { IsSli: true } ? Modality.Sli : null);
        layout = layout with { Modality = LightAzimuths.ModalityOf(_import.Modality, stated, _source.Own?.Path ?? first.Name) };
        if (layout.Modality == Modality.Pli || AnglesOrigin == ValueOrigin.Option
            || (stated, AnglesOrigin) is (not null, ValueOrigin.File))
        {
            return layout;
        }
        AnglesOrigin = ValueOrigin.Default;
        return LightAzimuths.Assume(layout, _import, first, _files);
    }

    private IReadOnlyList<View> Views(int count)
    {
        bool isOpen = _import.Views.Count == 0 && _import.Tilt is null;
        ViewsOrigin = !isOpen ? ValueOrigin.Option : _source.Views.Count == count ? ValueOrigin.File : default;
        if (ViewsOrigin == ValueOrigin.File)
            return _source.Views;
        IReadOnlyList<View> views = _import.Views.Count > 0
            ? _import.Views
            : View.Standard(_import.Tilt ?? (count == 1 ? 0 : SectionImport.DefaultTilt));
        if (views.Count != count)
        {
            throw new InputException($"{_source.Stacks[^1].Name}: the input has {count} views, not {views.Count}; " +
                "give the planar view alone or with those at 0°, 90°, 180° and 270°, or one `view` for each");
        }
        if (isOpen && count > 1)
        {
            _files.Warnings.Add(new("tilt-assumed",
                $"the files name no tilt; taking {SectionImport.DefaultTilt}° inside the tissue (see `tilt`)"));
        }
        return views;
    }

    private CalibrationImages? Calibration(IReadOnlyList<string> paths, string name, MeasurementLayout? layout)
    {
        if (paths.Count == 0)
            return null;
        if (layout is null)
            throw new InputException($"`{name}`: it corrects images, and these are ready-made maps; leave it out");
        ImageStack[] stacks =
            [.. paths.Select(
                path => StackedMeasurement.RequireSize(_source.OpenCalibration(path, name, paths.Count > 1), _source.Stacks[0]))];
        SectionGrid.WarnOfOrder([_source.Stacks[0].Stored, .. stacks.Select(stack => stack.Stored)], _files);
        StackedMeasurement.RequireAlike(stacks);
        int count = stacks.Sum(stack => stack.Count), views = stacks.Sum(stack => stack.Views), rotations = stacks[0].Rotations;
        if (count == layout.ImageCount)
            (views, rotations) = (layout.Views.Count, layout.Rotations.Count);
        return (views == 1 || views == layout.Views.Count) && (rotations == 1 || rotations == layout.Rotations.Count)
            ? new CalibrationImages(views, rotations, (rows, images) => StackedMeasurement.Read(stacks, rows, images))
            : throw new InputException(
                $"{stacks[0].Name}: `{name}` has {views} × {rotations} images for {layout.Views.Count} views of " +
                $"{layout.Rotations.Count} rotations; give one image or one for each rotation, once or for each view");
    }

    private MapReader Direction(ImageStack map) => (rows, values) =>
    {
        AngleMaps.InDegrees(map, _import.IsInRadians)(rows, values);
        foreach (ref float value in values)
        {
            double angle = _import.Corrected(value);
            value = (float)(angle - 180 * Math.Floor(angle / 180)) % 180;
        }
    };
}
