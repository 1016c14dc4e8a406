using Wabah.Model;
using Wabah.Outcomes;
using Wabah.Reports.Control;
using Wabah.Reports.Drawing;
using Wabah.Reports.Figures;
using Wabah.Reports.Findings;
using Wabah.Reports.Grouped;
using Wabah.Reports.Text;

namespace Wabah.Reports.Chapters;

/// <summary>
/// The opening of a report: what was found, in plain sentences, and the main figure. Each kind of result has a class
/// that writes its sentences, and this puts them in order.
/// </summary>
internal sealed class FindingsChapter(ReportBuilder report, StudyResults results)
{
    private readonly ReportText text = report.Text;
    private readonly ScenarioSummary main = results.MainSummary;

    public IEnumerable<Block> Compose()
    {
        var cautions = WarningFindings.ComposeOthers(text, results.Warnings);
        return [new FindingList([.. ComposeSentences(), .. cautions]), DrawOverview()];
    }

    /// <summary>The form for the page, which puts the figure first and shows the other warnings elsewhere.</summary>
    public IEnumerable<Block> ComposeOverview() => [DrawOverview(), new FindingList(ComposeSentences())];

    /// <summary>The findings, with only those warnings that must be read first.</summary>
    public List<RichText> ComposeSentences()
    {
        var sentences = WarningFindings.ComposeUrgent(text, results.Warnings).ToList();
        sentences.AddRange(results.Present is { } present ? DescribePresentAndPast(present) : DescribeModel());
        sentences.AddRange(StochasticFindings.Compose(text, results.StochasticRuns));
        sentences.AddRange(
            GroupedSeries
                .ByLine(results.MainScenario.Comparisons, comparison => comparison.Observation)
                .Select(DescribeComparisons)
        );
        sentences.AddRange(new ScenarioFindings(text, results).Compose());
        sentences.AddRange(new GroupFindings(text, results).CompareTallies());
        sentences.AddRange(DescribeControl());
        sentences.AddRange(StochasticFindings.CompareWithEquations(text, results));
        if (results.ClaimChecks.Count > 0)
        {
            sentences.Add(CountClaims());
        }

        return sentences;
    }

    private List<RichText> DescribeControl() =>
        results.Control is null ? [] : new ControlFindings(text, results, results.Control).Compose();

    /// <summary>
    /// In an outbreak that is being followed, today comes first, and the rates of its start are history.
    /// </summary>
    private List<RichText> DescribePresentAndPast(PresentResults present)
    {
        var findings = new PresentFindings(text, results, present);
        var fit = results.Fit is null ? [] : new FitFindings(text, results.Fit).Compose();
        return [.. findings.Compose(), .. fit, findings.DescribePast()];
    }

    private List<RichText> DescribeModel()
    {
        var sentences = new List<RichText>();
        var fit = results.Fit is null ? null : new FitFindings(text, results.Fit);
        var isPoorFit =
            fit is not null
            && FitFindings.IsPoor(results.MainScenario.Comparisons)
            && results.MainScenario.Model.IsBaseline;
        if (isPoorFit)
        {
            sentences.Add(fit!.WarnOfPoorFit());
        }

        if (fit is not null)
        {
            sentences.AddRange(fit.Compose());
        }

        if (results.Rt is not null)
        {
            sentences.Add(RtFindings.DescribeLatest(text, results.Rt));
        }

        if (results.Forecast is not null)
        {
            var forecast = new ForecastFindings(text, results.Forecast);
            sentences.AddRange(results.Rt is null ? forecast.ComposeWithTrend() : forecast.Compose());
        }

        if (results.Control is not null)
        {
            var without = new ControlText(text, results.Control.System).Without;
            sentences.Add(text.Say($"The baseline, and its {ReportSymbols.R0} and equilibria, are those {without}."));
        }

        var populations = new PopulationFindings(text, results);
        sentences.AddRange(populations.ComposeSpillover());
        sentences.AddRange(DescribeOutbreak(fit));
        sentences.AddRange(populations.Compose());
        sentences.AddRange(new GroupFindings(text, results).Compose());
        var analysis = new AnalysisFindings(text, results.Study.Roles, results.Analysis)
        {
            R0Doubt = fit?.DoubtR0(isPoorFit),
        };
        sentences.AddRange(analysis.Compose());
        return sentences;
    }

    /// <summary>The main quantity in every scenario, with its peak and any data for it.</summary>
    private Figure DrawOverview()
    {
        var runCharts = new RunCharts(text, results);
        var series = runCharts.CurveOfEachScenario(main.Quantity);
        var caption = text.Say($"The course of {main.Quantity}");
        if (results.HasSeveralScenarios)
        {
            caption += text.Word(" in each scenario");
        }

        var data = results.MainScenario.Comparisons.FirstOrDefault(IsDataForMainQuantity);
        if (data is not null)
        {
            series.Add(RunCharts.Observations(data, "Data: " + text.Formula(data.Observation.DataFormula)));
        }

        caption += data is null ? "." : text.Word(", with the data.");
        var shaded = FindWindowToShade();
        if (shaded.Count > 0)
        {
            caption += text.Word(" The shading marks the time when a changed value is in force.");
        }

        var chart = new Chart(runCharts.MainQuantityTitle(), series) { Callouts = LabelPeak(), ShadedRanges = shaded };
        return report.CreateFigure("overview", caption, ChartPainter.Paint(text, [chart]));
    }

    private IEnumerable<RichText> DescribeOutbreak(FitFindings? fit)
    {
        var outbreak = new OutbreakFindings(text, results);
        yield return outbreak.DescribePeak() + outbreak.NoteSilent();
        if (main.TotalInfections > 0)
        {
            yield return outbreak.DescribeTotal();
        }

        if (fit is not null && results.MainScenario.Model.IsBaseline)
        {
            yield return fit.DescribeUncertainty();
        }

        if (outbreak.HasPassedPeak)
        {
            yield return outbreak.DescribeEnd();
        }
    }

    /// <summary>The series of one line, which has one for each member of its indices.</summary>
    private RichText DescribeComparisons(List<DataComparison> ofLine)
    {
        var scored = ofLine.FindAll(comparison => comparison.MapeRating is not null);
        if (scored.Count < 2)
        {
            return DescribeComparison(scored.FirstOrDefault() ?? ofLine[0]);
        }

        var best = scored.MinBy(comparison => comparison.Mape)!;
        var worst = scored.MaxBy(comparison => comparison.Mape)!;
        var lowest = text.Locale.FormatPercent(best.Mape);
        var highest = ReportText.Bold(text.Locale.FormatPercent(worst.Mape));
        var range = text.Say(
            $"""
Against the data of {scored.Count} groups, the mean absolute percentage error (MAPE) ranges from {lowest} for
{best.Observation.Quantity} to {highest} for {worst.Observation.Quantity}, which counts as {worst.MapeRating}.
"""
        );
        return range + NoteSample();
    }

    private RichText DescribeComparison(DataComparison comparison)
    {
        var quantity = comparison.Observation.Quantity;
        var data = comparison.Observation.DataFormula;
        if (comparison.MapeRating is not { } rating)
        {
            return text.Say(
                $"{quantity} cannot be scored against {data}: the time span holds no row with a value other than 0."
            );
        }

        var mape = ReportText.Bold(text.Locale.FormatPercent(comparison.Mape));
        var score = text.Say(
            $"""
            Against {data}, {quantity} has a mean absolute percentage error (MAPE) of {mape} over
            {comparison.MapeRowCount} rows, which counts as {rating}.
            """
        );
        return score + NoteSample();
    }

    private string NoteSample()
    {
        if (results.Fit?.Fit.Problem is not { } problem)
        {
            return "";
        }

        var hasHeldOutRows = problem.PredictedRowCount > problem.FittedRowCount;
        return hasHeldOutRows
            ? text.Word(" That is mostly in sample.")
            : text.Word(" That is in sample: the model was fitted to these rows.");
    }

    private RichText CountClaims()
    {
        var checks = results.ClaimChecks;
        var reproducedCount = checks.Count(check => check.IsReproduced == true);
        var uncheckedCount = checks.Count(check => check.IsReproduced is null);
        var score = ReportText.Bold(text.Say($"{reproducedCount} of {checks.Count}"));
        var rest = uncheckedCount == 0 ? "" : text.Say($"; {uncheckedCount} cannot be checked");
        return checks.Count == 1
            ? text.Say($"The simulation reproduces {score} published figure{rest}.")
            : text.Say($"The simulation reproduces {score} published figures{rest}.");
    }

    private bool IsDataForMainQuantity(DataComparison comparison) =>
        comparison.Observation.Quantity.Equals(main.Quantity) && comparison.Rows.Count > 0;

    /// <summary>
    /// The time when a changed value is in force, if every change in every scenario has the same one.
    /// </summary>
    private List<(double From, double Until)> FindWindowToShade()
    {
        var windows = new HashSet<TimeWindow>();
        foreach (var model in results.Simulation.Scenarios.Select(run => run.Model))
        {
            windows.UnionWith(model.Assumptions.Overrides.Select(model.WindowOf));
        }

        return windows.Count == 1 ? [.. windows.Select(window => (window.From, window.Until))] : [];
    }

    /// <summary>The peak is labelled if it lies inside the time span, and no other scenario goes higher.</summary>
    private List<Callout> LabelPeak()
    {
        var peak = main.Peak;
        var isHighest = results.Summaries.All(other => other.Peak.Value <= peak.Value);
        if (main.PeaksAtStart || main.PeaksAtEnd || !isHighest || !double.IsFinite(peak.Value))
        {
            return [];
        }

        return [new Callout(peak, text.Say($"Peak {peak.Value}, {text.Time(peak.Time)}"), Palette.Blue)];
    }
}
