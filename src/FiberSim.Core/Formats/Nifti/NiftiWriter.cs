using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json.Nodes;
using FiberSim.Core.Files;
using FiberSim.Core.Formats.Images;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Formats.Nifti;

/// <summary>Where a volume lies: the centre of voxel (i, j, k) is at Origin + i · I + j · J + k · K, in µm.</summary>
internal readonly record struct VoxelFrame(Vec3 Origin, Vec3 I, Vec3 J, Vec3 K)
{
    /// <summary>
    /// One picture, with its rows in their own order. With y and z both reversed, FSL's voxel frame and MRtrix3's
    /// scanner frame give a vector the same axis.
    /// </summary>
    public static VoxelFrame OfPicture(PixelGrid grid, double thickness) => new(
        new Vec3(grid.Left + grid.PixelSize / 2, grid.Top - grid.PixelSize / 2, 0),
        new Vec3(grid.PixelSize, 0, 0), new Vec3(0, -grid.PixelSize, 0), new Vec3(0, 0, -thickness));
}

/// <summary>
/// Streams a float volume into a <c>.nii</c> or <c>.nii.gz</c> file. It is NIfTI-1, unless an axis is too long for that.
/// </summary>
internal sealed class NiftiWriter : IDisposable
{
    private const double MillimetersInMicrometer = 1e-3;
    private const short Float32 = 16, Millimeters = 2;

    private readonly OutputFile _output;
    private readonly Stream _stream;
    private long _missing;

    /// <param name="path">A name that ends in .gz gets compressed.</param>
    /// <param name="shape">The sizes of i, j, k and the volumes; i runs fastest.</param>
    /// <param name="frame">Any affine map.</param>
    /// <param name="description">At most 79 bytes are kept.</param>
    /// <param name="facts">Become an extension of the header.</param>
    public NiftiWriter(string path, long[] shape, SectionFrame frame, string description = "", ImageFacts? facts = null)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(shape.Length, 7);
        _missing = shape.Aggregate(1L, (product, size) => checked(product * size));
        _output = new OutputFile(path);
        bool isCompressed = InputFile.HasExtension(path, ".gz");
        _stream = isCompressed ? new GZipStream(_output.Stream, CompressionLevel.Fastest, leaveOpen: true) : _output.Stream;
        try
        {
            _output.RequireSpace(isCompressed ? 0 : (double)_missing * sizeof(float));
            _stream.Write(Header(shape, frame, description, ExtensionOf(facts)));
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public static string[] Extensions => [".nii", ".nii.gz"];

    public static bool IsNifti(string path) => InputFile.HasExtension(path, Extensions);

    /// <summary>In mm or, for pixels of unknown size, in pixels and without a unit.</summary>
    public static SectionFrame FrameOf(VoxelFrame frame, PixelGrid pixels = default)
    {
        double scale = pixels.IsSizeUnknown ? 1 : MillimetersInMicrometer;
        return new SectionFrame(scale * frame.I, scale * frame.J, scale * frame.K, scale * frame.Origin)
        {
            UnitCode = pixels.IsSizeUnknown ? 0 : Millimeters,
        };
    }

    /// <summary>Appends values in storage order.</summary>
    public void Write(ReadOnlySpan<float> values)
    {
        _missing -= values.Length;
        _stream.Write(MemoryMarshal.AsBytes(values));
    }

    public void Commit()
    {
        if (_missing != 0)
            throw new InvalidOperationException($"The volume lacks {_missing} values.");
        (_stream as GZipStream)?.Dispose();
        _output.Commit();
    }

    // The compressor is not disposed of here, since it would try to finish an abandoned file.
    public void Dispose() => _output.Dispose();

    /// <summary>Four bytes that say whether one follows, then its size, its kind and its text, padded to 16 bytes.</summary>
    private static byte[] ExtensionOf(ImageFacts? facts)
    {
        if (facts is null)
            return new byte[4];
        byte[] text = Encoding.UTF8.GetBytes(new JsonObject { [ImageFacts.Key] = facts.ToJson() }.ToJsonString());
        int size = (8 + text.Length + 15) / 16 * 16;
        return [1, 0, 0, 0, .. BitConverter.GetBytes(size), .. BitConverter.GetBytes(NiftiHeader.Comment), .. text,
            .. new byte[size - 8 - text.Length]];
    }

    private static byte[] Header(long[] shape, SectionFrame frame, string description, byte[] extension)
    {
        NiftiLayout layout = shape.Max() > short.MaxValue ? NiftiLayout.Two : NiftiLayout.One;
        byte[] header = [.. new byte[layout.HeaderSize], .. extension];
        Vec3[] columns = [frame.I, frame.J, frame.K, frame.Origin];
        double handedness = frame.I.Cross(frame.J).Dot(frame.K) < 0 ? -1 : 1;
        double[]? quaternion =
            Quaternion(frame.I / frame.I.Length, frame.J / frame.J.Length, handedness / frame.K.Length * frame.K);

        BitConverter.TryWriteBytes(header, layout.HeaderSize);
        layout.Magic.CopyTo(header, layout.MagicAt);
        Encoding.UTF8.GetEncoder().Convert(description, header.AsSpan(layout.DescriptionAt, 79), true, out _, out _, out _);
        layout.DataType.Write(header, Float32, 8 * sizeof(float));
        layout.Dimensions.Write(header, [shape.Length, .. shape, .. Enumerable.Repeat(1, 7 - shape.Length)]);
        layout.Spacings.Write(header, handedness, columns[0].Length, columns[1].Length, columns[2].Length, 1, 1, 1, 1);
        layout.DataOffset.Write(header, header.Length);
        layout.Scaling.Write(header, 1, 0);
        layout.Units.Write(header, frame.UnitCode);
        layout.FrameCodes.Write(header, quaternion is null ? 0 : frame.SpaceCode, frame.SpaceCode);
        layout.Frames.Write(header,
        [
            .. quaternion ?? [0, 0, 0], columns[3].X, columns[3].Y, columns[3].Z,
            .. columns.Select(column => column.X), .. columns.Select(column => column.Y), .. columns.Select(column => column.Z),
        ]);
        return header;
    }

    /// <summary>The vector part of the rotation with these columns, or null if they are sheared.</summary>
    private static double[]? Quaternion(Vec3 x, Vec3 y, Vec3 z)
    {
        if (!((x.Cross(y) - z).Length + Math.Abs(x.Dot(y)) < 1e-6))
            return null;
        // Each row is 4 times a component times the whole quaternion; the largest is the most exact (Shepperd 1978).
        double[][] rows =
        [
            [1 + x.X + y.Y + z.Z, y.Z - z.Y, z.X - x.Z, x.Y - y.X], [y.Z - z.Y, 1 + x.X - y.Y - z.Z, x.Y + y.X, z.X + x.Z],
            [z.X - x.Z, x.Y + y.X, 1 - x.X + y.Y - z.Z, y.Z + z.Y], [x.Y - y.X, z.X + x.Z, y.Z + z.Y, 1 - x.X - y.Y + z.Z],
        ];
        int largest = Enumerable.Range(0, 4).MaxBy(row => rows[row][row]);
        double scale = (rows[largest][0] < 0 ? -0.5 : 0.5) / Math.Sqrt(rows[largest][largest]);
        return [.. rows[largest][1..].Select(component => component * scale)];
    }
}
