using Wabah.Algebra;
using Wabah.Ensembles;
using Wabah.Inference;
using Wabah.Reports.Text;

namespace Wabah.Reports.Chapters;

/// <summary>The estimates, how they were got, how well they fit, and how sure their consequences are.</summary>
internal sealed class FitChapter(Manuscript report, Fit fit)
{
    private readonly Voice voice = report.Voice;
    private readonly Problem problem = fit.Problem;

    public IEnumerable<Block> Blocks(bool withFigures)
    {
        var figures = withFigures ? new FitFigures(report, fit) : null;
        yield return new Paragraph(Method());
        yield return Estimates();
        if (fit.Counted.Count > 0)
        {
            yield return Arithmetic();
        }

        if (fit.Stages.Count > 1 && !HasR0Column)
        {
            yield return report.Table(
                voice.Say($"{Display.R0} in each period."),
                [report.NumberColumn("From", context: "the start of a period"), new(voice.Math(Display.R0), true)],
                fit.Stages.Select(stage => new RichText[] { voice.Cell(stage.From), Interval(stage.R0) })
            );
        }

        foreach (var figure in figures?.Rates().Concat(figures.Chains()) ?? [])
        {
            yield return figure;
        }

        yield return Quality();
        foreach (var figure in figures?.Data() ?? [])
        {
            yield return figure;
        }

        yield return Outlooks();
        foreach (var figure in figures?.Course() ?? [])
        {
            yield return figure;
        }
    }

    /// <summary>With one changing rate, each of its rows can show R0 too.</summary>
    private bool HasR0Column =>
        problem.Unknowns.Where(unknown => unknown.Changes).DistinctBy(unknown => unknown.Line).Count() == 1;

    private string Interval(Estimate? estimate) =>
        estimate is { } known && !double.IsNaN(known.Value) ? FitFindings.Interval(voice, known) : "";

    private RichText Method() =>
        fit.Kind switch
        {
            IntervalKind.Poisson => voice.Word(
                "Each rate is the number of events over the person-time at risk, both taken from the data. The "
                    + "intervals are exact for a Poisson number of events."
            ),
            IntervalKind.Posterior => voice.Say(
                $"""
                The posterior was sampled by {fit.Chains.Count} Metropolis–Hastings chains, with {fit.Chains[0].Count}
                draws from each after a warm-up and the seed {fit.Options.Seed}. The estimates are its medians, unless
                those together fit badly, and the intervals hold its middle {95.0:%0}. A prior is flat on its range
                unless one is given.
                """
            ),
            _ => voice.Word("The estimates have the highest likelihood that a search of the whole ranges found. ")
                + (
                    fit.Kind == IntervalKind.Profile
                        ? voice.Word("Their intervals come from the profile likelihood.")
                        : voice.Word(
                            "With so many values, their intervals are approximate ones from the curvature of "
                                + "the likelihood."
                        )
                ),
        } + voice.Word(" All take the model and its other values as true.");

    private Table Estimates()
    {
        Column[] columns =
        [
            report.TextColumn("Parameter"),
            report.NumberColumn("From", context: "the start of a period"),
            report.NumberColumn("Estimate (95 % interval)"),
            new(voice.Math(Display.R0), true),
            report.TextColumn("Range or prior"),
            report.NumberColumn("R-hat"),
            report.NumberColumn("Effective draws"),
        ];
        var rows = problem.Unknowns.Select(
            (unknown, j) =>
                new RichText[]
                {
                    voice.Name(unknown.Line.Name),
                    unknown.Changes ? voice.Cell(unknown.From) : "",
                    Interval(fit.Estimates[j]),
                    unknown.Changes && HasR0Column
                        ? Interval(fit.Stages.FirstOrDefault(stage => stage.From == unknown.From)?.R0)
                        : "",
                    unknown.Period > 0 ? ""
                    : fit.Method == FitMethod.Mcmc && unknown.Line.Prior is { } prior ? prior.Text
                    : string.Join(
                        '\u00A0',
                        voice.Number(unknown.Line.Low),
                        voice.Word("to", context: "in a table"),
                        voice.Number(unknown.Line.High)
                    ),
                    fit.Mixing.Count > 0 ? voice.Locale.Fixed(fit.Mixing[j].RHat, 3) : "",
                    fit.Mixing.Count > 0 ? voice.Locale.Fixed(fit.Mixing[j].EffectiveSize, 0) : "",
                }
        );
        RichText[][] r0 = fit.Stages is [var only]
            ?
            [
                [voice.Math(Display.R0), "", Interval(only.R0), "", "", "", ""],
            ]
            : [];
        return report.Table(voice.Word("The estimates."), columns, rows.Concat(r0));
    }

    private Table Arithmetic() =>
        report.Table(
            voice.Word("The counting."),
            [
                report.TextColumn("Parameter"),
                report.NumberColumn("From", context: "the start of a period"),
                report.TextColumn("Flow"),
                report.NumberColumn("Time", context: "time at risk"),
                report.TextColumn("At risk"),
                report.NumberColumn("Events and person-time"),
            ],
            problem.Unknowns.Zip(fit.Counted, (unknown, rate) =>
                new RichText[]
                {
                    voice.Name(unknown.Line.Name),
                    unknown.Changes ? voice.Cell(unknown.From) : "",
                    rate.Flows.Replace("->", "→", StringComparison.Ordinal),
                    voice.Number(rate.Time),
                    voice.Math(rate.AtRisk),
                    string.Join(
                        " / ",
                        (rate.IsDuration ? new[] { rate.Exposure, rate.Events } : [rate.Events, rate.Exposure]).Select(
                            part => voice.Number(part, 6)
                        )
                    ) + $" = {voice.Number(rate.Estimate.Value)}",
                }
            )
        ) with
        {
            Note = voice.Word("The person-time adds up what is at risk from row to row, by the trapezoid rule."),
        };

    private Table Quality()
    {
        string Percent(double value) => double.IsNaN(value) ? "" : voice.Locale.Percent(value);
        RichText Errors(Judgement judged) =>
            judged.Series.IsPoisson ? "Poisson"
            : judged.Series.IsNormal ? voice.Say($"normal, {new Symbol("σ")} = {judged.Scale}")
            : judged.Scale >= ObservedSeries.MostK ? voice.Word("negative binomial, no wider than Poisson")
            : voice.Say($"negative binomial, {new Symbol("k")} = {judged.Scale}");
        Column[] columns =
        [
            report.TextColumn("Series"),
            report.TextColumn("Errors"),
            report.NumberColumn("Rows"),
            report.NumberColumn("MAPE in sample"),
            report.NumberColumn("MAPE held out"),
            report.NumberColumn("Naive MAPE"),
        ];
        var rows = Judgement
            .Of(fit)
            .Select(judged =>
                new[]
                {
                    voice.Math(judged.Series.Observation.Quantity),
                    Errors(judged),
                    voice.Number(judged.Series.Rows.Length),
                    Percent(judged.Mape),
                    Percent(judged.HeldOutMape),
                    Percent(judged.NaiveMape),
                }
            );
        var likelihood = voice.Locale.Fixed(fit.LogLikelihood, 2);
        var aic = voice.Locale.Fixed(fit.Aic, 2);
        var caption = double.IsNaN(fit.Aic)
            ? voice.Word("How well the model fits.")
            : voice.Say(
                $"""
                How well the model fits. The log-likelihood is {likelihood}, and with {problem.Freedom} values
                estimated the AIC is {aic}.
                """
            );
        return report.Table(caption, columns, rows) with
        {
            Note = voice.Word(
                "A figure in sample comes from the rows that were fitted, and flatters the model as a "
                    + "forecast. The naive forecast repeats the last fitted row, or for a running total its last "
                    + "step."
            ),
        };
    }

    private Table Outlooks()
    {
        var all = fit.Projection.Outlooks;
        var quantity = report.Study.Structure.Total(report.Study.Roles.Headline);
        (string Name, Func<Outlook, string> Cell)[] lines =
        [
            (voice.Word("Peak"), own => Interval(own.Peak)),
            (voice.Word("Time of the peak"), own => FitFindings.When(voice, own.PeakTime)),
            (voice.Word("End"), own => FitFindings.When(voice, own.End)),
            (voice.Word("Total infected"), own => Interval(own.Total)),
            (voice.Word("Cases averted"), own => Interval(own.Averted)),
            (voice.Word("Peak cut by"), own => Interval(own.PeakCut)),
        ];
        var rows = all.SelectMany(own =>
            lines
                .Where(line => line.Cell(own).Length > 0)
                .Select(
                    (line, i) =>
                        new RichText[]
                        {
                            i == 0 && all.Count > 1 ? voice.Scenario(own.Scenario) : "",
                            line.Name,
                            line.Cell(own),
                        }
                )
        );
        var source =
            fit.Method == FitMethod.Likelihood
                ? voice.Word("refits to simulated data (a parametric bootstrap)")
                : voice.Word("draws of the parameters");
        return report.Table(
            voice.Say($"Outcomes for {quantity}, with the fit's uncertainty."),
            [
                report.TextColumn("Scenario"),
                report.TextColumn("Outcome"),
                report.NumberColumn("Estimate (95 % interval)"),
            ],
            rows
        ) with
        {
            Note = voice.Say(
                $"From {fit.Draws.Count} {source}. After the last fitted row, the last rates are taken to go on."
            ),
        };
    }
}
