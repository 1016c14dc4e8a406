using System.Text.Json.Nodes;
using Wabah.Interactive;
using Wabah.Model;
using Wabah.Reports.Figures;
using Wabah.Reports.Text;
using Wabah.Syntax;

namespace Wabah.Reports.Interactive;

/// <summary>
/// Writes what the page's scripts need besides the model, as JSON. Its writer escapes every character that could end
/// the element that holds it.
/// </summary>
internal static class InteractiveSettings
{
    // The room for the time axis on a phone and on a laptop, which decides how many ticks it has.
    private const double NarrowPlotWidth = 260;
    private const double WidePlotWidth = 620;

    private const int MaxTicksOnNarrowAxis = 4;
    private const int MaxCalendarKnots = 2400;

    private static readonly int UnixEpochDay = new DateOnly(1970, 1, 1).DayNumber;

    public static string Write(InteractiveStudy interactive, InteractiveViews views, ReportText text)
    {
        var study = interactive.Results.Study;
        var chart = new Chart("", []);
        var wideAxis = ChartAxes.Horizontal(chart, WidePlotWidth, text);
        var narrowTicks = ChartAxes.Horizontal(chart, NarrowPlotWidth, text).Ticks;
        var stride = (int)Math.Ceiling((double)narrowTicks.Count / MaxTicksOnNarrowAxis);
        var settings = new JsonObject
        {
            ["start"] = study.Timeline.Start,
            ["end"] = study.Timeline.End,
            ["method"] = study.Solver.IsFixedStep ? study.Solver.MethodName : "adaptive",
            ["compartmentCount"] = study.Compartments.Count,
            ["sliders"] = List(interactive.Sliders, slider => slider.Value),
            ["usesSlider"] = List(interactive.Scenarios, scenario => List(scenario.UsesSlider, uses => uses)),
            ["curves"] = List(views.Curves, Describe),
            ["views"] = List(views.Views, view => List(view.Curves, curve => curve)),
            ["tallyReading"] = interactive.TallyReading,
            ["firstView"] = views.FirstView,
            ["wideTicks"] = List(wideAxis.Ticks, Describe),
            ["narrowTicks"] = List(narrowTicks.Where((_, i) => i % stride == 0), Describe),
            ["timeTitle"] = ChartAxes.TimeTitle(wideAxis, text).ToString(),
            ["timesAreYears"] = study.Timeline.LooksLikeCalendarYears,
            ["calendar"] = DescribeCalendar(study.Timeline),
            ["hasChangingRates"] = List(interactive.Scenarios, scenario => scenario.Model.HasChangingRates),
            ["isR0Fixed"] = List(interactive.Scenarios, scenario => scenario.IsR0Fixed),
            ["setValues"] = List(interactive.Scenarios, scenario =>
                List(interactive.Sliders, slider => FindSetValue(scenario.Model, slider))
            ),
        };
        return settings.ToJsonString();
    }

    private static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode?> describe) => [.. items.Select(describe)];

    /// <summary>The number that a scenario puts in place of a slider's; null if it gives none.</summary>
    private static double? FindSetValue(ScenarioModel model, PageSlider slider)
    {
        var lines = slider.IsInitialValue ? model.Assumptions.InitialValues : model.Assumptions.Definitions;
        var own = lines.LastOrDefault(line => line.InScenario && line.Name == slider.Lines[0].Name);
        var isNumber = slider.Kind == SliderKind.Value && own?.Value.Names().Any() == false;
        return isNumber ? model.EvaluateAtStart(own!.Value) : null;
    }

    private static JsonObject Describe(Tick tick) => new() { ["value"] = tick.Value, ["text"] = tick.Text };

    private static JsonObject Describe(PageCurve curve) =>
        new()
        {
            ["reading"] = curve.Reading,
            ["colour"] = curve.Pen.Colour,
            ["dashes"] = List(curve.Pen.Dashes ?? [], length => length),
            ["isIncidence"] = curve.IsIncidence,
            ["times"] = List(curve.Rows, row => row.Time),
            ["periods"] = List(curve.IsIncidence ? curve.Rows : [], row => row.Period),
            ["data"] = List(curve.Rows, row => double.IsFinite(row.Value) ? row.Value : null),
        };

    /// <summary>
    /// Some times, and their days since 1970. Between them, days pass evenly. It is null if the study has no dates.
    /// </summary>
    private static JsonObject? DescribeCalendar(Timeline timeline)
    {
        if (timeline.Clock is not { } clock)
        {
            return null;
        }

        List<double> times = [timeline.Start, timeline.End];
        if (timeline.Unit is TimeUnit.Months or TimeUnit.Years)
        {
            var monthsPerUnit = timeline.Unit == TimeUnit.Years ? TimeUnits.MonthsPerYear : 1.0;
            var firstMonth = Math.Floor(timeline.Start * monthsPerUnit) + 1;
            var months = Enumerable.Range(0, MaxCalendarKnots).Select(i => (firstMonth + i) / monthsPerUnit);
            times.InsertRange(1, months.TakeWhile(time => time < timeline.End));
        }

        return new()
        {
            ["times"] = List(times, time => time),
            ["days"] = List(times, time => clock.DayOf(time) - UnixEpochDay),
        };
    }
}
