using Wabah.Sweeps;

namespace Wabah.Workbench;

/// <summary>Long work that is under way, such as a fit. The user can follow its progress and cancel it.</summary>
internal sealed class Job(TimeSpan timeLimit) : IDisposable
{
    private readonly CancellationTokenSource cancellation = new(timeLimit);
    private long done;
    private long total;

    /// <summary>Whether the user cancelled it, as opposed to its time running out.</summary>
    public bool IsCancelled { get; private set; }

    /// <summary>Null while its length is not known.</summary>
    public double? FractionDone => total > 0 && done < total ? (double)done / total : null;

    /// <summary>Set when the user cancels the job, or its time is up.</summary>
    public CancellationToken Cancellation => cancellation.Token;

    /// <summary>One core is left for the page.</summary>
    public EnsembleSettings Options =>
        new() { Cancellation = Cancellation, ThreadCount = Math.Max(1, Environment.ProcessorCount - 1) };

    public Task<Attempt<JobOutput>> Run(Func<JobOutput> work) =>
        BackgroundWork.Start(_ => work(), timeLimit, Cancellation);

    public void ReportProgress(long more, long of)
    {
        total = done < total ? total : done + of;
        done += more;
        Cancellation.ThrowIfCancellationRequested();
    }

    public void Cancel()
    {
        IsCancelled = true;
        cancellation.Cancel();
    }

    public void Dispose() => cancellation.Dispose();
}
