using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Reports;
using Wabah.Sweeps;

namespace Wabah.Workbench;

/// <summary>What a job found, for the text that it was given.</summary>
internal sealed record JobOutput(IReadOnlyList<Chapter> Chapters, IReadOnlyList<Diagnostic> Diagnostics)
{
    /// <summary>Null once the data has changed under it.</summary>
    public string? Text { get; init; }

    /// <summary>The text with a fit's estimates in it.</summary>
    public string? TextWithEstimates { get; init; }

    /// <summary>Its table or its file, to download.</summary>
    public (string Name, Action<Stream> Write)? File { get; init; }
}

/// <summary>Long work on another thread, which the user can follow and cancel.</summary>
internal sealed class Job(string name, TimeSpan limit) : IDisposable
{
    private readonly CancellationTokenSource stop = new(limit);
    private long done;
    private long total;

    public string Name => name;

    public bool IsCancelled { get; private set; }

    /// <summary>Null while its length is not known.</summary>
    public double? FractionDone => total > 0 && done < total ? (double)done / total : null;

    /// <summary>Set when the user cancels the job, or its time is up.</summary>
    public CancellationToken Cancellation => stop.Token;

    /// <summary>One core is left for the page.</summary>
    public EnsembleSettings Options =>
        new() { Cancellation = stop.Token, ThreadCount = Math.Max(1, Environment.ProcessorCount - 1) };

    /// <summary>
    /// Does some work off the page's thread. A fault, or the end of its time, comes back as diagnostics.
    /// </summary>
    public static Task<(T? Value, IReadOnlyList<Diagnostic> Faults)> RunInBackground<T>(
        Func<CancellationToken, T> work,
        TimeSpan limit,
        CancellationToken cancellation
    )
        where T : class =>
        Task.Factory.StartNew<(T?, IReadOnlyList<Diagnostic>)>(
            () =>
            {
                try
                {
                    return (work(cancellation), []);
                }
                catch (StudyException failure)
                {
                    return (null, failure.Diagnostics);
                }
                catch (OperationCanceledException)
                {
                    var message = LocalizedText.Of(
                        $"this was stopped after {limit.TotalSeconds} seconds, which is the workbench's limit"
                    );
                    return (
                        null,
                        [
                            new(
                                DiagnosticCode.LimitExceeded,
                                null,
                                message,
                                LocalizedText.Of(
                                    "shorten the time span, or use the command line, which has no such limit"
                                )
                            ),
                        ]
                    );
                }
                catch (Exception fault)
                {
                    // Lost on this thread, it would leave old results standing as if they were current.
                    return (
                        null,
                        [
                            new(
                                DiagnosticCode.InternalError,
                                null,
                                LocalizedText.Of($"Wabah itself failed: {fault.Message}"),
                                LocalizedText.Of("please report this, with the study")
                            ),
                        ]
                    );
                }
            },
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );

    public Task<(JobOutput? Value, IReadOnlyList<Diagnostic> Faults)> Run(Func<JobOutput> work) =>
        RunInBackground(_ => work(), limit, stop.Token);

    public void ReportProgress(long more, long of)
    {
        total = done < total ? total : done + of;
        done = done + more;
        stop.Token.ThrowIfCancellationRequested();
    }

    public void Cancel()
    {
        IsCancelled = true;
        stop.Cancel();
    }

    public void Dispose() => stop.Dispose();
}
