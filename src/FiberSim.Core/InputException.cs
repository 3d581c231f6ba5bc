namespace FiberSim.Core;

/// <summary>Input that the user can mend. The message is one line that names the file, the place and the remedy.</summary>
public sealed class InputException : Exception
{
    /// <summary>Creates the error from its one line.</summary>
    public InputException(string message) : base(message)
    {
    }

    /// <summary>Creates the error from its one line and the failure that revealed it.</summary>
    public InputException(string message, Exception innerException) : base(message, innerException)
    {
    }
}
