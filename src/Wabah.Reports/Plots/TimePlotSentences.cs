using Wabah.Plots;
using Wabah.Reports.Text;

namespace Wabah.Reports.Plots;

/// <summary>
/// Says what the curves of one quantity show. It speaks only of the runs that are drawn, and not of the values between.
/// </summary>
/// <param name="text">The language.</param>
/// <param name="words">The names.</param>
/// <param name="plot">The figure.</param>
/// <param name="nameOf">Gives a run's label.</param>
internal sealed class TimePlotSentences(ReportText text, PlotText words, TimePlot plot, Func<PlotRun, RichText> nameOf)
{
    private bool VariesParameter => plot.Setting is not null;

    public IEnumerable<RichText> Describe(int subject)
    {
        var name = words.Quantity(plot.Line.Subjects[subject]);
        var meaningful = plot.Runs.Where(run => run.Value is not { } value || !plot.NegativeValues.Contains(value));
        var curves = meaningful.OrderBy(run => run.Value).Select(run => new Curve(run, run.Courses[subject])).ToList();
        if (curves.Exists(curve => !curve.Course.IsFinite))
        {
            return [text.Say($"At some times {name} has no finite value, and is not drawn.")];
        }

        if (curves.Count < 2)
        {
            return plot.Runs.Count == 1 && curves is [var only]
                ? [DescribeOne(name, only.Course), .. DescribeRebound(name, only.Course)]
                : [];
        }

        // What only falls or only grows, as the susceptible and the recovered do, is compared at the end.
        var isMonotone = curves.TrueForAll(curve =>
            Trends.Of(curve.Course.Points.Select(point => point.Value)) != Trend.RisesAndFalls
        );
        var allFall = curves.TrueForAll(curve => curve.Course.PeaksAtStart);
        var allGrow = isMonotone && curves.TrueForAll(curve => curve.Course.PeaksAtEnd);
        return allFall || allGrow
            ? [CompareEnds(name, curves), .. DescribeUnfinished(name, curves)]
            : [ComparePeaks(name, curves), .. DescribeMissingPeaks(name, curves)];
    }

    private static Trend SteadyTrend(IEnumerable<double> values) =>
        Trends.NeverRests(values) ? Trends.Of(values) : Trend.RisesAndFalls;

    private RichText DescribeOne(RichText name, TimeCourse course)
    {
        var peak = course.Peak.Value;
        if (course.IsConstant)
        {
            return text.Say($"{name} stays at {peak}.");
        }

        if (course.PeaksAtStart)
        {
            return text.Say($"{name} is highest at the start, at {peak}, and ends at {course.Final}.");
        }

        if (course.PeaksAtEnd)
        {
            return course.IsRising
                ? text.Say($"{name} reaches {peak} at the end, and is still rising then.")
                : text.Say($"{name} is highest at the end, at {peak}.");
        }

        return text.Say($"{name} peaks at {peak} {text.AtTime(course.Peak.Time)}, and ends at {course.Final}.");
    }

    private IEnumerable<RichText> DescribeRebound(RichText name, TimeCourse course) =>
        course is { PeaksAtEnd: false, IsRising: true } ? [text.Say($"{name} is rising again at the end.")] : [];

    private RichText CompareEnds(RichText name, List<Curve> curves)
    {
        var finals = curves.ConvertAll(curve => curve.Course.Final);
        if (Trends.Of(finals) == Trend.Level)
        {
            return text.Say($"In all of these runs, {name} ends at {finals[0]}.");
        }

        if (VariesParameter && SteadyTrend(finals) is var trend and not Trend.RisesAndFalls)
        {
            var direction = trend == Trend.Rises ? text.Word("higher") : text.Word("lower");
            return text.Say(
                $"""
                Among these values, the higher {FactorName()} is, the {direction} {name} ends: at {finals[0]}
                {With(curves[0])}, and at {finals[^1]} {With(curves[^1])}.
                """
            );
        }

        var lowest = curves.MinBy(curve => curve.Course.Final)!;
        var highest = curves.MaxBy(curve => curve.Course.Final)!;
        return text.Say(
            $"""
            At the end, {name} ranges from {lowest.Course.Final} {With(lowest)} to
            {highest.Course.Final} {With(highest)}.
            """
        );
    }

    private RichText ComparePeaks(RichText name, List<Curve> curves)
    {
        var peaks = curves.ConvertAll(curve => curve.Course.Peak.Value);
        if (Trends.Of(peaks) == Trend.Level)
        {
            return text.Say($"In all of these runs, the highest value of {name} is {peaks[0]}.");
        }

        // A curve that is cut short might overtake the others.
        var withPeaks = curves.FindAll(curve => !curve.Course.PeaksAtStart && !curve.Course.PeaksAtEnd);
        var trend = SteadyTrend(peaks);
        if (VariesParameter && trend != Trend.RisesAndFalls && !curves.Exists(curve => curve.Course.IsCutShort))
        {
            var direction = trend == Trend.Rises ? text.Word("higher") : text.Word("lower");
            var heights = text.Say(
                $"""
                Among these values, the higher {FactorName()} is, the {direction} the maximum of {name}: {peaks[0]}
                {With(curves[0])}, and {peaks[^1]} {With(curves[^1])}.
                """
            );
            return withPeaks.Count == curves.Count ? RichText.Sentences([heights, CompareTimes(curves)]) : heights;
        }

        var lowest = curves.MinBy(curve => curve.Course.Peak.Value)!;
        var highest = curves.MaxBy(curve => curve.Course.Peak.Value)!;
        return text.Say(
            $"""
            Within the time span, the maximum of {name} ranges from {lowest.Course.Peak.Value} {With(lowest)} to
            {highest.Course.Peak.Value} {With(highest)}.
            """
        );
    }

    private RichText CompareTimes(List<Curve> curves) =>
        SteadyTrend(curves.Select(curve => curve.Course.Peak.Time - text.Timeline.Start)) switch
        {
            Trend.Rises => text.Say($"With a higher {FactorName()}, it also comes later."),
            Trend.Falls => text.Say($"With a higher {FactorName()}, it also comes earlier."),
            _ => "",
        };

    private IEnumerable<RichText> DescribeMissingPeaks(RichText name, List<Curve> curves)
    {
        if (curves.FindAll(curve => curve.Course is { PeaksAtStart: true, IsRising: false }) is { Count: > 0 } falling)
        {
            yield return text.Say($"{name} never rises above its first value {With(falling)}.");
        }

        if (curves.FindAll(curve => curve.Course.IsCutShort) is { Count: > 0 } rising)
        {
            yield return text.Say(
                $"{name} is still rising at the end {With(rising)}, and has no peak within the time span."
            );
        }

        if (curves.FindAll(curve => curve.Course is { PeaksAtEnd: true, IsRising: false }) is { Count: > 0 } level)
        {
            yield return text.Say($"{name} is highest at the end {With(level)}, where it is nearly level.");
        }

        if (curves.FindAll(curve => curve.Course is { PeaksAtEnd: false, IsRising: true }) is { Count: > 0 } again)
        {
            yield return text.Say($"{name} is rising again at the end {With(again)}.");
        }
    }

    private IEnumerable<RichText> DescribeUnfinished(RichText name, List<Curve> curves)
    {
        var rising = curves.FindAll(curve => curve.Course.IsRising);
        if (rising.Count == curves.Count)
        {
            yield return text.Say($"{name} is rising at the end in all of them.");
        }
        else if (rising.Count > 0)
        {
            yield return text.Say($"{name} is rising at the end {With(rising)}.");
        }
    }

    private RichText FactorName() => text.Name(plot.Line.Factors[0].Name);

    /// <summary>"with β = 0.2 and β = 0.3", or "in “Masks”".</summary>
    private RichText With(params List<Curve> curves)
    {
        var names = curves.Select(curve => nameOf(curve.Run));
        return VariesParameter
            ? text.Say($"with {text.List(names)}")
            : text.Say($"in {text.List(names.Select(name => "“" + name + "”"))}", context: "a scenario");
    }

    private sealed record Curve(PlotRun Run, TimeCourse Course);
}
