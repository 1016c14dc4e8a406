namespace Wabah.Sweeps;

/// <summary>A run of an ensemble that gave no outcomes: its number, and what went wrong.</summary>
internal sealed record FailedRun(long Run, Diagnostic Fault);

/// <summary>The results of some consecutive runs of an ensemble.</summary>
/// <param name="FirstRun">The number of the first run, counting from 0.</param>
/// <param name="ColumnCount">The number of values in each run's row.</param>
/// <param name="Rows">
/// The runs' rows, one after another. A row holds the factors' values and then the outcomes. An outcome that has no
/// value is NaN.
/// </param>
/// <param name="UnbatchedCount">
/// How many runs were solved alone and not in a batch, before the slice was trimmed.
/// </param>
/// <param name="Failures">The runs that failed, in order.</param>
internal sealed record EnsembleSlice(
    long FirstRun,
    int ColumnCount,
    double[] Rows,
    int UnbatchedCount,
    List<FailedRun> Failures
)
{
    public int RunCount => Rows.Length / ColumnCount;

    /// <summary>One run's row. The slice's first run has the index 0.</summary>
    public ReadOnlySpan<double> Row(int index) => Rows.AsSpan(index * ColumnCount, ColumnCount);

    /// <summary>
    /// The part of the slice from run <paramref name="first"/> to just before <paramref name="end"/>.
    /// </summary>
    public EnsembleSlice Within(long first, long end)
    {
        var firstIndex = (int)Math.Max(0, first - FirstRun);
        var endIndex = (int)Math.Min(RunCount, end - FirstRun);
        if (endIndex - firstIndex == RunCount)
        {
            return this;
        }

        return this with
        {
            FirstRun = FirstRun + firstIndex,
            Rows = Rows[(firstIndex * ColumnCount)..(endIndex * ColumnCount)],
            Failures = Failures.FindAll(failure => failure.Run >= first && failure.Run < end),
        };
    }
}
