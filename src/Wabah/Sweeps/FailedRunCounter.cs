using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;

namespace Wabah.Sweeps;

/// <summary>Keeps count of the runs of an ensemble that failed or left an outcome without a value.</summary>
internal sealed class FailedRunCounter(Ensemble ensemble)
{
    private readonly long[] counts = new long[ensemble.Outcomes.Count];
    private readonly long[] firsts = new long[ensemble.Outcomes.Count];
    private (long Run, Diagnostic Fault)? failure;
    private long failed;
    private long runs;

    public void Add(EnsembleSlice ensembleSlice)
    {
        var columns = ensemble.ColumnCount;
        var factors = ensemble.SweepDesign.Factors.Count;
        failure ??= ensembleSlice.Failures.Count > 0 ? ensembleSlice.Failures[0] : null;
        failed = failed + ensembleSlice.Failures.Count;
        runs = runs + (ensembleSlice.Rows.Length / columns);
        for (var i = 0; i < counts.Length; i++)
        {
            for (var cell = factors + i; cell < ensembleSlice.Rows.Length; cell += columns)
            {
                if (!double.IsFinite(ensembleSlice.Rows[cell]) && counts[i]++ == 0)
                {
                    firsts[i] = ensembleSlice.FirstRun + (cell / columns);
                }
            }
        }
    }

    /// <exception cref="StudyException">Every run failed.</exception>
    public List<Diagnostic> CreateWarnings()
    {
        var warnings = new List<Diagnostic>();
        if (failure is var (run, fault))
        {
            warnings.Add(
                failed == runs && fault.Severity == Severity.Error
                    ? throw new StudyException(fault)
                    : new Diagnostic(
                        DiagnosticCode.FailedRuns,
                        fault.Place,
                        LocalizedText.Of(
                            $"""
                            {(double)failed} of {(double)runs} runs failed, and are blank. In the first{With(run)},
                            {fault.LocalizedMessage}
                            """
                        ),
                        fault.LocalizedHelp
                    )
            );
        }

        foreach (var (i, outcome) in ensemble.Outcomes.Index().Where(pair => counts[pair.Index] > failed))
        {
            var message = LocalizedText.Of(
                $"{outcome.Text} has no value in {(double)counts[i]} of {(double)runs} runs, first{With(firsts[i])}"
            );
            warnings.Add(new Diagnostic(DiagnosticCode.FailedRuns, null, message, Reason(outcome)));
        }

        return warnings;
    }

    private LocalizedText Reason(Outcome outcome)
    {
        var kinds = outcome.Formula.Nodes().OfType<Measure>().Select(measure => measure.Kind).ToList();
        return kinds.Contains(MeasureKind.R0) && ensemble.NoR0Reason is { } reason ? reason
            : kinds.Contains(MeasureKind.EndTime)
                ? LocalizedText.Of(
                    "an end needs a curve that reaches its level and falls below it; lengthen the time span, "
                        + "or give a level"
                )
            : LocalizedText.Of("look for a time outside the time span, or a division by 0");
    }

    private LocalizedText With(long run)
    {
        var factors = ensemble.SweepDesign.Factors;
        var values = new double[ensemble.SweepDesign.Factors.Count];
        ensemble.SweepDesign.Sample(run, values);
        return factors.Count == 0
            ? LocalizedText.Of($" (run {run + 1:plain})")
            : LocalizedText.Verbatim(
                $" ({LocalizedText.Values(factors.Select((sweepFactor, i) => (sweepFactor.Name, values[i])))})"
            );
    }
}
