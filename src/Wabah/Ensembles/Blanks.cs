using Wabah.Language;
using Wabah.Models;

namespace Wabah.Ensembles;

/// <summary>Keeps count of the runs of an ensemble that failed or left an outcome without a value.</summary>
internal sealed class Blanks(Ensemble ensemble)
{
    private readonly long[] counts = new long[ensemble.Outcomes.Count];
    private readonly long[] firsts = new long[ensemble.Outcomes.Count];
    private (long Run, Diagnostic Fault)? failure;
    private long failed;
    private long runs;

    public void Add(Slice slice)
    {
        var columns = ensemble.Columns;
        var factors = ensemble.Design.Factors.Count;
        failure ??= slice.Failures.Count > 0 ? slice.Failures[0] : null;
        failed = failed + slice.Failures.Count;
        runs = runs + (slice.Rows.Length / columns);
        for (var i = 0; i < counts.Length; i++)
        {
            for (var cell = factors + i; cell < slice.Rows.Length; cell += columns)
            {
                if (!double.IsFinite(slice.Rows[cell]) && counts[i]++ == 0)
                {
                    firsts[i] = slice.First + (cell / columns);
                }
            }
        }
    }

    /// <exception cref="StudyException">Every run failed.</exception>
    public List<Diagnostic> Warnings()
    {
        var warnings = new List<Diagnostic>();
        if (failure is var (run, fault))
        {
            warnings.Add(
                failed == runs && fault.Severity == Severity.Error
                    ? throw new StudyException(fault)
                    : new Diagnostic(
                        Code.FailedRuns,
                        fault.Place,
                        LocalizedText.Of(
                            $"""
                            {(double)failed} of {(double)runs} runs failed, and are blank. In the first{With(run)},
                            {fault.MessagePhrase}
                            """
                        ),
                        fault.HelpPhrase
                    )
            );
        }

        foreach (var (i, outcome) in ensemble.Outcomes.Index().Where(pair => counts[pair.Index] > failed))
        {
            var message = LocalizedText.Of(
                $"{outcome.Text} has no value in {(double)counts[i]} of {(double)runs} runs, first{With(firsts[i])}"
            );
            warnings.Add(new Diagnostic(Code.FailedRuns, null, message, Reason(outcome)));
        }

        return warnings;
    }

    private LocalizedText Reason(Outcome outcome)
    {
        var kinds = outcome.Formula.Nodes().OfType<Measure>().Select(measure => measure.Kind).ToList();
        return kinds.Contains(MeasureKind.R0) && ensemble.NoR0 is { } reason ? reason
            : kinds.Contains(MeasureKind.EndTime)
                ? LocalizedText.Of(
                    "an end needs a curve that reaches its level and falls below it; lengthen the time span, "
                        + "or give a level"
                )
            : LocalizedText.Of("look for a time outside the time span, or a division by 0");
    }

    private LocalizedText With(long run)
    {
        var factors = ensemble.Design.Factors;
        var values = new double[ensemble.Design.Factors.Count];
        ensemble.Design.Sample(run, values);
        return factors.Count == 0
            ? LocalizedText.Of($" (run {run + 1:plain})")
            : LocalizedText.Verbatim(
                $" ({LocalizedText.Values(factors.Select((factor, i) => (factor.Name, values[i])))})"
            );
    }
}
