using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Wabah.Cli;

/// <summary>
/// Long work: a bar on a terminal, and a token that Ctrl-C sets. A second Ctrl-C ends the process at once.
/// </summary>
internal sealed class ProgressBar : IDisposable
{
    private const int Width = 30;

    private readonly Terminal terminal;
    private readonly CancellationTokenSource interrupt;
    private readonly PosixSignalRegistration[] signals;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private double due = 0.7;
    private int drawn;

    public ProgressBar(Terminal terminal)
    {
        this.terminal = terminal;
        interrupt = CancellationTokenSource.CreateLinkedTokenSource(terminal.Interrupt);
        signals =
        [
            .. ((PosixSignal[])[PosixSignal.SIGINT, PosixSignal.SIGTERM]).Select(signal =>
                PosixSignalRegistration.Create(signal, context =>
                {
                    context.Cancel = !interrupt.IsCancellationRequested;
                    interrupt.Cancel();
                })
            ),
        ];
    }

    public CancellationToken Stop => interrupt.Token;

    public long Total { get; set; }

    public long Done { get; private set; }

    /// <exception cref="OperationCanceledException">The user has asked to stop.</exception>
    public void Advance(long more)
    {
        Done += more;
        if (terminal.ShowsProgress && clock.Elapsed.TotalSeconds is var seconds && seconds > due && Done > 0)
        {
            var share = Math.Min(1, (double)Done / Total);
            var left = seconds * (1 - share) / share;
            var wait = left < 100 ? $"{left:0} s" : $"{left / 60:0} min";
            Draw(
                $"[{new string('#', (int)(share * Width)), -Width}] {Math.Floor(100 * share), 3} %, about {wait} left"
            );
            due = seconds + 0.2;
        }

        Stop.ThrowIfCancellationRequested();
    }

    /// <summary>For work that learns its length as it goes. Once all is done, more lengthens the bar.</summary>
    public void Advance(long more, long total)
    {
        Total = Done < Total ? Total : Done + total;
        Advance(more);
    }

    public void Dispose()
    {
        Array.ForEach(signals, signal => signal.Dispose());
        if (drawn > 0)
        {
            Draw("");
        }
    }

    private void Draw(string line)
    {
        terminal.Error.Write($"\r{line.PadRight(drawn)}\r");
        drawn = line.Length;
    }
}
