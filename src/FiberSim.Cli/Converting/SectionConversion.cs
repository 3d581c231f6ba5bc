using FiberSim.Cli.Analyzing;
using FiberSim.Cli.Frame;
using FiberSim.Cli.Options;
using FiberSim.Cli.Settings;
using FiberSim.Core;
using FiberSim.Core.Analysis;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Formats.Nifti;
using FiberSim.Core.Importing;
using FiberSim.Core.Storage;

namespace FiberSim.Cli.Converting;

/// <summary>Measurements and maps, between FiberSim's files and the formats of laboratories.</summary>
internal sealed class SectionConversion : IConversion
{
    private const string Vectors = "vectors";

    private static readonly Setting<string> Map = Define.Text(
        "map", "NAME", $"the map to write as TIFF or NIfTI, or '{Vectors}' for the unit vectors of the fibers as NIfTI") with
    {
        Otherwise = "the only one",
    };

    public string Formats => "images and maps (.h5, .tif, .nii, .nii.gz; to read also .png and folders), one stack for each view";
    public IReadOnlyList<Setting> Settings => [Map, .. SectionOptions.All];

    public bool Accepts(ProbedFile firstInput, Invocation call) =>
        firstInput.IsHdf5
            ? firstInput.Kind is null or FileKind.Measurement or FileKind.Maps
            : ImageFiles.IsImage(firstInput.Path);

    public void Convert(Invocation call)
    {
        bool isOwn = FormatTable.Hdf5.Claims(call.Output);
        if (!isOwn)
            SectionExport.FormatToWrite(call.Output);
        if (isOwn && call.Values.Has(Map))
        {
            throw call.Values.Invalid(
                Map, "it chooses what a TIFF or NIfTI holds; to import a map, name its file with --retardation or the like");
        }
        if (isOwn && call.Inputs is [var only] && ProbedFile.Of(only).Kind == FileKind.Maps)
        {
            throw new InputException(
                $"{only}: these are FiberSim's own maps already; end the output in .tif or .nii, and give --map");
        }

        SectionImport import = SectionOptions.ImportFrom(call);
        using SectionFiles input = SectionOptions.Open(call, import with { KeepsAllMaps = !isOwn });
        Section section = input.Section;
        if (isOwn)
        {
            AnalysisReport.Log(
                call, SectionExport.WriteOwn(call.Output, section, call.HistoryAfter(input.History), call.Context));
        }
        else if (section.Images is not null && !call.Values.Has(Map))
        {
            SectionExport.WriteImages(call.Output, section, call.Context);
        }
        else
        {
            WriteMap(call, section);
        }
        call.Report("pixels", $"{section.Grid.Rows} × {section.Grid.Columns} of {Figure.Format(section.Grid.PixelSize)} µm");
        if (section.Images?.Layout is { } layout && !call.Values.Has(Map))
        {
            call.Report("views", layout.Views.Count);
            call.Report("rotations", layout.Rotations.Count);
        }
    }

    private static void WriteMap(Invocation call, Section section)
    {
        bool hasVectors = section.Maps.ContainsKey(MapName.Direction) && section.Maps.ContainsKey(MapName.Inclination);
        string? name = call.Values.Optional(Map) ?? (section.Maps.Count == 1 ? section.Maps.Keys.Single() : null);
        if (name == Vectors && hasVectors)
        {
            if (!NiftiWriter.IsNifti(call.Output))
                throw new InputException($"{call.Output}: vectors are written as NIfTI; end the name in .nii or .nii.gz");
            if (IsUnsigned(call.Input))
                call.Log.Warning("the inclination has no sign, so all vectors rise towards their direction");
            SectionExport.WriteVectors(call.Output, section, call.Context);
        }
        else if (name is not null && section.Maps.ContainsKey(name))
        {
            SectionExport.WriteMap(call.Output, section, name, call.Context);
        }
        else
        {
            string choices =
                string.Join(", ", hasVectors ? section.Maps.Keys.Append(Vectors) : section.Maps.Keys.DefaultIfEmpty("none"));
            throw new InputException($"{section.Name}: {(name is null ? "it holds several maps" : $"it has no map '{name}'")}; " +
                $"give --map one of its own ({choices})");
        }
    }

    private static bool IsUnsigned(string path)
    {
        using Hdf5Reader file = Hdf5Reader.Open(path);
        return file.Array(MapName.Inclination).Number("signed") == 0;
    }
}
