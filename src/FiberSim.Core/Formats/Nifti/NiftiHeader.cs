using System.Text;
using FiberSim.Core.Formats.Images;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Formats.Nifti;

/// <summary>The fields of a NIfTI file's header, with the start of what follows it (nifti1.h).</summary>
internal sealed record NiftiHeader(NiftiLayout Layout, bool IsBigEndian, byte[] Bytes)
{
    /// <summary>The number of an extension that holds plain text.</summary>
    public const int Comment = 6;

    private const int DatabaseNameAt = 14;

    /// <summary>MRtrix3 moves a description into the field db_name of NIfTI-1.</summary>
    public NiftiMark? Mark => NiftiMark.In(Encoding.UTF8.GetString(Bytes, Layout.DescriptionAt, 80))
        ?? NiftiMark.In(Encoding.UTF8.GetString(Bytes, DatabaseNameAt, 18));

    /// <summary>In µm; NaN if the file names none.</summary>
    public double Unit =>
        Mark is { IsInPixels: true } ? double.NaN : UnitCode switch { 1 => 1e6, 2 => 1e3, 3 => 1, _ => double.NaN };

    private int UnitCode => (int)Field(Layout.Units, 1)[0] & 7;

    public double[] Field(NiftiField field, int count) => field.Read(Bytes, count, IsBigEndian);

    /// <summary>The note of an export, which is its first extension.</summary>
    public ImageFacts? Facts()
    {
        int at = Layout.HeaderSize + 4;
        return Bytes[Layout.HeaderSize] != 0 && Field(new NiftiField(at, NumberClass.Signed, 4), 2) is [> 8 and var size, Comment]
            && at + size <= Bytes.Length
            ? ImageFacts.Of(
                ImageFacts.ObjectIn(Encoding.UTF8.GetString(Bytes, at + 8, (int)size - 8).TrimEnd('\0'))?[ImageFacts.Key])
            : null;
    }

    /// <summary>The matrix if there is one, else the quaternion, as nibabel and MRtrix3 choose; null without both.</summary>
    public SectionFrame? Frame()
    {
        double[] codes = Field(Layout.FrameCodes, 2), numbers = Field(Layout.Frames, 18);
        double[]? affine = codes[1] > 0 ? numbers[6..] : codes[0] > 0 ? OfQuaternion(numbers, Field(Layout.Spacings, 4)) : null;
        SectionFrame? frame = SectionFrame.Of(affine, [0, 1, 1, 1, UnitCode, codes[1] > 0 ? codes[1] : codes[0]]);
        // A lone picture may have no thickness.
        return frame is null || frame.I.Cross(frame.J).Dot(frame.K) != 0 ? frame
            : frame with { K = frame.I.Cross(frame.J).Normalized() };
    }

    private static double[] OfQuaternion(double[] numbers, double[] spacings)
    {
        var vector = new Vec3(numbers[0], numbers[1], numbers[2]);
        double scalar = Math.Sqrt(Math.Max(0, 1 - vector.LengthSquared));
        Vec3 Turned(Vec3 axis) => axis + 2 * vector.Cross(vector.Cross(axis) + scalar * axis);
        return new SectionFrame(
            spacings[1] * Turned(Vec3.UnitX), spacings[2] * Turned(Vec3.UnitY),
            (spacings[0] < 0 ? -1 : 1) * spacings[3] * Turned(Vec3.UnitZ), new Vec3(numbers[3], numbers[4], numbers[5])).Affine;
    }
}
