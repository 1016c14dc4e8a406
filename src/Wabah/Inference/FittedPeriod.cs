using Wabah.Algebra;
using Wabah.Analysis;
using Wabah.Numerics;

namespace Wabah.Inference;

/// <summary>A stretch of time in which no fitted rate changes, with R0 as it is at the start of that stretch.</summary>
internal sealed record FittedPeriod(double From, double Until, Estimate R0)
{
    /// <summary>Parts the time span wherever a fitted rate changes. Empty if the model has no R0.</summary>
    public static List<FittedPeriod> FindAll(Fit fit)
    {
        var problem = fit.Problem;
        var model = problem.Baseline;
        var analysis = new ModelAnalysis(problem.StudyWithInputs, model, null, fit.Execution.Cancellation);
        if (analysis.R0.Value is not { } r0)
        {
            return [];
        }

        var starts = problem.Parameters.Select(parameter => parameter.From).Distinct().Order().ToList();

        double R0At(double time, double[] values)
        {
            var given = model.Inputs.Zip(values).ToDictionary();
            given[Symbol.Time.Name] = time;
            return r0.Evaluate(model.StartValuesWith(given));
        }

        FittedPeriod EstimatePeriod(int period)
        {
            var from = starts[period];
            var until = period + 1 < starts.Count ? starts[period + 1] : problem.Study.Timeline.End;
            return new FittedPeriod(from, until, fit.PositiveInterval(values => R0At(from, values)));
        }

        return [.. problem.InParallel(starts.Count, fit.Execution, (_, period) => EstimatePeriod(period))];
    }
}
