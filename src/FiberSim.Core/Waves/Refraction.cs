using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;
using FiberSim.Core.Tissue;

namespace FiberSim.Core.Waves;

/// <summary>The refractive indices of a tissue's labels.</summary>
internal sealed class Refraction
{
    /// <summary>Of cytoplasm, and of myelin (Menzel et al. 2016).</summary>
    public const double AxonIndex = Axons.RefractiveIndex, MyelinIndex = 1.47;

    /// <summary>The share of white matter that its fibers are taken to fill, where it is not measured.</summary>
    private const double UsualPacking = 0.5;

    private readonly ITissue _tissue;

    public Refraction(ITissue tissue, WaveSettings settings)
    {
        (_tissue, Indices) = (tissue, new double[tissue.Materials.Count]);
        Indices[0] = settings.BackgroundIndex;
        HasFormBirefringence = settings.WithFormBirefringence is not false && tissue is FiberTissue;
        if (tissue is not FiberTissue fibers)
        {
            // A volume does not tell its layers, but only myelin is birefringent.
            bool hasMyelin = tissue.Materials.Any(material => material.Birefringence != 0);
            Assign(1, Indices.Length - 1, settings, layer => hasMyelin && tissue.Materials[1 + layer].Birefringence == 0);
            return;
        }
        foreach (Shells shells in fibers.FiberShells)
        {
            int layers = shells.InnerSquares.Length + 1;
            Assign(shells.OuterLabel - layers + 1, layers, settings, layer => layer == 0 && layers > 1);
        }
        for (int label = 1; label < Indices.Length; label++)
            Indices[label] = Indices[label] > 0 ? Indices[label] : settings.Index ?? AxonIndex;
    }

    /// <summary>One for each label; label 0 is the background.</summary>
    public double[] Indices { get; }

    public bool HasFormBirefringence { get; }

    public double Background => Indices[0];

    /// <summary>The widest gap between two indices. A birefringent material has two.</summary>
    public double Contrast
    {
        get
        {
            double[] all = [.. Indices, .. Indices.Select((index, label) => index + _tissue.Materials[label].Birefringence)];
            return all.Max() - all.Min();
        }
    }

    /// <summary>
    /// The index in which the light spreads between the slices: near the tissue's mean. For fibers with open sides it follows
    /// from their layers alone, so that all tiles, parts and neighbouring boxes agree on it.
    /// </summary>
    public double Reference(WaveSides sides)
    {
        double excess = _tissue is FiberTissue fibers && sides == WaveSides.Open
            ? UsualPacking * fibers.FiberShells.Select(MeanExcessOf).DefaultIfEmpty().Average()
            : ProbedExcess();
        return Background + Math.Round(excess, 2);
    }

    private void Assign(int firstLabel, int layers, WaveSettings settings, Func<int, bool> isAxon)
    {
        IReadOnlyList<double> listed = settings.LayerIndices;
        if (listed.Count > 0 && layers % listed.Count != 0)
        {
            throw new InputException($"`layer-index` has {listed.Count} values, but the layers number {layers}; " +
                "give one for each from the inside out, or set the layers with `layer`");
        }
        for (int layer = 0; layer < layers; layer++)
        {
            Indices[firstLabel + layer] =
                listed.Count > 0 ? listed[layer % listed.Count] : settings.Index ?? (isAxon(layer) ? AxonIndex : MyelinIndex);
        }
    }

    private double MeanExcessOf(Shells shells)
    {
        double mean = Indices[shells.OuterLabel] - Background;
        for (int layer = 0, label = shells.OuterLabel - shells.InnerSquares.Length; label < shells.OuterLabel; layer++, label++)
            mean += shells.InnerSquares[layer] * (Indices[label] - Indices[label + 1]);
        return mean;
    }

    /// <summary>The mean over small patches, which Roberts' sequence spreads evenly through the box.</summary>
    private unsafe double ProbedExcess()
    {
        const int Patches = 128;
        (VoxelGrid grid, IVoxelReader reader, var block) = (_tissue.Grid, _tissue.OpenReader(), new VoxelBlock());
        static IndexRange Patch(double place, int count, int size) =>
            IndexRange.OfCount((int)(place % 1 * (count + size - 1)) - size + 1, size).Intersect(new IndexRange(0, count));

        (double sum, double voxels) = (0, 0);
        for (int patch = 0; patch < Patches; patch++)
        {
            block.Range = new VoxelRange(Patch(0.5 + patch * 0.7548776662, grid.Columns, VoxelBlock.Columns),
                Patch(0.5 + patch * 0.5698402910, grid.Rows, VoxelBlock.Rows), Patch((patch + 0.5) / Patches, grid.Slices, 1));
            (int columns, int count) = (block.Range.Columns.Count, (int)block.Range.Count);
            voxels += count;
            if (!reader.Read(block))
                continue;
            for (int i = 0; i < count; i++)
                sum += Indices[VoxelBlock.LabelOf(block.At(i % columns, i / columns, 0))] - Background;
        }
        return sum / voxels;
    }
}
