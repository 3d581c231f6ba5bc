using System.Globalization;
using Serilog.Events;
using Serilog.Formatting;

namespace FiberSim.Cli.Frame;

/// <summary>One line for each event, which starts with "error: " or "warning: " where it is one.</summary>
internal sealed class PlainLogFormatter : ITextFormatter
{
    public void Format(LogEvent logEvent, TextWriter output)
    {
        output.Write(
            logEvent.Level >= LogEventLevel.Error ? "error: " : logEvent.Level == LogEventLevel.Warning ? "warning: " : "");
        output.WriteLine(Terminal.Printable(logEvent.RenderMessage(CultureInfo.InvariantCulture)));
        if (logEvent.Exception is { } error)
            output.WriteLine(error);
    }
}
