using CsCheck;
using FiberSim.Core.Fibers;
using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Formats.Images;
using FiberSim.Core.Formats.Models;
using FiberSim.Core.Importing;
using FiberSim.Core.Numerics;
using FiberSim.Core.Storage;
using FiberSim.Core.Tests.Invariance;

namespace FiberSim.Core.Tests.Importing;

/// <summary>Every row of the table of formats that is both written and read takes part.</summary>
public sealed class RoundTripTests : IDisposable
{
    private static readonly Gen<FiberModel> Models = Gen
        .Select(Gen.Double[-1e4, 1e4].Array[3], Gen.Double[0.01, 50], (at, r) => new FiberPoint(new Vec3(at[0], at[1], at[2]), r))
        .Array[1, 5].Array[1, 12].Select(fibers => new Bundle(fibers)).Array[1, 4].Select(bundles => new FiberModel(bundles));

    private readonly TemporaryFolder _folder = new();

    public static TheoryData<string> ModelNames => NamesOf(FormatTable.Models.Where(format => format.Read is not null));
    public static TheoryData<string> ImageNames => NamesOf(FormatTable.Images.Where(format => format.Write is not null));

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(ModelNames))]
    public void A_model_returns_with_all_that_its_format_claims_to_hold(string name) => Models.Hold(10, model =>
    {
        ModelFormat format = ModelFiles.FormatToWrite(name);
        bool hasRadii = format.Holds.HasFlag(ModelParts.Radii);
        ModelFiles.Export(_folder[name], format, model, new ModelExport { SphereSpacing = 0 });
        FiberModel read = ModelFiles.Read(_folder[name], new ModelImport { Radius = hasRadii ? null : 7 }).Model;

        Assert.Equal(format.Holds.HasFlag(ModelParts.Bundles) ? Sizes(model) : [model.FiberCount], Sizes(read));
        Assert.Equal(model.Fibers.Select(fiber => fiber.Length), read.Fibers.Select(fiber => fiber.Length));
        // Tractograms have single precision, and 10 mm are 2²³ times 0.001 µm.
        double tolerance = name is "a.tck" or "a.trk" ? 0.003 : 0;
        Assert.All(model.Fibers.Zip(read.Fibers, Enumerable.Zip).SelectMany(pairs => pairs), pair =>
        {
            Assert.InRange((pair.First.Position - pair.Second.Position).Length, 0, tolerance);
            Assert.Equal(hasRadii ? pair.First.Radius : 7, pair.Second.Radius, tolerance / 100);
        });
    });

    [Fact]
    public void A_model_and_its_warnings_return_from_our_own_file_exactly() =>
        Gen.Select(Models, Gen.String[Gen.Char['\u0001', '\u03FF'], 0, 40]).Hold(10, pair =>
        {
            (FiberModel model, string text) = pair;
            StageWarning[] warnings = [new("code", text) { Stage = "solve" }];
            FibersFile.Write(_folder["a.h5"], model, History.Empty with { Warnings = warnings });
            (FiberModel read, History history) = ModelFiles.Read(_folder["a.h5"]);
            Assert.Equal(model.Fibers, read.Fibers);
            Assert.Equal(Sizes(model), Sizes(read));
            Assert.Equal(warnings, history.Warnings);
        });

    [Theory]
    [MemberData(nameof(ImageNames))]
    public void Images_return_with_their_values_and_pixel_size(string name) =>
        Gen.Select(Gen.Int[2, 9].Array[3], Gen.Int[1, 640], Gen.Float.Array[9 * 9 * 9]).Hold(10, sample =>
        {
            (int[] shape, int tenths, float[] values) = sample;
            var grid = new PixelGrid(shape[1], shape[2], tenths / 10.0);
            SectionExport.FormatToWrite(name).Write!(_folder[name], new ImageSeries(grid, 1, shape[0], (image, rows, band) =>
                values.AsSpan((image * grid.Rows + rows.First) * grid.Columns, band.Length).CopyTo(band)));

            Assert.Equal(values[..(shape[0] * shape[1] * shape[2])], ImageSamples.Read(_folder[name]));
            using var files = new ImageFiles();
            Assert.Equal(grid.PixelSize, files.Open(_folder[name]).PixelSize!.Value, 1e-5);
        });

    [Fact]
    public void A_compressed_dataset_returns_for_any_shape_of_its_chunks() =>
        Gen.Select(Gen.Long[5, 12].Array[3], Gen.Long[1, 5].Array[3]).Hold(10, shapes =>
        {
            Slab all = Slab.All(shapes.Item1);
            Hdf5Samples.Write(_folder["a.h5"], all, shapes.Item2);
            using Hdf5Reader file = Hdf5Reader.Open(_folder["a.h5"]);
            Assert.Equal(Enumerable.Range(0, (int)all.Length), file.Array("packed").ReadAll<int>());
        });

    private static int[] Sizes(FiberModel model) => [.. model.Bundles.Select(bundle => bundle.Fibers.Count)];

    private static TheoryData<string> NamesOf(IEnumerable<FileFormat> formats) =>
        [.. formats.SelectMany(format => format.Extensions.Concat(format.Aliases.Take(1))).Select(extension => $"a{extension}")];
}
