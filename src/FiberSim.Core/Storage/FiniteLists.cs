using FiberSim.Core.Formats.Hdf5;

namespace FiberSim.Core.Storage;

/// <summary>The short lists and attributes in which a GAM and a pixel's samples are stored.</summary>
internal static class FiniteLists
{
    /// <summary>A list has one axis, so that no reader takes it for a map.</summary>
    public static Hdf5Slot AddList(this Hdf5Writer file, string name, float[] values, string units) =>
        file.Add(name, values, [values.Length], units);

    /// <param name="dataset">Must hold finite numbers.</param>
    /// <param name="length">The length that it must have, or −1 for any.</param>
    public static float[] ReadList(this Hdf5Array dataset, long length = -1)
    {
        const int Longest = 1 << 20;
        dataset.RequireShape(length < 0 ? "n" : $"{length}", length);
        return dataset.Shape[0] is > 0 and <= Longest && dataset.ReadAll<float>() is var values && values.All(float.IsFinite)
            ? values
            : throw dataset.Invalid($"must hold 1 to {Longest} finite numbers; make the file again with 'fibersim uncertainty'");
    }

    /// <summary>An attribute that must be there.</summary>
    public static double Finite(this Hdf5Node node, string name) => node.Number(name) is { } value && float.IsFinite((float)value)
        ? value
        : throw new InputException(
            $"{node.Path}: the attribute '{name}' {(node is Hdf5Array array ? $"of '{array.Name}' " : "")}" +
            "is missing or no finite number; make the file again with 'fibersim uncertainty'");
}
