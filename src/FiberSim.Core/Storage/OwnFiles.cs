using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Storage;

/// <summary>The root attributes that make an HDF5 file one of FiberSim's own.</summary>
internal static class OwnFiles
{
    public const int FormatVersion = 1;

    extension(Hdf5Reader file)
    {
        /// <summary>One of <see cref="FileKind"/>, or null in another program's file.</summary>
        public string? Kind =>
            file.Text("kind") is { } kind && (FileKind.All.Contains(kind) || file.Text("fibersim_version") is not null) ? kind
                : null;

        /// <summary>The instrument that a measurement or its maps come from.</summary>
        public Modality Modality => file.Text("modality") switch
        {
            null or "pli" => Modality.Pli,
            "sli" => Modality.Sli,
            var other =>
                throw new InputException($"{file.Path}: the root attribute 'modality' is '{other}'; set it to pli or sli"),
        };

        public History History =>
            (file.Text("history") is { } json ? new History(json) : History.Empty) with
            {
                Warnings = StoredWarnings.Parse(file.Text(StoredWarnings.Attribute)),
            };

        /// <summary>Opens any HDF5 file, and refuses one of ours whose format is newer than this program.</summary>
        public static Hdf5Reader Open(string path)
        {
            Hdf5Reader opened = Hdf5Reader.OpenUnchecked(path);
            try
            {
                CheckVersion(opened);
                return opened;
            }
            catch
            {
                opened.Dispose();
                throw;
            }
        }

        public Hdf5Reader RequireKind(string kind) => file.Kind == kind
            ? file
            : throw new InputException(
                $"{file.Path}: {(file.Text("kind") is { } other ? $"its kind is '{other}'" : "it has no 'kind' attribute")}, " +
                $"but '{kind}' is needed here; give the output of 'fibersim {FileKind.MadeBy(kind)}'");
    }

    extension(Hdf5Writer file)
    {
        /// <summary>Starts one of FiberSim's own kinds of file.</summary>
        public static Hdf5Writer Create(string path, string kind, History history)
        {
            var created = new Hdf5Writer(path);
            created.Set("kind", kind);
            created.Set("format_version", (long)FormatVersion);
            created.Set("fibersim_version", History.Version);
            created.SetHistory(history);
            return created;
        }

        /// <summary>A file that names none is of 3D-PLI.</summary>
        public void SetModality(Modality modality)
        {
            if (modality == Modality.Sli)
                file.Set("modality", "sli");
        }

        /// <summary>The warnings are read only when the file is committed.</summary>
        public void SetHistory(History history)
        {
            file.Set("history", history.Json);
            file.SetLate(StoredWarnings.Attribute, () => StoredWarnings.ToJson(history.Warnings));
        }
    }

    private static void CheckVersion(Hdf5Reader file)
    {
        if (file.Kind is null)
            return;
        double version = file.Number("format_version")
            ?? (double.TryParse(file.Text("format_version"), out double written) ? written : double.NaN);
        if (version > FormatVersion)
        {
            throw new InputException($"{file.Path}: its format_version is {version}, and this FiberSim reads up to " +
                $"{FormatVersion}; install a newer FiberSim");
        }
        if (!(version >= 1))
            throw new InputException($"{file.Path}: the root attribute 'format_version' is missing or below 1; set it to 1");
    }
}
