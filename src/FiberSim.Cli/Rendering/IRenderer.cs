using FiberSim.Cli.Frame;
using FiberSim.Viz.Drawing;

namespace FiberSim.Cli.Rendering;

/// <summary>Draws some of the pictures that a file has.</summary>
internal interface IRenderer : IFileHandler
{
    /// <summary>The names for <c>--show</c> that it can draw from this file, the default first; none for others' files.</summary>
    IReadOnlyList<string> PicturesOf(ProbedFile file);

    /// <summary>Whether a study's report shows this picture.</summary>
    bool IsHighlight(string picture);

    Picture Draw(string picture, Invocation call);
}
