using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Numerics;

namespace Wabah.Forecasting;

/// <summary>Rt over the window that ends at a time.</summary>
internal sealed record RtWindow(
    double Time,
    Estimate Estimate,
    double StandardDeviation,
    double Cases,
    bool HasTooFewCases
);

/// <summary>
/// The reproduction number from case counts alone, by the method of Cori et al. (2013) with EpiEstim's defaults.
/// </summary>
internal sealed class RtAnalysis
{
    /// <summary>Cori et al.'s number of cases for a coefficient of variation of 0.3.</summary>
    public const int MinCases = 12;

    /// <summary>The gamma prior with a mean and a deviation of 5.</summary>
    private const double PriorShape = 1;
    private const double PriorRate = 0.2;

    /// <exception cref="StudyException">The series is shorter than a window.</exception>
    public RtAnalysis(DailyCounts days, SerialInterval interval, int window, DiagnosticBag diagnostics)
    {
        DailyCounts = days;
        SerialInterval = interval;
        WindowDays = window;
        var counts = days.Counts;
        var weights = Enumerable
            .Range(0, counts.Length)
            .TakeWhile(k => k < interval.Mean + (60 * interval.StandardDeviation))
            .Select(interval.Probability)
            .ToArray();
        var sources = counts
            .Select((_, t) => Enumerable.Range(0, Math.Min(t + 1, weights.Length)).Sum(k => weights[k] * counts[t - k]))
            .ToArray();
        Windows =
        [
            .. from end in Enumerable.Range(0, counts.Length)
            where end >= window && end + 1 > interval.Mean && days.EndsRow[end]
            let known = Enumerable.Range(end - window + 1, window).Where(day => days.IsKnown[day]).ToList()
            select Posterior(days.FirstTime + end, known.Sum(day => counts[day]), known.Sum(day => sources[day])),
        ];
        var few =
            Windows.Count > 0
                ? Windows.Count(own => own.HasTooFewCases)
                : throw DiagnosticBag.Failure(
                    DiagnosticCode.NoRt,
                    null,
                    LocalizedText.Of(
                        $"the series has {counts.Length:plain} days, and Rt needs more than its window and its serial interval"
                    ),
                    LocalizedText.Of("give a longer series")
                );
        if (few > 0)
        {
            diagnostics.Warn(
                DiagnosticCode.FewCases,
                null,
                LocalizedText.Of(
                    $"""
                    {few} of the {Windows.Count} windows for Rt have under {MinCases} cases, or hardly any before
                    them, so they say little but the prior
                    """
                ),
                LocalizedText.Of("they are marked; a longer window holds more")
            );
        }
    }

    public DailyCounts DailyCounts { get; }

    public SerialInterval SerialInterval { get; }

    public int WindowDays { get; }

    public IReadOnlyList<RtWindow> Windows { get; }

    /// <summary>
    /// Rt from a study's first series of cases; null, after saying why, if its serial interval cannot be used.
    /// </summary>
    public static RtAnalysis? FromStudy(Study study, DiagnosticBag diagnostics)
    {
        try
        {
            var forecastTarget = study.SerialInterval is null
                ? null
                : study
                    .Observations.Select(observation => new ForecastTarget(study, observation, study.Timeline.End))
                    .FirstOrDefault(series => !series.IsLevel)
                    ?? throw DiagnosticBag.Failure(
                        DiagnosticCode.NoRt,
                        null,
                        LocalizedText.Of("no observe line has new or total cases"),
                        LocalizedText.Of("add one such as  observe new(I) = \"Cases\"")
                    );
            var rows = forecastTarget?.RowDays.Select(day => new DataPoint(
                study.Timeline.Start + day,
                forecastTarget.RowEndingOn(day)!.Value.Days,
                forecastTarget.RowEndingOn(day)!.Value.Value
            ));
            return rows is null
                ? null
                : new RtAnalysis(
                    new DailyCounts(rows, study.Timeline.Format, diagnostics),
                    study.SerialInterval!,
                    7,
                    diagnostics
                );
        }
        catch (StudyException failure)
        {
            var reason = failure.Diagnostics[0];
            diagnostics.Warn(
                DiagnosticCode.NoEffect,
                null,
                LocalizedText.Of($"the serial interval is not used: {reason.AsReason}"),
                reason.LocalizedHelp
            );
            return null;
        }
    }

    private static RtWindow Posterior(double time, double cases, double sources)
    {
        var shape = PriorShape + cases;
        var rate = PriorRate + sources;
        var estimate = new Estimate(shape, Estimate.GammaQuantile(shape, 0.025), Estimate.GammaQuantile(shape, 0.975));
        return new(
            time,
            estimate.Map(value => value / rate),
            Math.Sqrt(shape) / rate,
            cases,
            cases < MinCases - 1e-6 || sources < 1
        );
    }
}
