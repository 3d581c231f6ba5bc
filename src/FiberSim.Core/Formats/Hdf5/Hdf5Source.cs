using Microsoft.Win32.SafeHandles;

namespace FiberSim.Core.Formats.Hdf5;

/// <summary>An open HDF5 file's bytes, and the one gate through which PureHDF is asked about them.</summary>
internal sealed class Hdf5Source(string path, FileStream stream)
{
    private readonly Lock _gate = new();
    private readonly SafeFileHandle _handle = stream.SafeFileHandle;

    public string Path => path;
    public long Length { get; } = stream.Length;

    public InputException Damaged(string evidence, Exception? cause = null)
    {
        // The evidence may quote the damaged bytes.
        evidence = string.Concat(evidence.Select(letter => char.IsControl(letter) ? '?' : letter));
        string message = $"{path}: the HDF5 file is truncated or damaged ({evidence.TrimEnd('.')}); copy or make it again";
        return cause is null ? new InputException(message) : new InputException(message, cause);
    }

    /// <summary>For a layout that may well be sound.</summary>
    public InputException Unreadable(string layout) => new($"{path}: FiberSim cannot read this part of HDF5: " +
        $"{layout.ReplaceLineEndings(" ").TrimEnd('.')}; make a plain copy with 'h5repack -l CONTI'");

    /// <summary>PureHDF has one cursor for a file, and meets damage with exceptions of every type.</summary>
    public T Ask<T>(Func<T> question)
    {
        try
        {
            lock (_gate)
                return question();
        }
        catch (Exception error) when (error.GetBaseException() is NotSupportedException or NotImplementedException)
        {
            throw Unreadable(error.GetBaseException().Message);
        }
        catch (Exception error) when (error is not (InputException or OperationCanceledException))
        {
            throw Damaged(error.GetBaseException().Message, error);
        }
    }

    public void Ask(Action request) => Ask<object?>(() =>
    {
        request();
        return null;
    });

    public void ReadAt(long address, Span<byte> target)
    {
        while (!target.IsEmpty)
        {
            int count = RandomAccess.Read(_handle, target, address);
            if (count == 0)
                throw Damaged("it ends early");
            target = target[count..];
            address += count;
        }
    }
}
