using Wabah.Compiler;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Outcomes;
using Wabah.Reports.Drawing;
using Wabah.Reports.Figures;
using Wabah.Reports.Text;

namespace Wabah.Reports.Chapters;

/// <summary>The opening of a report: what was found, in plain sentences, and the main figure.</summary>
internal sealed class FindingsChapter(SimulationReportBuilder report)
{
    private const int MostScenarios = 5;
    private const int MostWarnings = 3;

    private readonly ReportText reportText = report.Text;
    private readonly ScenarioSummary main = report.Simulation.Summaries[0];

    public IEnumerable<Block> Compose() =>
        [new FindingList([.. ComposeSentences(withAnalysis: true), .. Cautions()]), DrawOverview()];

    /// <summary>What must be read before any figure.</summary>
    public static IEnumerable<RichText> ComposeUrgentWarnings(
        ReportText reportText,
        IEnumerable<Diagnostic> warnings
    ) =>
        warnings
            .Where(IsAlarm)
            .Select(warning =>
                ReportText.Bold(reportText.Word("Caution: ") + warning.LocalizedMessage.In(reportText.Locale) + ".")
            );

    private static bool IsAlarm(Diagnostic warning) =>
        warning.Code is DiagnosticCode.NotConverged or DiagnosticCode.BaselineDidBetter;

    /// <summary>The findings without the warnings, which a terminal shows by themselves.</summary>
    public IEnumerable<RichText> ComposeSentences(bool withAnalysis)
    {
        var fitted = report.Fit is null ? null : new FitFindings(reportText, report.Fit);
        IEnumerable<RichText> opening =
        [
            .. ComposeUrgentWarnings(reportText, report.Simulation.Diagnostics),
            .. fitted?.Compose() ?? [],
            .. report.RtAnalysis is { } rtAnalysis
                ? [RtFigure.DescribeLatest(reportText, rtAnalysis)]
                : Array.Empty<RichText>(),
            .. report.Forecast is { } forecastAnalysis
                ? new ForecastChapter(report, forecastAnalysis).ComposeFindings()
                : [],
        ];
        foreach (var sentence in opening)
        {
            yield return sentence;
        }

        yield return Peak();
        if (main.TotalInfected > 0)
        {
            yield return Total();
        }

        if (fitted is not null && report.MainScenario.Model.IsBaseline)
        {
            yield return fitted.DescribeUncertainty();
        }

        if (
            main.Peak.Value > 0
            && !main.PeaksAtEnd
            && !(main.PeaksAtStart && main.IsRising)
            && report.Study.Roles.Infected.Count > 0
        )
        {
            yield return End();
        }

        foreach (
            var sentence in withAnalysis ? new AnalysisFindings(reportText, report.MainScenario.Analysis).Compose() : []
        )
        {
            yield return sentence;
        }

        var others = report.Simulation.Summaries.Skip(1).Take(MostScenarios).Select(Scenario);
        foreach (
            var sentence in new StochasticChapter(report)
                .ComposeFindings()
                .Concat(report.MainScenario.Comparisons.Select(Fit))
                .Concat(others)
        )
        {
            yield return sentence;
        }

        if (report.Simulation.Scenarios.Count - 1 - MostScenarios is > 0 and var more)
        {
            yield return reportText.Say($"The report's chapter of scenarios compares {more} more.");
        }

        if (report.Simulation.ClaimChecks.Count > 0)
        {
            yield return Claims();
        }
    }

    /// <summary>In a model of proportions, infections are counted for each member of the population.</summary>
    private string PerHead => main.EndLevel < 1 ? reportText.Word(" per head") : "";

    private RichText Peak()
    {
        var hasScenarios = report.Simulation.Scenarios.Count > 1;
        var hasInfection = report.Study.Roles.Infected.Count > 0;
        var isShare = main.EndLevel < 1;
        var opening = (hasScenarios, hasInfection, isShare) switch
        {
            (true, false, _) => reportText.Word("In the baseline, the value of"),
            (true, true, true) => reportText.Word("In the baseline, the share who are infectious,"),
            (true, true, false) => reportText.Word("In the baseline, the number infectious,"),
            (false, false, _) => reportText.Word("The value of"),
            (false, true, true) => reportText.Word("The share who are infectious,"),
            (false, true, false) => reportText.Word("The number infectious,"),
        };
        var subject = opening + " " + reportText.Formula(main.Quantity) + (hasInfection ? "," : "");
        var height = ReportText.Bold(reportText.Number(main.Peak.Value));
        var on = reportText.AtTime(main.Peak.Time);
        return main.PeaksAtStart && main.IsRising
                ? reportText.Say(
                    $"{subject} has not passed its starting value of {height}, but is rising when the simulation ends."
                )
            : main.PeaksAtEnd && !main.IsRising ? reportText.Say($"{subject} levels off at {height}.")
            : main.PeaksAtStart ? reportText.Say($"{subject} never rises above its starting value of {height}.")
            : main.PeaksAtEnd
                ? reportText.Say(
                    $"{subject} is at its highest, {height}, when the simulation ends {on}; any peak comes later."
                )
            : reportText.Say($"{subject} reaches a peak of {height} {on}.");
    }

    private RichText Total()
    {
        var total = ReportText.Bold(reportText.Number(main.TotalInfected));
        var end = reportText.Time(reportText.Timeline.End);
        return reportText.Say($"New infections add up to {total}{PerHead} by {end}.");
    }

    private RichText End()
    {
        var quantity = main.Quantity;
        var level = main.EndLevel;
        if (main.EndTime is not { } end)
        {
            return main.Peak.Value < level
                ? reportText.Say($"{quantity} never reaches {level}.")
                : reportText.Say($"{quantity} has not fallen below {level} by the end, when it is {main.FinalValue}.");
        }

        var on = ReportText.Bold(reportText.AtTime(end));
        return reportText.Say($"After its peak, {quantity} first falls below {level} {on}")
            + (
                main.FinalValue < level && main.IsRising ? reportText.Word(", but is rising again by the end.")
                : main.HasResurged ? reportText.Say($", but is back at {main.FinalValue} by the end.")
                : "."
            );
    }

    private RichText Fit(DataComparison fit)
    {
        var quantity = fit.Observation.Quantity;
        var data = fit.Observation.DataFormula;
        var mape = ReportText.Bold(reportText.Locale.FormatPercent(fit.Mape));
        var sample =
            report.Fit is null ? ""
            : report.Fit.Problem.PredictedRowCount > report.Fit.Problem.FittedRowCount
                ? reportText.Word(" That is mostly in sample.")
            : reportText.Word(" That is in sample: the model was fitted to these rows.");
        return fit.MapeRating is { } band
            ? reportText.Say(
                $"""
                Against {data}, {quantity} has a mean absolute percentage error (MAPE) of {mape} over {fit.MapeRowCount} rows,
                which counts as {band}.
                """
            ) + sample
            : reportText.Say(
                $"{quantity} cannot be scored against {data}: the time span holds no row with a value other than 0."
            );
    }

    private RichText Scenario(ScenarioSummary scenario)
    {
        var scenarioDifference = scenario.CompareWith(main);
        var parts = new List<RichText>();
        if (scenarioDifference.CasesAverted is { } averted and not 0)
        {
            var size = ReportText.Bold(reportText.Number(Math.Abs(averted)));
            var share = Share(averted, main.TotalInfected!.Value);
            parts.Add(
                averted > 0
                    ? reportText.Say($"averts {size} infections{PerHead}{share}")
                    : reportText.Say($"adds {size} infections{PerHead}{share}")
            );
        }

        if (scenarioDifference.PeakReduction != 0)
        {
            var noun =
                scenario.PeaksAtEnd || main.PeaksAtEnd
                    ? LocalizedText.Of("highest value so far")
                    : LocalizedText.Of("peak");
            var share = Share(scenarioDifference.PeakReduction, main.Peak.Value);
            parts.Add(
                scenarioDifference.PeakReduction > 0
                    ? reportText.Say($"lowers the {noun} to {scenario.Peak.Value}{share}")
                    : reportText.Say($"raises the {noun} to {scenario.Peak.Value}{share}")
            );
        }

        if (scenarioDifference.PeakDelay is { } delay and not 0 && !scenario.PeaksAtStart)
        {
            var length = reportText.Duration(Math.Abs(delay));
            parts.Add(
                delay > 0
                    ? reportText.Say($"delays the peak by {length}")
                    : reportText.Say($"brings the peak {length} sooner")
            );
        }

        var name = ReportText.Bold($"“{scenario.Scenario.Name}”");
        var effect =
            parts.Count > 0 ? reportText.List(parts) : reportText.Word("changes neither the peak nor the total");
        return reportText.Say($"Compared with the baseline, {name} {effect}.") + Caveats(scenario, scenarioDifference);
    }

    private RichText Caveats(ScenarioSummary scenario, ScenarioDifference scenarioDifference)
    {
        var infected = report.Study.Structure.SumOf(
            report.Study.Roles.Infected.Intersect(report.Study.Roles.HostCompartments)
        );
        var own = scenario.Scenario.Model.EvaluateAtStart(infected);
        var usual = main.Scenario.Model.EvaluateAtStart(infected);
        var seeds =
            own == usual || scenarioDifference.CasesAverted is null or 0
                ? ""
                : reportText.Say($" It starts with {own} infected in place of {usual}, who are not counted in that.");
        var isUnfinished =
            scenarioDifference.CasesAverted > 0
            && scenario.FinalValue >= scenario.EndLevel
            && (scenario.PeaksAtEnd || scenario.FinalValue > main.FinalValue + (0.02 * scenario.Peak.Value));
        var state = scenario.HasResurged ? LocalizedText.Of("has come back by") : LocalizedText.Of("is still going at");
        return !isUnfinished
            ? seeds
            : seeds
                + reportText.Say($" Its outbreak {state} the end, so some of those infections may only be postponed.");
    }

    private string Share(double cut, double whole) =>
        whole > 0 ? $" ({(cut > 0 ? "−" : "+")}{reportText.Number(100 * Math.Abs(cut) / whole, 3)}\u00A0%)" : "";

    private RichText Claims()
    {
        var verdicts = report.Simulation.ClaimChecks;
        var all = verdicts.Count;
        var reproduced = verdicts.Count(claimCheck => claimCheck.IsReproduced == true);
        var unknown = verdicts.Count(claimCheck => claimCheck.IsReproduced is null);
        var rest = unknown == 0 ? "" : reportText.Say($"; {unknown} cannot be checked");
        var count = ReportText.Bold(reportText.Say($"{reproduced} of {all}"));
        return all == 1
            ? reportText.Say($"The simulation reproduces {count} published figure{rest}.")
            : reportText.Say($"The simulation reproduces {count} published figures{rest}.");
    }

    private IEnumerable<RichText> Cautions()
    {
        var warnings = report
            .Simulation.Diagnostics.Where(warning => !IsAlarm(warning))
            .OrderBy(warning => warning.Code == DiagnosticCode.UnusedParameter)
            .ToList();
        var more = warnings.Count - MostWarnings;
        return warnings
            .Take(MostWarnings)
            .Select(
                (warning, i) =>
                    ReportText.Bold(reportText.Word("Caution: "))
                    + warning.LocalizedMessage.In(reportText.Locale)
                    + "."
                    + (
                        more > 0 && i == MostWarnings - 1
                            ? reportText.Say($" The chapter of warnings has {more} more.")
                            : ""
                    )
            );
    }

    public Figure DrawOverview()
    {
        var data = report
            .MainScenario.Comparisons.Where(fit => fit.Observation.Quantity.Equals(main.Quantity) && fit.Rows.Count > 0)
            .Take(1)
            .ToList();
        var windows = report
            .Simulation.Scenarios.SelectMany(run =>
                run.Model.Assumptions.Overrides.Select(change => ModelBuilder.WindowOf(run.Model, change))
            )
            .Distinct()
            .ToList();
        var shaded = windows.Count == 1 ? windows : [];
        var isHighest = report.Simulation.Summaries.All(other => other.Peak.Value <= main.Peak.Value);
        var label = reportText.Say($"Peak {main.Peak.Value}, {reportText.Time(main.Peak.Time)}");
        var chart = new Chart(
            report.HeadlineAxisTitle(),
            [
                .. report.ScenarioSeries(main.Quantity),
                .. data.Select(fit =>
                    SimulationReportBuilder.DataSeries(fit, "Data: " + reportText.Formula(fit.Observation.DataFormula))
                ),
            ]
        )
        {
            Callouts =
                main.PeaksAtStart || main.PeaksAtEnd || !isHighest || !double.IsFinite(main.Peak.Value)
                    ? []
                    : [new Callout(main.Peak, label, Palette.Blue)],
            ShadedRanges = shaded,
        };
        var caption =
            reportText.Say($"The course of {main.Quantity}")
            + (report.Simulation.Scenarios.Count > 1 ? reportText.Word(" in each scenario") : "")
            + (data.Count > 0 ? reportText.Word(", with the data.") : ".")
            + (
                shaded.Count > 0 ? reportText.Word(" The shading marks the time when a changed value is in force.") : ""
            );
        return report.CreateFigure("overview", caption, ChartPainter.Paint(reportText, [chart]));
    }
}
