using System.Diagnostics;
using FiberSim.Core;
using FiberSim.Core.Stages;
using Serilog;

namespace FiberSim.Cli.Frame;

/// <summary>A bar with the time left on a terminal; in a batch log, plain lines at growing intervals.</summary>
internal sealed class ProgressDisplay(Terminal terminal, ILogger log) : IProgress<StageProgress>
{
    private const int BarWidth = 24;
    private const double RedrawSeconds = 0.1, FirstLineSeconds = 5, LongestSilenceSeconds = 300;

    private readonly Lock _gate = new();
    private readonly bool _drawsBar = terminal.IsWatched;
    private string _activity = "";
    private long _started;
    private double _startFraction, _nextShown;

    public void Report(StageProgress value)
    {
        lock (_gate)
        {
            if (value.Activity != _activity)
            {
                (_activity, _started, _startFraction) = (value.Activity, Stopwatch.GetTimestamp(), value.Fraction);
                _nextShown = _drawsBar ? RedrawSeconds : FirstLineSeconds;
            }
            double seconds = Stopwatch.GetElapsedTime(_started).TotalSeconds;
            if (seconds >= _nextShown)
                Show(value with { Fraction = Math.Clamp(value.Fraction, 0, 1) }, seconds);
        }
    }

    private void Show(StageProgress value, double seconds)
    {
        double gained = value.Fraction - _startFraction;
        string left = gained > 0 ? $", {ResultValue.Duration(seconds * (1 - value.Fraction) / gained)} left" : "";
        string detail = value.Detail is null ? "" : $" ({value.Detail})";
        if (_drawsBar)
        {
            string bar = new string('█', (int)(value.Fraction * BarWidth)).PadRight(BarWidth, '░');
            terminal.ShowStatus($"{value.Activity} {bar} {100 * value.Fraction,3:F0} %{left}{detail}");
            _nextShown = seconds + RedrawSeconds;
        }
        else
        {
            log.Information("{Activity:l}: {Percent} %{Rest:l}", value.Activity, Math.Round(100 * value.Fraction), left + detail);
            _nextShown = seconds + Math.Clamp(seconds / 2, FirstLineSeconds, LongestSilenceSeconds);
        }
    }
}
