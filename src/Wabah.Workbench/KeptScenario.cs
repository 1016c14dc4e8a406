using Wabah.Briefs;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Reports.Text;

namespace Wabah.Workbench;

/// <summary>
/// A value that a slider has changed in the text. The page's script tells it, since it made the change.
/// </summary>
/// <param name="Name">The parameter, or an initial value such as <c>I(0)</c>.</param>
/// <param name="Value">The number that its line has now.</param>
/// <param name="LineNumber">That line.</param>
/// <param name="OriginalLine">The line with the value that it had before the slider moved.</param>
internal sealed record SliderMove(string Name, string Value, int LineNumber, string OriginalLine);

/// <summary>
/// Turns what the sliders have changed into a scenario. It is named by those changes and holds only them, and the
/// baseline goes back to what it was.
/// </summary>
/// <param name="moves">The plain values that have moved.</param>
/// <param name="rates">The sliders in per cent, moved or not.</param>
/// <param name="ratesScenario">The name of the scenario that those have written.</param>
/// <param name="locale">The language of the new scenario's name.</param>
internal sealed class KeptScenario(
    IReadOnlyList<SliderMove> moves,
    IReadOnlyList<RateSlider> rates,
    string ratesScenario,
    Locale locale
)
{
    /// <summary>A longer name would not fit in a legend.</summary>
    private const int MaxChangesNamed = 4;

    private List<RateSlider> MovedRates => [.. rates.Where(rate => rate.HasMoved)];

    /// <summary>The study's new text.</summary>
    /// <exception cref="StudyException">No slider has moved, or the baseline had errors before.</exception>
    public string WriteInto(Study study)
    {
        if (moves.Count + MovedRates.Count == 0)
        {
            throw DiagnosticBag.Failure(
                DiagnosticCode.BadOption,
                null,
                LocalizedText.Of("no slider has been moved in this browser tab, so there is nothing to keep"),
                LocalizedText.Of("move a slider first; the scenario then takes its value, and the baseline goes back")
            );
        }

        var fromNow = RateSlider.ActFromNow(study, ratesScenario) == true;
        var lines = moves.Select(move => $"{move.Name} = {move.Value}").ToList();

        // A slider moves only the first period of a rate, where a scenario's line would replace them all.
        var periods = study.PeriodOverrides.Where(period => moves.Any(move => move.Name == period.Name));
        lines.AddRange(periods.Select(period => period.Place.Text));
        lines.AddRange(RateSlider.WriteLines(study, MovedRates, fromNow));

        var restored = Parse(TakeBack(study.Source.Text, study), study);
        return ScenarioWriter.Write(restored, ChooseName(restored, fromNow), lines, study.Timeline.End);
    }

    /// <summary>A text of the study as it would be if no slider had moved.</summary>
    public string TakeBack(string movedText, Study study)
    {
        var text = RestoreBaseline(new SourceText(study.Source.Name, movedText));
        return MovedRates.Count == 0
            ? text
            : ScenarioWriter.Write(Parse(text, study), ratesScenario, [], study.Timeline.End);
    }

    private static Study Parse(string text, Study like) => Study.Parse(text, like.Source.Name, like.Options);

    /// <summary>The later lines come first, so that an edit does not move the places of the others.</summary>
    private string RestoreBaseline(SourceText source)
    {
        var text = source.Text;
        foreach (var move in moves.OrderByDescending(move => move.LineNumber))
        {
            var line = source.GetLine(move.LineNumber);
            text = text[..line.Start] + move.OriginalLine + text[line.End..];
        }

        return text;
    }

    /// <summary>"β = 0.31, γ at 70 %", with a number after it if a scenario has that name already.</summary>
    private string ChooseName(Study study, bool fromNow)
    {
        var text = new ReportText(locale, study.Timeline);
        string NameRate(RateSlider rate)
        {
            var size = text.Say($"{text.Name(rate.Name)} at {text.Number(rate.Percent)} %");
            return (rate.Changes && fromNow ? size + text.Say($" from {text.Time(study.Now())}") : size).ToString();
        }

        var ofValues = moves.Select(move => $"{text.Name(move.Name)} = {LocalizedText.Numeral(move.Value).In(locale)}");
        var changes = ofValues.Concat(MovedRates.Select(NameRate)).ToList();
        var named = changes.Count > MaxChangesNamed ? changes.Take(MaxChangesNamed - 1).Append("…") : changes;
        var name = string.Join(locale.ListSeparator + " ", named).Replace('\u00A0', ' ');

        var free = name;
        for (var number = 2; study.Scenarios.Any(scenario => scenario.Name == free); number++)
        {
            free = $"{name} ({number})";
        }

        return free;
    }
}
