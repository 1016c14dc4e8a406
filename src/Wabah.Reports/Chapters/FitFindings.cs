using Wabah.Inference;
using Wabah.Localization;
using Wabah.Numerics;
using Wabah.Reports.Text;

namespace Wabah.Reports.Chapters;

/// <summary>What a fit adds to the opening findings.</summary>
internal sealed class FitFindings(ReportText reportText, Fit fit)
{
    private const int MostListed = 5;

    /// <summary>An estimate and its interval, with enough digits to tell them apart.</summary>
    public static string FormatEstimate(ReportText reportText, Estimate estimate)
    {
        var width = (estimate.Upper - estimate.Lower) / Math.Abs(estimate.Value);
        var digits = width > 0 ? (int)Math.Clamp(Math.Ceiling(1.3 - Math.Log10(width)), 3, 7) : 4;
        string Write(double value) => reportText.Number(value, digits);
        var low = Write(estimate.Lower);
        var high = Write(estimate.Upper);
        return $"{Write(estimate.Value)} ({low} {reportText.Word("to")} {high})";
    }

    /// <summary>A time that may not come within the time span.</summary>
    public static string FormatTimeEstimate(ReportText reportText, Estimate time)
    {
        string Cell(double value) =>
            !(value < reportText.Timeline.End) ? reportText.Word("later") : reportText.TimeCell(value);
        return !(time.Lower < reportText.Timeline.End) ? reportText.Word("not within the time span")
            : Cell(time.Lower) == Cell(time.Upper) ? Cell(time.Value)
            : $"{Cell(time.Value)} ({Cell(time.Lower)} {reportText.Word("to")} {Cell(time.Upper)})";
    }

    public IEnumerable<RichText> Compose() =>
        [
            Estimates(),
            .. fit.Projection.Changes.Select(Change),
            .. GoodnessOfFit.FromFit(fit).Where(judged => !double.IsNaN(judged.HeldOutMape)).Select(Holdout),
        ];

    /// <summary>The uncertainty of the baseline's peak and total.</summary>
    public RichText DescribeUncertainty()
    {
        var main = fit.Projection.Scenarios[0];
        var peak = FormatEstimate(reportText, main.Peak);
        var time = FormatTimeEstimate(reportText, main.PeakTime);
        return reportText.Say(
                $"With the fit's uncertainty, the highest value is {peak}, the time of the peak is {time}"
            )
            + (
                double.IsNaN(main.TotalInfections.Value)
                    ? "."
                    : reportText.Say($", and the total is {FormatEstimate(reportText, main.TotalInfections)}.")
            );
    }

    private RichText Estimates()
    {
        var unknowns = fit.Problem.Parameters;
        var steady = unknowns.Index().Where(pair => !pair.Item.ChangesOverTime).ToList();
        var listed = steady
            .Take(MostListed)
            .Select(pair =>
                reportText.Name(pair.Item.Line.Name)
                + "\u00A0=\u00A0"
                + FormatEstimate(reportText, fit.Estimates[pair.Index])
            )
            .Concat(
                unknowns
                    .Where(fittedParameter => fittedParameter.ChangesOverTime)
                    .CountBy(fittedParameter => fittedParameter.Line.Name)
                    .Select(line => reportText.Say($"{line.Value} values of {reportText.Name(line.Key)} over time"))
            )
            .Concat(steady.Count > MostListed ? [reportText.Say($"{steady.Count - MostListed} more")] : []);
        var opening = reportText.Say(
            $"""
            The fit to {fit.Problem.FittedRowCount} rows gives {reportText.List(
                listed
            )}; ranges in brackets are {95.0:%0} intervals.
            """
        );
        RichText R0(FittedPeriod fittedPeriod) =>
            ReportText.Bold(
                reportText.Formula(EquationBuilder.R0) + "\u00A0=\u00A0" + FormatEstimate(reportText, fittedPeriod.R0)
            );
        return opening
            + fit.Periods switch
            {
                [var only] => reportText.Say($" That makes {R0(only)}."),
                [var first, .., var last] => reportText.Say(
                    $" That makes {R0(first)} at first, and {R0(last)} from {reportText.Time(last.From)}."
                ),
                _ => "",
            };
    }

    private RichText Change(ChangeEffect changeEffect)
    {
        var moves = reportText.List(
            changeEffect.Ratios.Select(pair =>
            {
                var name = reportText.Name(fit.Problem.Parameters[pair.Unknown].Line.Name);
                var before = fit.Estimates[pair.Unknown - 1];
                var after = fit.Estimates[pair.Unknown];
                var ratio = ReportText.Bold(FormatEstimate(reportText, pair.Ratio));
                return reportText.Say(
                    $"{name} went from {FormatEstimate(reportText, before)} to {FormatEstimate(reportText, after)}, a ratio of {ratio}"
                );
            })
        );
        var isUnclear = changeEffect.Ratios.All(pair => !(pair.Ratio.Lower > 1 || pair.Ratio.Upper < 1));
        return reportText.Say($"At the change {reportText.AtTime(changeEffect.Time)}, {moves}.")
            + (isUnclear ? reportText.Word(" So the data show no clear change.") : "")
            + (changeEffect.InfectionsAverted is { } averted ? Counterfactual(averted) : "")
            + reportText.Word(" This is a comparison in time, not proof of cause.");
    }

    private RichText Counterfactual(Estimate averted)
    {
        var (size, more) =
            averted.Value >= 0
                ? (averted, LocalizedText.Of("more"))
                : (new(-averted.Value, -averted.Upper, -averted.Lower), LocalizedText.Of("fewer"));
        var count = FormatEstimate(reportText, size);
        var last = reportText.Time(fit.Problem.LastFittedTime);
        return reportText.Say($" Had the earlier rate gone on, the model has {count} {more} infections by {last}.");
    }

    private RichText Holdout(GoodnessOfFit judged)
    {
        var quantity = judged.Series.Observation.Quantity;
        var own = ReportText.Bold(reportText.Locale.FormatPercent(judged.HeldOutMape));
        var verdict =
            judged.HeldOutMape < judged.NaiveMape
                ? LocalizedText.Of("better than")
                : LocalizedText.Of("no better than");
        return reportText.Say(
            $"""
            On the {judged.HeldOutRowCount} rows held out of the fit, {quantity} has a MAPE of {own}, {verdict} a naive
            forecast's {judged.NaiveMape:%2}.
            """
        );
    }
}
