using FiberSim.Core.Formats.Models;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Formats.Tractograms;

/// <summary>The 1000 bytes before TrackVis's streamlines, whose points are in mm from the corner of a grid of voxels.</summary>
/// <param name="Voxels">The grid's size along its three axes.</param>
/// <param name="VoxelSize">In mm.</param>
/// <param name="VoxelToWorld">The steps along the grid's three axes, and the centre of its first voxel.</param>
internal sealed record TrkHeader(Vec3 Voxels, Vec3 VoxelSize, Vec3[] VoxelToWorld)
{
    public const int Size = 1000;

    private const string Magic = "TRACK", AxisLetters = "RASLPI";
    private const int ScalarsAt = 36, PropertiesAt = 238, MatrixAt = 440, VoxelOrderAt = 948, CountAt = 988, SizeAt = 996;
    private const int NameLength = 20, MostNames = 10;

    /// <summary>Towards which side each axis of the stored points runs.</summary>
    public string VoxelOrder { get; init; } = "RAS";

    /// <summary>A name for each number that follows a point.</summary>
    public string[] Scalars { get; init; } = [];

    /// <summary>A name for each number that follows a streamline.</summary>
    public string[] Properties { get; init; } = [];

    /// <summary>The number of streamlines, or 0 if it is not known.</summary>
    public int Count { get; init; }

    /// <summary>Leaves the input at the first streamline, in the file's byte order.</summary>
    public static TrkHeader Read(BinaryInput input, string path)
    {
        if (input.ReadText(Magic.Length) != Magic)
        {
            throw new InputException(
                $"{path}: it does not start with '{Magic}', so it is no .trk file; check its name and extension");
        }
        input.Position = SizeAt;
        int size = input.ReadInt32();
        input.IsBigEndian = size != Size;
        input.Position = CountAt;
        (int count, int version) = (input.ReadInt32(), input.ReadInt32());
        if (input.ReadInt32() != Size || count < 0 || version is < 1 or > 3)
            throw input.Damaged("its header has a wrong size, count or version");
        input.Position = Magic.Length + 1;
        var header = new TrkHeader(
            new Vec3(input.ReadInt16(), input.ReadInt16(), input.ReadInt16()),
            new Vec3(input.ReadSingle(), input.ReadSingle(), input.ReadSingle()),
            ReadMatrix(input, version))
        {
            Scalars = ReadNames(input, ScalarsAt),
            Properties = ReadNames(input, PropertiesAt),
            VoxelOrder = ReadVoxelOrder(input),
            Count = count,
        };
        input.Position = Size;
        return header.IsSound() ? header : throw input.Damaged("its voxel size, voxel order and vox_to_ras describe no grid");
    }

    public void Write(BinaryOutput output)
    {
        output.WriteText($"{Magic}\0");
        for (int axis = 0; axis < 3; axis++)
            output.Write((short)Voxels[axis]);
        output.WriteSingles(VoxelSize);
        WriteNames(output, ScalarsAt, Scalars);
        WriteNames(output, PropertiesAt, Properties);
        output.PadTo(MatrixAt);
        for (int entry = 0; entry < 16; entry++)
            output.Write(entry < 12 ? (float)VoxelToWorld[entry % 4][entry / 4] : entry == 15 ? 1f : 0f);
        output.PadTo(VoxelOrderAt);
        output.WriteText(VoxelOrder);
        output.PadTo(CountAt);
        output.Write(Count);
        output.Write(2);
        output.Write(Size);
    }

    /// <summary>
    /// From stored points to the scanner's mm. Where voxel order and matrix disagree, it reconciles them as nibabel does.
    /// </summary>
    public Func<Vec3, Vec3> ToWorld()
    {
        int[] stored = [.. VoxelOrder.Select(letter => AxisLetters.IndexOf(letter))], wanted = SidesOfMatrix();
        int[] source = Array.ConvertAll(stored, side => Array.FindIndex(wanted, other => other % 3 == side % 3));

        Vec3 Step(Vec3 point, int axis)
        {
            double voxel = point[source[axis]] / VoxelSize[source[axis]] - 0.5;
            return (stored[axis] == wanted[source[axis]] ? voxel : Voxels[axis] - 1 - voxel) * VoxelToWorld[axis];
        }

        return point => VoxelToWorld[3] + Step(point, 0) + Step(point, 1) + Step(point, 2);
    }

    private static Vec3[] ReadMatrix(BinaryInput input, int version)
    {
        input.Position = MatrixAt;
        double[] entries = [.. Enumerable.Range(0, 16).Select(_ => input.ReadSingle())];
        return version == 1 || entries[15] == 0
            ? [Vec3.UnitX, Vec3.UnitY, Vec3.UnitZ, default]
            : [.. Enumerable.Range(0, 4).Select(column => new Vec3(entries[column], entries[4 + column], entries[8 + column]))];
    }

    private static string ReadVoxelOrder(BinaryInput input)
    {
        input.Position = VoxelOrderAt;
        return input.ReadText(3).TrimEnd('\0').ToUpperInvariant() is { Length: > 0 } order ? order : "LPS";
    }

    /// <summary>nibabel lets one name stand for several numbers, whose count follows it after a zero byte.</summary>
    private static string[] ReadNames(BinaryInput input, int position)
    {
        input.Position = position;
        int count = input.ReadInt16() is >= 0 and short given
            ? given
            : throw input.Damaged("its header counts fewer than no scalars");
        List<string> names = [];
        for (int i = 0; i < MostNames; i++)
        {
            string[] parts = input.ReadText(NameLength).Split('\0');
            int repeats = parts.Length > 1 && byte.TryParse(parts[1], out byte several) ? several : 1;
            names.AddRange(Enumerable.Repeat(parts[0].ToLowerInvariant(), repeats));
        }
        return [.. names.Concat(Enumerable.Repeat("", count)).Take(count)];
    }

    private static void WriteNames(BinaryOutput output, int position, string[] names)
    {
        output.PadTo(position);
        output.Write((short)names.Length);
        foreach (string name in names)
            output.WriteText(name.PadRight(NameLength, '\0'));
    }

    private bool IsSound() =>
        VoxelSize is { IsFinite: true, X: > 0, Y: > 0, Z: > 0 } && VoxelToWorld.All(column => column.IsFinite)
        && VoxelToWorld[0].Cross(VoxelToWorld[1]).Dot(VoxelToWorld[2]) != 0
        && VoxelOrder.Select(letter => AxisLetters.IndexOf(letter) % 3).Order().SequenceEqual([0, 1, 2]);

    /// <summary>For each axis of the grid, the side that it runs towards most, among those that no earlier axis took.</summary>
    private int[] SidesOfMatrix()
    {
        List<int> free = [0, 1, 2];
        return Array.ConvertAll(VoxelToWorld[..3], step =>
        {
            int axis = free.MaxBy(candidate => Math.Abs(step[candidate]));
            free.Remove(axis);
            return step[axis] < 0 ? axis + 3 : axis;
        });
    }
}
