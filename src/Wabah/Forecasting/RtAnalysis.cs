using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Numerics;

namespace Wabah.Forecasting;

/// <summary>Rt over one window of days.</summary>
/// <param name="Time">The last day of the window.</param>
/// <param name="Estimate">The mean of Rt's posterior, with its middle 95 %.</param>
/// <param name="StandardDeviation">The standard deviation of that posterior.</param>
/// <param name="Cases">The cases in the window.</param>
/// <param name="HasTooFewCases">Whether the estimate says little more than the prior does.</param>
internal sealed record RtWindow(
    double Time,
    Estimate Estimate,
    double StandardDeviation,
    double Cases,
    bool HasTooFewCases
);

/// <summary>
/// The reproduction number over time, from case counts alone, by the method of Cori et al. (2013) with EpiEstim's
/// defaults. A day's cases are taken to be Poisson, with a mean of Rt times that day's <em>infectiousness</em>: the
/// earlier cases, weighted by the serial interval. With a gamma prior, Rt over a window then has a gamma posterior.
/// </summary>
internal sealed class RtAnalysis
{
    public const int DefaultWindowDays = 7;

    /// <summary>The cases that a window needs for a coefficient of variation of 0.3, according to Cori et al.</summary>
    public const int MinCases = 12;

    /// <summary>
    /// Cases that were spread over days may add up to this much less than the whole number that they were.
    /// </summary>
    private const double CaseRounding = 1e-6;

    private const double MinInfectiousness = 1;

    // The gamma prior with a mean of 5 and a standard deviation of 5.
    private const double PriorShape = 1;
    private const double PriorRate = 0.2;

    /// <summary>The serial interval is cut off this many standard deviations above its mean.</summary>
    private const double SerialIntervalReach = 60;

    private RtAnalysis(
        DailyCounts dailyCounts,
        SerialInterval serialInterval,
        int windowDays,
        DiagnosticBag diagnostics
    )
    {
        DailyCounts = dailyCounts;
        SerialInterval = serialInterval;
        WindowDays = windowDays;
        Windows = EstimateWindows();
        ThrowIfNoWindow();
        WarnOfFewCases(diagnostics);
    }

    public DailyCounts DailyCounts { get; }

    public SerialInterval SerialInterval { get; }

    public int WindowDays { get; }

    /// <summary>A window for each row, once there are enough days before it. There is at least one.</summary>
    public IReadOnlyList<RtWindow> Windows { get; }

    /// <summary>Rt from rows of new cases.</summary>
    /// <param name="rows">The rows in order, each with the number of days that it covers.</param>
    /// <param name="timeline">Writes the times that the warnings name.</param>
    /// <param name="serialInterval">The time from one case's symptoms to those of a case that it infects.</param>
    /// <param name="windowDays">The number of days over which Rt is taken to be constant.</param>
    /// <param name="diagnostics">Takes the warnings.</param>
    /// <exception cref="StudyException">The rows are too few, or too far apart.</exception>
    public static RtAnalysis FromRows(
        IEnumerable<DataPoint> rows,
        Timeline timeline,
        SerialInterval serialInterval,
        int windowDays,
        DiagnosticBag diagnostics
    ) => new(new DailyCounts(rows, timeline, diagnostics), serialInterval, windowDays, diagnostics);

    /// <summary>
    /// Rt from a study's first series of cases. Null if the study has no serial interval; null with a warning if it has
    /// one that cannot be used with its data.
    /// </summary>
    public static RtAnalysis? FromStudy(Study study, DiagnosticBag diagnostics)
    {
        if (study.SerialInterval is not { } serialInterval)
        {
            return null;
        }

        try
        {
            return FromRows(FindCases(study), study.Timeline, serialInterval, DefaultWindowDays, diagnostics);
        }
        catch (StudyException failure)
        {
            var error = failure.Diagnostics[0];
            diagnostics.Warn(
                DiagnosticCode.NoEffect,
                null,
                LocalizedText.Of($"the serial interval is not used: {error.AsReason}"),
                error.LocalizedHelp
            );
            return null;
        }
    }

    private static IEnumerable<DataPoint> FindCases(Study study)
    {
        foreach (var observation in study.Observations)
        {
            var series = new ForecastTarget(study, observation, study.Timeline.End);
            if (!series.IsLevel)
            {
                return series.Rows.Select(row => new DataPoint(
                    study.Timeline.Start + row.EndDay,
                    row.DayCount,
                    row.Value
                ));
            }
        }

        throw DiagnosticBag.Failure(
            DiagnosticCode.NoRt,
            null,
            LocalizedText.Of("no observe line has new or total cases"),
            LocalizedText.Of("add one such as  observe new(I) = \"Cases\"")
        );
    }

    private static RtWindow PosteriorOf(double time, double cases, double infectiousness)
    {
        var shape = PriorShape + cases;
        var rate = PriorRate + infectiousness;
        var lower = Estimate.GammaQuantile(shape, 0.025) / rate;
        var upper = Estimate.GammaQuantile(shape, 0.975) / rate;
        var hasTooFewCases = cases < MinCases - CaseRounding || infectiousness < MinInfectiousness;
        return new RtWindow(
            time,
            new Estimate(shape / rate, lower, upper),
            Math.Sqrt(shape) / rate,
            cases,
            hasTooFewCases
        );
    }

    private List<RtWindow> EstimateWindows()
    {
        var counts = DailyCounts.Counts;
        var infectiousness = InfectiousnessByDay();
        var windows = new List<RtWindow>();

        // The first day has no cases before it, so no window includes it.
        for (var lastDay = WindowDays; lastDay < counts.Length; lastDay++)
        {
            var hasHadSerialInterval = lastDay + 1 > SerialInterval.Mean;
            if (hasHadSerialInterval && DailyCounts.EndsRow[lastDay])
            {
                var days = Enumerable.Range(lastDay - WindowDays + 1, WindowDays);
                var knownDays = days.Where(day => DailyCounts.IsKnown[day]).ToList();
                var cases = knownDays.Sum(day => counts[day]);
                windows.Add(
                    PosteriorOf(DailyCounts.FirstTime + lastDay, cases, knownDays.Sum(day => infectiousness[day]))
                );
            }
        }

        return windows;
    }

    private double[] InfectiousnessByDay()
    {
        var counts = DailyCounts.Counts;
        var reach = SerialInterval.Mean + (SerialIntervalReach * SerialInterval.StandardDeviation);
        var lags = Enumerable.Range(0, counts.Length).TakeWhile(lag => lag < reach);
        var probabilities = lags.Select(SerialInterval.Probability).ToArray();

        var infectiousness = new double[counts.Length];
        for (var day = 0; day < counts.Length; day++)
        {
            for (var lag = 0; lag <= day && lag < probabilities.Length; lag++)
            {
                infectiousness[day] += probabilities[lag] * counts[day - lag];
            }
        }

        return infectiousness;
    }

    private void ThrowIfNoWindow()
    {
        if (Windows.Count > 0)
        {
            return;
        }

        var dayCount = DailyCounts.Counts.Length;
        throw DiagnosticBag.Failure(
            DiagnosticCode.NoRt,
            null,
            LocalizedText.Of(
                $"the series has {dayCount:plain} days, and Rt needs more than its window and its serial interval"
            ),
            LocalizedText.Of("give a longer series")
        );
    }

    private void WarnOfFewCases(DiagnosticBag diagnostics)
    {
        var markedCount = Windows.Count(window => window.HasTooFewCases);
        if (markedCount == 0)
        {
            return;
        }

        diagnostics.Warn(
            DiagnosticCode.FewCases,
            null,
            LocalizedText.Of(
                $"""
                {markedCount} of the {Windows.Count} windows for Rt have under {MinCases} cases, or hardly any before
                them, so they say little but the prior
                """
            ),
            LocalizedText.Of("they are marked; a longer window holds more")
        );
    }
}
