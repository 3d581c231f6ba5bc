using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Importing;

/// <summary>Stacks whose images, one stack after another, are those of a measurement.</summary>
internal sealed class StackedMeasurement(MeasurementLayout layout, IReadOnlyList<ImageStack> stacks) : IMeasurement
{
    public MeasurementLayout Layout => layout;

    /// <summary>Refuses stacks that differ in size or count.</summary>
    public static void RequireAlike(IReadOnlyList<ImageStack> stacks)
    {
        foreach (ImageStack stack in stacks)
        {
            RequireSize(stack, stacks[0]);
            if (stack.Rotations != stacks[0].Rotations)
            {
                throw new InputException($"{stack.Name}: it has {stack.Rotations} images, but {stacks[0].Name} has " +
                    $"{stacks[0].Rotations}; all stacks must have the same rotations");
            }
        }
    }

    public static ImageStack RequireSize(ImageStack stack, ImageStack leading) =>
        (stack.Rows, stack.Columns) == (leading.Rows, leading.Columns)
        ? stack
        : throw new InputException($"{stack.Name}: it has {stack.Rows} × {stack.Columns} pixels, but {leading.Name} has " +
            $"{leading.Rows} × {leading.Columns}; all images must have one size");

    public static void Read(IReadOnlyList<ImageStack> stacks, IndexRange rows, Span<float> images)
    {
        foreach (ImageStack stack in stacks)
        {
            stack.ReadBand(rows, images);
            images = images[(stack.Count * rows.Count * stack.Columns)..];
        }
    }

    public void ReadBand(IndexRange rows, Span<float> images) => Read(stacks, rows, images);

    public void ReadView(int view, IndexRange rows, Span<float> images)
    {
        int first = view * layout.Rotations.Count, index = 0;
        for (; first >= stacks[index].Count; index++)
            first -= stacks[index].Count;
        stacks[index].ReadImages(IndexRange.OfCount(first, layout.Rotations.Count), rows, images);
    }
}
