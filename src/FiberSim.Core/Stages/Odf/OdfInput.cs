using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Importing;
using FiberSim.Core.Numerics;
using FiberSim.Core.Orientation;
using FiberSim.Core.Storage;

namespace FiberSim.Core.Stages;

/// <summary>What an odf starts from: maps, a model or an earlier odf, and the reference to compare with.</summary>
internal sealed record OdfInput(OdfSource Source, OdfSettings Settings, History History)
{
    public OdfSource? Reference { get; init; }

    /// <summary>The part of a model that is divided.</summary>
    public Box? Box { get; init; }

    /// <param name="run">The job.</param>
    /// <param name="stage">Its settings.</param>
    /// <param name="files">Keeps open what is read later on.</param>
    public static OdfInput Open(StageRun run, OdfStage stage, ImageFiles files)
    {
        OdfFile? reference = stage.Reference is { } path ? new OdfFile(files.Hdf5(path) ?? Hdf5Reader.Open(path)) : null;
        string? file = run.Inputs is [var name, ..] && !Directory.Exists(name) ? name : null;
        Hdf5Reader? first = file is null ? null : files.Hdf5(file);
        OdfFile? earlier = first?.Kind == FileKind.Odf ? new OdfFile(first) : null;
        OdfSettings settings = stage.Settings;
        if ((earlier ?? reference) is { } leading)
        {
            settings = settings with
            {
                Degree = settings.GivenDegree ?? Math.Min(leading.Degree, reference?.Degree ?? leading.Degree),
                Block = settings.GivenBlock ?? leading.Grids[0].Block,
            };
        }

        stage = stage with { Settings = settings.Checked() };
        OdfInput input = earlier is not null ? Reread(run, earlier, settings, first!.History)
            : file is not null && ModelFiles.IsModel(file) ? ModelInput.Open(run, stage, reference, files)
            : new MapsInput(run, stage, files).Open();
        return reference is null ? input : input with { Reference = input.Matching(reference) };
    }

    /// <summary>Refuses further inputs, and settings that mean nothing for this kind of input.</summary>
    public static void RequireAlone(StageRun run, string kind, IEnumerable<string> foreign)
    {
        if (run.Inputs.Count > 1)
            throw new InputException($"{run.Inputs[1]}: only maps are stacked; give {run.Inputs[0]} alone");
        RequireUnset(run, foreign, $"{run.Input} is {kind}");
    }

    public static void RequireUnset(StageRun run, IEnumerable<string> settings, string reason) =>
        run.Settings.Refuse(settings, $"it does not apply, since {reason}; leave it out");

    private static OdfInput Reread(StageRun run, OdfFile file, OdfSettings settings, History history)
    {
        SettingList.Require(((OdfStage)run.Stage).Settings.GivenBlock is null,
            "block", $"it does not apply, since {file.Path} is an odf; leave it out");
        RequireAlone(run, "an odf", ["pixel", "thickness", .. MapsInput.Settings, .. ModelInput.Settings]);
        var input = new OdfInput(file.AsSource(), settings, history);
        return input with { Source = input.Matching(file) };
    }

    private static string Describe(OdfGrid grid) => $"{grid} in {grid.Stack.Bounds}";

    private OdfSource Matching(OdfFile file)
    {
        SettingList.Require(file.Degree >= Settings.Degree, "degree",
            $"{file.Path} ends at degree {file.Degree}; give that or less");
        return file.Grids[0].Matches(Source.Grid)
            ? file.AsSource()
            : throw InputException.OfSetting("reference", $"{file.Path} has {Describe(file.Grids[0])}, but the input gives " +
                $"{Describe(Source.Grid)}; give both the same `block`, and a model the maps' `grid`");
    }
}
