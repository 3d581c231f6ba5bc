using FiberSim.Core.Tissue;

namespace FiberSim.Core.Maxwell;

/// <summary>Where a cell's material is needed: ε on its upper faces in x, y and z, and σ at its centre.</summary>
internal enum Site
{
    Ex,
    Ey,
    Ez,
    Loss,
}

/// <summary>What the box holds.</summary>
internal interface ISample
{
    /// <summary>The box, in Yee cells.</summary>
    VoxelGrid Box { get; }

    /// <summary>All pure media, the background included.</summary>
    IReadOnlyList<Medium> Media { get; }

    /// <summary>A reader for one thread.</summary>
    ISampleReader OpenReader();
}

/// <summary>Averages the materials over a cube of one cell around each site. Here, rows count upwards in y.</summary>
internal interface ISampleReader
{
    /// <summary>Chooses a slice of the box, or −1 for the <see cref="Site.Ez"/> on its front face.</summary>
    void Focus(int slice);

    /// <summary>Fills a row, which holds whole registers, with 1/ε, or with σ for <see cref="Site.Loss"/>.</summary>
    void Read(int row, Site site, Span<float> values);
}
