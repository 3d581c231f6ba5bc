using FiberSim.Core.Corrections;
using FiberSim.Core.Formats;
using FiberSim.Core.Importing;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Stages;

/// <summary>
/// Converts models, volumes, images, maps and odfs between other programs' formats and FiberSim's. The output's extension
/// chooses its format.
/// </summary>
public sealed record ConvertStage : Stage
{
    // The first that accepts an input converts it.
    private static readonly IConversion[] Conversions =
    [
        new TissueConversion(),
        new ModelConversion(),
        new OdfConversion(),
        new SectionConversion(),
    ];

    /// <summary>What can be converted, in words.</summary>
    public static string Formats => string.Join("; ", Conversions.Select(kind => kind.Formats));

    /// <summary>The edge of a volume's voxels in µm, if its file does not tell it.</summary>
    public double? VoxelSize { get; init; }

    /// <summary>What another program's model leaves open.</summary>
    public ModelImport ModelImport { get; init; } = new();

    /// <summary>How a model is written.</summary>
    public ModelExport ModelExport { get; init; } = new();

    /// <summary>What a section's files leave open, and the instrument's corrections.</summary>
    public SectionImport SectionImport { get; init; } = new();

    /// <summary>The corrections of raw images.</summary>
    public CorrectionSettings Corrections { get; init; } = new();

    /// <summary>
    /// The map to write, "vectors" for the fibers' unit vectors, or "fom" for their colours; by default the only one, and in
    /// OME-Zarr all.
    /// </summary>
    public string? Map { get; init; }

    /// <summary>An odf's level; by default 0, the finest.</summary>
    public int? Level { get; init; }

    /// <summary>Whether each of an odf's distributions is scaled to an integral of 1, in place of its count.</summary>
    public bool Normalizes { get; init; }

    internal override bool WritesHdf5 => false;

    internal override void AddTo(SettingList list)
    {
        list.Number("voxel", VoxelSize, Interval.Positive);
        ModelImport.AddTo(list);
        ModelExport.AddTo(list);
        list.Text("map", Map);
        SectionImport.AddTo(list);
        Corrections.AddTo(list);
        list.Number("level", Level, OdfLevels.Range);
        list.Switch("normalize", Normalizes);
    }

    internal override void Make(StageRun run)
    {
        // Ready-made maps come through settings, without an input.
        ProbedFile? first = run.Inputs is [var path, ..] ? ProbedFile.Of(path) : null;
        IConversion conversion =
            Conversions.FirstOrDefault(kind => first is null ? kind is SectionConversion : kind.Accepts(first, this))
            ?? throw new InputException($"{run.Inputs[0]}: convert does not know this format; it takes {Formats}");
        conversion.Convert(run, this);
    }
}
