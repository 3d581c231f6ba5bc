namespace FiberSim.Core.Stages;

/// <summary>The conversions of one kind of data.</summary>
internal interface IConversion
{
    /// <summary>What it reads and writes, for the help: "models (.dat, .csv, …)".</summary>
    string Formats { get; }

    /// <summary>Whether these inputs are its kind of data. It then refuses by itself an output that it cannot write.</summary>
    bool Accepts(ProbedFile firstInput, ConvertStage stage);

    void Convert(StageRun run, ConvertStage stage);
}
