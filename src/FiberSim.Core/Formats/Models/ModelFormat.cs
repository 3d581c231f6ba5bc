using FiberSim.Core.Fibers;

namespace FiberSim.Core.Formats.Models;

/// <summary>What a model may have besides its fibers' centre lines.</summary>
[Flags]
internal enum ModelParts
{
    None = 0,
    Radii = 1,
    Bundles = 2,
    Cells = 4,
    Layers = 8,
    FixedMarks = 16,
    GRatios = 32,
    Period = 64,
}

/// <summary>A format of fiber models. For HDF5, these are the facts of fastPLI's layout.</summary>
internal sealed record ModelFormat(string Name, string[] Extensions) : FileFormat(Name, Extensions)
{
    /// <summary>Null where the format is only written, for looking at.</summary>
    public Func<string, ModelImport, FiberModel>? Read { get; init; }

    /// <summary>Takes a model that is already in the file's unit.</summary>
    public required Action<string, FiberModel, ModelExport> Write { get; init; }

    /// <summary>The unit of length that its usual programs assume, in µm. Null means µm, unless a file names another.</summary>
    public double? Unit { get; init; }

    /// <summary>What comes back when a file is read again.</summary>
    public ModelParts Holds { get; init; } = ModelParts.Radii | ModelParts.Bundles;

    /// <summary>Whether <see cref="ModelImport.Group"/> and <see cref="ModelExport.Group"/> apply.</summary>
    public bool HasGroups { get; init; }

    /// <summary>Whether <see cref="ModelExport.TubeSides"/> applies.</summary>
    public bool HasTubes { get; init; }

    /// <summary>Whether <see cref="ModelExport.SphereSpacing"/> applies.</summary>
    public bool HasSpheres { get; init; }

    /// <summary>What a later stage would miss of this model, in words.</summary>
    public IEnumerable<string> Losses(FiberModel model)
    {
        (ModelParts Part, string Words, bool IsThere)[] parts =
        [
            (ModelParts.Radii, "radii", true),
            (ModelParts.Bundles, "division into bundles", model.Bundles.Count > 1),
            (ModelParts.Cells, "cell bodies", model.Cells.Count > 0),
            (ModelParts.Layers, "layers", model.Bundles.Any(bundle => bundle.Layers.Count > 0)),
            (ModelParts.FixedMarks, "marks on fixed bundles", model.Bundles.Any(bundle => bundle.IsFixed)),
            (ModelParts.GRatios, "g-ratios", model.HasGRatios),
            (ModelParts.Period, "period", model.IsPeriodic),
        ];
        return parts.Where(entry => Read is not null && entry.IsThere && !Holds.HasFlag(entry.Part)).Select(entry => entry.Words);
    }
}
