using Wabah.Algebra;
using Wabah.Inference;
using Wabah.Numerics;
using Wabah.Reports.Text;

namespace Wabah.Reports.Chapters;

/// <summary>The estimates, how they were got, how well they fit, and how sure their consequences are.</summary>
internal sealed class FitChapter(ReportBuilder report, Fit fit)
{
    private readonly ReportText reportText = report.Text;
    private readonly FitProblem fitProblem = fit.Problem;

    public IEnumerable<Block> Compose(bool withFigures)
    {
        var figures = withFigures ? new FitFigures(report, fit) : null;
        yield return new Paragraph(Method());
        yield return Estimates();
        if (fit.CountedRates.Count > 0)
        {
            yield return Arithmetic();
        }

        if (fit.Periods.Count > 1 && !HasR0Column)
        {
            yield return report.CreateTable(
                reportText.Say($"{EquationBuilder.R0} in each period."),
                [
                    report.NumberColumn("From", context: "the start of a period"),
                    new(reportText.Formula(EquationBuilder.R0), true),
                ],
                fit.Periods.Select(fittedPeriod =>
                    new RichText[] { reportText.TimeCell(fittedPeriod.From), Interval(fittedPeriod.R0) }
                )
            );
        }

        foreach (var figure in figures?.DrawChangingRates().Concat(figures.DrawChains()) ?? [])
        {
            yield return figure;
        }

        yield return Quality();
        foreach (var figure in figures?.DrawFitToData() ?? [])
        {
            yield return figure;
        }

        yield return Outlooks();
        foreach (var figure in figures?.DrawProjection() ?? [])
        {
            yield return figure;
        }
    }

    /// <summary>With one changing rate, each of its rows can show R0 too.</summary>
    private bool HasR0Column =>
        fitProblem
            .Parameters.Where(fittedParameter => fittedParameter.ChangesOverTime)
            .DistinctBy(fittedParameter => fittedParameter.Line)
            .Count() == 1;

    private string Interval(Estimate? estimate) =>
        estimate is { } known && !double.IsNaN(known.Value) ? FitFindings.FormatEstimate(reportText, known) : "";

    private RichText Method() =>
        fit.IntervalKind switch
        {
            IntervalKind.Poisson => reportText.Word(
                "Each rate is the number of events over the person-time at risk, both taken from the data. The "
                    + "intervals are exact for a Poisson number of events."
            ),
            IntervalKind.Posterior => reportText.Say(
                $"""
                The posterior was sampled by {fit.Chains.Count} Metropolis–Hastings chains, with {fit.Chains[0].Count}
                draws from each after a warm-up and the seed {fit.Execution.Seed}. The estimates are its medians, unless
                those together fit badly, and the intervals hold its middle {95.0:%0}. A prior is flat on its range
                unless one is given.
                """
            ),
            _ => reportText.Word("The estimates have the highest likelihood that a search of the whole ranges found. ")
                + (
                    fit.IntervalKind == IntervalKind.Profile
                        ? reportText.Word("Their intervals come from the profile likelihood.")
                        : reportText.Word(
                            "With so many values, their intervals are approximate ones from the curvature of "
                                + "the likelihood."
                        )
                ),
        } + reportText.Word(" All take the model and its other values as true.");

    private Table Estimates()
    {
        Column[] columns =
        [
            report.TextColumn("Parameter"),
            report.NumberColumn("From", context: "the start of a period"),
            report.NumberColumn("Estimate (95 % interval)"),
            new(reportText.Formula(EquationBuilder.R0), true),
            report.TextColumn("Range or prior"),
            report.NumberColumn("R-hat"),
            report.NumberColumn("Effective draws"),
        ];
        var rows = fitProblem.Parameters.Select(
            (fittedParameter, j) =>
                new RichText[]
                {
                    reportText.Name(fittedParameter.Line.Name),
                    fittedParameter.ChangesOverTime ? reportText.TimeCell(fittedParameter.From) : "",
                    Interval(fit.Estimates[j]),
                    fittedParameter.ChangesOverTime && HasR0Column
                        ? Interval(
                            fit.Periods.FirstOrDefault(fittedPeriod => fittedPeriod.From == fittedParameter.From)?.R0
                        )
                        : "",
                    fittedParameter.PeriodIndex > 0 ? ""
                    : fit.Method == FitMethod.Mcmc && fittedParameter.Line.Prior is { } prior ? prior.Text
                    : string.Join(
                        '\u00A0',
                        reportText.Number(fittedParameter.Line.Low),
                        reportText.Word("to", context: "in a table"),
                        reportText.Number(fittedParameter.Line.High)
                    ),
                    fit.ChainDiagnostics.Count > 0
                        ? reportText.Locale.FormatFixed(fit.ChainDiagnostics[j].RHat, 3)
                        : "",
                    fit.ChainDiagnostics.Count > 0
                        ? reportText.Locale.FormatFixed(fit.ChainDiagnostics[j].EffectiveSampleSize, 0)
                        : "",
                }
        );
        RichText[][] r0 = fit.Periods is [var only]
            ?
            [
                [reportText.Formula(EquationBuilder.R0), "", Interval(only.R0), "", "", "", ""],
            ]
            : [];
        return report.CreateTable(reportText.Word("The estimates."), columns, rows.Concat(r0));
    }

    private Table Arithmetic() =>
        report.CreateTable(
            reportText.Word("The counting."),
            [
                report.TextColumn("Parameter"),
                report.NumberColumn("From", context: "the start of a period"),
                report.TextColumn("Flow"),
                report.NumberColumn("Time", context: "time at risk"),
                report.TextColumn("At risk"),
                report.NumberColumn("Events and person-time"),
            ],
            fitProblem.Parameters.Zip(fit.CountedRates, (fittedParameter, rate) =>
                new RichText[]
                {
                    reportText.Name(fittedParameter.Line.Name),
                    fittedParameter.ChangesOverTime ? reportText.TimeCell(fittedParameter.From) : "",
                    rate.Flows.Replace("->", "→", StringComparison.Ordinal),
                    reportText.Number(rate.ObservedTime),
                    reportText.Formula(rate.AtRisk),
                    string.Join(
                        " / ",
                        (
                            rate.IsDuration ? new[] { rate.PersonTime, rate.Events } : [rate.Events, rate.PersonTime]
                        ).Select(part => reportText.Number(part, 6))
                    ) + $" = {reportText.Number(rate.Estimate.Value)}",
                }
            )
        ) with
        {
            Note = reportText.Word("The person-time adds up what is at risk from row to row, by the trapezoid rule."),
        };

    private Table Quality()
    {
        string Percent(double value) => double.IsNaN(value) ? "" : reportText.Locale.FormatPercent(value);
        RichText Errors(GoodnessOfFit judged) =>
            judged.Series.IsPoisson ? "Poisson"
            : judged.Series.IsNormal ? reportText.Say($"normal, {new Symbol("σ")} = {judged.Dispersion}")
            : judged.Dispersion >= ObservedSeries.MaxK ? reportText.Word("negative binomial, no wider than Poisson")
            : reportText.Say($"negative binomial, {new Symbol("k")} = {judged.Dispersion}");
        Column[] columns =
        [
            report.TextColumn("Series"),
            report.TextColumn("Errors"),
            report.NumberColumn("Rows"),
            report.NumberColumn("MAPE in sample"),
            report.NumberColumn("MAPE held out"),
            report.NumberColumn("Naive MAPE"),
        ];
        var rows = GoodnessOfFit
            .FromFit(fit)
            .Select(judged =>
                new[]
                {
                    reportText.Formula(judged.Series.Observation.Quantity),
                    Errors(judged),
                    reportText.Number(judged.Series.Rows.Length),
                    Percent(judged.Mape),
                    Percent(judged.HeldOutMape),
                    Percent(judged.NaiveMape),
                }
            );
        var likelihood = reportText.Locale.FormatFixed(fit.LogLikelihood, 2);
        var aic = reportText.Locale.FormatFixed(fit.Aic, 2);
        var caption = double.IsNaN(fit.Aic)
            ? reportText.Word("How well the model fits.")
            : reportText.Say(
                $"""
                How well the model fits. The log-likelihood is {likelihood}, and with {fitProblem.EstimatedValueCount} values
                estimated the AIC is {aic}.
                """
            );
        return report.CreateTable(caption, columns, rows) with
        {
            Note = reportText.Word(
                "A figure in sample comes from the rows that were fitted, and flatters the model as a "
                    + "forecast. The naive forecast repeats the last fitted row, or for a running total its last "
                    + "step."
            ),
        };
    }

    private Table Outlooks()
    {
        var all = fit.Projection.Scenarios;
        var quantity = report.Study.Structure.SumOf(report.Study.Roles.Infectious);
        (string Name, Func<ScenarioProjection, string> Cell)[] lines =
        [
            (reportText.Word("Peak"), own => Interval(own.Peak)),
            (reportText.Word("Time of the peak"), own => FitFindings.FormatTimeEstimate(reportText, own.PeakTime)),
            (reportText.Word("End"), own => FitFindings.FormatTimeEstimate(reportText, own.EndTime)),
            (reportText.Word("Total infected"), own => Interval(own.TotalInfections)),
            (reportText.Word("Cases averted"), own => Interval(own.InfectionsAverted)),
            (reportText.Word("Peak cut by"), own => Interval(own.PeakReduction)),
        ];
        var rows = all.SelectMany(own =>
            lines
                .Where(line => line.Cell(own).Length > 0)
                .Select(
                    (line, i) =>
                        new RichText[]
                        {
                            i == 0 && all.Count > 1 ? reportText.ScenarioName(own.Scenario) : "",
                            line.Name,
                            line.Cell(own),
                        }
                )
        );
        var source =
            fit.Method == FitMethod.Likelihood
                ? reportText.Word("refits to simulated data (a parametric bootstrap)")
                : reportText.Word("draws of the parameters");
        return report.CreateTable(
            reportText.Say($"Outcomes for {quantity}, with the fit's uncertainty."),
            [
                report.TextColumn("Scenario"),
                report.TextColumn("Outcome"),
                report.NumberColumn("Estimate (95 % interval)"),
            ],
            rows
        ) with
        {
            Note = reportText.Say(
                $"From {fit.Draws.Count} {source}. After the last fitted row, the last rates are taken to go on."
            ),
        };
    }
}
