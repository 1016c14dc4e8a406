using Wabah.Forecasts;
using Wabah.Reports.Drawing;
using Wabah.Reports.Text;
using Wabah.Simulation;

namespace Wabah.Reports.Figures;

/// <summary>The cases above, and Rt with its band below. Windows with too few cases are shaded.</summary>
internal static class RtFigure
{
    public static RichText Name => new([new("R", Face.Italic), new("t", Face.Italic | Face.Subscript)]);

    /// <param name="voice">The language and the dates.</param>
    /// <param name="rt">The estimates.</param>
    /// <param name="beside">The model's own Reff, if there is a model.</param>
    public static Scene Paint(Voice voice, Rt rt, List<Point>? beside = null)
    {
        var first = rt.Days.First;
        var windows = rt.Windows;
        var span = (From: first - 1, Until: first + rt.Days.Counts.Length - 1);
        var outline = rt.Days.Counts.SelectMany(
            (count, day) =>
                new Point[]
                {
                    new(first + day - 1, rt.Days.IsKnown[day] ? count : 0),
                    new(first + day, rt.Days.IsKnown[day] ? count : 0),
                }
        );
        var cases = new Chart(voice.Word("Cases a day"), [])
        {
            Span = span,
            Areas = [new([new(span.From, 0), .. outline, new(span.Until, 0)], Palette.Faint)],
        };
        List<Point> Line(Func<RtWindow, double> value) =>
            [.. windows.Select(window => new Point(window.Time, value(window)))];

        // The first windows, and those with few cases, would set a scale on which the rest could not be read.
        var sound = windows
            .Where(window => !window.HasTooFew && window.Time > first + rt.Window + (2 * rt.Interval.Mean))
            .DefaultIfEmpty(windows[^1]);
        var below = new Chart(
            Name,
            [
                new("", [new(span.From, 1), new(span.Until, 1)], new Pen(Palette.Ink, 1, [3, 3])),
                new(Name + voice.Word(", from the cases"), Line(window => window.Value.Value), Palette.Line(0)),
                .. beside is null
                    ? []
                    : new Series[]
                    {
                        new(
                            voice.Name("R_eff") + voice.Word(", from the model"),
                            beside.FindAll(point => point.Time >= span.From && point.Time <= span.Until),
                            Palette.Line(1)
                        ),
                    },
            ]
        )
        {
            Span = span,
            Ceiling = Axis.Covering([0, 2, sound.Max(window => window.Value.Upper)], 5, voice.Locale).High,
            Areas =
            [
                Area.Band(
                    Line(window => window.Value.Lower),
                    Line(window => window.Value.Upper),
                    Palette.InnerBand,
                    voice.Word("95 % interval")
                ),
            ],
            Shaded =
            [
                .. windows
                    .Select((window, i) => (window, Since: i > 0 ? windows[i - 1].Time : window.Time - 1))
                    .Where(pair => pair.window.HasTooFew)
                    .Select(pair => (pair.Since - 0.2, pair.window.Time)),
            ],
        };
        return ChartPainter.Paint(voice, [cases, below], panelHeight: 240);
    }

    public static RichText Sentence(Voice voice, Rt rt)
    {
        var last = rt.Windows[^1];
        var meaning =
            last.HasTooFew ? voice.Word("but there are too few cases to tell")
            : last.Value.Lower > 1 ? voice.Word("so the outbreak is growing")
            : last.Value.Upper < 1 ? voice.Word("so the outbreak is shrinking")
            : voice.Word("so it is not clear whether the outbreak is growing");
        var value = Voice.Strong(Chapters.FitFindings.Interval(voice, last.Value));
        var end = voice.Moment(last.Time);
        return voice.Say($"In the {rt.Window} days to {end}, the cases give {Name} = {value}, {meaning}.");
    }
}
