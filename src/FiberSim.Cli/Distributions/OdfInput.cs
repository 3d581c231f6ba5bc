using FiberSim.Cli.Frame;
using FiberSim.Cli.Options;
using FiberSim.Cli.Settings;
using FiberSim.Core;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Importing;
using FiberSim.Core.Orientation;
using FiberSim.Core.Storage;

namespace FiberSim.Cli.Distributions;

/// <summary>What <c>odf</c> starts from: maps, a model or an earlier odf, and the reference to compare with.</summary>
internal sealed record OdfInput(OdfSource Source, OdfSettings Settings, History History)
{
    public static readonly Setting<double> Pixel = Define.Number("pixel", "P", "the pixel size, in µm", Interval.Positive) with
    {
        Otherwise = $"the maps'; for a model 1, or what leaves it {ModelInput.MostPixels} pixels wide",
    };

    public static readonly Setting<double> Thickness =
        Define.Number("thickness", "D", "the distance from one section to the next, in µm", Interval.Positive) with
        {
            Otherwise = "the maps'; a model's box is one section",
        };

    public static IReadOnlyList<Setting> AllSettings => [Pixel, Thickness, .. MapsInput.Settings, .. ModelInput.Settings];

    public OdfSource? Reference { get; init; }

    /// <param name="call">The command's inputs and settings.</param>
    /// <param name="files">Keeps open what is read later on.</param>
    public static OdfInput Open(Invocation call, ImageFiles files)
    {
        OdfFile? reference = call.Values.Optional(OdfOptions.Reference) is { } path ? new OdfFile(OpenHdf5(path, files)) : null;
        bool isFile = call.Inputs.Count > 0 && !Directory.Exists(call.Input);
        Hdf5Reader? first = isFile ? files.Hdf5(call.Input) : null;
        OdfFile? earlier = first?.Kind == FileKind.Odf ? new OdfFile(first) : null;
        if ((earlier ?? reference) is { } leading)
        {
            call.Values.Choose(OdfOptions.Degree, Math.Min(leading.Degree, reference?.Degree ?? leading.Degree));
            if (earlier is null)
                call.Values.Choose(OdfOptions.Block, leading.Grids[0].Block);
        }

        OdfInput input = earlier is not null ? Reread(call, earlier, first!.History)
            : isFile && ModelFiles.IsModel(call.Input) ? ModelInput.Open(call, reference)
            : MapsInput.Open(call, files);
        return reference is null ? input : input with { Reference = input.Matching(reference, call.Values) };
    }

    public static Hdf5Reader OpenHdf5(string path, ImageFiles files) => files.Hdf5(path) ?? Hdf5Reader.Open(path);

    /// <summary>Refuses further inputs, and options that mean nothing for this kind of input.</summary>
    public static void RequireAlone(Invocation call, string kind, IEnumerable<Setting> foreign)
    {
        if (call.Inputs.Count > 1)
            throw new InputException($"{call.Inputs[1]}: only maps are stacked; give {call.Input} alone");
        RequireUnset(call.Values, foreign, $"{call.Input} is {kind}");
    }

    public static void RequireUnset(SettingValues values, IEnumerable<Setting> settings, string reason) =>
        values.Refuse(settings, $"it does not apply, since {reason}; leave it out");

    private static OdfInput Reread(Invocation call, OdfFile file, History history)
    {
        RequireAlone(call, "an odf", [OdfOptions.Block, OdfOptions.Bins, .. AllSettings]);
        call.Values.Choose(OdfOptions.Block, file.Grids[0].Block);
        var input = new OdfInput(file.AsSource(), OdfOptions.From(call.Values), history);
        return input with { Source = input.Matching(file, call.Values) };
    }

    private OdfSource Matching(OdfFile file, SettingValues values)
    {
        if (file.Degree < Settings.Degree)
            throw values.Invalid(OdfOptions.Degree, $"{file.Path} ends at degree {file.Degree}; give that or less");
        return file.Grids[0].Matches(Source.Grid)
            ? file.AsSource()
            : throw values.Invalid(OdfOptions.Reference, $"{file.Path} has {Describe(file.Grids[0])}, but the input gives " +
                $"{Describe(Source.Grid)}; give both the same --block, and a model the maps' --grid");
    }

    private static string Describe(OdfGrid grid) => $"{grid} in {grid.Stack.Bounds}";
}
