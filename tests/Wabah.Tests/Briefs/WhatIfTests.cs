using System.Text.RegularExpressions;
using Wabah.Briefs;
using static Wabah.Tests.Briefs.CaseTables;

namespace Wabah.Tests.Briefs;

/// <summary>What a cut in transmission changes from now on, in a brief and in a report.</summary>
public sealed class WhatIfTests : IDisposable
{
    private const string FollowedSir = """
        S -> I : beta*S*I/N
        I -> R : gamma*I
        N = 1e9
        gamma = 0.2
        S(0) = N - I(0)
        I(0) = 5000
        time 2023-01-01 to 2023-06-30
        observe new(I) = "New cases" ~ negbin
        fit beta in 0.01 to 2 changing every 28

        """;

    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [Fact]
    public void A_cut_in_a_steady_outbreak_makes_it_fall_at_the_rate_of_the_linear_model()
    {
        var study = box.Load(FollowedSir, Daily(84, _ => 1000));
        var forecasts = study.Brief(new BriefOptions { Cut = new TransmissionCut(30) }).Forecast!.Forecasts;

        // With beta = gamma before the cut, I falls at the rate 0.3*gamma, and the cases are 0.7*gamma*I.
        const double rate = 0.3 * 0.2;
        foreach (var week in (int[])[1, 4])
        {
            var expected = 0.7 * (Math.Exp(-rate * 7 * (week - 1)) - Math.Exp(-rate * 7 * week)) / (7 * rate);
            var medians = forecasts
                .Where(forecast => forecast.Horizon == week)
                .Select(forecast => forecast.Median)
                .ToList();
            AssertNear(expected, medians[1] / medians[0], 0.05);
        }
    }

    [Theory]
    [InlineData("S -> I : c*S*I/N\nI -> R : g*I\nc = 0.4\ng = 0.2", "c")]
    [InlineData("S -> I : r0*g*S*I/N\nI -> R : g*I\ng = 0.2\nr0 = 2", "r0")]
    [InlineData("S -> E : (β1*E + β2*I)*S/N\nE -> I : E\nI -> R : I\nβ1 = 1\nβ2 = 2", "β1 β2")]
    [InlineData("S -> I : 0.4*S*I/N\nI -> R : 0.2*I", "")]
    public void Transmission_is_found_by_what_it_does(string model, string names)
    {
        var study = Study.Parse(model + "\nN = 1000\nS(0) = N - 1\nI(0) = 1\ntime 0 to 10");
        Assert.Equal(names, string.Join(' ', TransmissionRates.Find(study)));
    }

    [Fact]
    public void A_cut_lengthens_a_span_whose_last_date_has_no_leading_zeros()
    {
        var text = FollowedSir.Replace("2023-06-30", "2023-2-1", StringComparison.Ordinal);
        var brief = box.Load(text, Daily(30, _ => 1000)).Brief(new BriefOptions { Cut = new TransmissionCut(30) });

        // That is four weeks after the last row.
        Assert.Contains("time 2023-01-01 to 2023-02-28", brief.StudyText, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(120, 0, 7, "at most 100 per cent")]
    [InlineData(30, -5, 7, "only the future")]
    [InlineData(30, 7, 3, "ends before it begins")]
    public void A_cut_that_makes_no_sense_is_refused(double percent, int fromDays, int untilDays, string message)
    {
        var study = box.Load(FollowedSir, Daily(30, _ => 1000));
        var now = FirstDay.AddDays(29);
        var cut = new TransmissionCut(percent) { From = now.AddDays(fromDays), Until = now.AddDays(untilDays) };
        var failure = Assert.Throws<StudyException>(() => study.Brief(new BriefOptions { Cut = cut }));
        Assert.Contains(message, failure.Diagnostics[0].Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_report_advises_on_today_s_rates_and_leaves_the_future_to_the_forecast()
    {
        // The cases fall at first, and then grow by 5 % a day, for which an SIR needs beta = gamma + 0.05.
        var table = Daily(112, day => 1000 * Math.Exp(day < 56 ? -0.03 * day : (0.05 * (day - 56)) - 1.68));
        var report = box.Load(FollowedSir + "scenario \"Masks\"\n  beta = 0.7*beta from 2023-04-24", table).Report();
        var advice = Assert.Single(report.Findings, finding => finding.Contains("must fall", StringComparison.Ordinal));
        Assert.Matches(@"must fall from 0\.2(4[5-9]|5)\d* to 0\.2\b", advice);
        Assert.Single(report.Findings, finding => finding.Contains("Masks", StringComparison.Ordinal));

        var html = report.ToHtml();
        var chapters = Regex
            .Matches(html, "<section id=\"([a-z0-9]+)\"")
            .Select(match => match.Groups[1].Value)
            .ToList();
        Assert.Equal(["findings", "forecast"], chapters.Take(2));
        Assert.DoesNotMatch(@"30\sJun", html);
    }

    [Fact]
    public void A_scenario_in_the_past_is_not_said_to_have_no_effect()
    {
        var study = box.Load(
            FollowedSir + "scenario \"Earlier\"\n  beta = beta/2 from 10 until 20",
            Daily(42, _ => 1000)
        );
        Assert.StartsWith("“Earlier” changes only what is past", study.Brief().Findings[3], StringComparison.Ordinal);
        var compared = Assert.Single(study.Report().Findings, finding =>
            finding.Contains("Earlier", StringComparison.Ordinal)
        );
        Assert.StartsWith("Compared with the baseline", compared, StringComparison.Ordinal);
    }

    [Fact]
    public void Bali_s_report_has_one_set_of_numbers_from_now_on()
    {
        var study = Study.Load(ReferencePath("faults/analyst/what-if.wabah"));
        var report = study.Report();
        var aboutLastDay = report.Findings.Where(finding => Regex.IsMatch(finding, @"13\sOctober")).ToList();
        var numbers = Regex.Match(aboutLastDay[1], @"expect about (\d+) .* against (\d+) without");
        var withCut = int.Parse(numbers.Groups[1].Value, null);
        var without = int.Parse(numbers.Groups[2].Value, null);
        Assert.Equal(2, aboutLastDay.Count);
        Assert.Contains($"about {without} (", aboutLastDay[0], StringComparison.Ordinal);
        AssertNear(360, without, 0.2);
        AssertNear(130.0 / 360, (double)withCut / without, 0.1);
        Assert.DoesNotContain(report.Findings, finding => Regex.IsMatch(finding, "must fall|averts"));
    }
}
