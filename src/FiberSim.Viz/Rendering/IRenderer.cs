using FiberSim.Core;
using FiberSim.Core.Stages;
using FiberSim.Viz.Drawing;

namespace FiberSim.Viz.Rendering;

/// <summary>Draws some of the pictures that a file has.</summary>
internal interface IRenderer
{
    /// <summary>
    /// The names for <see cref="RenderStage.Show"/> that it can draw from this file, the default first; none for others' files.
    /// </summary>
    IReadOnlyList<string> PicturesOf(ProbedFile file);

    /// <summary>Whether a study's report shows this picture.</summary>
    bool IsHighlight(string picture);

    Picture Draw(string picture, string path, RenderStage settings, RunContext context);
}
