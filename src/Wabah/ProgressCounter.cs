namespace Wabah;

/// <summary>Adds up the steps that the methods report, and passes the sum on to the caller.</summary>
internal sealed class ProgressCounter(IProgress<WorkProgress>? listener, CancellationToken cancellation)
{
    private readonly Lock counting = new();
    private WorkProgress current;

    /// <summary>Counts some steps of a stage. When one stage is done, the next one lengthens the total.</summary>
    /// <exception cref="OperationCanceledException">The caller has asked to stop.</exception>
    public void Advance(long steps, long stageLength)
    {
        lock (counting)
        {
            var isNewStage = current.Done >= current.Total;
            var total = isNewStage ? current.Done + stageLength : current.Total;
            current = new WorkProgress(current.Done + steps, total);
            listener?.Report(current);
        }

        cancellation.ThrowIfCancellationRequested();
    }
}
