namespace FiberSim.Studies.Reporting;

/// <summary>One of the values that a study of a section is run for. All are of the tissue alone.</summary>
/// <param name="Name">That of the result, whichever stage gave it.</param>
/// <param name="Label">What a plot or a page calls it.</param>
internal sealed record Answer(string Name, string Label)
{
    public static Answer Direction { get; } = new("mean direction", "direction");

    public static Answer Inclination { get; } = new("mean inclination", "inclination");

    /// <summary>In the order of a page.</summary>
    public static IReadOnlyList<Answer> All { get; } =
    [
        Inclination,
        new("mean retardation", "retardation"),
        Direction,
        new("median angular error", "median angular error"),
        new("mean absolute inclination", "mean absolute inclination"),
        new("mean trel", "relative thickness (trel)"),
        new("angular spread", "angular spread"),
        new("odf correlation", "correlation with the model's ODF"),
    ];

    public string TrueName => $"true {Name}";
}
