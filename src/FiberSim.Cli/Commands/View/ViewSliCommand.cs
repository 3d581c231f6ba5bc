using FiberSim.Studies.Reading;
using FiberSim.Studies.Settings;

namespace FiberSim.Cli.Commands;

/// <summary>The table [view-sli], which runs by itself.</summary>
internal sealed class ViewSliCommand : ViewCommand
{
    public override StudyPlace Place =>
        base.Place with { File = "sli-view.html", Reads = [SimulateSliCommand.Kind, AnalyzeSliCommand.Kind] };

    public override SettingValues Complete(SettingValues values, Study study) => WithTitleAndBudget(values, study);
}
