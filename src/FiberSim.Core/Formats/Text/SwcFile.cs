using System.Globalization;
using System.Text;
using FiberSim.Core.Fibers;
using FiberSim.Core.Files;
using FiberSim.Core.Formats.Models;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Formats.Text;

/// <summary>
/// SWC skeletons (Cannon et al. 1998): a row for each node, with its number, type, x, y, z, radius and parent. Diffusion
/// simulators read the nodes as spheres, so a written fiber gets more of them, between its points.
/// </summary>
internal static class SwcFile
{
    private const int Soma = 1, Axon = 2, BytesPerRow = 90;

    /// <summary>Heads a file whose nodes on straight lines were only filled in.</summary>
    private const string ChainMark = "# FiberSim sphere chains";

    /// <summary>
    /// Each tree falls into unbranched fibers. At a fork the longest branch goes on, and the others start there.
    /// </summary>
    public static FiberModel Read(string path, ModelImport import)
    {
        (List<Node> nodes, bool isChain) = Parse(path);
        int[] parents = ParentsOf(path, nodes);
        ILookup<int, int> children = Enumerable.Range(0, nodes.Count).ToLookup(node => parents[node]);
        double[] lengths = LengthsBelow(path, nodes, parents, children);
        // Some tools call all nodes of a skeleton by the first type.
        bool hasSomata = nodes.Exists(node => node.Type != Soma);
        bool IsSoma(int node) => hasSomata && node >= 0 && nodes[node].Type == Soma;
        int NextOf(int node) =>
            children[node].Where(child => !IsSoma(child)).DefaultIfEmpty(-1).MaxBy(at => at < 0 ? 0 : lengths[at]);

        FiberCollector fibers = new(path, import), cells = new(path, import with { Radius = null });
        if (nodes.Count > 0 && nodes.TrueForAll(node => node.Radius <= 0))
            fibers.RequireRadius(path);
        void Add(FiberCollector collector, Node node)
        {
            if (!collector.Add(node.X, node.Y, node.Z, node.Radius))
                throw new InputException($"{path}:{node.Line}: {FiberCollector.PointRule}; correct it, or give `radius`");
        }

        bool hasCells = false;
        for (int first = 0; first < nodes.Count; first++)
        {
            int parent = parents[first];
            bool isOnFiber = parent >= 0 && !IsSoma(parent);
            if (IsSoma(first) && !IsSoma(parent) && nodes[first].Radius > 0)
            {
                Add(cells, nodes[first]);
                hasCells = true;
            }
            if (IsSoma(first) || (isOnFiber && NextOf(parent) == first))
                continue;
            if (isOnFiber)
                Add(fibers, nodes[parent]);
            for (int node = first; node >= 0; node = NextOf(node))
                Add(fibers, nodes[node]);
            fibers.EndFiber();
        }
        FiberModel model = fibers.ToModel("write a row of number, type, x, y, z, radius and parent for each node");
        return new FiberModel([model.Bundles[0].WithPieces(fiber => [isChain ? Corners(fiber) : fiber])])
        {
            Cells = hasCells ? cells.ToModel("").Fibers.Single() : [],
        };
    }

    public static void Write(string path, FiberModel model, ModelExport export)
    {
        double StepsBetween(FiberPoint a, FiberPoint b) => export.SphereSpacing == 0 ? 1 : Math.Max(
            1, Math.Ceiling((b.Position - a.Position).Length / (export.SphereSpacing * Math.Min(a.Radius, b.Radius)) - 1e-9));

        using var file = new OutputFile(path);
        file.RequireSpace(BytesPerRow * model.Fibers.Sum(fiber => 1 + fiber.Zip(fiber.Skip(1), StepsBetween).Sum()));
        using (var text = new StreamWriter(file.Stream, bufferSize: 1 << 16, leaveOpen: true))
        {
            long count = 0;
            void WriteNode(int type, FiberPoint point, bool isRoot)
            {
                (((double x, double y, double z), double radius), long parent) = (point, isRoot ? -1 : count);
                text.Write(string.Create(CultureInfo.InvariantCulture, $"{++count} {type} {x} {y} {z} {radius} {parent}\n"));
            }

            text.Write($"{(export.SphereSpacing > 0 ? ChainMark : "# FiberSim skeletons")}\n# id type x y z radius parent\n");
            foreach (FiberPoint[] fiber in model.Fibers)
            {
                for (int i = 0; i < fiber.Length; i++)
                {
                    for (double step = 1, steps = i > 0 ? StepsBetween(fiber[i - 1], fiber[i]) : 0; step < steps; step++)
                        WriteNode(Axon, FiberPoint.Lerp(fiber[i - 1], fiber[i], step / steps), isRoot: false);
                    WriteNode(Axon, fiber[i], isRoot: i == 0);
                }
            }
            foreach (FiberPoint cell in model.Cells)
                WriteNode(Soma, cell, isRoot: true);
        }
        file.Commit();
    }

    private static (List<Node> Nodes, bool IsChain) Parse(string path)
    {
        List<Node> nodes = [];
        (int line, bool isChain) = (0, false);
        TextFile.ReadLines(path, block =>
        {
            foreach (string row in Encoding.UTF8.GetString(block is [.. var whole, (byte)'\n'] ? whole : block).Split('\n'))
            {
                isChain |= ++line == 1 && row == ChainMark;
                string[] fields = row.Split('#')[0].Split([' ', '\t', ',', ';'], StringSplitOptions.RemoveEmptyEntries);
                double[] numbers = Array.ConvertAll(fields, field =>
                    double.TryParse(field, CultureInfo.InvariantCulture, out double number) ? number : double.NaN);
                if (fields.Length == 0 || (nodes.Count == 0 && Array.TrueForAll(numbers, double.IsNaN)))
                    continue;
                bool hasDecimalCommas = fields.Length > 7 && row.Contains(',') && !row.Contains('.');
                nodes.Add(numbers is [var id, var type, var x, var y, var z, var radius, var parent, ..] && !hasDecimalCommas
                    && double.IsInteger(id) && double.IsInteger(type) && double.IsInteger(parent)
                    ? new Node(line, id, type, x, y, z, radius, parent)
                    : throw new InputException($"{path}:{line}: this is no node; " +
                        "write its number, type, x, y, z, radius and parent, with decimal points"));
            }
        });
        return (nodes, isChain);
    }

    private static int[] ParentsOf(string path, List<Node> nodes)
    {
        Dictionary<double, int> places = [];
        foreach ((int index, Node node) in nodes.Index())
        {
            if (!places.TryAdd(node.Id, index))
                throw new InputException($"{path}:{node.Line}: an earlier node has the number {node.Id} too; number them anew");
        }
        return [.. nodes.Select(node => node.Parent == node.Id ? -1 : places.TryGetValue(node.Parent, out int parent) ? parent
            : node.Parent <= 0 ? -1
            : throw new InputException($"{path}:{node.Line}: its parent {node.Parent} is missing; add it, or write -1"))];
    }

    /// <summary>For each node, the longest way from its parent through it to a tip.</summary>
    private static double[] LengthsBelow(string path, List<Node> nodes, int[] parents, ILookup<int, int> children)
    {
        List<int> order = [.. children[-1]];
        for (int next = 0; next < order.Count; next++)
            order.AddRange(children[order[next]]);
        double[] lengths = [.. nodes.Select(_ => -1.0)];
        foreach (int node in Enumerable.Reverse(order))
        {
            (Node to, Node from) = (nodes[node], nodes[parents[node] < 0 ? node : parents[node]]);
            lengths[node] = new Vec3(to.X - from.X, to.Y - from.Y, to.Z - from.Z).Length
                + children[node].Select(child => lengths[child]).DefaultIfEmpty().Max();
        }
        return Array.IndexOf(lengths, -1.0) is >= 0 and int looped
            ? throw new InputException(
                $"{path}:{nodes[looped].Line}: its parents run in a circle; give one of them the parent -1")
            : lengths;
    }

    private static FiberPoint[] Corners(FiberPoint[] chain) => [.. chain.Where((point, i) =>
    {
        if (i == 0 || i == chain.Length - 1)
            return true;
        FiberPoint between = FiberPoint.Lerp(chain[i - 1], chain[i + 1], 0.5);
        return !((between.Position - point.Position).Length + Math.Abs(between.Radius - point.Radius) < 1e-9 * point.Radius);
    })];

    private sealed record Node(int Line, double Id, double Type, double X, double Y, double Z, double Radius, double Parent);
}
