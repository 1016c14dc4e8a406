namespace Wabah.Workbench;

/// <summary>Long work that is under way, such as a fit. The user can follow its progress and cancel it.</summary>
internal sealed class Job(TimeSpan timeLimit) : IProgress<WorkProgress>, IDisposable
{
    private readonly CancellationTokenSource cancellation = new(timeLimit);
    private WorkProgress progress;

    /// <summary>The threads that a job may use. One core is left for the page.</summary>
    public static int ThreadCount => Math.Max(1, Environment.ProcessorCount - 1);

    /// <summary>Whether the user cancelled it, as opposed to its time running out.</summary>
    public bool IsCancelled { get; private set; }

    /// <summary>Null while its length is not known.</summary>
    public double? FractionDone
    {
        get
        {
            var (done, total) = progress;
            return done < total ? (double)done / total : null;
        }
    }

    /// <summary>Set when the user cancels the job, or its time is up.</summary>
    public CancellationToken Cancellation => cancellation.Token;

    public Task<Attempt<JobOutput>> Run(Func<JobOutput> work) =>
        BackgroundWork.Start(_ => work(), timeLimit, Cancellation);

    public void Report(WorkProgress value) => progress = value;

    public void Cancel()
    {
        IsCancelled = true;
        cancellation.Cancel();
    }

    public void Dispose() => cancellation.Dispose();
}
