using FiberSim.Cli.Frame;
using FiberSim.Cli.Options;
using FiberSim.Cli.Staging;
using FiberSim.Core.Stages;
using FiberSim.Studies.Reading;
using FiberSim.Studies.Settings;
using FiberSim.Viz.Viewer;

namespace FiberSim.Cli.Commands;

internal class ViewCommand : StageCommand
{
    /// <summary>A sweep has a page for each combination, so a study's are smaller.</summary>
    private const double StudyBudget = 12;

    private static readonly Setting<string> Title =
        Define.Text("title", "TEXT", "the page's heading") with { Otherwise = "the files' names" };

    private static readonly Setting<double> Budget = Define.Number("budget", "MB",
        $"the most data in the page, in MB, or {StudyBudget} in a study; more is thinned out", new ViewStage().Budget);

    public override string Summary => "Writes one interactive page, which needs no server and no network.";

    public override string Example => "fibersim view solved.h5 measurement.h5 maps.h5 odf.h5 -o view.html";

    public override Operands Operands => new("FILE...", ViewStage.Inputs, Most: int.MaxValue);

    public override Output Output => new("F.html", "the page");

    public override StudyPlace Place =>
        new("view.html", null) { Reads = ["fibers", "measurement", "maps", "odf"], Runs = StudyTrigger.WithAll };

    public override IStudyStage? Twin => new ViewSliCommand();

    protected override Stage Usual => new ViewStage();

    protected override IReadOnlyList<Setting> Options =>
        [Title, Budget, PictureOptions.Region, PictureOptions.Box, .. PictureOptions.Looks, .. ModelInputOptions.All];

    public override Stage StageOf(SettingValues values, Study? study) => new ViewStage
    {
        Title = values.Optional(Title),
        Budget = values.Get(Budget),
        Region = PictureOptions.RegionFrom(values),
        Box = values.Optional(PictureOptions.Box),
        Colors = values.IfGiven(PictureOptions.Colors),
        Weight = values.Optional(PictureOptions.Weight),
        KeepBackground = values.Get(PictureOptions.KeepBackground),
        Import = ModelInputOptions.From(values),
    };

    /// <summary>The page looks like the study's picture, and reads another program's model as the first stage does.</summary>
    public override SettingValues Complete(SettingValues values, Study study)
    {
        values = WithTitleAndBudget(values, study);
        foreach (IStudyStage picture in study.Stages.Where(stage => stage.Place!.IsPicture && stage is not ViewSliCommand))
            values.Take(study.ValuesFor(picture), PictureOptions.Looks);
        if (study.Top.Has(Study.Input)
            && study.Stages.FirstOrDefault(stage => study.Table(stage.Name) is not null) is { Place.Kind: not "fibers" } first)
        {
            values.Take(study.ValuesFor(first), ModelInputOptions.All);
        }

        return values;
    }

    protected static SettingValues WithTitleAndBudget(SettingValues values, Study study) =>
        values.Choose(Title, study.Heading).Choose(Budget, $"{StudyBudget}");
}
