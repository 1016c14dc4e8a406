using Wabah.Analysis;
using Wabah.Numerics;

namespace Wabah.Inference;

/// <summary>
/// A stretch of time in which no fitted rate changes. Its R0 is read at its start, or when the infection arrives if
/// that is within it: the rates of a time when nobody was infected need not have anything to do with the outbreak.
/// </summary>
internal sealed record FittedPeriod(double From, double Until, Estimate R0)
{
    /// <summary>When the infection arrives, if it is not there at the start and comes in this period.</summary>
    public double? Arrival { get; init; }

    /// <summary>The period in which the outbreak begins; null if there are no periods.</summary>
    public static FittedPeriod? FirstWithInfection(IReadOnlyList<FittedPeriod> periods) =>
        periods.Count == 0 ? null : periods.FirstOrDefault(period => period.Arrival is not null, periods[0]);

    /// <summary>Parts the time span wherever a fitted rate changes. Empty if the model has no R0.</summary>
    public static List<FittedPeriod> FindAll(Fit fit)
    {
        var problem = fit.Problem;
        var analysis = new ModelAnalysis(problem.StudyWithInputs, problem.Baseline, null, fit.Execution.Cancellation);
        if (analysis.R0.Value is not { } r0)
        {
            return [];
        }

        var starts = problem.Parameters.Select(parameter => parameter.From).Distinct().Order().ToList();
        var times = problem.Times;
        var arrival = times.FindArrival(fit.Values);
        var arrivalTime = arrival is null ? double.NaN : times.Evaluate(arrival, fit.Values);

        FittedPeriod EstimatePeriod(int period)
        {
            var from = starts[period];
            var until = period + 1 < starts.Count ? starts[period + 1] : problem.Study.Timeline.End;
            var holdsArrival = arrivalTime >= from && arrivalTime < until;

            // A fitted time of arrival moves with the other values, and that is part of the uncertainty.
            double ReadingTime(double[] values) =>
                holdsArrival ? Math.Clamp(times.Evaluate(arrival!, values), from, Math.BitDecrement(until)) : from;

            var estimate = fit.PositiveInterval(values => r0.Evaluate(times.ParametersAt(ReadingTime(values), values)));
            return new FittedPeriod(from, until, estimate) { Arrival = holdsArrival ? arrivalTime : null };
        }

        return [.. problem.InParallel(starts.Count, fit.Execution, (_, period) => EstimatePeriod(period))];
    }
}
