namespace FiberSim.Core.Formats.Images;

internal enum ImagePurpose
{
    /// <summary>The images of a measurement.</summary>
    Stack,

    /// <summary>A flat field or dark images.</summary>
    Calibration,

    /// <summary>A map, or one image of a folder.</summary>
    Picture,

    /// <summary>A picture in which only 0 or not 0 counts.</summary>
    Mask,
}

/// <summary>What a file's images are wanted for, and what the user said of them.</summary>
internal sealed record ImageUse(ImagePurpose Purpose = ImagePurpose.Stack)
{
    public IReadOnlyList<ImageAxis>? Axes { get; init; }

    /// <summary>How many views the user expects in this one file; 0 if that is open.</summary>
    public int Views { get; init; }

    /// <summary>From 0; of colour images, red is the first.</summary>
    public int? Channel { get; init; }

    /// <summary>From 0, in a file with several series or stage positions.</summary>
    public int? Series { get; init; }

    /// <summary>The array, in a format that names its arrays.</summary>
    public string? Dataset { get; init; }

    /// <summary>Whether other files are named beside this one, so that it stands for its own pages alone.</summary>
    public bool IsOneOfSeveral { get; init; }

    public bool WantsOnePicture => Purpose is ImagePurpose.Picture or ImagePurpose.Mask;
}
