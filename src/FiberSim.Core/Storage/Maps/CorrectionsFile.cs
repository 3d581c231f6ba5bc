using FiberSim.Core.Analysis;
using FiberSim.Core.Corrections;
using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Storage.Maps;

/// <summary>The corrections of raw images, in maps, a measurement or a prepared file.</summary>
internal static class CorrectionsFile
{
    /// <summary>A registered measurement's <see cref="Section.ViewWeights"/>.</summary>
    public const string Weights = "registration/weights";

    private const string Shape = "corrections/shape", Flicker = "corrections/flicker", Background = "corrections/background";
    private const string Maps = "registration/maps", Match = "registration/match", Error = "registration/error";
    private const string Offset = "registration/offset", Misalignment = "corrections/misalignment";
    private const string NoiseMeans = "noise/mean", NoiseVariances = "noise/variance", Pixels = "pixels";
    private const string FlickerLeft = "corrections/flicker_left";
    private const int HighestDegree = 12;

    public static void Add(Hdf5Writer file, FoundCorrections found)
    {
        void Add(string name, IEnumerable<double> values, string units, params long[] inner)
        {
            double[] all = [.. values];
            file.Add(name, all, [all.Length / inner.Aggregate(1L, (product, size) => product * size), .. inner], units);
        }

        if (found == new FoundCorrections(found.Grid))
            return;
        Add(Shape, [found.Grid.Rows, found.Grid.Columns], Pixels);
        if (found.Flicker is { } flicker)
            Add(Flicker, flicker.SelectMany(view => view), Units.None, flicker[0].Length);
        if (found.Background is { } background)
            Add(Background, background.Coefficients, Units.None, 2, background.Terms);
        if (found.Registration is { } views)
        {
            Add(Maps, views.SelectMany(view => view.Map.Matrix), Pixels, 3, 3);
            Add(Match, views.Select(view => view.Match), Units.None);
            Add(Error, views.Select(view => view.Error), Pixels);
            Add(Offset, views.Select(view => view.Offset), Pixels);
        }
        if (found.Noise is { } noise)
        {
            Add(NoiseMeans, noise.Means, Units.Intensity);
            Add(NoiseVariances, noise.Variances, $"{Units.Intensity}^2");
        }
        if (found.Misalignment is { } misalignment)
            Add(Misalignment, [misalignment], Pixels);
        if (found.FlickerLeft is { } strength)
            Add(FlickerLeft, [strength], Units.None);
    }

    /// <summary>Null if the file has none.</summary>
    public static FoundCorrections? Read(Hdf5Reader file)
    {
        if (file.Find(Shape) is not { } shape)
            return null;
        if (shape.RequireShape("2", 2).ReadAll<double>() is not [>= 1 and < 1e9 and var rows, >= 1 and < 1e9 and var columns])
            throw shape.Invalid("is no size of a picture; make the file again");
        var grid = new PixelGrid((int)rows, (int)columns, file.Number("pixel_size") is > 0 and var size ? size : 1);
        grid = GridAttributes.Read(file, grid);
        Hdf5Array? flicker = file.Find(Flicker)?.RequireShape("view, rotation", -1, -1), means = file.Find(NoiseMeans);
        return new FoundCorrections(grid)
        {
            Flicker = flicker is null ? null : [.. Finite(flicker).Chunk((int)flicker.Shape[1])],
            Background = file.Find(Background) is { } background ? ReadBackground(background, grid) : null,
            Registration = file.Find(Maps) is { } maps ? ReadMaps(file, maps, grid) : null,
            Noise = means is null ? null : new NoiseCurve(Finite(means), Beside(file, NoiseVariances, means)),
            Misalignment = file.Find(Misalignment)?.RequireShape("1", 1).ReadAll<double>()[0],
            FlickerLeft = file.Find(FlickerLeft)?.RequireShape("1", 1).ReadAll<double>()[0],
        };
    }

    /// <summary>Null unless the file is a registered measurement.</summary>
    public static MapReader? WeightsOf(Hdf5Reader? file, MeasurementLayout? layout) =>
        layout is not null
            && file?.Find(Weights)?.RequireShape("view, row, column", layout.Views.Count, layout.Grid.Rows,
                layout.Grid.Columns) is { } all
            ? (rows, weights) => all.Read(all.All.Along(1, rows.First, rows.Count), weights)
            : null;

    private static double[] Finite(Hdf5Array dataset) =>
        dataset.All.Length is > 0 and < 1 << 24 && dataset.ReadAll<double>() is var values && values.All(double.IsFinite)
            ? values
            : throw dataset.Invalid("is empty, too long or holds NaN; make the file again");

    private static double[] Beside(Hdf5Reader file, string name, Hdf5Array leading) =>
        Finite(file.Array(name).RequireShape($"{leading.Shape[0]}", leading.Shape[0]));

    private static BackgroundField ReadBackground(Hdf5Array dataset, PixelGrid grid)
    {
        long terms = dataset.RequireShape("view, 2, term", -1, 2, -1).Shape[2];
        int degree = Enumerable.Range(0, HighestDegree).FirstOrDefault(degree => BackgroundField.TermsOf(degree) == terms, -1);
        return degree >= 0
            ? new BackgroundField(grid, degree, Finite(dataset))
            : throw dataset.Invalid($"has {terms} terms, which are not all of a degree; make the file again");
    }

    private static ViewMap[] ReadMaps(Hdf5Reader file, Hdf5Array dataset, PixelGrid grid)
    {
        ProjectiveMap[] maps =
            [.. Finite(dataset.RequireShape("view, 3, 3", -1, 3, 3)).Chunk(9).Select(matrix => new ProjectiveMap(matrix))];
        if (!maps.All(map => map.IsMild(grid.Rows, grid.Columns)))
        {
            throw dataset.Invalid(
                "mirrors, turns or scales a view far more than a tilt does; find the maps again with `register`");
        }
        (double[] match, double[] error, double[] offset) =
            (Beside(file, Match, dataset), Beside(file, Error, dataset), Beside(file, Offset, dataset));
        return [.. maps.Select((map, view) => new ViewMap(map, match[view], error[view], offset[view]))];
    }
}
