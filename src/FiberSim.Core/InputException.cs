namespace FiberSim.Core;

/// <summary>
/// Input that the user can mend. The message is one line that names the file, the place and the remedy. It names a setting
/// in backticks, as in `voxel`.
/// </summary>
public sealed class InputException : Exception
{
    /// <summary>With a message of one line.</summary>
    public InputException(string message) : base(message)
    {
    }

    /// <summary>With a message of one line, and its cause.</summary>
    public InputException(string message, Exception innerException) : base(message, innerException)
    {
    }

    /// <summary>The setting that is at fault, such as "segment-length"; null if the fault lies in a file.</summary>
    public string? Setting => Message.Split('`', 3) is ["", var name, _] ? name : (InnerException as InputException)?.Setting;

    internal static InputException OfSetting(string name, string problemAndRemedy) => new($"`{name}`: {problemAndRemedy}");

    /// <summary>Says in which file or table a step found its fault.</summary>
    internal static T Naming<T>(string origin, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (InputException error)
        {
            throw new InputException($"{origin}: {error.Message}", error);
        }
    }

    /// <inheritdoc cref="Naming{T}"/>
    internal static void Naming(string origin, Action step) => Naming(origin, () =>
    {
        step();
        return true;
    });
}
