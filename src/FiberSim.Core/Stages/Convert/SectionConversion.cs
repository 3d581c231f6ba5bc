using FiberSim.Core.Analysis;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Formats.Nifti;
using FiberSim.Core.Importing;
using FiberSim.Core.Storage;

namespace FiberSim.Core.Stages;

/// <summary>Measurements and maps, between FiberSim's files and the formats of laboratories.</summary>
internal sealed class SectionConversion : IConversion
{
    private const string Vectors = "vectors";

    public string Formats => "images and maps (.h5, .tif, .nii, .nii.gz; to read also .png and folders), one stack for each view";
    public bool Accepts(ProbedFile firstInput, ConvertStage stage) =>
        firstInput.IsHdf5
            ? firstInput.Kind is null or FileKind.Measurement or FileKind.Maps
            : ImageFiles.IsImage(firstInput.Path);

    public void Convert(StageRun run, ConvertStage stage)
    {
        bool isOwn = FormatTable.Hdf5.Claims(run.Output);
        if (!isOwn)
            SectionExport.FormatToWrite(run.Output);
        if (isOwn && stage.Map is not null)
        {
            throw InputException.OfSetting(
                "map", "it chooses what a TIFF or NIfTI holds; to import a map, name its file with `retardation` or the like");
        }
        if (isOwn && run.Inputs is [var only] && ProbedFile.Of(only).Kind == FileKind.Maps)
        {
            throw new InputException(
                $"{only}: these are FiberSim's own maps already; end the output in .tif or .nii, and give `map`");
        }

        using var input = new SectionInput(run, stage.SectionImport with { KeepsAllMaps = !isOwn });
        Section section = input.Section;
        if (isOwn)
        {
            History history = run.HistoryAfter(input.History, stage with { SectionImport = input.Completed });
            SectionExport.WriteOwn(run.Output, section, history, run.Context, input.WarnOf);
        }
        else if (section.Images is not null && stage.Map is null)
        {
            SectionExport.WriteImages(run.Output, section, run.Context);
        }
        else
        {
            WriteMap(run, section, stage.Map);
        }
        run.Report("pixels", $"{section.Grid.Rows} × {section.Grid.Columns} of {ResultValue.Format(section.Grid.PixelSize)} µm");
        if (section.Images?.Layout is { } layout && stage.Map is null)
        {
            run.Report("views", layout.Views.Count);
            run.Report("rotations", layout.Rotations.Count);
        }
    }

    private static void WriteMap(StageRun run, Section section, string? chosen)
    {
        bool hasVectors = section.Maps.ContainsKey(MapName.Direction) && section.Maps.ContainsKey(MapName.Inclination);
        string? name = chosen ?? (section.Maps.Count == 1 ? section.Maps.Keys.Single() : null);
        if (name == Vectors && hasVectors)
        {
            if (!NiftiWriter.IsNifti(run.Output))
                throw new InputException($"{run.Output}: vectors are written as NIfTI; end the name in .nii or .nii.gz");
            if (IsUnsigned(run.Input))
                run.Warn("inclination-unsigned", "the inclination has no sign, so all vectors rise towards their direction");
            SectionExport.WriteVectors(run.Output, section, run.Context);
        }
        else if (name is not null && section.Maps.ContainsKey(name))
        {
            SectionExport.WriteMap(run.Output, section, name, run.Context);
        }
        else
        {
            string choices =
                string.Join(", ", hasVectors ? section.Maps.Keys.Append(Vectors) : section.Maps.Keys.DefaultIfEmpty("none"));
            throw new InputException($"{section.Name}: {(name is null ? "it holds several maps" : $"it has no map '{name}'")}; " +
                $"give `map` one of its own ({choices})");
        }
    }

    private static bool IsUnsigned(string path)
    {
        using Hdf5Reader file = Hdf5Reader.Open(path);
        return file.Array(MapName.Inclination).Number("signed") == 0;
    }
}
