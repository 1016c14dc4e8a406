using Wabah.Briefs;
using Wabah.Reports.Drawing;
using Wabah.Reports.Figures;
using Wabah.Reports.Text;
using Wabah.Solvers.Ode;
using static Wabah.Reports.Text.ReportText;

namespace Wabah.Reports.Briefs;

/// <summary>Sets the last twelve months against what is usual for the season.</summary>
internal sealed class SeasonSection(ReportText text, BriefAnalysis brief, EndemicChannel channel)
{
    private const double PanelHeight = 200;

    // A range whose top is this many times its bottom, and a few cases more, is that of separate epidemics.
    private const double MaxFactorOfUsual = 10;
    private const double FewCases = 5;

    private readonly BriefText words = new(text, brief.Target);

    /// <summary>Rows of years have no seasons, and only the last of them is compared.</summary>
    public bool HasSeasons => channel.Periods.Count > 1;

    public RichText Describe()
    {
        var latest = channel.Latest;
        var place = latest switch
        {
            _ when latest.Value > latest.High => text.Word("above"),
            _ when latest.Value < latest.Low => text.Word("below"),
            _ => text.Word("within"),
        };
        var count = words.Count(latest.Value);
        var when = words.When(latest.EndTick);
        var range = $"{words.Count(latest.Low)} {text.Word("to")} {words.Count(latest.High)}";
        var sentence = HasSeasons
            ? text.Say($"At {count}, the count {when} is {Bold(place)} the usual range for that time of year, {range}.")
            : text.Say($"At {count}, the count {when} is {Bold(place)} the usual range of the earlier years, {range}.");
        if (latest.Value > latest.Highest)
        {
            sentence += HasSeasons
                ? text.Say($" None of the {latest.YearCount} earlier years had so many at that time.")
                : text.Say($" None of the {latest.YearCount} earlier years had so many.");
        }

        if (latest.High > MaxFactorOfUsual * (latest.Low + FewCases))
        {
            sentence += text.Word(" But the earlier years differ so much that little can be called usual.");
        }
        else if (words.CountsPeople && latest.IsOutsideByChance)
        {
            sentence += text.Word(" But so small a difference may be chance.");
        }

        return HasSeasons
            ? sentence
                + text.Say(
                    $" Of the last {words.Periods(channel.Periods.Count)}, {channel.CountAbove} lay above their range."
                )
            : sentence;
    }

    public RichText DescribeMethod()
    {
        RichText years =
            channel.FewestYears == channel.MostYears
                ? $"{channel.MostYears}"
                : $"{channel.FewestYears} {text.Word("to")} {channel.MostYears}";
        return channel.UsesQuartiles
            ? text.Say(
                $"""
                The usual range is an endemic channel by quartiles: the middle half of the counts for the same time in
                {years} earlier years, epidemic ones included. Even in ordinary times, one count in four or more is
                above it.
                """
            )
            : text.Say(
                $"""
                The usual range is an endemic channel by minimum and maximum: the lowest and the highest count for the
                same time in {years} earlier years. With so few years, an ordinary count is often outside it.
                """
            );
    }

    public Scene Paint()
    {
        List<CurvePoint> Line(Func<ChannelPeriod, double> value) =>
            [
                .. channel.Periods.Select(period => new CurvePoint(
                    brief.Calendar.PlottedTimeOf(period.EndTick),
                    value(period)
                )),
            ];

        var counts = Line(period => period.Value);
        List<ChartSeries> series =
        [
            new(text.Word("The last twelve months"), counts, new Pen(Palette.Vermilion, Width: 2)),
            new(
                text.Word("Median of earlier years"),
                Line(period => period.Median),
                new Pen(Palette.Blue, 1.5, [6, 4])
            ),
        ];
        var band = ChartArea.Band(
            Line(period => period.Low),
            Line(period => period.High),
            Palette.OuterBand,
            text.Word("Usual range")
        );
        var chart = new Chart(words.AxisTitle, series) { Areas = [band], XRange = (counts[0].Time, counts[^1].Time) };
        return ChartPainter.Paint(text, [chart], panelHeight: PanelHeight);
    }
}
