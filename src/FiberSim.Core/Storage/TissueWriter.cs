using System.Diagnostics;
using System.IO.Compression;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Numerics;
using FiberSim.Core.Tissue;

namespace FiberSim.Core.Storage;

/// <summary>Writes the kind <c>tissue</c>, one compressed chunk at a time.</summary>
internal sealed class TissueWriter
{
    /// <summary>A chunk of axes then fits the HDF5 library's default cache of 1 MiB.</summary>
    private const int ChunkWidth = 64, ChunkDepth = VoxelBlock.Slices;

    private const int MostChunks = 100_000_000, SampledChunks = 12;

    private readonly IVoxelVolume _volume;
    private readonly long[] _shape, _chunkShape;
    private readonly NumberType _labelType;

    public TissueWriter(IVoxelVolume volume)
    {
        VoxelGrid grid = volume.Grid;
        (_volume, _shape) = (volume, [grid.Slices, grid.Rows, grid.Columns]);
        _chunkShape = [Math.Min(ChunkDepth, grid.Slices), Math.Min(ChunkWidth, grid.Rows), Math.Min(ChunkWidth, grid.Columns)];
        _labelType = volume.Materials.Count switch
        {
            <= 1 << 8 => NumberType.Of<byte>(),
            <= 1 << 16 => NumberType.Of<ushort>(),
            _ => NumberType.Of<uint>(),
        };
    }

    /// <summary>In bytes: each thread holds a chunk in a few forms.</summary>
    public static double Memory(int threads) => threads * 100.0 * ChunkWidth * ChunkWidth * ChunkDepth;

    /// <summary>The file's size and the time to write it, from chunks spread over the volume.</summary>
    public (double Bytes, double Seconds) Estimate(RunContext context)
    {
        var chunks = new ChunkGrid(_shape, _chunkShape);
        var chunk = new Chunk(_volume, _chunkShape, _labelType.Size);
        int samples = (int)Math.Min(SampledChunks, chunks.Count);
        (double bytes, double[] seconds) = (0, new double[samples]);
        for (int sample = 0; sample < samples; sample++)
        {
            var clock = Stopwatch.StartNew();
            chunk.Fill(chunks[(long)((0.5 + sample * 0.618034) % 1 * chunks.Count)]);
            bytes += CompressedSize(chunk.Labels, _labelType.Size) + CompressedSize(chunk.Axes, sizeof(float));
            seconds[sample] = clock.Elapsed.TotalSeconds;
        }
        // The slowest sample includes compiling the kernels.
        return (bytes / samples * chunks.Count,
            (seconds.Sum() - seconds.Max()) / Math.Max(1, samples - 1) * chunks.Count / context.Threads);
    }

    /// <param name="path">The file.</param>
    /// <param name="history">Its history.</param>
    /// <param name="context">Threads, progress and cancellation.</param>
    /// <param name="expectedBytes">The <see cref="Estimate"/>, for which the disk must have room.</param>
    /// <returns>The number of background voxels.</returns>
    public long Write(string path, History history, RunContext context, double expectedBytes)
    {
        using Hdf5Writer file = Hdf5Writer.Create(path, FileKind.Tissue, history);
        file.RequireSpace(expectedBytes);
        Hdf5ChunkSlot labels = file.ReserveCompressed(TissueFile.Labels, _labelType, _shape, _chunkShape, Units.None);
        Hdf5ChunkSlot axes =
            file.ReserveCompressed(TissueFile.OpticAxis, NumberType.Of<float>(), [.. _shape, 3], [.. _chunkShape, 3], Units.None);
        if (labels.Grid.Count > MostChunks)
        {
            throw new InputException(
                $"{path}: {_volume.Grid} voxels are more than one file can index; raise `voxel` (in µm), or narrow `box`");
        }
        Describe(file);
        file.Begin();

        long background = 0, written = 0;
        context.For((int)labels.Grid.Count, () => new Chunk(_volume, _chunkShape, _labelType.Size), (index, chunk) =>
        {
            Interlocked.Add(ref background, chunk.Fill(labels.Grid[index]));
            labels.Write(index, chunk.Labels);
            axes.Write(index, chunk.Axes);
            context.Report("voxelizing", (double)Interlocked.Increment(ref written) / labels.Grid.Count);
        });
        file.Commit();
        return background;
    }

    private static long CompressedSize(byte[] chunk, int elementSize)
    {
        byte[] shuffled = new byte[chunk.Length];
        for (int i = 0, count = chunk.Length / elementSize; i < chunk.Length; i++)
            shuffled[i % elementSize * count + i / elementSize] = chunk[i];
        using var compressed = new MemoryStream();
        using (var deflate = new ZLibStream(compressed, CompressionLevel.Fastest, leaveOpen: true))
            deflate.Write(shuffled);
        return compressed.Length;
    }

    private void Describe(Hdf5Writer file)
    {
        (VoxelGrid grid, IReadOnlyList<Material> materials) = (_volume.Grid, _volume.Materials);
        file.Set("pixel_size", grid.VoxelSize);
        file.Set("origin", new[] { grid.Low.X, grid.Low.Y, grid.Low.Z });
        double[] properties = [.. materials.SelectMany(material => new[] { material.Birefringence, material.Absorption })];
        file.Add(TissueFile.Properties, properties, [materials.Count, 2], "1, 1/mm").Set("columns", "dn, mu");
        if (materials.Any(material => material.Depolarization != 0))
        {
            file.Add<double>(
                TissueFile.Depolarization, [.. materials.Select(material => material.Depolarization)], [materials.Count], "1/mm");
        }
    }

    /// <summary>One thread's chunk as it is stored: at its full size, also at the volume's far edges.</summary>
    private sealed class Chunk(IVoxelVolume volume, long[] shape, int labelSize)
    {
        private readonly int[] _labels = new int[shape[0] * shape[1] * shape[2]];
        private readonly Vector3[] _axes = new Vector3[shape[0] * shape[1] * shape[2]];

        public byte[] Labels { get; } = new byte[shape[0] * shape[1] * shape[2] * labelSize];
        public byte[] Axes { get; } = new byte[shape[0] * shape[1] * shape[2] * 3 * sizeof(float)];

        /// <returns>The number of its background voxels.</returns>
        public int Fill(Slab slab)
        {
            IndexRange Along(int axis) => new((int)slab.Start[axis], (int)(slab.Start[axis] + slab.Count[axis]));

            VoxelRange full = new(Along(2), Along(1), Along(0)), range = full.Intersect(volume.Grid.All);
            volume.Read(range, _labels, _axes);
            Array.Clear(Labels);
            Array.Clear(Axes);
            Span<Vector3> axes = MemoryMarshal.Cast<byte, Vector3>(Axes.AsSpan());
            (int width, int height) = (range.Columns.Count, range.Rows.Count);
            for (int line = 0; line < height * range.Slices.Count; line++)
            {
                int target =
                    full.OffsetOf(range.Columns.First, range.Rows.First + line % height, range.Slices.First + line / height);
                _axes.AsSpan(line * width, width).CopyTo(axes[target..]);
                Narrow(_labels.AsSpan(line * width, width), Labels.AsSpan(target * labelSize));
            }
            return _labels.AsSpan(0, (int)range.Count).Count(0);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Narrow(ReadOnlySpan<int> labels, Span<byte> stored)
        {
            for (int part = 0; part < labelSize; part++)
            {
                for (int i = 0; i < labels.Length; i++)
                    stored[i * labelSize + part] = (byte)(labels[i] >> (8 * part));
            }
        }
    }
}
