using FiberSim.Cli.Frame;
using FiberSim.Cli.Options;
using FiberSim.Cli.Staging;
using FiberSim.Core.Numerics;
using FiberSim.Core.Stages;
using FiberSim.Studies.Reading;
using FiberSim.Studies.Settings;

namespace FiberSim.Cli.Commands;

internal sealed class StatsCommand : StageCommand
{
    private static readonly Setting<string> Labels =
        Define.InputFile("labels", "an image of the maps' size, in which each whole number but 0 marks a region");

    private static readonly Setting<Box> Box = new("box", "X0,Y0,X1,Y1", "a region, in µm", ParseBox)
    {
        IsRepeated = true,
        Otherwise = "without --labels, the whole section",
    };

    private static readonly Setting<bool> KeepBackground =
        PictureOptions.KeepBackground with { Help = "count the pixels outside the maps' tissue_mask too" };

    public override string Summary => "Sums up maps by region, as a table with a row for each.";

    public override string Example => "fibersim stats maps.h5 --labels regions.tif -o regions.csv";

    public override Operands Operands => new("MAPS", "the maps of a section");

    public override Output Output => new("F.csv", "the table");

    public override StudyPlace Place => new("regions.csv", null) { Reads = ["maps"] };

    protected override Stage Usual => new StatsStage();

    protected override IReadOnlyList<Setting> Options => [Labels, Box, KeepBackground];

    public override Stage StageOf(SettingValues values, Study? study) => new StatsStage
    {
        Labels = values.Optional(Labels),
        Boxes = values.All(Box),
        KeepBackground = values.Get(KeepBackground),
    };

    /// <summary>It takes the six numbers of the other commands' boxes too.</summary>
    private static Box ParseBox(string text) => Define.ParseNumbers(text, "X0,Y0,…") switch
    {
        [var x0, var y0, var x1, var y1] => new Box(new Vec3(x0, y0, 0), new Vec3(x1, y1, 1)),
        [var x0, var y0, _, var x1, var y1, _] => new Box(new Vec3(x0, y0, 0), new Vec3(x1, y1, 1)),
        _ => throw new FormatException("4 numbers, X0,Y0,X1,Y1"),
    };
}
