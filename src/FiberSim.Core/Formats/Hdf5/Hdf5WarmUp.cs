using PureHDF;

namespace FiberSim.Core.Formats.Hdf5;

/// <summary>
/// PureHDF's writer is generic over each type that it meets, and compiling those outlasts a small command's work.
/// </summary>
internal static class Hdf5WarmUp
{
    /// <summary>Writes the usual attributes and datasets to memory.</summary>
    public static void Writer()
    {
        var root = new H5File
        {
            ["single"] = new H5Dataset<float[]>([1]),
            ["double"] = new H5Dataset<double[]>([1]),
            Attributes =
            {
                ["text"] = "text", ["whole"] = 1L, ["real"] = 1.0, ["wholes"] = new long[1], ["reals"] = new double[1],
            },
        };
        using H5NativeWriter writer = root.BeginWrite(new MemoryStream());
    }
}
