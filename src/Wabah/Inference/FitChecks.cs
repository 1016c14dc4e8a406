using MathNet.Numerics.Distributions;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;

namespace Wabah.Inference;

/// <summary>Says where the data, or the way that they are modelled, do not bear out a fit's figures.</summary>
internal sealed class FitChecks(Fit fit, DiagnosticBag diagnostics)
{
    private readonly FitProblem fitProblem = fit.Problem;
    private readonly Timeline timeline = fit.Problem.Study.Timeline;

    /// <summary>The error for the first row that the model cannot have produced, if there is one.</summary>
    public static StudyException? FindImpossibleRow(FitProblem fitProblem, double[] means)
    {
        foreach (var series in fitProblem.Series)
        {
            foreach (var (i, row) in series.Rows.Index())
            {
                var mean = means[series.FirstRowIndex + i];
                var quantity = series.Observation.Quantity;
                if (!double.IsFinite(mean) || (!series.IsNormal && row.Value > 0 && mean <= ObservedSeries.MinMean))
                {
                    return DiagnosticBag.Failure(
                        DiagnosticCode.ImpossibleLikelihood,
                        series.Observation.Statement.Place,
                        LocalizedText.Of(
                            $"""
                            at {fitProblem.Study.Timeline.Describe(row.Time)} the datum is {row.Value:8}, but the best
                            model found has {quantity} = {mean}, so the likelihood is 0
                            """
                        ),
                        row.Time == fitProblem.Study.Timeline.Start
                            ? LocalizedText.Of(
                                "start the time span earlier, or count the first cases too, as in  total(I) + I(0)"
                            )
                            : LocalizedText.Of(
                                "look for a model with nobody infected, a range that is too narrow, or a division by 0"
                            )
                    );
                }
            }
        }

        return null;
    }

    public void Run()
    {
        var tangled = fit.FisherInformation is null ? [] : new IdentifiabilityCheck(fit).Run(diagnostics);
        foreach (var line in fitProblem.Study.FitLines)
        {
            Bounds(
                line,
                [
                    .. Enumerable
                        .Range(0, fitProblem.Parameters.Count)
                        .Where(j => fitProblem.Parameters[j].Line == line && !tangled.Contains(j)),
                ]
            );
            Ignored(line);
        }

        foreach (var (s, series) in fitProblem.Series.Index())
        {
            Counts(series);
            if (fit.Method != FitMethod.Rates && series.Rows.Length > 0)
            {
                var residuals = fit.StandardizedResiduals(s);
                Overdispersion(series, residuals);
                Dependence(series, residuals);
            }
        }

        if (
            fit.Method == FitMethod.Likelihood
            && fitProblem.FittedRowCount - fitProblem.EstimatedValueCount < 8
            && fitProblem.EstimatedValueCount > fitProblem.Parameters.Count
        )
        {
            var rows = fitProblem.FittedRowCount;
            var values = fitProblem.EstimatedValueCount;
            diagnostics.Warn(
                DiagnosticCode.NotIdentifiable,
                null,
                LocalizedText.Of($"{values} values are fitted to only {rows} rows, so the intervals are too narrow"),
                LocalizedText.Of("add data, or fit fewer")
            );
        }
    }

    private void Bounds(FitLine line, List<int> own)
    {
        var on = own.FindAll(j => fitProblem.Parameters[j].IsAtBound(fit.Values[j]));
        var open = own.FindAll(fit.IntervalReachesBound);
        var low = line.Low;
        var high = line.High;
        var names = fit.ListNames(on.Count > 0 ? on : open);
        if (open.Count > 0 && fit.Method != FitMethod.Rates)
        {
            diagnostics.Warn(
                DiagnosticCode.OnBound,
                line.Statement.Place,
                on.Count > 0
                    ? LocalizedText.Of(
                        $"""
                        the estimate of {names} lies on a bound of its range, {low} to {high}, so the range decides it
                        and not the data
                        """
                    )
                    : LocalizedText.Of(
                        $"""
                        the interval of {names} runs into a bound of its range, {low} to {high}, so the data do not
                        limit it on that side
                        """
                    ),
                LocalizedText.Of(
                    "widen the range if such values are possible; if not, doubt the model or fix the value"
                )
            );
        }
    }

    private void Ignored(FitLine line)
    {
        if (
            line.ChangeTimes.Where(time => time >= fitProblem.LastFittedTime).Select(timeline.Describe).ToList()
            is [var when, ..]
        )
        {
            diagnostics.Warn(
                DiagnosticCode.NoEffect,
                line.Statement.ChangeTimes[0].Place,
                LocalizedText.Of($"no fitted row follows the change at {when}, so {line.Name} is kept as it was"),
                LocalizedText.Of("for a change that is yet to come, use a scenario")
            );
        }

        if (line is { Prior: not null, Statement.Prior: { } prior } && fit.Method != FitMethod.Mcmc)
        {
            diagnostics.Warn(
                DiagnosticCode.NoEffect,
                prior.Place,
                LocalizedText.Of("this method takes at most a range from a prior"),
                LocalizedText.Of("to use all of it, fit by MCMC")
            );
        }
    }

    private void Counts(ObservedSeries series)
    {
        var observation = series.Observation;
        var data = series.Observation.DataFormula;
        var negatives = observation
            .Rows.Where(row =>
                row.Value < 0
                && !fitProblem.CanUse(observation, row)
                && fitProblem.CanUse(observation, row with { Value = 0 })
            )
            .ToList();
        if (negatives.Count > 0)
        {
            var count = negatives.Count;
            var times =
                string.Join(", ", negatives.Take(5).Select(row => timeline.Format(row.Time)))
                + (negatives.Count > 5 ? ", …" : "");
            diagnostics.Warn(
                DiagnosticCode.DataNotCounts,
                observation.Statement.Data.Place,
                LocalizedText.Of($"{data} is negative in {count} of its rows ({times}), which are left out of the fit"),
                LocalizedText.Of(
                    "a count cannot be negative; if they are corrections, move them to the days that they correct"
                )
            );
        }

        if (!series.IsNormal && series.Rows.Any(row => Math.Abs(row.Value - Math.Round(row.Value)) > 1e-6))
        {
            diagnostics.Warn(
                DiagnosticCode.DataNotCounts,
                observation.Statement.Place,
                LocalizedText.Of($"{data} has fractions, so it is no count, and the intervals may be far off"),
                LocalizedText.Of("fit the counts themselves, or write  ~ normal")
            );
        }
    }

    private void Overdispersion(ObservedSeries series, double[] residuals)
    {
        var freedom = residuals.Length * (1 - ((double)fitProblem.Parameters.Count / fitProblem.FittedRowCount));
        var squares = residuals.Sum(residual => residual * residual);
        if (
            series.IsPoisson
            && freedom >= 1
            && squares > 1.5 * freedom
            && ChiSquared.CDF(freedom, Math.Min(squares, 1e3 * freedom)) > 0.999
        )
        {
            var data = series.Observation.DataFormula;
            var ratio = squares / freedom;
            diagnostics.Warn(
                DiagnosticCode.Overdispersed,
                series.Observation.Statement.Place,
                LocalizedText.Of(
                    $"""
                    {data} is overdispersed: it varies {ratio:3} times as much as Poisson counts would, so the
                    intervals are about {Math.Sqrt(ratio):2} times too narrow
                    """
                ),
                LocalizedText.Of("write  ~ negbin")
            );
        }
    }

    private void Dependence(ObservedSeries series, double[] residuals)
    {
        var observation = series.Observation;
        var data = series.Observation.DataFormula;
        var correlation =
            residuals.Zip(residuals.Skip(1), (a, b) => a * b).Sum() / residuals.Sum(residual => residual * residual);
        if (observation.IsRunningTotal(fitProblem.Study.Structure))
        {
            diagnostics.Warn(
                DiagnosticCode.DependentErrors,
                observation.Statement.Place,
                LocalizedText.Of(
                    $"""
                    {data} is a running total, fitted as if its errors were independent; each row holds all the earlier
                    ones' errors, so the intervals are too narrow
                    """
                ),
                LocalizedText.Of("fit its steps, as in  observe new(I) = diff(\"Total\") ~ negbin")
            );
        }
        else if (correlation > Math.Max(0.5, 3 / Math.Sqrt(residuals.Length)) && !series.IsMatchedExactly(fit.Means))
        {
            diagnostics.Warn(
                DiagnosticCode.DependentErrors,
                observation.Statement.Place,
                LocalizedText.Of(
                    $"""
                    the errors against {data} come in runs, with a correlation of {correlation:2} from row to row, so
                    the intervals are too narrow
                    """
                ),
                fit.Problem.Study.FitLines.Any(line => line.IsTimeVarying) || residuals.Length < 42
                    ? LocalizedText.Of(
                        "the model misses a pattern; try shorter periods, more fitted values, or another model"
                    )
                    : LocalizedText.Of("the model misses a pattern; try a rate that is  changing every 14")
            );
        }
    }
}
