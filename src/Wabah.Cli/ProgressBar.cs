using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Wabah.Cli;

/// <summary>
/// Goes with long work. It draws a bar on a terminal, and gives a token that Ctrl-C sets. A second Ctrl-C ends the
/// process at once.
/// </summary>
internal sealed class ProgressBar : IProgress<WorkProgress>, IDisposable
{
    private const int Width = 30;

    // Work that is over within the first of these shows no bar at all.
    private const double SecondsBeforeFirstDrawing = 0.7;
    private const double SecondsBetweenDrawings = 0.2;

    /// <summary>A longer wait is given in minutes.</summary>
    private const double LongestWaitInSeconds = 100;

    private readonly Terminal terminal;
    private readonly CancellationTokenSource interruption;
    private readonly PosixSignalRegistration onInterrupt;
    private readonly PosixSignalRegistration onTerminate;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private double nextDrawing = SecondsBeforeFirstDrawing;
    private int drawnLength;

    public ProgressBar(Terminal terminal)
    {
        this.terminal = terminal;
        interruption = CancellationTokenSource.CreateLinkedTokenSource(terminal.Interrupt);
        onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
        onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
    }

    public CancellationToken Cancellation => interruption.Token;

    /// <summary>Does some long work with a bar, and clears the bar before anything else is printed.</summary>
    public static T Show<T>(Terminal terminal, Func<IProgress<WorkProgress>, CancellationToken, T> work)
    {
        using var bar = new ProgressBar(terminal);
        return work(bar, bar.Cancellation);
    }

    public void Report(WorkProgress value)
    {
        var seconds = clock.Elapsed.TotalSeconds;
        if (!terminal.ShowsProgress || seconds <= nextDrawing || value.Done == 0)
        {
            return;
        }

        var share = Math.Min(1, (double)value.Done / value.Total);
        var secondsLeft = seconds * (1 - share) / share;
        var wait = secondsLeft < LongestWaitInSeconds ? $"{secondsLeft:0} s" : $"{secondsLeft / 60:0} min";
        var bar = new string('#', (int)(share * Width)).PadRight(Width);
        Draw($"[{bar}] {Math.Floor(100 * share), 3} %, about {wait} left");
        nextDrawing = seconds + SecondsBetweenDrawings;
    }

    public void Dispose()
    {
        onInterrupt.Dispose();
        onTerminate.Dispose();
        if (drawnLength > 0)
        {
            Draw("");
        }
    }

    private void Interrupt(PosixSignalContext signal)
    {
        // Cancelling the signal keeps the process alive, which is done only the first time.
        signal.Cancel = !interruption.IsCancellationRequested;
        interruption.Cancel();
    }

    private void Draw(string line)
    {
        terminal.Error.Write($"\r{line.PadRight(drawnLength)}\r");
        drawnLength = line.Length;
    }
}
