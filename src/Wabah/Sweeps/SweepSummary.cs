namespace Wabah.Sweeps;

/// <summary>
/// A whole sweep, held in memory. A sweep too large for that is read from its ensemble slice by slice.
/// </summary>
/// <param name="ColumnNames">The factors, and then the outcomes.</param>
/// <param name="Rows">The runs' rows, one after another, each with a value for every column.</param>
/// <param name="Map">The sweep as a figure shows it; null unless it was asked for.</param>
/// <param name="Warnings">Which runs failed or left an outcome blank.</param>
internal sealed record SweepSummary(
    IReadOnlyList<string> ColumnNames,
    double[] Rows,
    SweepMap? Map,
    IReadOnlyList<Diagnostic> Warnings
)
{
    /// <summary>Makes every run of an ensemble.</summary>
    /// <param name="ensemble">The sweep.</param>
    /// <param name="mapBuilder">A new builder for that ensemble, if a map is wanted.</param>
    /// <param name="progress">Is told as runs are finished.</param>
    /// <exception cref="StudyException">Every run fails.</exception>
    public static SweepSummary Run(Ensemble ensemble, SweepMapBuilder? mapBuilder, RunProgress? progress = null)
    {
        var rows = new List<double>();
        var failedRuns = new FailedRunCounter(ensemble);
        foreach (var slice in ensemble.Run())
        {
            rows.AddRange(slice.Rows);
            failedRuns.Add(slice);
            mapBuilder?.Add(slice);
            progress?.Invoke(slice.RunCount, ensemble.SweepDesign.RunCount);
        }

        var warnings = failedRuns.CreateWarnings();
        return new SweepSummary([.. ensemble.ColumnNames], [.. rows], mapBuilder?.Build(), warnings);
    }
}
