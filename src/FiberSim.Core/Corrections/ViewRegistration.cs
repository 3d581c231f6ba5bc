using FiberSim.Core.Analysis;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Corrections;

/// <summary>
/// Finds each view's map from the mean images: a search for the shift on a coarse copy, fits on ever finer ones, and in a
/// large picture a last fit on patches of the camera's own pixels. It reads the images once, and holds only these copies.
/// </summary>
internal sealed class ViewRegistration
{
    public const int ShortestSide = 24;

    /// <summary>Below this match, two pictures do not show the same thing.</summary>
    public const double LeastMatch = 0.6;

    private const int OverviewPixels = 1 << 17, LargeOverviewPixels = 1 << 20, LargestUsualBin = 8;
    private const int CoarsestSide = 40, UsualMarks = 4000;

    /// <summary>On coarser copies, different sections with like outlines would match.</summary>
    private const int TellingSide = 96;

    private const int Strips = 6, PatchesInStrip = 8, PatchSide = 32, PatchMargin = 8, PatchCell = 3;

    private readonly CameraImages _camera;
    private readonly RunContext _context;
    private readonly PixelGrid _grid;
    private readonly int _planar;

    /// <summary>[view][level], from the finest on.</summary>
    private readonly MeanImage[][] _pyramids;

    public ViewRegistration(Section section, RunContext context)
    {
        (_camera, _context, _grid) = (new CameraImages(section), context, section.Grid);
        _planar = _camera.Layout.PlanarView;
        int BinFor(int pixels) => (int)Math.Ceiling(Math.Sqrt((double)_grid.Count / pixels));

        int bin = Math.Max(Math.Min(BinFor(OverviewPixels), LargestUsualBin), BinFor(LargeOverviewPixels));
        MeanImage[] overviews = Overviews(Math.Clamp(Math.Min(_grid.Rows, _grid.Columns) / CoarsestSide, 1, bin));
        _pyramids = new MeanImage[overviews.Length][];
        context.For(overviews.Length, view =>
        {
            List<MeanImage> levels = [overviews[view]];
            while (levels[^1].ShortSide >= 2 * CoarsestSide)
                levels.Add(levels[^1].Binned(2));
            _pyramids[view] = [.. levels.Select(level => level.Smoothed())];
        });
    }

    /// <summary>
    /// Whether the planar view shows more than blurred noise, whose changes grow only 2.5-fold from near to far.
    /// </summary>
    public bool HasStructure
    {
        get
        {
            MeanImage image = _pyramids[_planar][^1];
            double Change(int lag) => Enumerable.Range(0, Math.Max(0, image.Values.Length - lag * (image.Columns + 1)))
                .Select(at => Math.Pow(image.Values[at] - image.Values[at + lag * (image.Columns + 1)], 2))
                .Where(double.IsFinite).DefaultIfEmpty().Average();

            return Change(1) > 1e-10 && Change(6) > 3.2 * Change(1);
        }
    }

    /// <summary>The best map of each view, however poor.</summary>
    public ViewMap[] Run()
    {
        MeanImage[] planar = _pyramids[_planar];
        int[] cells = Array.ConvertAll(planar, level => (int)Math.Ceiling(Math.Sqrt((double)level.Values.Length / UsualMarks)));
        Landmark[][] marks = [.. planar.Select((level, index) => level.Landmarks(cells[index]))];
        var maps = new ViewMap[_pyramids.Length];
        _context.For(maps.Length, view =>
            maps[view] = view == _planar ? new ViewMap(ProjectiveMap.Identity, 1, 0, 0) : Descend(_pyramids[view], marks, cells));
        if (planar[0].Step > 1 && maps.All(map => map.Match >= LeastMatch))
            Refine(maps, marks[0]);
        return maps;
    }

    /// <summary>Places from 0 on, each with an equal share of the landmarks' slopes about it.</summary>
    private static int[] Spread(IEnumerable<Landmark> marks, Func<Landmark, double> placeOf, int count, int length)
    {
        Landmark[] sorted = [.. marks.OrderBy(placeOf)];
        double total = sorted.Sum(mark => Math.Sqrt(mark.SquaredSlope)), sum = 0;
        List<int> places = [];
        int passed = 0;
        foreach (Landmark mark in sorted)
        {
            sum += Math.Sqrt(mark.SquaredSlope);
            for (; passed < count && sum >= (passed + 0.5) * total / count; passed++)
            {
                int place = Math.Clamp((int)placeOf(mark) - PatchSide / 2, 0, length - PatchSide);
                if (places.Count == 0 || place >= places[^1] + PatchSide)
                    places.Add(place);
            }
        }
        return [.. places];
    }

    private MeanImage[] Overviews(int bin)
    {
        (int rows, int columns, int views) = (_grid.Rows / bin, _grid.Columns / bin, _camera.Layout.Views.Count);
        MeanImage[] overviews = [.. Enumerable.Range(0, views).Select(_ =>
            new MeanImage(new float[rows * columns], rows, columns, (bin - 1) / 2.0, (bin - 1) / 2.0, bin))];
        int height = Math.Max(1, (1 << 16) / (bin * _grid.Columns)), done = 0;
        IndexRange[] bands = [.. new IndexRange(0, rows).Bands(height)];
        _context.For(views * bands.Length, () => new float[height * bin * _grid.Columns], (index, means) =>
        {
            (int view, IndexRange band) = (index / bands.Length, bands[index % bands.Length]);
            _camera.ReadMeans(view, new IndexRange(band.First * bin, band.End * bin), means);
            new MeanImage(means, band.Count * bin, _grid.Columns, 0, 0, 1).Binned(bin).Values
                .CopyTo(overviews[view].Values, band.First * columns);
            _context.Report("comparing the views", (double)Interlocked.Increment(ref done) / (views * bands.Length));
        });
        return overviews;
    }

    private ViewMap Descend(MeanImage[] levels, Landmark[][] marks, int[] cells)
    {
        ProjectiveMap map = ShiftSearch.Run(_pyramids[_planar][^1], levels[^1]);
        List<ViewMap> telling = [];
        for (int level = levels.Length - 1; level >= 0; level--)
        {
            ViewMap found = new MapFit(_grid, [(marks[level], levels[level])], cells[level]).Run(map, level == 0 ? 0.005 : 0.05);
            map = found.Match >= LeastMatch / 2 ? found.Map : map;
            if (level == 0 || levels[level].ShortSide >= TellingSide)
                telling.Add(found);
        }
        // Where noise drowns the finest structure, a coarser copy knows better.
        return telling.FindLast(found => found.Match >= LeastMatch) ?? telling.MaxBy(found => found.Match)!;
    }

    private void Refine(ViewMap[] maps, Landmark[] overview)
    {
        int[] tops = Spread(overview, mark => mark.Row, Strips, _grid.Rows);
        var patches = new List<(Landmark[] Marks, MeanImage Patch)>[tops.Length];
        _context.For(tops.Length, strip =>
        {
            MeanImage means = Strip(_planar, IndexRange.OfCount(tops[strip], PatchSide));
            IEnumerable<Landmark> near =
                overview.Where(mark => Math.Abs(mark.Row - tops[strip] - PatchSide / 2) < PatchSide + _grid.Rows / 32);
            patches[strip] = [.. Spread(near, mark => mark.Column, PatchesInStrip, _grid.Columns)
                .Select(left => means.Cut(left, 0, PatchSide, PatchSide))
                    .Select(patch => (patch.Smoothed().Landmarks(PatchCell), patch))];
        });
        _context.For(maps.Length, view =>
        {
            List<(Landmark[], MeanImage)> pieces =
                view == _planar ? [] : [.. patches.SelectMany(strip => Counterparts(view, maps[view].Map, strip))];
            if (pieces.Count > 0 && new MapFit(_grid, pieces, PatchCell).Run(maps[view].Map, 0.003) is var fine
                && fine.Match >= LeastMatch && fine.Error < Math.Max(2 * maps[view].Error, 0.03))
            {
                maps[view] = fine;
            }
        });
    }

    /// <summary>The pieces of a view to which its map takes the patches of one strip.</summary>
    private IEnumerable<(Landmark[], MeanImage)> Counterparts(
        int view, ProjectiveMap map, List<(Landmark[] Marks, MeanImage Patch)> strip)
    {
        IndexRange Around(double center, int length) =>
            IndexRange.OfCount((int)center - PatchSide / 2, PatchSide).Grown(PatchMargin).Intersect(new IndexRange(0, length));

        (Landmark[] Marks, IndexRange Columns, IndexRange Rows)[] places =
        [
            .. from patch in strip
               let center = map.Apply(patch.Patch.Left + PatchSide / 2, patch.Patch.Top + PatchSide / 2)
               let place = (patch.Marks, Columns: Around(center.U, _grid.Columns), Rows: Around(center.V, _grid.Rows))
               where Math.Min(place.Columns.Count, place.Rows.Count) > 2 * PatchMargin
               select place,
        ];
        MeanImage[] pieces = Array.ConvertAll(places, place => new MeanImage(new float[place.Rows.Count * place.Columns.Count],
            place.Rows.Count, place.Columns.Count, place.Columns.First, place.Rows.First, 1));

        // A turned strip spans many whole rows, so only one of them is held at a time.
        float[] line = new float[_grid.Columns];
        foreach (int row in places.SelectMany(place => Enumerable.Range(place.Rows.First, place.Rows.Count)).Distinct())
        {
            _camera.ReadMeans(view, IndexRange.OfCount(row, 1), line);
            foreach (MeanImage piece in pieces.Where(piece => row >= piece.Top && row < piece.Top + piece.Rows))
                Array.Copy(line, (int)piece.Left, piece.Values, (row - (int)piece.Top) * piece.Columns, piece.Columns);
        }
        return places.Zip(pieces, (place, piece) => (place.Marks, piece.Smoothed()));
    }

    private MeanImage Strip(int view, IndexRange rows)
    {
        float[] means = new float[rows.Count * _grid.Columns];
        _camera.ReadMeans(view, rows, means);
        return new MeanImage(means, rows.Count, _grid.Columns, 0, rows.First, 1);
    }
}
