using FiberSim.Core.Maxwell;

namespace FiberSim.Core.Tests.Maxwell;

/// <summary>Yee's scheme as the textbook has it, in double precision, without source or absorbers.</summary>
internal sealed unsafe class PlainLeapfrog
{
    private readonly FieldSlab _slab;
    private readonly YeeGrid _grid;

    public PlainLeapfrog(FieldSlab start)
    {
        (_slab, _grid) = (start, start.Grid);
        Fields = new double[YeeGrid.Components, _grid.Planes, _grid.Rows, _grid.Columns];
        ForAll((axis, z, y, x) =>
        {
            Fields[axis, z, y, x] = start.Row(z, y)[axis * _grid.Pitch + x];
            Fields[3 + axis, z, y, x] = start.Row(z, y)[(3 + axis) * _grid.Pitch + x];
        });
    }

    /// <summary>[component, plane, row, column].</summary>
    public double[,,,] Fields { get; }

    public static double InversePermittivity(FieldSlab slab, int axis, int plane, int row, int column) =>
        slab.Grid.Code.Lowest + slab.Grid.Code.Spacing * ((byte*)(slab.Materials(plane, row) + column))[axis];

    public void Step()
    {
        ForAll((axis, z, y, x) => Fields[3 + axis, z, y, x] -= _grid.TimeStep * Curl(0, axis, 1, z, y, x));
        ForAll((axis, z, y, x) =>
        {
            double gain = _grid.TimeStep * InversePermittivity(_slab, axis, z, y, x);
            double loss = gain * _grid.Code.LossSpacing * ((byte*)(_slab.Materials(z, y) + x))[3] / 2;
            Fields[axis, z, y, x] = ((1 - loss) * Fields[axis, z, y, x] + gain * Curl(3, axis, -1, z, y, x)) / (1 + loss);
        });
    }

    private double Curl(int field, int axis, int side, int z, int y, int x)
    {
        double Difference(int component, int along) => side * (Fields[field + component, z + (along == 2 ? side : 0),
            (y + (along == 1 ? side : 0) + _grid.Rows) % _grid.Rows,
            (x + (along == 0 ? side : 0) + _grid.Columns) % _grid.Columns]
            - Fields[field + component, z, y, x]);

        return Difference((axis + 2) % 3, (axis + 1) % 3) - Difference((axis + 1) % 3, (axis + 2) % 3);
    }

    private void ForAll(Action<int, int, int, int> update)
    {
        for (int z = _grid.FirstBoxPlane; z < _grid.BackPlane; z++)
        {
            for (int cell = 0; cell < 3 * _grid.Rows * _grid.Columns; cell++)
                update(cell % 3, z, cell / 3 / _grid.Columns, cell / 3 % _grid.Columns);
        }
    }
}
