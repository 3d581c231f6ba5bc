namespace FiberSim.Cli.Tests;

/// <summary>Other programs read the models that FiberSim writes, and FiberSim reads theirs.</summary>
public sealed class ModelExchangeTests : IDisposable
{
    private const string Prelude = """
        import numpy as np, subprocess
        def fibersim(words): subprocess.run(['fibersim', *words.split()], check=True)
        def read_csv(name):
            rows = np.loadtxt(name, delimiter=',', skiprows=1)
            return [rows[rows[:, 1] == fiber, 2:] for fiber in np.unique(rows[:, 1])]
        def same(ours, theirs, tolerance=1e-4):
            assert len(ours) == len(theirs)
            for a, b in zip(ours, theirs): np.testing.assert_allclose(a, b, atol=tolerance, rtol=1e-6)
        model = read_csv('model.csv')

        """;

    private readonly Workspace _work = new();

    public ModelExchangeTests() => _work.Write("model.csv", """
        bundle,fiber,x,y,z,r
        0,0,-10,0,0,2
        0,0,0,0,0,2
        0,0,20,0,0,2
        1,1,3,10,-5,1
        1,1,3,10,15,1
        """);

    public void Dispose() => _work.Dispose();

    [Needs("python:nibabel")]
    public void Nibabel_reads_our_tractograms_in_millimetres() => Python("""
        import nibabel as nib
        fibersim('convert model.csv -o a.tck')
        fibersim('convert model.csv -o a.trk --output-unit-scale 1')
        same([fiber[:, :3] / 1000 for fiber in model], nib.streamlines.load('a.tck').streamlines, 1e-9)
        trk = nib.streamlines.load('a.trk')
        same([fiber[:, :3] for fiber in model], trk.streamlines)
        same([fiber[:, 3:] for fiber in model], trk.tractogram.data_per_point['radius'])
        assert trk.tractogram.data_per_streamline['bundle'].tolist() == [[0], [1]]
        voxels = nib.affines.apply_affine(np.linalg.inv(trk.affine), np.concatenate(trk.streamlines))
        assert (voxels > -0.5).all() and (voxels < trk.header['dimensions'] - 0.5).all()
        """);

    [Needs("python:nibabel")]
    public void Nibabels_tractograms_are_read_in_scanner_space_on_any_grid() => Python("""
        import nibabel as nib
        lines = [fiber[:, :3] for fiber in model]
        extras = dict(data_per_point={'color': lines}, data_per_streamline={'weight': [[1, 2], [3, 4]]})
        nib.streamlines.save(nib.streamlines.Tractogram(lines, affine_to_rasmm=np.eye(4)), '0.tck')
        oblique = np.array([[0.2, -1.9, 0, 30], [1, 0.3, 0.1, -20], [0, 0.1, 3, 7], [0, 0, 0, 1]])
        for name, affine, order in (('1', np.diag([1, 2, 3, 1]), 'LPS'), ('2', oblique, 'ALS'), ('3', oblique, 'IRA')):
            header = dict(voxel_to_rasmm=affine, voxel_sizes=(1, 2, 3), dimensions=(40, 50, 60), voxel_order=order)
            tractogram = nib.streamlines.Tractogram(lines, affine_to_rasmm=np.eye(4), **extras)
            nib.streamlines.save(tractogram, name + '.trk', header=header)
        start = b'mrtrix tracks\ncount: 0000000002\ndatatype: Float64BE\nfile: . 99\nEND\n'.ljust(99, b'\0')
        open('4.tck', 'wb').write(start + np.vstack([lines[0], [np.nan] * 3, lines[1], [np.inf] * 3]).astype('>f8').tobytes())
        header = np.fromfile('2.trk', nib.streamlines.trk.header_2_dtype, 1)
        open('5.trk', 'wb').write(header.byteswap().tobytes() + np.fromfile('2.trk', 'u4', offset=1000).byteswap().tobytes())
        fibersim('convert 0.tck 1.trk 2.trk 3.trk 4.tck 5.trk -o all.csv --radius 0.5')
        same([np.c_[1000 * line, np.full(len(line), 0.5)] for line in lines] * 6, read_csv('all.csv'), 0.05)
        """);

    [Needs("python:h5py")]
    public void H5py_and_FiberSim_agree_on_fastPLIs_layout_in_any_group()
    {
        Python("""
            import h5py
            fibersim('convert model.csv -o ours.h5 --output-group a/b')
            with h5py.File('ours.h5') as file: same(model, [file['a/b/0/0'], file['a/b/1/0']], 0)
            fibers = [model[0] + index for index in range(12)]
            with h5py.File('theirs.h5', 'w') as file:
                for index, fiber in enumerate(fibers):
                    file.create_dataset(f'run/solved/3/{index}', data=fiber, dtype='f4', compression='gzip')
                file['first/0/0'], file['images/0/0'] = model[1], np.ones((5, 5))
            fibersim('convert theirs.h5 -o theirs.csv --group /run/solved')
            same(fibers, read_csv('theirs.csv'), 0)
            """);

        _work.Refuses("convert theirs.h5 -o x.dat", "--group among /first, /run/solved");
    }

    [Needs("python:vtkmodules")]
    public void Vtk_reads_our_lines_and_finds_our_tubes_closed_and_of_the_right_volume()
    {
        _work.Write("a.toml", "[[bundle]]\nshape = 'file'\nfile = 'model.csv'\n[[cells]]\npoints = [[0, 50, 0]]\nradius = 3");
        Python("""
            from vtkmodules.vtkIOXML import vtkXMLPolyDataReader
            from vtkmodules.vtkIOPLY import vtkPLYReader
            from vtkmodules.vtkIOGeometry import vtkSTLReader
            from vtkmodules.vtkFiltersCore import vtkFeatureEdges, vtkMassProperties
            from vtkmodules.util.numpy_support import vtk_to_numpy as array
            def through(reader, name, options=''):
                fibersim(f'convert a.h5 -o {name} {options}')
                reader.SetFileName(name); reader.Update()
                return reader.GetOutput()
            fibersim('generate a.toml -o a.h5')
            lines = through(vtkXMLPolyDataReader(), 'a.vtp')
            points = np.c_[array(lines.GetPoints().GetData()), array(lines.GetPointData().GetScalars())]
            def points_of(cell): return points[[cell.GetPointId(i) for i in range(cell.GetNumberOfPoints())]]
            cells = [points_of(lines.GetCell(index)) for index in range(3)]
            same([[[0, 50, 0, 3]], *model], cells, 0)
            assert array(lines.GetCellData().GetArray('bundle')).tolist() == [-1, 0, 1]
            for mesh in through(vtkPLYReader(), 'a.ply', '--tube-sides 64'), through(vtkSTLReader(), 'a.stl', '--tube-sides 64'):
                edges, mass = vtkFeatureEdges(), vtkMassProperties()
                edges.FeatureEdgesOff(); edges.SetInputData(mesh); edges.Update(); mass.SetInputData(mesh)
                assert edges.GetOutput().GetNumberOfCells() == 0
                np.testing.assert_allclose(mass.GetVolume(), np.pi * (4 * 30 + 20 + 4 / 3 * (8 + 1 + 27)), rtol=0.005)
            """);
    }

    [Fact]
    public void Convert_says_what_a_format_loses_and_refuses_options_without_effect()
    {
        Assert.Contains("cannot hold the model's radii", _work.Run("convert model.csv -o a.tck").Log);
        _work.Refuses("convert a.tck -o a.h5", "a.tck", "--radius");
        _work.Refuses("convert model.csv -o a.dat --tube-sides 5", "--tube-sides", "does not apply");
        _work.Refuses("convert model.csv -o a.obj", "a.obj", ".ply");
    }

    private void Python(string script) => _work.RunProgram(NeedsAttribute.Python, "-c", Prelude + script).Expect(0);
}
