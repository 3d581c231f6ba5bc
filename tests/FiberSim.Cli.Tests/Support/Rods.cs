namespace FiberSim.Cli.Tests.Support;

/// <summary>A folder with one oblique rod, in a box of 12 × 10 × 20 cells.</summary>
internal static class Rods
{
    public const string Fdtd = "fdtd rod.dat --box=0,0,0,0.3,0.25,0.5";

    public static Workspace Create()
    {
        var here = new Workspace();
        here.Write("rod.dat", "-1 0 0.1 0.1\n1 0.2 0.3 0.1\n");
        return here;
    }

    public static void AssertSameLight(this Workspace here, string expected, string found)
    {
        Assert.Contains(here.Dataset(expected, "field"), value => Math.Abs(value) > 0.1);
        foreach (string dataset in (string[])["field", "images", "scattering/power"])
            Assert.Equal(here.Dataset(expected, dataset), here.Dataset(found, dataset));
    }
}
