using FiberSim.Core.Numerics;

namespace FiberSim.Core.Formats.Images;

/// <summary>What the readers of all images of one section share.</summary>
internal abstract class ImageContext
{
    /// <summary>Compressed images may be read only after its <see cref="ScratchFile.Unpack"/>.</summary>
    public ScratchFile Scratch { get; } = new();

    /// <summary>What was taken for granted, for the log.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>What may make the result wrong.</summary>
    public List<StageWarning> Warnings { get; } = [];

    /// <summary>That of the first registered picture, which the others in its plane are turned to match.</summary>
    public SectionFrame? LeadingFrame { get; set; }

    /// <summary>Opens a file that another one refers to, for as long as that one stays open.</summary>
    public abstract FileStream OpenFile(string path);

    public void Note(string note)
    {
        if (!Notes.Contains(note))
            Notes.Add(note);
    }

    /// <summary>The sample to read from a colour image.</summary>
    public int ChooseColor(string name, ImageUse use)
    {
        if (use.Channel is null)
            Note("the images have colours; reading the green channel (see `channel`)");
        return use.Channel is > (int)ColorChannel.Blue
            ? throw InputException.OfSetting("channel", $"{name} has three colours; give red, green or blue")
            : use.Channel ?? (int)ColorChannel.Green;
    }
}
