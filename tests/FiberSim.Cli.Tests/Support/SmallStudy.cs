using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Storage;

namespace FiberSim.Cli.Tests.Support;

/// <summary>A study whose every stage is over in a moment.</summary>
internal static class SmallStudy
{
    public const string Model = """
        [[bundle]]
        name = "across"
        points = [[-14, 0, 0], [14, 0, 0]]
        width = 12
        height = 6
        count = 12
        radius = 1
        jitter = 0.2

        [[bundle]]
        name = "up"
        points = [[0, -14, -2], [0, 14, 2]]
        width = 8
        height = 6
        count = 8
        radius = 1

        """;

    public const string Stages = """
        [solve]

        [simulate]
        box = [-10, -10, -4, 10, 10, 4]
        voxel = 0.25
        pixel = 2
        rotations = 9
        noise-gain = 3
        layer = ["1,-0.008,5,parallel"]

        [analyze]

        """;

    public const string Whole = Model + Stages;

    /// <summary>Writes maps of one row, in which each dataset has these values.</summary>
    public static void WriteMaps(this Workspace here, string file, params (string Name, float[] Values)[] maps)
    {
        using Hdf5Writer writer = Hdf5Writer.Create(here[file], FileKind.Maps, History.Empty);
        writer.Set("pixel_size", 2.0);
        foreach ((string name, float[] values) in maps)
            writer.Add(name, values, [1, values.Length], "1");
        writer.Commit();
    }
}
