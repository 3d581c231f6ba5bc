using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using FiberSim.Core.Files;
using FiberSim.Core.Formats.Images;

namespace FiberSim.Core.Formats.Tiff;

/// <summary>The OME-XML of a file, which says in which file and page each plane lies (OME-TIFF specification, 2016-06).</summary>
internal sealed class OmeDescription
{
    private const int MostPlanes = 1 << 16;

    private readonly string _path;
    private readonly TiffDirectory[] _pages;
    private readonly ImageContext _files;
    private readonly XElement _root;
    private readonly string? _identity;
    private readonly Dictionary<string, TiffDirectory[]> _neighbours = [];

    private OmeDescription(string path, TiffDirectory[] pages, ImageContext files, string xml)
    {
        (_path, _pages, _files) = (path, pages, files);
        _root = Parse(xml);
        _identity = (string?)_root.Attribute("UUID");
        if ((string?)All(_root, "BinaryOnly").FirstOrDefault()?.Attribute("MetadataFile") is { } name)
        {
            _root = Parse(InputFile.HasExtension(name, ".ome", ".xml")
                ? TextFile.Read(Beside(name))
                : PagesOf(name)[0].Descriptions.FirstOrDefault() ?? "");
        }
    }

    /// <summary>The images that have a plane in this file; null if it is no OME-TIFF.</summary>
    public static List<TiffSeries>? SeriesIn(string path, TiffDirectory[] pages, ImageContext files, ImageUse use)
    {
        if (pages[0].Descriptions.FirstOrDefault(
            text => text.TrimEnd().EndsWith("OME>", StringComparison.Ordinal)) is not { } xml)
        {
            return null;
        }
        var description = new OmeDescription(path, pages, files, xml);
        return description.Series(use.IsOneOfSeveral).ToList() is [_, ..] found ? found : [TiffSeries.Plain(pages)];
    }

    private static IEnumerable<XElement> All(XElement parent, string name) =>
        parent.Descendants().Where(element => element.Name.LocalName == name);

    private static double? Number(XElement? element, string name) =>
        double.TryParse((string?)element?.Attribute(name), CultureInfo.InvariantCulture, out double value) ? value : null;

    private static double? SizeOf(XElement pixels, char axis) => Resolution.Tidy(
        Number(pixels, $"PhysicalSize{axis}") * Resolution.UnitOf((string?)pixels.Attribute($"PhysicalSize{axis}Unit") ?? "µm"));

    /// <summary>The planes in this file alone, with the axes that they span if they fill a box.</summary>
    private static TiffSeries OwnPart(TiffSeries series, Plane?[] planes, TiffDirectory[] pages)
    {
        Slab all = Slab.All(series.Leading);
        long[][] places =
            [.. planes.Index().Where(plane => plane.Item is { File: null }).Select(own => all.CoordinatesOf(own.Index))];
        long[] sizes = [.. series.Leading.Select((_, axis) => places.DistinctBy(place => place[axis]).LongCount())];
        TiffSeries part = Slab.All(sizes).Length == pages.Length ? series with { Leading = sizes } : TiffSeries.Plain(pages);
        return part.Squeezed() with { Pages = () => pages, Pixel = series.Pixel };
    }

    private IEnumerable<TiffSeries> Series(bool ownPagesOnly)
    {
        int nextPage = 0;
        foreach (XElement pixels in All(_root, "Pixels"))
        {
            string order = (string?)pixels.Attribute("DimensionOrder") ?? "XYCZT";
            string labels = string.Concat(order.Skip(2).Reverse());
            double samples = Number(All(pixels, "Channel").FirstOrDefault(), "SamplesPerPixel") ?? _pages[0].Samples;
            long[] sizes = [.. labels.Select(
                axis => (long)Math.Ceiling((Number(pixels, $"Size{axis}") ?? 1) / (axis == 'C' ? samples : 1)))];
            var series =
                new TiffSeries(sizes, labels, _pages[0], () => []) { Pixel = (SizeOf(pixels, 'X'), SizeOf(pixels, 'Y')) };
            if (sizes.Length != 3 || sizes.Min() < 1 || series.Count > MostPlanes)
                throw _pages[0].Damaged($"its OME-XML claims the sizes {string.Join(", ", sizes)} in the order {order}");

            Plane?[] planes = PlanesOf(pixels, series, nextPage);
            nextPage += planes.Length;
            TiffDirectory[] own =
                [.. planes.Where(plane => plane is { File: null }).Select(plane => _pages.ElementAtOrDefault(plane!.Page))!];
            // Programs that cut a stack into pieces copy its description to each piece.
            if (own.Length == 0 || own.Contains(null))
            {
                if (own.Length > _pages.Length && _pages.Length > 1)
                    _files.Note($"{_path}: its OME-XML counts {planes.Length} images; reading the {_pages.Length} that it has");
                if (own.Length > _pages.Length && nextPage == planes.Length)
                    yield return TiffSeries.Plain(_pages) with { Pixel = series.Pixel };
                continue;
            }
            series = WithSubaxes(series, pixels.Parent!) with { First = own[0], Pages = () => [.. planes.Select(PageOf)] };
            yield return ownPagesOnly ? OwnPart(series, planes, own) : series.Squeezed();
        }
    }

    private Plane?[] PlanesOf(XElement pixels, TiffSeries series, int firstPage)
    {
        XElement[] runs = [.. All(pixels, "TiffData")];
        var planes = new Plane?[(int)series.Count];
        if (runs.Length == 0)
            return [.. planes.Select((_, index) => new Plane(null, firstPage + index))];
        bool namesOneFile = All(_root, "UUID").DistinctBy(file => file.Value).Take(2).Count() == 1
            && All(_root, "UUID").DistinctBy(file => (string?)file.Attribute("FileName")).Take(2).Count() == 1;
        foreach (XElement run in runs)
        {
            // A file that was renamed is still known by its identifier.
            XElement? file = All(run, "UUID").FirstOrDefault();
            string? name = (string?)file?.Attribute("FileName");
            bool isThis = file is null || namesOneFile || file.Value == _identity || name == Path.GetFileName(_path);
            long first =
                Slab.All(series.Leading).OffsetOf([.. series.Labels.Select(axis => (long)(Number(run, $"First{axis}") ?? 0))]);
            double count = Number(run, "PlaneCount") ?? (Number(run, "IFD") is null ? planes.Length : 1);
            for (int step = 0; step < count && first >= 0 && first + step < planes.Length; step++)
                planes[first + step] = new Plane(isThis ? null : name ?? file!.Value, (int)(Number(run, "IFD") ?? 0) + step);
        }
        return planes;
    }

    /// <summary>A "modulo" annotation folds a further axis, such as an angle, into Z, C or T.</summary>
    private TiffSeries WithSubaxes(TiffSeries series, XElement image)
    {
        string?[] notes = [.. All(image, "AnnotationRef").Select(reference => (string?)reference.Attribute("ID"))];
        XElement[] annotations = [.. All(_root, "XMLAnnotation").Where(note => notes.Contains((string?)note.Attribute("ID")))];
        foreach (char label in "ZCT")
        {
            if (annotations.SelectMany(note => All(note, $"ModuloAlong{label}")).FirstOrDefault() is not { } modulo)
                continue;
            double? steps = (Number(modulo, "End") - Number(modulo, "Start")) / (Number(modulo, "Step") ?? 1);
            long size = steps is null ? All(modulo, "Label").Count() : (long)Math.Round(steps.Value) + 1;
            int axis = series.Labels.IndexOf(label);
            if (axis >= 0 && size > 0 && series.Leading[axis] % size == 0)
            {
                long[] leading = [.. series.Leading[..axis], series.Leading[axis] / size, size, .. series.Leading[(axis + 1)..]];
                series = series with { Leading = leading, Labels = series.Labels.Insert(axis + 1, "Q") };
            }
        }
        return series;
    }

    private TiffDirectory PageOf(Plane? plane, int index) =>
        (plane is null ? null : (plane.File is null ? _pages : PagesOf(plane.File)).ElementAtOrDefault(plane.Page))
        ?? throw new InputException($"{_path}: image {index + 1} of those in its OME-XML was never stored, as after a " +
            "recording that was stopped; record it again, or save the images that exist as a plain stack");

    private TiffDirectory[] PagesOf(string name) => _neighbours.GetValueOrDefault(name)
        ?? (_neighbours[name] = [.. TiffDirectory.All(Beside(name), _files.OpenFile(Beside(name)))]);

    private string Beside(string name) => Path.Join(Path.GetDirectoryName(_path), name) is var path && File.Exists(path)
        ? path
        : throw new InputException($"{_path}: its OME-XML continues in '{name}', which is missing; put it beside this file");

    private XElement Parse(string xml)
    {
        try
        {
            using var reader = XmlReader.Create(new StringReader(xml.Trim()));
            return XElement.Load(reader);
        }
        catch (XmlException error)
        {
            throw ImageDamage.Damaged(_path, "TIFF", $"its OME-XML breaks off in line {error.LineNumber}", error);
        }
    }

    /// <summary>A page of another file or, without a name, of this one.</summary>
    private sealed record Plane(string? File, int Page);
}
