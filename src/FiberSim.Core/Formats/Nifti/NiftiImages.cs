using System.Buffers.Binary;
using System.IO.Compression;
using FiberSim.Core.Formats.Images;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Formats.Nifti;

/// <summary>Reads NIfTI-1 and NIfTI-2. Without an affine, i is the column and j the row from the top, as in Fiji.</summary>
internal static class NiftiImages
{
    private const string Format = "NIfTI";
    private const int HeaderAndNote = 1 << 16;

    public static bool HasSignature(byte[] start) => IsGzip(start) || LayoutOf(start) is not null;

    public static StoredArray Open(string path, FileStream file, ImageContext files, ImageUse use)
    {
        byte[] header = new byte[HeaderAndNote];
        RandomAccess.Read(file.SafeFileHandle, header, 0);
        (bool isCompressed, ScratchFile scratch) = (IsGzip(header), files.Scratch);
        int length = 0;
        Stream(path, file, isCompressed, stream => length = stream.ReadAtLeast(header, header.Length, throwOnEndOfStream: false));
        if (LayoutOf(header) is not ({ } layout, bool isBigEndian) || length < layout.HeaderSize)
            throw ImageDamage.Damaged(path, Format, "it has no whole header");
        if (!header.AsSpan(layout.MagicAt).StartsWith(layout.Magic.AsSpan(0, 3)))
            throw new InputException($"{path}: this is no single-file NIfTI, or its header is damaged; save it as .nii");
        var fields = new NiftiHeader(layout, isBigEndian, header);
        double[] Field(NiftiField field, int count) => fields.Field(field, count);

        long[] shape = ShapeOf(path, Field(layout.Dimensions, 8));
        NumberType type = TypeOf(path, Field(layout.DataType, 1)[0]) with { IsBigEndian = isBigEndian };
        double bytes = type.BytesOf(shape);
        double offset = Field(layout.DataOffset, 1)[0];
        // Some writers leave the offset at 0, which stands for the header's end.
        offset = offset == 0 ? layout.HeaderSize + 4 : offset;
        if (!(offset >= layout.HeaderSize) || (!isCompressed && offset + bytes > file.Length))
        {
            throw ImageDamage.Damaged(
                path, Format, $"its header claims {MemoryBudget.Describe(bytes)}, which are not in the file");
        }
        ImageDamage.RequirePlausible(path, Format, offset + bytes, file.Length);

        RawArray raw = isCompressed
            ? scratch.Reserve(path, shape, type)
            : new RawArray(path, file.SafeFileHandle, (long)offset, shape, type);
        if (isCompressed)
        {
            scratch.Later(
                cancellation => Stream(path, file, true, stream => Unpack(stream, (long)offset, raw, type.Size, cancellation)));
        }
        StoredArray stored = Scaled(StoredArray.Of(path, raw, type), Field(layout.Scaling, 2)) with
        {
            IsListedInReverse = true,
            Facts = fields.Facts(),
            PixelSize = Resolution.Tidy(Math.Abs(Field(layout.Spacings, 2)[1]) * fields.Unit),
            PixelHeight = Resolution.Tidy(Math.Abs(Field(layout.Spacings, 3)[2]) * fields.Unit),
        };
        return fields.Frame() is not { } volume ? stored
            : use.Axes is { } given ? Placed(stored, fields, AsNamed(volume, [.. given]))
            : Upright(stored, fields, volume, files);
    }

    /// <summary>With the frame, and the pixel size along its axes. An export notes the size if the user gave another.</summary>
    private static StoredArray Placed(StoredArray stored, NiftiHeader header, SectionFrame? frame)
    {
        if (frame is null)
            return stored;
        bool isAsExported = Math.Abs(stored.Facts?.Frame?.Right.Length / frame.Right.Length - 1 ?? 1) < 1e-6;
        bool isUsual = stored.Facts is { Frame: null } && frame.Directions() == (Vec3.UnitX, Vec3.UnitY, Vec3.UnitZ);
        return stored with
        {
            Frame = isUsual ? null : frame,
            PixelSize = isAsExported ? stored.Facts!.PixelSize : Resolution.Tidy(frame.Right.Length * header.Unit),
            PixelHeight = isAsExported ? null : Resolution.Tidy(frame.Up.Length * header.Unit),
        };
    }

    private static SectionFrame? AsNamed(SectionFrame volume, List<ImageAxis> axes)
    {
        int column = axes.IndexOf(ImageAxis.Column), row = axes.FindIndex(axis => axis is ImageAxis.Row or ImageAxis.RowUp);
        return Math.Max(column, row) < 3
            ? volume with { ColumnAxis = column, RowAxis = row, RowsRise = axes.Contains(ImageAxis.RowUp) }
            : null;
    }

    private static StoredArray Upright(StoredArray stored, NiftiHeader header, SectionFrame volume, ImageContext files)
    {
        if (stored.Shape.Length == 2)
            stored = stored.Expanded(0);
        int last = stored.Shape.Length - 1;
        bool isOwnStack = header.Mark is { IsStack: true };
        int normal = isOwnStack ? NiftiOrientation.AxisAlong(volume, Vec3.UnitZ)
            : Enumerable.Range(0, 3).LastOrDefault(axis => stored.Shape[last - axis] == 1, 2);
        // With few entries along i alone, it may count the rotations, and the user is asked.
        const int Few = StoredArray.MostUsualRotations;
        if (!isOwnStack && stored.Shape is [> Few, > Few, > 1 and <= Few])
            return stored;

        SectionFrame frame = NiftiOrientation.Upright(volume, normal, header.Mark, files.LeadingFrame);
        files.LeadingFrame ??= frame;
        if (!frame.IsInOrder)
        {
            files.Note($"{stored.Name}: turning its picture by the affine, to {NiftiOrientation.InWords(frame)}; " +
                "`axes` reads it as stored");
        }
        stored = frame.ColumnsFall ? stored.Reversed(last - frame.ColumnAxis) : stored;
        stored = frame.RowsRise ? stored.Reversed(last - frame.RowAxis) : stored;
        stored = isOwnStack && volume[normal].Z > 0 ? stored.Reversed(last - normal) : stored;
        string labels = string.Concat(
            stored.Shape.Select((_, axis) => last - axis == frame.ColumnAxis ? 'X' : last - axis == frame.RowAxis ? 'Y' : 'Q'));
        return Placed(stored, header, frame) with { Labels = labels, NamesPictureAxes = true };
    }

    private static bool IsGzip(byte[] start) => start is [0x1F, 0x8B, ..];

    /// <summary>A header starts with its own size, which also tells the byte order.</summary>
    private static (NiftiLayout Layout, bool IsBigEndian)? LayoutOf(ReadOnlySpan<byte> start)
    {
        int little = BinaryPrimitives.ReadInt32LittleEndian(start), big = BinaryPrimitives.ReadInt32BigEndian(start);
        NiftiLayout? layout =
            Array.Find([NiftiLayout.One, NiftiLayout.Two], known => known.HeaderSize == little || known.HeaderSize == big);
        return layout is null ? null : (layout, layout.HeaderSize == big);
    }

    private static long[] ShapeOf(string path, double[] dimensions)
    {
        if (dimensions[0] is < 2 or > 7 || dimensions.Skip(1).Take((int)dimensions[0]).Any(size => size is < 1 or > int.MaxValue))
            throw ImageDamage.Damaged(path, Format, $"its dimensions are {string.Join(", ", dimensions)}");
        return [.. dimensions.Skip(1).Take((int)dimensions[0]).Select(size => (long)size).Reverse()];
    }

    private static NumberType TypeOf(string path, double code) => code switch
    {
        2 => new(NumberClass.Unsigned, 1),
        512 => new(NumberClass.Unsigned, 2),
        768 => new(NumberClass.Unsigned, 4),
        1280 => new(NumberClass.Unsigned, 8),
        256 => new(NumberClass.Signed, 1),
        4 => new(NumberClass.Signed, 2),
        8 => new(NumberClass.Signed, 4),
        1024 => new(NumberClass.Signed, 8),
        16 => new(NumberClass.Float, 4),
        64 => new(NumberClass.Float, 8),
        _ => throw new InputException($"{path}: its NIfTI datatype {code} is no real number; save it as integers or floats"),
    };

    private static StoredArray Scaled(StoredArray stored, double[] scaling)
    {
        (double slope, double intercept) = (scaling[0], double.IsFinite(scaling[1]) ? scaling[1] : 0);
        if (slope == 0 || !double.IsFinite(slope) || (slope, intercept) == (1, 0))
            return stored;

        void Read(Slab slab, Span<float> values)
        {
            stored.Read(slab, values);
            foreach (ref float value in values[..(int)slab.Length])
                value = (float)(value * slope + intercept);
        }

        // A writer that scales maps its brightest pixel to the type's largest number, which is then no sign of clipping.
        return stored with { Read = Read, Largest = float.PositiveInfinity };
    }

    private static void Stream(string path, FileStream file, bool isCompressed, Action<Stream> read)
    {
        try
        {
            file.Position = 0;
            using GZipStream? unpacked = isCompressed ? new GZipStream(file, CompressionMode.Decompress, leaveOpen: true) : null;
            read(unpacked ?? (Stream)file);
        }
        catch (Exception error) when (ImageDamage.IsDamage(error))
        {
            throw ImageDamage.Damaged(
                path, Format, error is EndOfStreamException ? "it ends early" : "its gzip stream is broken", error);
        }
    }

    private static void Unpack(Stream stream, long offset, RawArray target, int size, CancellationToken cancellation)
    {
        long bytes = target.All.Length * size;
        byte[] buffer = new byte[Math.Min(1 << 20, bytes)];
        for (long skipped = 0; skipped < offset; skipped += buffer.Length)
            stream.ReadExactly(buffer, 0, (int)Math.Min(buffer.Length, offset - skipped));
        for (long done = 0; done < bytes; done += buffer.Length)
        {
            cancellation.ThrowIfCancellationRequested();
            Span<byte> piece = buffer.AsSpan(0, (int)Math.Min(buffer.Length, bytes - done));
            stream.ReadExactly(piece);
            target.Write(done / size, piece);
        }
        // Reading on makes gzip check its sum.
        stream.ReadByte();
    }
}
