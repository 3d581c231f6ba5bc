using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Images;

namespace FiberSim.Core.Importing;

/// <summary>What each axis of a stored array counts. One of size 1 needs no role, and an open one is asked for.</summary>
internal static class AxisRoles
{
    private const int MostUsualRotations = StoredArray.MostUsualRotations;

    public static ImageAxis?[] Of(StoredArray stored, ImageUse use) =>
        use.Axes is { } given ? Match(stored, given)
        : stored.Axes is { } known && known.Length == stored.Shape.Length ? [.. known.Cast<ImageAxis?>()]
        : Obvious(stored, use);

    private static int[] LongAxes(StoredArray stored) =>
        [.. Enumerable.Range(0, stored.Shape.Length).Where(axis => stored.Shape[axis] != 1)];

    private static char LabelOf(StoredArray stored, int axis) => stored.Labels?.ElementAtOrDefault(axis) ?? 'Q';

    private static ImageAxis?[] Obvious(StoredArray stored, ImageUse use)
    {
        if (PictureAxes(stored) is not (int row, int column))
        {
            throw Ambiguous(
                stored, LongAxes(stored).Length == 3 ? "rotation,row,column or row,column,rotation" : "view,rotation,row,column");
        }
        var roles = new ImageAxis?[stored.Shape.Length];
        (roles[row], roles[column]) = (ImageAxis.Row, ImageAxis.Column);
        List<int> open = [.. LongAxes(stored).Where(axis => roles[axis] is null)];
        void Assign(int axis, ImageAxis role)
        {
            roles[axis] = role;
            open.Remove(axis);
        }

        int channel = open.FirstOrDefault(axis => LabelOf(stored, axis) == 'C', -1);
        if (channel >= 0 && use.Channel is not null)
            Assign(channel, ImageAxis.Channel);
        int noted = stored.Facts?.Views.Count ?? 0;
        int[] fitting = [.. open.Where(axis => stored.Shape[axis] == (noted > 0 ? noted : use.Views))];
        if (open.Count > 1 && (fitting.Length == 1 || (fitting.Length > 1 && noted > 0)))
            Assign(fitting[0], ImageAxis.View);
        // Writers call any lone axis "channels", but two of them are too few for rotations.
        if (open is [int only] && !(only == channel && stored.Shape[only] == 2))
            Assign(only, ImageAxis.Rotation);
        return open.Count == 0 ? roles : throw Open(stored, roles, open, use);
    }

    private static (int Row, int Column)? PictureAxes(StoredArray stored)
    {
        if (stored is { NamesPictureAxes: true, Labels: { } labels } && labels.Contains('Y') && labels.Contains('X'))
            return (labels.IndexOf('Y'), labels.IndexOf('X'));
        long[] shape = stored.Shape;
        bool endsShort = shape is [> MostUsualRotations, > MostUsualRotations, <= MostUsualRotations];
        int[] wide = [.. Enumerable.Range(0, shape.Length).Where(axis => shape[axis] > MostUsualRotations)];
        int[] pair = shape.Length < 2 ? []
            : stored.EndsInPictures && endsShort && !stored.IsColumnMajor ? []
            : (stored.EndsInPictures && !endsShort) || shape.Length == 2 ? [shape.Length - 2, shape.Length - 1]
            : LongAxes(stored) is [_, _] both ? both
            : wide is [var first, var second] && second == first + 1 ? wide : [];
        return pair is [var slower, var faster] ? stored.IsColumnMajor ? (faster, slower) : (slower, faster) : null;
    }

    /// <summary>One name for each axis, or for each whose size is not 1. The file's own channel axis needs none.</summary>
    private static ImageAxis?[] Match(StoredArray stored, IReadOnlyList<ImageAxis> given)
    {
        int[] all = [.. Enumerable.Range(0, stored.Shape.Length)], longAxes = LongAxes(stored);
        int[][] choices = [all, longAxes, [.. longAxes.Where(axis => LabelOf(stored, axis) != 'C')]];
        int[] named = Array.Find(choices, axes => axes.Length == given.Count) ?? throw new InputException(
            $"{stored.Name}: its shape is {stored.ShapeText}, but `axes` names {given.Count} axes; give one name for each");
        ImageAxis?[] roles = [.. stored.Shape.Select(size => size == 1 ? (ImageAxis?)null : ImageAxis.Channel)];
        foreach ((int axis, ImageAxis role) in named.Zip(stored.IsListedInReverse ? given.Reverse() : given))
            roles[axis] = role;
        return roles;
    }

    private static InputException Ambiguous(StoredArray stored, string example, string otherRemedy = "") => new(
        $"{stored.Name}: the axes of its shape {stored.ShapeText} are ambiguous; " +
        $"{otherRemedy}name them with `axes`, such as {example}");

    private static InputException Open(StoredArray stored, ImageAxis?[] roles, List<int> open, ImageUse use)
    {
        const int UsualViews = 5;
        List<string> remedies = [];
        foreach (int axis in open)
        {
            long size = stored.Shape[axis];
            string? choice =
                LabelOf(stored, axis) switch { 'C' => "channels with `channel`", 'P' => "series with `series`", _ => null };
            if (choice is not null && (size < open.Max(other => stored.Shape[other]) || open.Count == 1))
                remedies.Add($"choose one of its {size} {choice} (0 to {size - 1})");
            if (size == UsualViews && use is { Views: 0, IsOneOfSeveral: false }
                && open.Count(other => stored.Shape[other] == size) == 1)
            {
                remedies.Add($"give `tilt` if the {size} are views");
            }
        }
        foreach ((int rank, int axis) in open.OrderByDescending(axis => stored.Shape[axis]).Index())
        {
            bool isView = rank == 1 && !roles.Contains(ImageAxis.View)
                && (LabelOf(stored, axis) is not ('C' or 'P') || stored.Shape[axis] == UsualViews);
            roles[axis] = rank == 0 ? ImageAxis.Rotation : isView ? ImageAxis.View : ImageAxis.Channel;
        }
        IEnumerable<string> names = roles.OfType<ImageAxis>().Select(role => role.ToString().ToLowerInvariant());
        return Ambiguous(stored, string.Join(',', stored.IsListedInReverse ? names.Reverse() : names),
            string.Concat(remedies.Select(remedy => remedy + ", or ")));
    }
}
