using System.Text;
using FiberSim.Core.Fibers;
using FiberSim.Core.Formats.Models;

namespace FiberSim.Core.Formats.Meshes;

/// <summary>
/// VTK's XML poly data for ParaView: a line for each fiber and a vertex for each cell body, with radii and bundles.
/// </summary>
internal sealed class VtpFile
{
    private readonly StringBuilder _xml = new();
    private readonly List<Action<BinaryOutput>> _blocks = [];
    private long _offset;

    public static void Write(Stream stream, FiberModel model)
    {
        var file = new VtpFile();
        file.Describe(model);
        using var output = new BinaryOutput(stream);
        output.WriteText($"""
            <?xml version="1.0"?>
            <VTKFile type="PolyData" version="1.0" byte_order="LittleEndian" header_type="UInt64">
            <PolyData>
            <Piece NumberOfPoints="{model.Cells.Count + model.PointCount}" NumberOfVerts="{model.Cells.Count}"
                NumberOfLines="{model.FiberCount}">
            {file._xml}</Piece>
            </PolyData>
            <AppendedData encoding="raw">
            _
            """);
        file._blocks.ForEach(write => write(output));
        output.WriteText("\n</AppendedData>\n</VTKFile>\n");
    }

    /// <summary>VTK numbers vertices before lines, so the cell bodies come first. Their bundle is −1.</summary>
    private void Describe(FiberModel model)
    {
        int cells = model.Cells.Count, pointCount = cells + model.PointCount, end = 0;
        IEnumerable<FiberPoint> points = model.Cells.Concat(model.Fibers.SelectMany(fiber => fiber));
        IEnumerable<int> bundles = model.Bundles.SelectMany((bundle, index) => Enumerable.Repeat(index, bundle.Fibers.Count));

        _xml.Append("<Points>\n");
        AddReals("position", pointCount, 3,
            points.SelectMany(point => new[] { point.Position.X, point.Position.Y, point.Position.Z }));
        _xml.Append("</Points>\n<PointData Scalars=\"radius\">\n");
        AddReals("radius", pointCount, 1, points.Select(point => point.Radius));
        _xml.Append("</PointData>\n<CellData>\n");
        AddIntegers("bundle", cells + model.FiberCount, Enumerable.Repeat(-1, cells).Concat(bundles));
        _xml.Append("</CellData>\n<Verts>\n");
        AddIntegers("connectivity", cells, Enumerable.Range(0, cells));
        AddIntegers("offsets", cells, Enumerable.Range(1, cells));
        _xml.Append("</Verts>\n<Lines>\n");
        AddIntegers("connectivity", model.PointCount, Enumerable.Range(cells, model.PointCount));
        AddIntegers("offsets", model.FiberCount, model.Fibers.Select(fiber => end += fiber.Length));
        _xml.Append("</Lines>\n");
    }

    private void AddReals(string name, long count, int components, IEnumerable<double> values) =>
        Add(name, "Float64", components, count * components * sizeof(double), values, (output, value) => output.Write(value));

    private void AddIntegers(string name, long count, IEnumerable<int> values) =>
        Add(name, "Int32", 1, count * sizeof(int), values, (output, value) => output.Write(value));

    private void Add<T>(
        string name, string type, int components, long bytes, IEnumerable<T> values, Action<BinaryOutput, T> write)
    {
        _xml.Append($"<DataArray type=\"{type}\" Name=\"{name}\" NumberOfComponents=\"{components}\" ");
        _xml.Append($"format=\"appended\" offset=\"{_offset}\"/>\n");
        _offset += sizeof(long) + bytes;
        _blocks.Add(output =>
        {
            output.Write(bytes);
            foreach (T value in values)
                write(output, value);
        });
    }
}
