using FiberSim.Core;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Storage;

namespace FiberSim.Cli.Tests;

/// <summary>The structures of HDF5 that FiberSim reads and writes itself, against the HDF Group's library.</summary>
public sealed class Hdf5ExchangeTests : IDisposable
{
    private readonly Workspace _here = new();

    public void Dispose() => _here.Dispose();

    [Needs("python:h5py", "h5repack", "h5dump")]
    public void A_warning_that_came_last_is_read_by_others_and_survives_their_changes()
    {
        List<StageWarning> warnings = [];
        using (Hdf5Writer file = Hdf5Writer.Create(_here["a.h5"], FileKind.Maps, History.Empty with { Warnings = warnings }))
        {
            file.Begin();
            warnings.AddRange([new("short", "1 µm") { Stage = "solve" }, new("long", new string('x', 70_001))]);
            file.Commit();
        }
        Python("""
            import h5py, json
            with h5py.File("a.h5", "r+") as file:
                assert json.loads(file.attrs["warnings"])[0] == dict(stage="solve", code="short", message="1 \u00b5m")
                file.attrs["note"] = "added"
            """);
        _here.RunProgram("h5dump", "a.h5").Expect(0);
        _here.RunProgram("h5repack", "a.h5", "b.h5").Expect(0);
        using Hdf5Reader repacked = Hdf5Reader.Open(_here["b.h5"]);
        Assert.Equal(warnings, repacked.History.Warnings);
    }

    [Needs("python:h5py")]
    public void Every_index_finds_the_chunks_that_were_written_among_many_that_were_not()
    {
        const int Columns = 400, Rows = 500, Written = 20;
        Python($"""
            import h5py, numpy as np
            for version in "earliest", "latest":
                with h5py.File(version + ".h5", "w", libver=version, userblock_size=512) as file:
                    for index, largest in enumerate([None, (None, {Columns}), (None, None)]):
                        data = file.create_dataset(
                            str(index), ({Rows}, {Columns}), ">i4", chunks=(1, 1), maxshape=largest, fillvalue=-1)
                        for row in range({Rows - 1}, 0, -{Rows / Written}):
                            data[row] = row * {Columns} + np.arange({Columns})
            """);
        foreach (string name in new[] { "earliest.h5", "latest.h5" })
        {
            using Hdf5Reader file = Hdf5Reader.Open(_here[name]);
            Assert.Equal(3, file.Arrays().Count);
            foreach (Hdf5Array array in file.Arrays())
            {
                for (int at = 0; at < Rows * Columns; at += 53)
                {
                    int[] value = [0];
                    array.Read<int>(new([at / Columns, at % Columns], [1, 1]), value);
                    Assert.Equal((at / Columns + 1) % (Rows / Written) == 0 ? at : -1, value[0]);
                }
            }
        }
    }

    [Needs("python:h5py")]
    public void A_dataset_behind_an_external_link_comes_from_the_file_that_holds_it()
    {
        Python("""
            import h5py, os
            with h5py.File("data.h5", "w") as data, h5py.File("link.h5", "w") as link:
                data["x"], link["decoy"] = [1, 2, 3], [4, 5, 6]
                link["x"] = h5py.ExternalLink(os.path.abspath("data.h5"), "x")
            """);
        Assert.Equal([1, 2, 3], _here.Dataset("link.h5", "x"));
    }

    private void Python(string script) => _here.RunProgram(NeedsAttribute.Python, "-c", script).Expect(0);
}
