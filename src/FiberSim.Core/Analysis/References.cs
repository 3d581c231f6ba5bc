namespace FiberSim.Core.Analysis;

/// <summary>Chooses what the settings leave open.</summary>
internal static class References
{
    public static AnalysisSettings Complete(Section section, AnalysisSettings settings, SignalReader reader, RunContext context)
    {
        bool hasTilts = section.Images?.Layout.Views.DistinctBy(view => view.Tilt == 0 ? default : view).Count() > 1;
        InclinationMethod method = settings.Inclination ?? (hasTilts ? InclinationMethod.TiltFit : InclinationMethod.Retardation);
        if (method == InclinationMethod.TiltFit && !hasTilts)
            throw new InputException($"{section.Name}: the tilt fit needs at least two different views; choose another --inclination");
        return settings with
        {
            Inclination = method,
            Gain = settings.Gain ?? (section.Images?.Layout.Gain is > 0 and var gain ? gain : AnalysisSettings.DefaultGain),
            Trel = method == InclinationMethod.TiltFit ? null : settings.Trel ?? 1,
        };
    }
}
