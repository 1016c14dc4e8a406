using Wabah.Language;
using Wabah.Models;
using Wabah.Reports.Drawing;
using Wabah.Reports.Figures;
using Wabah.Reports.Text;
using Wabah.Results;

namespace Wabah.Reports.Chapters;

/// <summary>The opening of a report: what was found, in plain sentences, and the main figure.</summary>
internal sealed class FindingsChapter(RunManuscript report)
{
    private const int MostScenarios = 5;
    private const int MostWarnings = 3;

    private readonly Voice voice = report.Voice;
    private readonly Overview main = report.Result.Overviews[0];

    public IEnumerable<Block> Blocks() =>
        [new Findings([.. Sentences(withAnalysis: true), .. Cautions()]), MainFigure()];

    /// <summary>What must be read before any figure.</summary>
    public static IEnumerable<RichText> Alarms(Voice voice, IEnumerable<Diagnostic> warnings) =>
        warnings
            .Where(IsAlarm)
            .Select(warning => Voice.Strong(voice.Word("Caution: ") + warning.MessagePhrase.In(voice.Locale) + "."));

    private static bool IsAlarm(Diagnostic warning) => warning.Code is Code.NotConverged or Code.Outforecast;

    /// <summary>The findings without the warnings, which a terminal shows by themselves.</summary>
    public IEnumerable<RichText> Sentences(bool withAnalysis)
    {
        var fitted = report.Fit is null ? null : new FitFindings(voice, report.Fit);
        IEnumerable<RichText> opening =
        [
            .. Alarms(voice, report.Result.Diagnostics),
            .. fitted?.Sentences() ?? [],
            .. report.Rt is { } rt ? [RtFigure.Sentence(voice, rt)] : Array.Empty<RichText>(),
            .. report.Prospect is { } prospect ? new ForecastChapter(report, prospect).Findings() : [],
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

        if (fitted is not null && report.Main.Model.IsBaseline)
        {
            yield return fitted.Outlook();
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

        foreach (var sentence in withAnalysis ? new AnalysisFindings(voice, report.Main.Analysis).Sentences() : [])
        {
            yield return sentence;
        }

        var others = report.Result.Overviews.Skip(1).Take(MostScenarios).Select(Scenario);
        foreach (
            var sentence in new ChanceChapter(report)
                .Findings()
                .Concat(report.Main.Comparisons.Select(Fit))
                .Concat(others)
        )
        {
            yield return sentence;
        }

        if (report.Result.Scenarios.Count - 1 - MostScenarios is > 0 and var more)
        {
            yield return voice.Say($"The report's chapter of scenarios compares {more} more.");
        }

        if (report.Result.Verdicts.Count > 0)
        {
            yield return Claims();
        }
    }

    /// <summary>In a model of proportions, infections are counted for each member of the population.</summary>
    private string PerHead => main.EndLevel < 1 ? voice.Word(" per head") : "";

    private RichText Peak()
    {
        var hasScenarios = report.Result.Scenarios.Count > 1;
        var hasInfection = report.Study.Roles.Infected.Count > 0;
        var isShare = main.EndLevel < 1;
        var opening = (hasScenarios, hasInfection, isShare) switch
        {
            (true, false, _) => voice.Word("In the baseline, the value of"),
            (true, true, true) => voice.Word("In the baseline, the share who are infectious,"),
            (true, true, false) => voice.Word("In the baseline, the number infectious,"),
            (false, false, _) => voice.Word("The value of"),
            (false, true, true) => voice.Word("The share who are infectious,"),
            (false, true, false) => voice.Word("The number infectious,"),
        };
        var subject = opening + " " + voice.Math(main.Quantity) + (hasInfection ? "," : "");
        var height = Voice.Strong(voice.Number(main.Peak.Value));
        var on = voice.On(main.Peak.Time);
        return main.PeaksAtStart && main.IsRising
                ? voice.Say(
                    $"{subject} has not passed its starting value of {height}, but is rising when the simulation ends."
                )
            : main.PeaksAtEnd && !main.IsRising ? voice.Say($"{subject} levels off at {height}.")
            : main.PeaksAtStart ? voice.Say($"{subject} never rises above its starting value of {height}.")
            : main.PeaksAtEnd
                ? voice.Say(
                    $"{subject} is at its highest, {height}, when the simulation ends {on}; any peak comes later."
                )
            : voice.Say($"{subject} reaches a peak of {height} {on}.");
    }

    private RichText Total()
    {
        var total = Voice.Strong(voice.Number(main.TotalInfected));
        var end = voice.Moment(voice.Timeline.End);
        return voice.Say($"New infections add up to {total}{PerHead} by {end}.");
    }

    private RichText End()
    {
        var quantity = main.Quantity;
        var level = main.EndLevel;
        if (main.End is not { } end)
        {
            return main.Peak.Value < level
                ? voice.Say($"{quantity} never reaches {level}.")
                : voice.Say($"{quantity} has not fallen below {level} by the end, when it is {main.Final}.");
        }

        var on = Voice.Strong(voice.On(end));
        return voice.Say($"After its peak, {quantity} first falls below {level} {on}")
            + (
                main.Final < level && main.IsRising ? voice.Word(", but is rising again by the end.")
                : main.Returns ? voice.Say($", but is back at {main.Final} by the end.")
                : "."
            );
    }

    private RichText Fit(DataComparison fit)
    {
        var quantity = fit.Observation.Quantity;
        var data = fit.Observation.Columns;
        var mape = Voice.Strong(voice.Locale.Percent(fit.Mape));
        var sample =
            report.Fit is null ? ""
            : report.Fit.Problem.Predicted > report.Fit.Problem.Count ? voice.Word(" That is mostly in sample.")
            : voice.Word(" That is in sample: the model was fitted to these rows.");
        return fit.Band is { } band
            ? voice.Say(
                $"""
                Against {data}, {quantity} has a mean absolute percentage error (MAPE) of {mape} over {fit.Used} rows,
                which counts as {band}.
                """
            ) + sample
            : voice.Say(
                $"{quantity} cannot be scored against {data}: the time span holds no row with a value other than 0."
            );
    }

    private RichText Scenario(Overview scenario)
    {
        var difference = scenario.From(main);
        var parts = new List<RichText>();
        if (difference.CasesAverted is { } averted and not 0)
        {
            var size = Voice.Strong(voice.Number(Math.Abs(averted)));
            var share = Share(averted, main.TotalInfected!.Value);
            parts.Add(
                averted > 0
                    ? voice.Say($"averts {size} infections{PerHead}{share}")
                    : voice.Say($"adds {size} infections{PerHead}{share}")
            );
        }

        if (difference.PeakCut != 0)
        {
            var noun =
                scenario.PeaksAtEnd || main.PeaksAtEnd
                    ? LocalizedText.Of("highest value so far")
                    : LocalizedText.Of("peak");
            var share = Share(difference.PeakCut, main.Peak.Value);
            parts.Add(
                difference.PeakCut > 0
                    ? voice.Say($"lowers the {noun} to {scenario.Peak.Value}{share}")
                    : voice.Say($"raises the {noun} to {scenario.Peak.Value}{share}")
            );
        }

        if (difference.PeakDelay is { } delay and not 0 && !scenario.PeaksAtStart)
        {
            var length = voice.Duration(Math.Abs(delay));
            parts.Add(
                delay > 0 ? voice.Say($"delays the peak by {length}") : voice.Say($"brings the peak {length} sooner")
            );
        }

        var name = Voice.Strong($"“{scenario.Run.Name}”");
        var effect = parts.Count > 0 ? voice.List(parts) : voice.Word("changes neither the peak nor the total");
        return voice.Say($"Compared with the baseline, {name} {effect}.") + Caveats(scenario, difference);
    }

    private RichText Caveats(Overview scenario, Difference difference)
    {
        var infected = report.Study.Structure.Total(report.Study.Roles.Infected.Intersect(report.Study.Roles.People));
        var own = scenario.Run.Model.AtStart(infected);
        var usual = main.Run.Model.AtStart(infected);
        var seeds =
            own == usual || difference.CasesAverted is null or 0
                ? ""
                : voice.Say($" It starts with {own} infected in place of {usual}, who are not counted in that.");
        var isUnfinished =
            difference.CasesAverted > 0
            && scenario.Final >= scenario.EndLevel
            && (scenario.PeaksAtEnd || scenario.Final > main.Final + (0.02 * scenario.Peak.Value));
        var state = scenario.Returns ? LocalizedText.Of("has come back by") : LocalizedText.Of("is still going at");
        return !isUnfinished
            ? seeds
            : seeds + voice.Say($" Its outbreak {state} the end, so some of those infections may only be postponed.");
    }

    private string Share(double cut, double whole) =>
        whole > 0 ? $" ({(cut > 0 ? "−" : "+")}{voice.Number(100 * Math.Abs(cut) / whole, 3)}\u00A0%)" : "";

    private RichText Claims()
    {
        var verdicts = report.Result.Verdicts;
        var all = verdicts.Count;
        var reproduced = verdicts.Count(verdict => verdict.IsReproduced == true);
        var unknown = verdicts.Count(verdict => verdict.IsReproduced is null);
        var rest = unknown == 0 ? "" : voice.Say($"; {unknown} cannot be checked");
        var count = Voice.Strong(voice.Say($"{reproduced} of {all}"));
        return all == 1
            ? voice.Say($"The simulation reproduces {count} published figure{rest}.")
            : voice.Say($"The simulation reproduces {count} published figures{rest}.");
    }

    private IEnumerable<RichText> Cautions()
    {
        var warnings = report
            .Result.Diagnostics.Where(warning => !IsAlarm(warning))
            .OrderBy(warning => warning.Code == Code.UnusedParameter)
            .ToList();
        var more = warnings.Count - MostWarnings;
        return warnings
            .Take(MostWarnings)
            .Select(
                (warning, i) =>
                    Voice.Strong(voice.Word("Caution: "))
                    + warning.MessagePhrase.In(voice.Locale)
                    + "."
                    + (more > 0 && i == MostWarnings - 1 ? voice.Say($" The chapter of warnings has {more} more.") : "")
            );
    }

    public Figure MainFigure()
    {
        var data = report
            .Main.Comparisons.Where(fit => fit.Observation.Quantity.Equals(main.Quantity) && fit.Rows.Count > 0)
            .Take(1)
            .ToList();
        var windows = report
            .Result.Scenarios.SelectMany(run =>
                run.Model.Assumptions.Overrides.Select(change => ModelBuilder.Window(run.Model, change))
            )
            .Distinct()
            .ToList();
        var shaded = windows.Count == 1 ? windows : [];
        var isHighest = report.Result.Overviews.All(other => other.Peak.Value <= main.Peak.Value);
        var label = voice.Say($"Peak {main.Peak.Value}, {voice.Moment(main.Peak.Time)}");
        var chart = new Chart(
            report.HeadlineTitle(),
            [
                .. report.Overlay(main.Quantity),
                .. data.Select(fit => RunManuscript.Observed(fit, "Data: " + voice.Math(fit.Observation.Columns))),
            ]
        )
        {
            Callouts =
                main.PeaksAtStart || main.PeaksAtEnd || !isHighest || !double.IsFinite(main.Peak.Value)
                    ? []
                    : [new Callout(main.Peak, label, Palette.Blue)],
            Shaded = shaded,
        };
        var caption =
            voice.Say($"The course of {main.Quantity}")
            + (report.Result.Scenarios.Count > 1 ? voice.Word(" in each scenario") : "")
            + (data.Count > 0 ? voice.Word(", with the data.") : ".")
            + (shaded.Count > 0 ? voice.Word(" The shading marks the time when a changed value is in force.") : "");
        return report.Figure("overview", caption, ChartPainter.Paint(voice, [chart]));
    }
}
