namespace FiberSim.Core;

/// <summary>Input that the user can mend. The message is one line that names the file, the place and the remedy.</summary>
public sealed class InputException : Exception
{
    internal InputException(string message) : base(message)
    {
    }

    internal InputException(string message, Exception innerException) : base(message, innerException)
    {
    }
}
