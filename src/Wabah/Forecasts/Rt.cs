using Wabah.Ensembles;
using Wabah.Language;
using Wabah.Models;

namespace Wabah.Forecasts;

/// <summary>Rt over the window that ends at a time.</summary>
internal sealed record RtWindow(double Time, Estimate Value, double Deviation, double Cases, bool HasTooFew);

/// <summary>
/// The reproduction number from case counts alone, by the method of Cori et al. (2013) with EpiEstim's defaults.
/// </summary>
internal sealed class Rt
{
    /// <summary>Cori et al.'s number of cases for a coefficient of variation of 0.3.</summary>
    public const int FewestCases = 12;

    /// <summary>The gamma prior with a mean and a deviation of 5.</summary>
    private const double PriorShape = 1;
    private const double PriorRate = 0.2;

    /// <exception cref="StudyException">The series is shorter than a window.</exception>
    public Rt(DailyCounts days, SerialInterval interval, int window, DiagnosticBag diagnostics)
    {
        Days = days;
        Interval = interval;
        Window = window;
        var counts = days.Counts;
        var weights = Enumerable
            .Range(0, counts.Length)
            .TakeWhile(k => k < interval.Mean + (60 * interval.Deviation))
            .Select(interval.Weight)
            .ToArray();
        var sources = counts
            .Select((_, t) => Enumerable.Range(0, Math.Min(t + 1, weights.Length)).Sum(k => weights[k] * counts[t - k]))
            .ToArray();
        Windows =
        [
            .. from end in Enumerable.Range(0, counts.Length)
            where end >= window && end + 1 > interval.Mean && days.EndsRow[end]
            let known = Enumerable.Range(end - window + 1, window).Where(day => days.IsKnown[day]).ToList()
            select Posterior(days.First + end, known.Sum(day => counts[day]), known.Sum(day => sources[day])),
        ];
        var few =
            Windows.Count > 0
                ? Windows.Count(own => own.HasTooFew)
                : throw DiagnosticBag.Failure(
                    Code.NoRt,
                    null,
                    LocalizedText.Of(
                        $"the series has {counts.Length:plain} days, and Rt needs more than its window and its serial interval"
                    ),
                    LocalizedText.Of("give a longer series")
                );
        if (few > 0)
        {
            diagnostics.Warn(
                Code.FewCases,
                null,
                LocalizedText.Of(
                    $"""
                    {few} of the {Windows.Count} windows for Rt have under {FewestCases} cases, or hardly any before
                    them, so they say little but the prior
                    """
                ),
                LocalizedText.Of("they are marked; a longer window holds more")
            );
        }
    }

    public DailyCounts Days { get; }

    public SerialInterval Interval { get; }

    public int Window { get; }

    public IReadOnlyList<RtWindow> Windows { get; }

    /// <summary>
    /// Rt from a study's first series of cases; null, after saying why, if its serial interval cannot be used.
    /// </summary>
    public static Rt? Of(Study study, DiagnosticBag diagnostics)
    {
        try
        {
            var target = study.SerialInterval is null
                ? null
                : study
                    .Observations.Select(observation => new Target(study, observation, study.Timeline.End))
                    .FirstOrDefault(series => !series.IsLevel)
                    ?? throw DiagnosticBag.Failure(
                        Code.NoRt,
                        null,
                        LocalizedText.Of("no observe line has new or total cases"),
                        LocalizedText.Of("add one such as  observe new(I) = \"Cases\"")
                    );
            var rows = target?.Days.Select(day => new Datum(
                study.Timeline.Start + day,
                target.On(day)!.Value.Days,
                target.On(day)!.Value.Value
            ));
            return rows is null
                ? null
                : new Rt(
                    new DailyCounts(rows, study.Timeline.Spell, diagnostics),
                    study.SerialInterval!,
                    7,
                    diagnostics
                );
        }
        catch (StudyException failure)
        {
            var reason = failure.Diagnostics[0];
            diagnostics.Warn(
                Code.NoEffect,
                null,
                LocalizedText.Of($"the serial interval is not used: {reason.AsReason}"),
                reason.HelpPhrase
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
            cases < FewestCases - 1e-6 || sources < 1
        );
    }
}
