using System.Diagnostics;
using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;
using static FiberSim.Core.Tissue.VoxelBlock;

namespace FiberSim.Core.Tissue;

/// <summary>Writes a capsule into the voxels of a block that it wins, one register of a row at a time.</summary>
internal static unsafe class CapsulePainter<T> where T : unmanaged, ILanes<T>
{
    /// <summary>In voxels: what the estimate of a capsule's outline adds for rounding.</summary>
    private const float Slack = 0.01f;

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Paint(in GridCapsule capsule, Shells shells, VoxelBlock block)
    {
        VoxelRange range = block.Range;
        IndexRange columns = capsule.Bounds.Columns.Intersect(range.Columns);
        IndexRange slices = capsule.Bounds.Slices.Intersect(range.Slices);
        Checked.That(slices.Count <= Slices && Slices <= GroupWidth && GroupWidth % T.Count == 0);
        int* firstRows = stackalloc int[2 * GroupWidth], lastRows = firstRows + GroupWidth;
        float axonSquare = capsule.AxonSquare;
        int firstColumn = columns.First - (columns.First - range.Columns.First) % T.Count;
        for (int column = firstColumn; column < columns.End; column += T.Count)
        {
            for (int done = 0; done < slices.Count; done += T.Count)
                Outline(capsule, column, range.Rows, slices.First + done, firstRows + done, lastRows + done);
            AssertRows(capsule.Row - range.Rows.First, firstRows, lastRows, slices.Count, range.Rows.Count);

            // The capsule's own row may lie outside the block.
            float* corner = block.At(column - range.Columns.First, 0, slices.First - range.Slices.First)
                + (nint)(capsule.Row - range.Rows.First) * RowStride;
            fixed (float* shared = shells.InnerSquares)
            {
                float* innerSquares = float.IsNaN(axonSquare) ? shared : &axonSquare;
                Fill(capsule, shells, innerSquares, column, slices, firstRows, lastRows, corner);
            }
        }
    }

    [Conditional("CHECKED")]
    private static void AssertRows(int ownRow, int* firstRows, int* lastRows, int slices, int rows)
    {
        for (int slice = 0; slice < slices; slice++)
        {
            if (lastRows[slice] >= firstRows[slice])
                Checked.Within(ownRow + firstRows[slice], lastRows[slice] - firstRows[slice] + 1, rows);
        }
    }

    /// <summary>
    /// The rows, counted from the capsule's own, that it can reach within one register's columns: one slice in each lane.
    /// Only the stretch of the centre line within a radius of both the columns and the slice matters.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Outline(
        in GridCapsule capsule, int column, IndexRange rows, int firstSlice, int* firstRows, int* lastRows)
    {
        T reach = T.Max(capsule.Radius, capsule.Radius + capsule.Taper * capsule.Length) * 1.00001f + Slack;
        T left = column - capsule.Column - capsule.Start.X, right = left + (T.Count - 1);
        T z = T.Indices + (firstSlice - capsule.Slice - capsule.Start.Z);
        T from = 0f, to = capsule.Length;
        Clip(ref from, ref to, capsule.Direction.X, left - reach, right + reach);
        Clip(ref from, ref to, capsule.Direction.Z, z - reach, z + reach);
        T gapX = Gap(from * capsule.Direction.X, to * capsule.Direction.X, left, right);
        T gapZ = Gap(from * capsule.Direction.Z, to * capsule.Direction.Z, z, z);
        T halfSquared = reach * reach - gapX * gapX - gapZ * gapZ, half = T.Sqrt(T.Max(halfSquared, 0f));
        T fromY = T.MultiplyAdd(from, capsule.Direction.Y, capsule.Start.Y);
        T toY = T.MultiplyAdd(to, capsule.Direction.Y, capsule.Start.Y);
        T first = T.Max(-T.Floor(T.Max(fromY, toY) + half), rows.First - capsule.Row);
        T last = T.Min(T.Floor(half - T.Min(fromY, toY)), rows.End - 1 - capsule.Row);
        T.TruncateToInteger(first).Store((float*)firstRows);
        T.TruncateToInteger(T.Select(halfSquared < 0f, first - 1f, last)).Store((float*)lastRows);
    }

    /// <summary>Narrows a stretch of the centre line to where one coordinate, slope · t, lies between two bounds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Clip(ref T from, ref T to, float slope, T low, T high)
    {
        T inverse = 1 / (MathF.Abs(slope) < 1e-9f ? 1e-9f : slope), atLow = low * inverse, atHigh = high * inverse;
        (from, to) = (LaneMath.Clamp(T.Min(atLow, atHigh), from, to), LaneMath.Clamp(T.Max(atLow, atHigh), from, to));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Gap(T a, T b, T low, T high) => T.Max(T.Max(T.Min(a, b) - high, low - T.Max(a, b)), 0f);

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Fill(
        in GridCapsule capsule, Shells shells, float* innerSquares, int column, IndexRange slices,
        int* firstRows, int* lastRows, float* corner)
    {
        T alongX = capsule.Direction.X, alongY = capsule.Direction.Y, alongZ = capsule.Direction.Z;
        T length = capsule.Length, startRadius = capsule.Radius, taper = capsule.Taper, startY = capsule.Start.Y;
        T startFactor = capsule.StartFactor, endFactor = capsule.EndFactor, outerLabel = T.Integer(shells.OuterLabel), one = 1f;
        T x = T.Indices + (column - capsule.Column) - capsule.Start.X;
        float* innerEnd = innerSquares + shells.InnerSquares.Length;
        for (int slice = 0, count = slices.Count; slice < count; slice++)
        {
            T z = slices.First + slice - capsule.Slice - capsule.Start.Z, alongInRow = T.MultiplyAdd(x, alongX, z * alongZ);
            T height = -firstRows[slice];
            float* voxels = corner + (nint)firstRows[slice] * RowStride + slice * SliceStride;
            for (int rowsLeft = lastRows[slice] - firstRows[slice]; rowsLeft >= 0; rowsLeft--, height -= one, voxels += RowStride)
            {
                T y = height - startY, along = T.MultiplyAdd(y, alongY, alongInRow);
                T nearest = T.Min(T.Max(along, default), length);
                T offX = T.MultiplyAdd(-nearest, alongX, x), offY = T.MultiplyAdd(-nearest, alongY, y);
                T offZ = T.MultiplyAdd(-nearest, alongZ, z);
                T distanceSquared = T.MultiplyAdd(offX, offX, T.MultiplyAdd(offY, offY, offZ * offZ));
                T radius = T.MultiplyAdd(nearest, taper, startRadius), radiusSquared = radius * radius;
                T rank = distanceSquared * T.Select(along >= length, endFactor, T.Select(along < default(T), startFactor, one));
                T label = outerLabel;
                for (float* square = innerSquares; square < innerEnd; square++)
                    label = T.IntegerAdd(label, distanceSquared <= radiusSquared * *square);

                T wins = (distanceSquared <= radiusSquared) & (rank <= T.Load(voxels + Rank));
                label.StoreWhere(wins, voxels + Label);
                rank.StoreWhere(wins, voxels + Rank);
                offX.StoreWhere(wins, voxels + OwnAxis + X);
                offY.StoreWhere(wins, voxels + OwnAxis + Y);
                offZ.StoreWhere(wins, voxels + OwnAxis + Z);
                alongX.StoreWhere(wins, voxels + FiberAxis + X);
                alongY.StoreWhere(wins, voxels + FiberAxis + Y);
                alongZ.StoreWhere(wins, voxels + FiberAxis + Z);
            }
        }
    }
}
