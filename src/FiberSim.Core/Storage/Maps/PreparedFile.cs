using System.Text.Json;
using FiberSim.Core.Analysis;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Storage.Maps;

/// <summary>The kind <c>prepared</c>: what the parts of one job must know about the whole section.</summary>
internal static class PreparedFile
{
    private const string Job = "prepared_for", Inclination = "inclination", Gain = "gain", Trel = "trel";
    private const string ClearTransmittance = "clear_transmittance", MyelinTransmittance = "myelin_transmittance";
    private const string BackgroundTransmittance = "background_transmittance", BackgroundRetardation = "background_retardation";
    private const string Tissue = "tissue_limits", Light = "tissue_lighting";

    /// <summary>Starts the file, to which more can be added.</summary>
    /// <param name="path">Where it goes.</param>
    /// <param name="history">How it was made.</param>
    /// <param name="job">The command, inputs and settings that it holds for, each as "name=value".</param>
    /// <param name="settings">With the method and the reference values filled in.</param>
    public static Hdf5Writer Create(string path, History history, string[] job, AnalysisSettings settings)
    {
        Hdf5Writer file = Create(path, history, job);
        file.Set(Inclination, NameOf(settings.Inclination!.Value));
        (string, double?)[] references =
        [
            (Gain, settings.Gain), (Trel, settings.Trel),
            (ClearTransmittance, settings.ClearTransmittance), (MyelinTransmittance, settings.MyelinTransmittance),
            (BackgroundTransmittance, settings.BackgroundTransmittance), (BackgroundRetardation, settings.BackgroundRetardation),
        ];
        foreach ((string name, double? value) in references)
        {
            if (value is not null)
                file.Set(name, value.Value);
        }
        (double least, double most, double leastMean, double brightFrom, double weakBelow) = settings.Tissue!;
        file.Set(Tissue, new[] { least, most, leastMean, brightFrom, weakBelow });
        if (settings.Tissue.Lighting is { Field.Grid: var grid } lighting)
            file.Set(Light, (double[])[grid.Rows, grid.Columns, .. lighting.Coefficients]);
        return file;
    }

    /// <summary>Starts a file that only names its job.</summary>
    public static Hdf5Writer Create(string path, History history, string[] job)
    {
        Hdf5Writer file = Hdf5Writer.Create(path, FileKind.Prepared, history);
        file.Set(Job, job);
        return file;
    }

    /// <summary>The job that a file was prepared for.</summary>
    public static string[] JobOf(Hdf5Reader file) =>
        file.Kind == FileKind.Prepared && file.Attributes().GetValueOrDefault(Job) is string[] job
            ? job
            : throw new InputException($"{file.Path}: this is no prepared file; give this command's output with `prepare`");

    /// <summary>The settings with the file's method and reference values.</summary>
    public static AnalysisSettings Complete(Hdf5Reader file, AnalysisSettings given)
    {
        InclinationMethod method =
            Enum.GetValues<InclinationMethod>().FirstOrDefault(method => NameOf(method) == file.Text(Inclination));
        AnalysisSettings settings = given with
        {
            Inclination = method,
            Gain = file.Number(Gain),
            Trel = file.Number(Trel),
            ClearTransmittance = file.Number(ClearTransmittance),
            MyelinTransmittance = file.Number(MyelinTransmittance),
            BackgroundTransmittance = file.Number(BackgroundTransmittance),
            BackgroundRetardation = file.Number(BackgroundRetardation),
            Tissue = file.Numbers(Tissue) is [var least, var most, var leastMean, var brightFrom, var weakBelow]
                ? new TissueMask(least, most, leastMean, brightFrom, weakBelow) { Lighting = LightingOf(file) }
                : null,
        };
        return NameOf(method) == file.Text(Inclination) && settings.Gain > 0 && settings.Tissue is not null
            && (method == InclinationMethod.TiltFit || settings.Trel > 0)
            && (method != InclinationMethod.Transmittance || settings.MyelinTransmittance < settings.ClearTransmittance)
            ? settings
            : throw new InputException($"{file.Path}: its reference values are incomplete; make it again with `prepare`");
    }

    private static Lighting? LightingOf(Hdf5Reader file) =>
        file.Numbers(Light) is [>= 1 and var rows, >= 1 and var columns, .. var terms]
            ? Lighting.Of(new PixelGrid((int)rows, (int)columns, 1), terms)
            : null;

    private static string NameOf(InclinationMethod method) => JsonNamingPolicy.KebabCaseLower.ConvertName(method.ToString());
}
