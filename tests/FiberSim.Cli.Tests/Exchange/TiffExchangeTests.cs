using FiberSim.Core.Formats;
using FiberSim.Core.Importing;
using FiberSim.Core.Stages;

namespace FiberSim.Cli.Tests.Exchange;

public sealed class TiffExchangeTests : ExchangeTests
{
    private static readonly SectionImport Tilted = new() { Tilt = 5.5 };

    [Needs("python:tifffile")]
    public void Axes_come_from_the_description_and_an_open_role_is_asked_for()
    {
        Python("""
            from tifffile import imwrite, TiffWriter
            V, other = np.stack([S] * 5), stack(range(45, 225, 10))
            imwrite("views.ome.tif", V.swapaxes(0, 1), metadata=dict(axes="TZYX"))
            imwrite("angle.ome.tif", V, metadata=dict(axes="TAYX"))
            imwrite("views-imagej.tif", V, imagej=True)
            imwrite("order.tif", V.reshape(90, 40, 50), metadata=None,
                    description="ImageJ=1.53\nimages=90\nchannels=5\nframes=18\norder=tzc\n")
            imwrite("views-shape.tif", V.swapaxes(0, 1), metadata=dict(axes="TZYX"))
            imwrite("views-rgb.tif", np.stack([S[::6]] * 5))
            imwrite("channels.ome.tif", np.array([other, S]), metadata=dict(axes="CTYX"))
            imwrite("channels.tif", np.stack([other, S], 1), imagej=True, metadata=dict(axes="TCYX"))
            imwrite("truncated.tif", S, truncate=True)
            imwrite("named.tif", S.transpose(2, 1, 0), metadata=dict(axes="XYT"))
            imwrite("three.tif", S[::6])
            imwrite("nine.tif", S[::2].transpose(1, 2, 0), photometric="minisblack", planarconfig="contig")
            imwrite("packed.tif", S.transpose(1, 2, 0), photometric="minisblack", planarconfig="contig", compression="zlib",
                predictor=True)
            imwrite("planes.tif", S, photometric="minisblack", planarconfig="separate")
            for name, series in {"positions.ome.tif": [other, S], "thumb.ome.tif": [S, S[0, ::4, ::4]], "loop.tif": S}.items():
                with TiffWriter(name) as file:
                    for images in series: file.write(images)
            """);
        foreach (string name in "truncated named three nine packed planes thumb.ome loop".Split(' '))
            AssertGivesTheSection($"{name}.tif");
        foreach (string name in "views.ome angle.ome views-imagej order views-shape views-rgb".Split(' '))
            Assert.StartsWith("5 ", TextOf(AssertGivesTheSection($"{name}.tif", Tilted), "views"));

        AssertRefused(
            "views.ome.tif", "give `tilt` if the 5 are views, or name them with `axes`, such as rotation,view,row,column");
        AssertGivesTheSection(
            "views.ome.tif", new() { Axes = [ImageAxis.Rotation, ImageAxis.View, ImageAxis.Row, ImageAxis.Column] });
        foreach (string name in (string[])["channels.ome.tif", "channels.tif"])
        {
            AssertRefused(name, "2 channels with `channel`");
            AssertRefused(name, "(0 to 1)", new() { ChannelIndex = 2 });
            AssertGivesTheSection(name, new() { ChannelIndex = 1 });
        }
        AssertRefused("positions.ome.tif", "2 series with `series`");
        AssertGivesTheSection("positions.ome.tif", new() { Series = 1 });
    }

    [Needs("python:tifffile")]
    public void An_OME_image_is_gathered_from_its_files_in_the_order_of_its_planes()
    {
        Python("""
            from tifffile import imwrite
            def image(name, pages):
                data = "".join(
                    f'<TiffData FirstT="{t}" IFD="{page}" PlaneCount="1">'
                    f'<UUID FileName="{file}">urn:uuid:{file}</UUID></TiffData>'
                               for t, (file, page) in enumerate(pages))
                return f'<Image ID="{name}"><Pixels DimensionOrder="XYCZT" Type="uint16" SizeX="50" SizeY="40" ' \
                       f'SizeC="1" SizeZ="1" SizeT="18" PhysicalSizeX="1330" PhysicalSizeXUnit="nm">{data}</Pixels></Image>'
            def ome(body):
                return f'<?xml version="1.0"?><OME xmlns="http://www.openmicroscopy.org/Schemas/OME/2016-06">{body}</OME>'
            split = ome(image("a", [(f"part{t % 2}.ome.tif", 8 - t // 2) for t in range(18)]))
            imwrite("part0.ome.tif", S[0::2][::-1], description=split, metadata=None)
            imwrite("part1.ome.tif", S[1::2][::-1], description=ome('<BinaryOnly MetadataFile="all.companion.ome"/>'),
                metadata=None)
            open("all.companion.ome", "w").write(split)
            os.mkdir("alone"); shutil.copy("part0.ome.tif", "alone")
            # Micro-Manager lists all positions in the file of each.
            positions = ome("".join(image(p, [(f"Pos{p}.ome.tif", t) for t in range(18)]) for p in range(2)))
            imwrite("Pos1.ome.tif", S, description=positions, metadata=None)
            """);
        foreach (string name in (string[])["part0.ome.tif", "part1.ome.tif", "Pos1.ome.tif"])
            Assert.Equal("1.33 µm (file)", TextOf(AssertGivesTheSection(name), "pixel_size"));
        AssertRefused("alone/part0.ome.tif", "'part1.ome.tif', which is missing");
    }

    [Needs("python:tifffile", "python:PIL", "tiffcp", "tiffsplit", "convert")]
    public void Lossless_codings_pieces_of_stacks_and_painted_masks_are_read()
    {
        Python("""
            from tifffile import imwrite
            from PIL import Image
            imwrite("stack.tif", S, imagej=True, metadata=dict(axes="ZYX"))
            os.mkdir("letters"); os.mkdir("numbers"); os.mkdir("masks")
            for words in ("tiffcp -c zstd stack.tif zstd.tif", "tiffcp -f lsb2msb stack.tif fill.tif",
                "tiffsplit stack.tif letters/r_",
                          "tiffcp -f lsb2msb -c lzw stack.tif fill-lzw.tif", "tiffcp stack.tif,0,2,4,6,8,10,12,14,16 nine.tif",
                          "convert stack.tif numbers/r_%02d.tif", "tiffcp -c lzma stack.tif lzma.tif"): run(words)
            labels = np.zeros((40, 50), "u1"); labels[:25, :25] = 1; labels[30:38, 5:30] = 2
            colors = np.array([[0, 0, 0], [128, 0, 0], [0, 0, 128]], "u1")
            indexed = Image.fromarray(labels, "P"); indexed.putpalette(colors.tobytes())
            clear = np.dstack([np.full((40, 50, 3), 255, "u1"), np.sign(labels) * 255])
            for name, image in dict(indexed=indexed, rgb=Image.fromarray(colors[labels]), clear=Image.fromarray(clear)).items():
                image.save(f"masks/{name}.png"); image.save(f"masks/{name}.tif")
            for coding in "group3", "group4", "tiff_ccitt":
                Image.fromarray(labels > 0).save(f"masks/{coding}.tif", compression=coding)
            imwrite("masks/bool.tif", labels > 0)
            run("convert masks/group3.tif -compress group4 masks/magick.tif"); run("convert masks/rgb.png PNG8:masks/magick.png")
            run("tiffcp -c g3:2d -r 7 masks/group3.tif masks/strips.tif")
            """);
        foreach (string name in "zstd.tif fill.tif fill-lzw.tif nine.tif letters numbers".Split(' '))
            AssertGivesTheSection(name);
        AssertRefused("lzma.tif", "(LZMA)");
        Assert.Equal(13, Directory.GetFiles(Here["masks"]).Length);
        Assert.All(Directory.GetFiles(Here["masks"]), mask =>
        {
            Analyze("stack.tif", new() { Maps = Maps("mask", mask) });
            Assert.Equal(825, Here.Dataset("maps.h5", "direction").Count(double.IsFinite));
        });
    }

    [Needs("python:tifffile")]
    public void A_folder_leaves_out_strays_and_takes_the_angles_in_its_names_if_the_images_agree()
    {
        Python("""
            from tifffile import imwrite
            def folder(name, pattern, numbers, angles=None):
                os.mkdir(name)
                for number, image in zip(numbers, stack(angles or numbers)):
                    imwrite(f"{name}/{pattern.format(number)}.tif", image)
            folder("turn", "s3_{:03}deg", range(0, 360, 10))
            folder("closed", "rot-{}", range(0, 190, 10))
            folder("signed", "a_{:g}", [-90, -67.5, -45, -22.5, 0, 22.5, 45, 67.5])
            folder("cut", "a{}", [int(22.5 * i) for i in range(8)], [22.5 * i for i in range(8)])
            folder("gap", "a{}", [0, 20, 40, 80, 100, 120, 140, 160])
            folder("motor", "a{}", range(0, 360, 20), range(0, 180, 10))
            folder("stray", "img_{:02}", range(1, 19), range(0, 180, 10))
            imwrite("stray/flat.tif", np.full((40, 50), 2000, "u2"))
            """);
        foreach (string name in "turn closed signed cut gap".Split(' '))
            Assert.EndsWith("(file)", TextOf(AssertGivesTheSection(name), "angles"));
        Assert.Equal("0°, 10°, … 170° (default)", TextOf(AssertGivesTheSection("motor"), "angles"));
        Assert.Contains("image-left-out", CodesOf(AssertGivesTheSection("stray")));
        Assert.DoesNotContain(
            "image-left-out", CodesOf(AssertGivesTheSection("stray", new() { Flats = [Here["stray/flat.tif"]] })));
    }

    [Needs("python:tifffile", "python:h5py")]
    public void A_pixel_size_is_taken_with_its_unit_unless_it_is_a_stand_in()
    {
        Python("""
            import h5py
            from tifffile import imwrite
            imwrite("mm.ome.tif", S, metadata=dict(axes="TYX", PhysicalSizeX=0.00133, PhysicalSizeXUnit="mm"))
            imwrite("oblong.tif", S, imagej=True, resolution=(1 / 1.33, 1 / 2.66), metadata=dict(unit="um", axes="ZYX"))
            imwrite("fiji.tif", S, imagej=True, resolution=(1, 1), metadata=dict(unit="micrometer"))
            imwrite("uncalibrated.tif", S, resolution=((2**32 - 1, 1), (2**32 - 1, 1)), resolutionunit=3)
            sizes = dict(archive=dict(pixel_width=1.33, pixel_height=1.33), fiji=dict(element_size_um=[1, 1, 1]))
            for name, attributes in sizes.items():
                with h5py.File(f"{name}.h5", "w") as file:
                    file["pyramid/00"], file["Image"] = S.transpose(1, 2, 0), h5py.SoftLink("/pyramid/00")
                    file["Image"].attrs.update(attributes)
            """);
        (string Name, string Size, string? Warning)[] files =
        [
            ("mm.ome.tif", "1.33 µm (file)", null), ("archive.h5", "1.33 µm (file)", null),
            ("oblong.tif", "1.33 µm (file)", "pixels-oblong"),
            ("uncalibrated.tif", "unknown (default)", "pixel-size-unknown"),
            ("fiji.tif", "unknown (default)", "pixel-size-unknown"),
            ("fiji.h5", "unknown (default)", "pixel-size-unknown"),
        ];
        foreach ((string name, string size, string? warning) in files)
        {
            StageResult result = Analyze(name);
            Assert.Equal(
                (size, warning), (TextOf(result, "pixel_size"), CodesOf(result).SingleOrDefault(code => code.Contains("pixel"))));
        }
    }
}
