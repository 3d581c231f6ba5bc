namespace FiberSim.Core.Formats.Nifti;

/// <summary>Consecutive numbers of one type in a NIfTI header.</summary>
internal readonly record struct NiftiField(int At, NumberClass Class, int Size)
{
    public double[] Read(ReadOnlySpan<byte> header, int count, bool isBigEndian)
    {
        double[] values = new double[count];
        new NumberType(Class, Size, isBigEndian).Decode<double>(header.Slice(At, count * Size).ToArray(), values);
        return values;
    }

    public void Write(Span<byte> header, params ReadOnlySpan<double> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            long bits = Class != NumberClass.Float ? (long)values[i]
                : Size == sizeof(float) ? BitConverter.SingleToInt32Bits((float)values[i])
                : BitConverter.DoubleToInt64Bits(values[i]);
            BitConverter.GetBytes(bits).AsSpan(0, Size).CopyTo(header[(At + i * Size)..]);
        }
    }
}

/// <summary>Where NIfTI-1 and NIfTI-2 keep the fields that FiberSim uses (nifti1.h and nifti2.h).</summary>
internal sealed record NiftiLayout(int HeaderSize, int MagicAt, byte[] Magic, int DescriptionAt)
{
    public static NiftiLayout One { get; } = new(348, 344, [.. "n+1\0"u8], 148)
    {
        Dimensions = new(40, NumberClass.Signed, 2),
        DataType = new(70, NumberClass.Signed, 2),
        Spacings = new(76, NumberClass.Float, 4),
        DataOffset = new(108, NumberClass.Float, 4),
        Scaling = new(112, NumberClass.Float, 4),
        Units = new(123, NumberClass.Unsigned, 1),
        FrameCodes = new(252, NumberClass.Signed, 2),
        Frames = new(256, NumberClass.Float, 4),
    };

    public static NiftiLayout Two { get; } = new(540, 4, [.. "n+2\0\r\n\u001a\n"u8], 240)
    {
        DataType = new(12, NumberClass.Signed, 2),
        Dimensions = new(16, NumberClass.Signed, 8),
        Spacings = new(104, NumberClass.Float, 8),
        DataOffset = new(168, NumberClass.Signed, 8),
        Scaling = new(176, NumberClass.Float, 8),
        FrameCodes = new(344, NumberClass.Signed, 4),
        Frames = new(352, NumberClass.Float, 8),
        Units = new(500, NumberClass.Signed, 4),
    };

    /// <summary>dim: the rank, and then seven sizes.</summary>
    public NiftiField Dimensions { get; init; }

    /// <summary>datatype and bitpix.</summary>
    public NiftiField DataType { get; init; }

    /// <summary>pixdim: the handedness, and then seven spacings.</summary>
    public NiftiField Spacings { get; init; }

    /// <summary>vox_offset.</summary>
    public NiftiField DataOffset { get; init; }

    /// <summary>scl_slope and scl_inter.</summary>
    public NiftiField Scaling { get; init; }

    /// <summary>xyzt_units.</summary>
    public NiftiField Units { get; init; }

    /// <summary>qform_code and sform_code.</summary>
    public NiftiField FrameCodes { get; init; }

    /// <summary>The quaternion and its offset, and then the three rows of the affine.</summary>
    public NiftiField Frames { get; init; }
}
