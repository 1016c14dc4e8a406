using Wabah.Model;
using Wabah.Plots;
using Wabah.Reports.Chapters;
using Wabah.Reports.Figures;
using Wabah.Reports.Text;

namespace Wabah.Reports.Plots;

/// <summary>
/// The figure of some outcomes against one parameter, or their contours over two, and what those show.
/// </summary>
internal sealed class RangePlotSection(ReportBuilder report, StudyResults results, RangePlot plot)
{
    private const double MapHeight = 480;

    /// <summary>A value that is read off a grid is known only to so many digits.</summary>
    private const int GridDigits = 3;

    private const int OwnDigits = 4;

    private readonly ReportText text = report.Text;
    private readonly PlotText words = new(report.Text, results);

    private bool MarksThreshold => plot.Thresholds.Count + plot.ThresholdLines.Count > 0;

    private RichText FirstFactor => text.Name(plot.Factors[0].Name);

    public IEnumerable<Block> Compose() =>
        plot.Factors.Count == 1 ? ComposeCurves() : plot.Outcomes.SelectMany(ComposeMap);

    private IEnumerable<Block> ComposeCurves()
    {
        var charts = new RangeCharts(text, words, plot);
        var names = text.List(plot.Outcomes.Select(outcome => words.Outcome(outcome.Subject)));
        var caption = RichText.Sentences([
            text.Say($"The effect of {FirstFactor} on {names}{words.InScenario}."),
            MarksThreshold ? text.Say($"A dashed line marks {words.R0IsOne}.") : "",
            DescribeDot(plot.ShowsOwnPoint && plot.Outcomes.Any(outcome => double.IsFinite(outcome.OwnValue))),
            words.ExplainTimes(plot.Line, plot.Line.Subjects),
        ]);
        var scene = PlotLayout.Paint(text, [.. plot.Outcomes.Select(charts.DrawCurve)]);
        var figure = report.CreateFigure(PlotText.FileName(plot.Line), caption, scene);
        yield return figure;

        var factor = plot.Factors[0];
        var opening = text.Say($"In {figure.Label}, {FirstFactor} goes from {factor.Low} to {factor.High}.");
        var described = plot.Outcomes.Select(DescribeCurve);
        yield return Paragraph.Of([opening, .. described, .. ListCommon(plot.Outcomes)]);
    }

    private IEnumerable<Block> ComposeMap(PlottedOutcome outcome)
    {
        var name = words.Outcome(outcome.Subject);
        var second = text.Name(plot.Factors[1].Name);
        var caption = RichText.Sentences([
            text.Say($"Contours of {name} over {FirstFactor} and {second}{words.InScenario}."),
            outcome.Contours!.Levels.Count > 0 ? text.Word("Darker is higher.") : "",
            outcome.Grid.IsComplete ? "" : text.Word("White has no value."),
            MarksThreshold ? text.Say($"The thick dashed line is {words.R0IsOne}.") : "",
            DescribeDot(plot.ShowsOwnPoint),
            words.ExplainTimes(plot.Line, [outcome.Subject]),
        ]);
        var chart = new RangeCharts(text, words, plot).DrawMap(outcome);
        var scene = ChartPainter.Paint(text, [chart], panelHeight: MapHeight);
        var figure = report.CreateFigure(PlotText.FileName(plot.Line), caption, scene);
        yield return figure;
        yield return Paragraph.Of([.. DescribeMap(outcome, figure), .. ListCommon([outcome])]);
    }

    private RichText DescribeDot(bool isDrawn) => isDrawn ? text.Word("The dot marks the study's own values.") : "";

    private RichText DescribeCurve(PlottedOutcome outcome)
    {
        var name = words.Outcome(outcome.Subject);
        var grid = outcome.Grid;
        if (grid.Known.Count == 0)
        {
            return "";
        }

        RichText Write(double value) => words.OutcomeValue(outcome.Subject, value);
        var values = grid.Along(0);
        var first = values.FindIndex(double.IsFinite);
        var last = values.FindLastIndex(double.IsFinite);
        var where = grid.IsComplete ? text.Word("Over this range") : text.Word("Where it is drawn");
        var trend = grid.TrendAlong(0);
        if (trend == Trend.Level)
        {
            return text.Say($"{where}, {name} stays at {Write(values[first])}.");
        }

        if (trend == Trend.RisesAndFalls)
        {
            RichText Near(double value) =>
                words.Setting(plot.Factors[0].Name, plot.Factors[0].GridPoint(values.IndexOf(value)), GridDigits);
            return text.Say(
                $"""
                {where}, {name} both increases and decreases. Its highest value is about {Write(grid.Known[^1])}, near
                {Near(grid.Known[^1])}, and its lowest about {Write(grid.Known[0])}.
                """
            );
        }

        var verb = NameMove(trend);
        return grid.NeverRestsAlong(0)
            ? text.Say($"{where}, {name} {verb} from {Write(values[first])} to {Write(values[last])}.")
            : text.Say(
                $"""
                {where}, {name} {verb} from {Write(values[first])} to {Write(values[last])}, though
                in part it is level.
                """
            );
    }

    private string NameMove(Trend trend) => trend == Trend.Rises ? text.Word("increases") : text.Word("decreases");

    private IEnumerable<RichText> DescribeMap(PlottedOutcome outcome, Figure figure)
    {
        var name = words.Outcome(outcome.Subject);
        var grid = outcome.Grid;
        if (grid.Known.Count == 0)
        {
            yield break;
        }

        var lowest = words.OutcomeValue(outcome.Subject, grid.Known[0]);
        var highest = words.OutcomeValue(outcome.Subject, grid.Known[^1]);
        if (grid.IsConstant)
        {
            yield return text.Say($"In {figure.Label}, {name} stays at {lowest}, so it has no contours.");
            yield break;
        }

        yield return text.Say($"In {figure.Label}, {name} lies between about {lowest} and {highest}.");
        yield return text.Say($"It {DescribeDirection(grid, factor: 0)}, and {DescribeDirection(grid, factor: 1)}.");
    }

    private RichText DescribeDirection(OutcomeGrid grid, int factor)
    {
        var name = text.Name(plot.Factors[factor].Name);
        return grid.TrendAlong(factor) switch
        {
            Trend.Level => text.Say($"does not change with {name}"),
            Trend.RisesAndFalls => text.Say($"increases in some places and decreases in others as {name} grows"),
            var trend when grid.NeverRestsAlong(factor) => text.Say($"{NameMove(trend)} as {name} grows"),
            var trend => text.Say($"{NameMove(trend)} or stays level as {name} grows"),
        };
    }

    /// <summary>What is said alike of curves and of contours.</summary>
    private List<RichText> ListCommon(IReadOnlyList<PlottedOutcome> outcomes) =>
        [
            DescribeOwnPoint(outcomes),
            .. DescribeR0(isDrawn: outcomes.Any(outcome => outcome.Subject.IsR0)),
            .. outcomes.SelectMany(outcome =>
                words.DescribeRuns(outcome.Subject, outcome.Counts, leavesOutLatePeaks: true)
            ),
            .. words.DescribeFaults(
                outcomes.Max(outcome => outcome.Counts.Failed),
                outcomes[0].Counts.Total,
                plot.HasNegativeStart
            ),
            .. words.DescribeSetting(plot.Setting),
        ];

    private RichText DescribeOwnPoint(IReadOnlyList<PlottedOutcome> outcomes)
    {
        if (plot.Setting.OwnValues is not { } own)
        {
            return "";
        }

        var point = text.List(plot.Factors.Select((factor, i) => words.Setting(factor.Name, own[i], OwnDigits)));
        if (!plot.ShowsOwnPoint)
        {
            return text.Say($"The study itself, with {point}, lies outside the figure.");
        }

        var known = outcomes.Where(outcome => double.IsFinite(outcome.OwnValue)).ToList();
        var values = known.Select(outcome =>
            text.Say($"{words.Outcome(outcome.Subject)} is {words.OutcomeValue(outcome.Subject, outcome.OwnValue)}")
        );
        return known.Count == 0
            ? text.Say($"The study itself has {point}.")
            : text.Say($"The study itself has {point}, where {text.List(values)}.");
    }

    private RichText DescribeSideBelowOne()
    {
        var r0 = ReportSymbols.R0;

        // A line that runs mostly from side to side has no left or right to speak of.
        var liesFlat = plot.R0.SharePassing(level: 1, factor: 1) > plot.R0.SharePassing(level: 1, factor: 0);
        return (plot.R0.TrendAlong(0), plot.R0.TrendAlong(1)) switch
        {
            (_, Trend.Rises) when liesFlat => text.Say($"{r0} is below 1 under the dashed line."),
            (_, Trend.Falls) when liesFlat => text.Say($"{r0} is below 1 above the dashed line."),
            (Trend.Rises, _) => text.Say($"{r0} is below 1 to the left of the dashed line."),
            (Trend.Falls, _) => text.Say($"{r0} is below 1 to the right of the dashed line."),
            (_, Trend.Rises) => text.Say($"{r0} is below 1 under the dashed line."),
            (_, Trend.Falls) => text.Say($"{r0} is below 1 above the dashed line."),
            _ => text.Say($"{r0} passes 1 on the dashed line."),
        };
    }

    private IEnumerable<RichText> DescribeR0(bool isDrawn)
    {
        var r0 = plot.R0;
        if (r0.Known.Count == 0 || (r0.IsConstant && !isDrawn))
        {
            yield break;
        }

        if (plot.Thresholds.Count > 0)
        {
            var places = plot.Thresholds.Select(value => words.Setting(plot.Factors[0].Name, value, OwnDigits));
            yield return text.Say($"{ReportSymbols.R0} passes 1 at {text.List(places)}.");
        }
        else if (plot.ThresholdLines.Count > 0)
        {
            yield return DescribeSideBelowOne();
        }
        else if (!isDrawn && r0.IsComplete && (r0.Known[0] > 1 || r0.Known[^1] < 1))
        {
            yield return r0.Known[0] > 1
                ? text.Say($"{ReportSymbols.R0} is above 1 throughout.")
                : text.Say($"{ReportSymbols.R0} is below 1 throughout.");
        }
        else if (!isDrawn)
        {
            yield break;
        }

        if (plot.IsR0OfProportions)
        {
            yield return text.Say($"This {ReportSymbols.R0} is that of the model in proportions.");
        }

        if (plot.HasOtherR0AtStart)
        {
            yield return text.Say(
                $"""
                This {ReportSymbols.R0} is for the disease-free equilibrium. The initial values can be far from that, so
                it need not tell whether an outbreak starts.
                """
            );
        }

        if (plot.Setting.Model.Is(ModelKind.Seasons))
        {
            yield return text.Say($"The rates repeat in time, and this is the periodic {ReportSymbols.R0}.");
        }
        else if (plot.Setting.Model.HasChangingRates)
        {
            yield return text.Say(
                $"The rates change with time, and this {ReportSymbols.R0} is for those at the start."
            );
        }
    }
}
