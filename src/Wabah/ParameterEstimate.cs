using MathNet.Numerics.Statistics;
using Wabah.Inference;
using Wabah.Outcomes;

namespace Wabah;

/// <summary>
/// A fitted value with its 95 % interval. What belongs to another method or another kind of rate is null.
/// </summary>
public sealed record ParameterEstimate : IntervalEstimate
{
    internal ParameterEstimate(Fit fit, int index)
        : base(fit.Estimates[index])
    {
        var parameter = fit.Problem.Parameters[index];
        if (parameter.ChangesOverTime)
        {
            From = parameter.From;
            Until = ResultValues.Finite(parameter.Until);
        }

        if (fit.Problem.Times.IsTime(parameter))
        {
            Date = fit.Study.Timeline.DateOf(Estimate);
            LowerDate = fit.Study.Timeline.DateOf(Lower);
            UpperDate = fit.Study.Timeline.DateOf(Upper);
        }

        if (fit.CountedRates.Count > 0)
        {
            Events = fit.CountedRates[index].Events;
            PersonTime = fit.CountedRates[index].PersonTime;
        }

        if (fit.Chains.Count > 0)
        {
            var draws = fit.Chains.SelectMany(chain => chain).Select(draw => draw.Values[index]);
            (Mean, Sd) = draws.MeanStandardDeviation();
            RHat = fit.ChainDiagnostics[index].RHat;
            Ess = fit.ChainDiagnostics[index].EffectiveSampleSize;
        }
    }

    /// <summary>For a rate that changes, when it takes this value.</summary>
    public double? From { get; }

    /// <summary>For a rate that changes, when it takes its next value; null in its last period.</summary>
    public double? Until { get; }

    /// <summary>For a time in a study with dates, the day of the estimate.</summary>
    public DateOnly? Date { get; }

    /// <summary>For such a time, the day on which its interval begins.</summary>
    public DateOnly? LowerDate { get; }

    /// <summary>For such a time, the day on which its interval ends.</summary>
    public DateOnly? UpperDate { get; }

    /// <summary>For a counted rate, the events in the data.</summary>
    public double? Events { get; }

    /// <summary>For a counted rate, the person-time at risk.</summary>
    public double? PersonTime { get; }

    /// <summary>For MCMC, the posterior mean.</summary>
    public double? Mean { get; }

    /// <summary>For MCMC, the posterior standard deviation.</summary>
    public double? Sd { get; }

    /// <summary>For MCMC, the R-hat statistic. It is near 1 if the chains agree.</summary>
    public double? RHat { get; }

    /// <summary>For MCMC, the effective sample size: how many independent draws the chains are worth.</summary>
    public double? Ess { get; }
}
