namespace FiberSim.Core.Formats.Images;

/// <summary>What the readers of all images of one section share.</summary>
/// <param name="channel">Of colour images; null means green.</param>
internal abstract class ImageContext(ColorChannel? channel)
{
    /// <summary>Compressed images may be read only after its <see cref="ScratchFile.Unpack"/>.</summary>
    public ScratchFile Scratch { get; } = new();

    /// <summary>What was taken for granted, for the log.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>What may make the result wrong.</summary>
    public List<StageWarning> Warnings { get; } = [];

    /// <summary>The sample to read from a colour image.</summary>
    public int ChooseChannel()
    {
        const string Note = "the images have colours; reading the green channel (see `channel`)";
        if (channel is null && !Notes.Contains(Note))
            Notes.Add(Note);
        return (int)(channel ?? ColorChannel.Green);
    }
}
