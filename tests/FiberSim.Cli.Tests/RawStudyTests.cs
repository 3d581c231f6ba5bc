using FiberSim.Cli.Tests.Manual;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Storage;

namespace FiberSim.Cli.Tests;

public class RawStudyTests
{
    [Needs("python:tifffile")]
    public void The_manuals_study_leads_from_five_raw_stacks_to_a_report_of_their_corrections()
    {
        using var here = new Workspace();
        new RawSection(Seed: 1).Write(here["raw.h5"]);
        here.RunProgram(NeedsAttribute.Python, "-c", """
            import h5py, tifffile
            for name, stack in zip(["planar", "east", "north", "west", "south"], h5py.File("raw.h5")["images"]):
                tifffile.imwrite(name + ".tif", stack.astype("u2"), photometric="minisblack")
            """).Expect(0);
        here.Write("study.toml", Page.Blocks("docs/raw-images.md", "toml")[0]);
        here.Run("run study.toml --strict -o results");

        string report = File.ReadAllText(here["results/report.html"]);
        Assert.All(["registration", "background", "gain", "tissue_mask"], name => Assert.Contains($"analyze: {name}", report));
        using Hdf5Reader maps = Hdf5Reader.Open(here["results/maps.h5"]);
        Assert.Equal(0.12, maps.Number("gain")!.Value, 0.005);
    }
}
