using Wabah.Algebra;
using Wabah.Model;
using Wabah.Plots;
using Wabah.Reports.Text;
using Wabah.Syntax;

namespace Wabah.Reports.Plots;

/// <summary>The names and the cautions that all the figures of <c>plot</c> lines share.</summary>
/// <param name="text">The language.</param>
/// <param name="results">The results that the figures belong to.</param>
internal sealed class PlotText(ReportText text, StudyResults results)
{
    /// <summary>A value that the user chose is given in full, so that close ones can be told apart.</summary>
    private const int WrittenDigits = 10;

    /// <summary>The digits of a value that is worked out, such as 2*beta.</summary>
    private const int ComputedDigits = 4;

    /// <summary>The words that place a figure in its scenario, if the study has several.</summary>
    public string InScenario =>
        results.MainScenario.Model.IsBaseline
            ? text.InBaselineIf(results.Study.Scenarios.Count > 1)
            : results.MainScenario.Model.MessageSuffix.In(text.Locale);

    public RichText R0IsOne => ReportText.Equality(text.Formula(ReportSymbols.R0), "1");

    /// <summary>A name for a figure's files. It stays the same while the values in the line change.</summary>
    public static string FileName(PlotLine line) => "plot-" + line.Kind.ToString().ToLowerInvariant();

    /// <summary>"β = 0.3"</summary>
    public RichText Setting(string name, double value, int digits = ComputedDigits) =>
        ReportText.Equality(text.Name(name), text.Number(value, digits));

    /// <summary>The same for one of a line's listed values, which are dates if they were written so.</summary>
    public RichText ListedValue(PlotLine line, double value)
    {
        var name = line.Factors[0].Name;
        var written = line.Statement.Factors[0].Values;
        if (written.All(syntax => syntax is DateSyntax))
        {
            return ReportText.Equality(text.Name(name), text.TimeCell(value));
        }

        var isWritten = written.OfType<NumberSyntax>().Any(number => number.Value == value);
        return Setting(name, value, isWritten ? WrittenDigits : ComputedDigits);
    }

    public RichText Quantity(PlotSubject subject) =>
        text.Formula(subject.IsReff ? ReportSymbols.Reff : subject.Formula);

    /// <summary>An outcome within a sentence: "the peak of I".</summary>
    public RichText Outcome(PlotSubject subject) =>
        subject.Formula switch
        {
            Measure { Kind: MeasureKind.Peak } measure => text.Say($"the peak of {measure.Quantity}"),
            Measure { Kind: MeasureKind.PeakTime } measure => text.Say($"the time of the peak of {measure.Quantity}"),
            Measure { Kind: MeasureKind.EndTime } measure => text.Say(
                $"the time at which {measure.Quantity} falls below {measure.Argument}"
            ),
            _ => OutcomeTitle(subject),
        };

    /// <summary>An outcome as the title of an axis: "Peak of I".</summary>
    public RichText OutcomeTitle(PlotSubject subject) =>
        subject.Formula switch
        {
            Measure { Kind: MeasureKind.R0 } => text.Formula(ReportSymbols.R0),
            Measure { Kind: MeasureKind.Peak } measure => text.Say($"Peak of {measure.Quantity}"),
            Measure { Kind: MeasureKind.PeakTime } measure => text.Say($"Time of the peak of {measure.Quantity}")
                + text.UnitInBrackets,
            Measure { Kind: MeasureKind.EndTime } measure => text.Say(
                $"Time at which {measure.Quantity} falls below {measure.Argument}"
            ) + text.UnitInBrackets,
            Measure { Kind: MeasureKind.Final } measure => ValueAt(measure.Quantity, text.Timeline.End),
            Measure { Kind: MeasureKind.At } measure => ValueAt(measure.Quantity, measure.Argument),
            Measure { Kind: MeasureKind.Reff } measure => ValueAt(ReportSymbols.Reff, measure.Argument),
            _ => subject.Measures.Any() ? subject.Text : text.Formula(subject.Formula),
        };

    /// <summary>A value of an outcome, with its unit or as a date if it is a time.</summary>
    public RichText OutcomeValue(PlotSubject subject, double value) =>
        subject.Formula is Measure { IsTime: true } ? text.Time(value) : text.Number(value);

    /// <summary>What the numbers of a time on an axis count from, if the study has dates.</summary>
    public RichText ExplainTimes(PlotLine line, IEnumerable<PlotSubject> drawn)
    {
        var variesDate = line.Statement.Factors.SelectMany(factor => factor.Values).Any(end => end is DateSyntax);
        var drawsTime = drawn.Any(subject => subject.Formula is Measure { IsTime: true });
        return text.HasDates && (variesDate || drawsTime) ? text.Say($"Times are counted from {text.Time(0)}.") : "";
    }

    /// <summary>What a reader must know of the model in which the parameters are varied.</summary>
    public IEnumerable<RichText> DescribeSetting(PlotSetting? setting)
    {
        if (setting is { HeldConstant.Count: > 0 })
        {
            var names = text.List(setting.HeldConstant.Select(text.Name));
            yield return text.Say(
                $"The study gives {names} a value for each period, but here one value holds for all."
            );
        }

        if (setting is { ChangedLater.Count: > 0 })
        {
            var names = text.List(setting.ChangedLater.Select(text.Name));
            yield return text.Say(
                $"""
                Only the plain value of {names} is varied; the changes that the study makes to it in
                time still apply.
                """
            );
        }

        if (setting is { HoldsEstimates: true })
        {
            yield return text.Word("The other fitted values stay at their estimates, and are not fitted again.");
        }

        var hasRuns = setting is null || !setting.Line.Subjects.All(subject => subject.IsR0);
        if (hasRuns && setting is { Study.Solver.IsFixedStep: true })
        {
            yield return text.Word(
                "The runs use the study's fixed step, whose error grows with the rates and may shape the figure."
            );
        }

        if (hasRuns && results.Present is { } present && present.Now >= text.Timeline.End)
        {
            yield return text.Word("The runs stop at the last row of data, and say nothing of what comes after it.");
        }
    }

    /// <summary>The runs in which an outcome is unknown, or known only in part.</summary>
    public IEnumerable<RichText> DescribeRuns(PlotSubject subject, RunCounts counts, bool leavesOutLatePeaks)
    {
        var name = Outcome(subject);
        var total = counts.Total;
        if (counts.Blank > 0)
        {
            yield return text.Say($"In {counts.Blank} of the {total} runs, {name} has no value, so they are left out.");
        }

        if (counts.BeforePeak > 0)
        {
            var needsTime = subject.Measures.Any(measure => measure.Kind == MeasureKind.PeakTime);
            yield return needsTime && leavesOutLatePeaks
                ? text.Say(
                    $"""
                    In {counts.BeforePeak} of the {total} runs, there is no peak within the time
                    span, so {name} is left out.
                    """
                )
                : text.Say(
                    $"""
                    In {counts.BeforePeak} of the {total} runs, there is no peak within the time
                    span, so {name} is taken
                    at the end of the span.
                    """
                );
        }

        if (counts.RisingAgain > 0)
        {
            yield return text.Say(
                $"""
                In {counts.RisingAgain} of the {total} runs, the curve is rising again at the end, so a longer time span
                might change {name}.
                """
            );
        }

        if (counts.BeforeOutbreakPeak > 0)
        {
            yield return text.Say(
                $"""
                In {counts.BeforeOutbreakPeak} of the {total} runs, the outbreak is still growing at
                the end, so {name} is
                not its final result.
                """
            );
        }
    }

    /// <summary>The runs that failed, and those that should not have been made.</summary>
    public IEnumerable<RichText> DescribeFaults(int failedCount, int total, bool hasNegativeStart)
    {
        if (failedCount > 0)
        {
            yield return text.Say($"{failedCount} of the {total} runs failed, and are left out.");
        }

        if (hasNegativeStart)
        {
            yield return text.Word(
                "Some of these values make a compartment or a flow negative, so the results for them have no meaning."
            );
        }
    }

    private RichText ValueAt(Expr quantity, double time) =>
        text.Formula(quantity)
        + " "
        + (text.HasDates ? text.Say($"on {text.Time(time)}") : text.Say($"at {text.Time(time)}"));
}
