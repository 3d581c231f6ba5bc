using System.Globalization;
using System.Text;
using Serilog;
using Serilog.Core;
using Serilog.Events;
using Serilog.Formatting.Json;
using Serilog.Parsing;

namespace FiberSim.Cli.Frame;

/// <summary>The standard streams. On a terminal a status line stands below the log, and gives way to any other output.</summary>
internal sealed class Terminal : ILogEventSink
{
    private readonly Lock _gate = new();
    private readonly Stream _output = Console.OpenStandardOutput(), _errors = Console.OpenStandardError();
    private bool _hasStatus, _logsJson;

    public Terminal() => Out = new StandardOutput(this) { NewLine = "\n" };

    public TextWriter Out { get; }

    /// <summary>Whether someone watches stderr, so that a line can be redrawn.</summary>
    public bool IsWatched => !_logsJson && !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    /// <summary>Text from users' files must neither break a line nor steer the terminal.</summary>
    public static string Printable(string text) =>
        new(Array.ConvertAll(text.ToCharArray(), letter => char.IsControl(letter) ? ' ' : letter));

    public ILogger CreateLog(LogEventLevel least, bool json)
    {
        _logsJson = json;
        return new LoggerConfiguration().MinimumLevel.Is(least).WriteTo.Sink(this).CreateLogger();
    }

    /// <summary>Draws the status line, with the terminal's line wrap off so that it stays one line.</summary>
    public void ShowStatus(string line) => Write(_errors, $"\e[?7l{line}\e[?7h", isStatus: true);

    public void ClearStatus() => Write(_errors, "");

    public void Emit(LogEvent logEvent)
    {
        using var line = new StringWriter { NewLine = "\n" };
        if (_logsJson)
            new JsonFormatter(renderMessage: true).Format(Unquoted(logEvent), line);
        else
            line.Write(PlainLine(Unquoted(logEvent)));
        Write(_errors, line.ToString());
    }

    /// <summary>Serilog would put the strings of a message in quotes.</summary>
    private static LogEvent Unquoted(LogEvent logEvent)
    {
        IEnumerable<MessageTemplateToken> tokens = logEvent.MessageTemplate.Tokens.Select(token =>
            token is PropertyToken hole
            && logEvent.Properties.GetValueOrDefault(hole.PropertyName) is ScalarValue { Value: string text }
                ? new TextToken(System.Text.RegularExpressions.Regex.Replace(text, "`([a-z-]+)`", "--$1"))
                : token);
        return new LogEvent(logEvent.Timestamp, logEvent.Level, logEvent.Exception,
            new MessageTemplate(logEvent.MessageTemplate.Text, tokens),
            logEvent.Properties.Select(property => new LogEventProperty(property.Key, property.Value)));
    }

    private static string PlainLine(LogEvent logEvent)
    {
        string prefix =
            logEvent.Level >= LogEventLevel.Error ? "error: " : logEvent.Level == LogEventLevel.Warning ? "warning: " : "";
        string message = Printable(logEvent.RenderMessage(CultureInfo.InvariantCulture));
        return $"{prefix}{message}\n{(logEvent.Exception is { } error ? $"{error}\n" : "")}";
    }

    private void Write(Stream stream, string text, bool isStatus = false)
    {
        lock (_gate)
        {
            if (_hasStatus)
                _errors.Write("\r\e[K"u8);
            _hasStatus = isStatus;
            stream.Write(Encoding.UTF8.GetBytes(text));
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
