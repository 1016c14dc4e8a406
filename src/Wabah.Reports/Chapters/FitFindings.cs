using Wabah.Ensembles;
using Wabah.Inference;
using Wabah.Language;
using Wabah.Reports.Text;

namespace Wabah.Reports.Chapters;

/// <summary>What a fit adds to the opening findings.</summary>
internal sealed class FitFindings(Voice voice, Fit fit)
{
    private const int MostListed = 5;

    /// <summary>An estimate and its interval, with enough digits to tell them apart.</summary>
    public static string Interval(Voice voice, Estimate estimate)
    {
        var width = (estimate.Upper - estimate.Lower) / Math.Abs(estimate.Value);
        var digits = width > 0 ? (int)Math.Clamp(Math.Ceiling(1.3 - Math.Log10(width)), 3, 7) : 4;
        string Write(double value) => voice.Number(value, digits);
        var low = Write(estimate.Lower);
        var high = Write(estimate.Upper);
        return $"{Write(estimate.Value)} ({low} {voice.Word("to")} {high})";
    }

    /// <summary>A time that may not come within the time span.</summary>
    public static string When(Voice voice, Estimate time)
    {
        string Cell(double value) => !(value < voice.Timeline.End) ? voice.Word("later") : voice.Cell(value);
        return !(time.Lower < voice.Timeline.End) ? voice.Word("not within the time span")
            : Cell(time.Lower) == Cell(time.Upper) ? Cell(time.Value)
            : $"{Cell(time.Value)} ({Cell(time.Lower)} {voice.Word("to")} {Cell(time.Upper)})";
    }

    public IEnumerable<RichText> Sentences() =>
        [
            Estimates(),
            .. fit.Projection.Changes.Select(Change),
            .. Judgement.Of(fit).Where(judged => !double.IsNaN(judged.HeldOutMape)).Select(Holdout),
        ];

    /// <summary>The uncertainty of the baseline's peak and total.</summary>
    public RichText Outlook()
    {
        var main = fit.Projection.Outlooks[0];
        var peak = Interval(voice, main.Peak);
        var time = When(voice, main.PeakTime);
        return voice.Say($"With the fit's uncertainty, the highest value is {peak}, the time of the peak is {time}")
            + (double.IsNaN(main.Total.Value) ? "." : voice.Say($", and the total is {Interval(voice, main.Total)}."));
    }

    private RichText Estimates()
    {
        var unknowns = fit.Problem.Unknowns;
        var steady = unknowns.Index().Where(pair => !pair.Item.Changes).ToList();
        var listed = steady
            .Take(MostListed)
            .Select(pair =>
                voice.Name(pair.Item.Line.Name) + "\u00A0=\u00A0" + Interval(voice, fit.Estimates[pair.Index])
            )
            .Concat(
                unknowns
                    .Where(unknown => unknown.Changes)
                    .CountBy(unknown => unknown.Line.Name)
                    .Select(line => voice.Say($"{line.Value} values of {voice.Name(line.Key)} over time"))
            )
            .Concat(steady.Count > MostListed ? [voice.Say($"{steady.Count - MostListed} more")] : []);
        var opening = voice.Say(
            $"""
            The fit to {fit.Problem.Count} rows gives {voice.List(listed)}; ranges in brackets are {95.0:%0} intervals.
            """
        );
        RichText R0(Stage stage) => Voice.Strong(voice.Math(Display.R0) + "\u00A0=\u00A0" + Interval(voice, stage.R0));
        return opening
            + fit.Stages switch
            {
                [var only] => voice.Say($" That makes {R0(only)}."),
                [var first, .., var last] => voice.Say(
                    $" That makes {R0(first)} at first, and {R0(last)} from {voice.Moment(last.From)}."
                ),
                _ => "",
            };
    }

    private RichText Change(Change change)
    {
        var moves = voice.List(
            change.Ratios.Select(pair =>
            {
                var name = voice.Name(fit.Problem.Unknowns[pair.Unknown].Line.Name);
                var before = fit.Estimates[pair.Unknown - 1];
                var after = fit.Estimates[pair.Unknown];
                var ratio = Voice.Strong(Interval(voice, pair.Ratio));
                return voice.Say(
                    $"{name} went from {Interval(voice, before)} to {Interval(voice, after)}, a ratio of {ratio}"
                );
            })
        );
        var isUnclear = change.Ratios.All(pair => !(pair.Ratio.Lower > 1 || pair.Ratio.Upper < 1));
        return voice.Say($"At the change {voice.On(change.Time)}, {moves}.")
            + (isUnclear ? voice.Word(" So the data show no clear change.") : "")
            + (change.Averted is { } averted ? Counterfactual(averted) : "")
            + voice.Word(" This is a comparison in time, not proof of cause.");
    }

    private RichText Counterfactual(Estimate averted)
    {
        var (size, more) =
            averted.Value >= 0
                ? (averted, LocalizedText.Of("more"))
                : (new(-averted.Value, -averted.Upper, -averted.Lower), LocalizedText.Of("fewer"));
        var count = Interval(voice, size);
        var last = voice.Moment(fit.Problem.LastTime);
        return voice.Say($" Had the earlier rate gone on, the model has {count} {more} infections by {last}.");
    }

    private RichText Holdout(Judgement judged)
    {
        var quantity = judged.Series.Observation.Quantity;
        var own = Voice.Strong(voice.Locale.Percent(judged.HeldOutMape));
        var verdict =
            judged.HeldOutMape < judged.NaiveMape
                ? LocalizedText.Of("better than")
                : LocalizedText.Of("no better than");
        return voice.Say(
            $"""
            On the {judged.HeldOut} rows held out of the fit, {quantity} has a MAPE of {own}, {verdict} a naive
            forecast's {judged.NaiveMape:%2}.
            """
        );
    }
}
