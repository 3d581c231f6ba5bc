using System.Text;
using Serilog;
using Serilog.Core;
using Serilog.Events;
using Serilog.Formatting;
using Serilog.Formatting.Json;

namespace FiberSim.Cli.Frame;

/// <summary>The standard streams. On a terminal a status line stands below the log, and gives way to any other output.</summary>
internal sealed class Terminal : ILogEventSink
{
    private readonly Lock _gate = new();
    private readonly Stream _output = Console.OpenStandardOutput(), _errors = Console.OpenStandardError();
    private ITextFormatter _formatter = new PlainLogFormatter();
    private bool _hasStatus;

    public Terminal() => Out = new StandardOutput(this) { NewLine = "\n" };

    public TextWriter Out { get; }

    /// <summary>Why some of stdout is lost, if it is.</summary>
    public string? LostOutput { get; private set; }

    /// <summary>Whether someone watches stderr, so that a line can be redrawn.</summary>
    public bool IsWatched =>
        _formatter is PlainLogFormatter && !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    /// <summary>Text from users' files must neither break a line nor steer the terminal.</summary>
    public static string Printable(string text) =>
        new(Array.ConvertAll(text.ToCharArray(), letter => char.IsControl(letter) ? ' ' : letter));

    public ILogger CreateLog(LogEventLevel least, bool json)
    {
        _formatter = json ? new JsonFormatter(renderMessage: true) : new PlainLogFormatter();
        return new LoggerConfiguration().MinimumLevel.Is(least).WriteTo.Sink(this).CreateLogger();
    }

    /// <summary>Draws the status line, with the terminal's line wrap off so that it stays one line.</summary>
    public void ShowStatus(string line) => Write(_errors, $"\e[?7l{line}\e[?7h", isStatus: true);

    public void ClearStatus() => Write(_errors, "");

    public void Emit(LogEvent logEvent)
    {
        using var line = new StringWriter { NewLine = "\n" };
        _formatter.Format(logEvent, line);
        Write(_errors, line.ToString());
    }

    private void Write(Stream stream, string text, bool isStatus = false)
    {
        lock (_gate)
        {
            try
            {
                if (_hasStatus)
                    _errors.Write("\r\e[K"u8);
                _hasStatus = isStatus;
                stream.Write(Encoding.UTF8.GetBytes(text));
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // A log on a full disk is no reason to give up the work.
                LostOutput ??= stream == _output ? error.Message : null;
            }
        }
    }

    private sealed class StandardOutput(Terminal terminal) : TextWriter
    {
        public override Encoding Encoding => Encoding.UTF8;

        public override void Write(char value) => Write(value.ToString());

        public override void Write(char[] buffer, int index, int count) => Write(new string(buffer, index, count));

        public override void Write(string? value) => terminal.Write(terminal._output, value ?? "");

        public override void WriteLine(string? value) => Write(value + NewLine);
    }
}
