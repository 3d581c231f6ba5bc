using FiberSim.Core.Analysis;
using FiberSim.Core.Files;
using FiberSim.Core.Formats.Images;
using FiberSim.Core.Formats.Nifti;
using FiberSim.Core.Formats.Zarr;
using FiberSim.Core.Importing;
using FiberSim.Core.Scattering;
using FiberSim.Core.Storage;

namespace FiberSim.Core.Stages;

/// <summary>Measurements and maps, between FiberSim's files and the formats of laboratories.</summary>
internal sealed class SectionConversion : IConversion
{
    private const string Vectors = ImageFacts.Vectors, Fom = ZarrWriter.Fom;

    public string Formats =>
        "images and maps (.h5, .tif, .nii, .nii.gz, .ome.zarr; to read also .mat, .png and folders), one stack for each view";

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
                "map", "it chooses what an export holds; to import a map, name its file with `retardation` or the like");
        }
        if (isOwn && run.Inputs is [var only] && ProbedFile.Of(only).Kind == FileKind.Maps)
        {
            throw new InputException(
                $"{only}: these are FiberSim's own maps already; end the output in .tif or .nii, and give `map`");
        }

        using var input = new SectionInput(run, stage.SectionImport with { KeepsAllMaps = true });
        var corrections = new SectionCorrections(run, input, stage.Corrections);
        Section section = corrections.Section;
        if (isOwn)
        {
            History history = run.HistoryAfter(input.History, stage with { SectionImport = input.Completed });
            SectionExport.WriteOwn(run.Output, section, history, run.Context,
                rejected => corrections.WarnOf(rejected, section.Grid.AllRows), corrections.AddTo);
        }
        else if (section.Images is not null && stage.Map is null)
        {
            if (section.IsSli && LightAzimuths.UsualOrder(section.Images.Layout.Rotations) is null)
            {
                run.Warn(
                    "export-loses-parts", "the light's azimuths are not SLIX's, so other programs must be told them");
            }
            SectionExport.WriteImages(run.Output, section, run.Context);
        }
        else
        {
            WriteMap(run, section, stage.Map);
        }
        string size = section.Grid.IsSizeUnknown ? "unknown size" : $"{ResultValue.Format(section.Grid.PixelSize)} µm";
        run.Report("pixels", $"{section.Grid.Rows} × {section.Grid.Columns} of {size}");
        if (section.Images?.Layout is { } layout && stage.Map is null)
        {
            run.Report("views", layout.Views.Count);
            run.Report("rotations", layout.Rotations.Count);
        }
    }

    private static void WriteMap(StageRun run, Section section, string? chosen)
    {
        bool isZarr = OutputFolder.IsNamed(run.Output), hasDirection = section.Maps.ContainsKey(MapName.Direction);
        bool isSli = !isZarr && SliMap.Directions.All(section.Maps.ContainsKey);
        string? name = chosen ?? (section.Maps.Count == 1 ? section.Maps.Keys.Single() : null);
        if (name is Vectors or Fom && (hasDirection || isSli))
        {
            WriteAxes(run, section, name);
        }
        else if (name is null ? isZarr : section.Maps.ContainsKey(name))
        {
            // Viewers open on the first channel.
            string[] all = [.. MapName.Signals.Intersect(section.Maps.Keys).Union(section.Maps.Keys)];
            SectionExport.WriteMaps(run.Output, section, name is null ? all : [name], run.Context);
        }
        else
        {
            IEnumerable<string> choices =
                hasDirection || isSli ? section.Maps.Keys.Append(isZarr ? Fom : Vectors) : section.Maps.Keys;
            throw new InputException($"{section.Name}: {(name is null ? "it holds several maps" : $"it has no map '{name}'")}; " +
                $"give `map` one of its own ({string.Join(", ", choices.DefaultIfEmpty("none"))})");
        }
    }

    private static void WriteAxes(StageRun run, Section section, string name)
    {
        if (name == Vectors && !NiftiWriter.IsNifti(run.Output))
            throw new InputException($"{run.Output}: vectors are written as NIfTI; end the name in .nii or .nii.gz");
        if (name == Fom && !OutputFolder.IsNamed(run.Output))
            throw new InputException($"{run.Output}: the fom is written as OME-Zarr; end the name in .ome.zarr, or use 'render'");
        if (!section.Maps.ContainsKey(MapName.Inclination))
            run.Warn("inclination-missing", $"{section.Name} has no inclination; taking all fibers as flat");
        else if (section.IsUnsigned && name == Vectors)
            run.Warn("inclination-unsigned", "the inclination has no sign, so all vectors rise towards their direction");
        if (name == Vectors)
            SectionExport.WriteVectors(run.Output, section, run.Context);
        else
            SectionExport.WriteFom(run.Output, section, run.Context);
    }
}
