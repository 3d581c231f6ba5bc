using System.Globalization;
using System.Text;
using FiberSim.Core.Fibers;
using FiberSim.Core.Formats;
using FiberSim.Core.Importing;

namespace FiberSim.Core.Tests.Importing;

public sealed class ModelTextTests : IDisposable
{
    private const string Plain = "1.5 2 3 0.5\n4 -5.25 6 0.5\n\n7 8 9 1\n\n\n0 0 1000 2\n";
    private const string Expected = "1.5,2,3:0.5 4,-5.25,6:0.5 | 7,8,9:1 || 0,0,1000:2";

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("a.dat", Plain)]
    [InlineData("A.DAT", "\n\n\t1.5\t2  3 .5 \r\n+4 -525e-2 6. 5E-1\r\n \r\n7 8 9 1\r\n\r\n\r\n\r\n0 0 1e3 2")]
    [InlineData("a.dat", "Model 3 of 2024\nx y z r\n1.5 2 3 0.5 # first\n# still the first\n" +
        "4 −5.25 6 0.5\n\n% next\n7 8 9 1\n\n\n0 0 1000 2\n\u001A")]
    [InlineData("a.txt", "Fibers as x y z r\n" + Plain)]
    [InlineData("a.dat", "# x y z r in µm, one point a line\n" + Plain)]
    [InlineData("a.dat", "# r z y x\n0.5 3 2 1.5\n0.5 6 -5.25 4\n\n1 9 8 7\n\n\n2 1000 0 0\n")]
    [InlineData("a.dat", "1,5 2 3 0,5\r4\t-5,25\t6\t0,5\r\r7 8 9 1\r\r\r0 0 1000 2\r")]
    [InlineData("a.csv", "1.5, 2, 3, 0.5,\n4,-5.25,6,0.5\n,,,\n7,8,9,1\n,,,\n,,,\n0,0,1000,2\n")]
    [InlineData(
        "a.csv", "sep=;\nBundle;Fiber ID;X;Y;Z;Radius\n0;0;1,5;2;3;0,5\n0;0;4;-5,250;6;0,5\n0;1;7;8;9;1\n1;0;0;0;1000;2\n")]
    [InlineData("a.csv", ",x,y,z,diameter,fiber,bundle,note\n0,\"1,5\",2,3,1,a,0,\"say \"\"hi\"\", or not\"\n\n" +
        "1,4,\"-5,25\",6,1,a,0\n2,0,0,1000,4,a,1,\n3,7,8,9,2,b,0,\n")]
    [InlineData("a.tsv", "bundle\tfiberId\tx (µm)\ty (µm)\tz [mm]\tr_nm\n0\tmy a\t1.5\t2\t0.003\t500\n" +
        "0\tmy a\t4\t-5.25\t0.006\t500\n0\tb\t7\t8\t0.009\t1000\n1\tc\t0\t0\t1\t2000\n")]
    public void A_table_reads_the_same_however_it_was_typed(string name, string text) =>
        Assert.Equal(Expected, Outline(ModelFiles.Read(_folder.Write(name, text)).Model));

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("iso-8859-1")]
    public void A_file_of_many_blocks_reads_the_same_in_any_encoding_and_counts_its_lines(string encoding)
    {
        string text = "# Größe in µm\r\n" + string.Concat(Enumerable.Repeat(Plain.Replace("\n", "\r\n") + "\r\n\r\n", 3000));
        File.WriteAllText(_folder["a.dat"], text, Encoding.GetEncoding(encoding));
        File.WriteAllText(_folder["b.dat"], text + "1 2 3", Encoding.GetEncoding(encoding));

        Assert.Equal(string.Join(" || ", Enumerable.Repeat(Expected, 3000)), Outline(ModelFiles.Read(_folder["a.dat"]).Model));
        Assert.Contains("b.dat:27002:", Assert.Throws<InputException>(() => ModelFiles.Read(_folder["b.dat"])).Message);
    }

    [Theory]
    [InlineData("1 2 3 1\n1 2 3 0\n", ":2:", "radius above 0")]
    [InlineData("1 NaN 3 1\n", ":1:", "finite")]
    [InlineData("1 2 1e999 1\n", ":1:", "finite")]
    [InlineData("l.0 2 3 1\n1 2 3 1\n", ":1:", "'l.0' in column 1")]
    [InlineData("1 2 3 1\n1 2-3 1\n", ":2:", "3 fields")]
    [InlineData("1 2 3 1\nnext fiber\n1 2 3 1\n", ":2:", "start it with #")]
    [InlineData("1 2 3\n", ":1:", "`radius`")]
    [InlineData("0 1 2 3 1\n", ":1:", "header")]
    [InlineData("x,y,z,r\n1,5,2,5,3,5,1\n", ":2:", "semicolons")]
    [InlineData("1 2 3 1\n1,234\t2\t3\t1\n", ":2:", "thousands")]
    [InlineData("1.234;2;3;1\n1;2;3;0,5\n", ":2:", "line 1 has a point")]
    [InlineData("x,y,z,r,radius\n1,2,3,4,5\n", ":1:", "'r' and 'radius'")]
    [InlineData("x (in),y (ft),z,r\n1,2,3,4\n", ":1:", "no known unit")]
    [InlineData("fiber,x,y,z,r\n0,1,2,3,1\n1,1,2,3,1\n0,1,2,4,1\n", ":4:", "already ended")]
    [InlineData("fiber,x,y,z,r\n0,1,2,3,1\n,1,2,3,1\n", ":3:", "empty")]
    [InlineData("# nothing\n", "a.csv:", "no fiber")]
    public void What_is_wrong_or_ambiguous_is_refused_with_its_line(string text, string place, string cause)
    {
        string message = Assert.Throws<InputException>(() => ModelFiles.Read(_folder.Write("a.csv", text))).Message;

        Assert.Contains(place, message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void A_radius_and_a_unit_complete_a_table_of_positions_and_labels_name_its_bundles()
    {
        string path = _folder.Write("a.csv", "bundle,fiber,x,y,z\nleft nerve,0,1,2,3\ntract #2,0,4,5,6\n");
        FiberModel model = ModelFiles.Read(path, new ModelImport { Radius = 0.7, UnitScale = 10 }).Model;

        Assert.Equal("10,20,30:0.7 || 40,50,60:0.7", Outline(model));
        Assert.Equal(["left nerve", "tract #2"], model.Bundles.Select(bundle => bundle.Name));
    }

    [Fact]
    public void Numbers_of_any_length_get_the_bits_that_the_runtime_gives_them()
    {
        var random = new Random(5);
        string[] numbers =
            [.. Enumerable.Range(0, 20_000).Select(_ => ((random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-6, 12)))
            .ToString($"{"FFEG"[random.Next(4)]}{random.Next(21)}", CultureInfo.InvariantCulture))];
        numbers = [.. numbers, "9007199254740993", "9007199254740995", "4503599627370496.5", "4503599627370497.50"];
        FiberModel model =
            ModelFiles.Read(_folder.Write("a.dat", string.Concat(numbers.Select(number => $"{number} 0 0 1\n")))).Model;

        Assert.Equal(numbers.Select(number => double.Parse(number, CultureInfo.InvariantCulture)), model.Fibers.Single()
            .Select(point => point.Position.X));
    }

    private static string Outline(FiberModel model) =>
        string.Join(" || ", model.Bundles.Select(bundle => string.Join(" | ", bundle.Fibers.Select(
        fiber => string.Join(' ', fiber.Select(point => FormattableString.Invariant($"{point.Position}:{point.Radius}")))))));
}
