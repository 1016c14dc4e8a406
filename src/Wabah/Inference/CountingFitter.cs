using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Numerics;

namespace Wabah.Inference;

/// <summary>Makes a fit from the rates that a <see cref="RateCounter"/> counts in the data.</summary>
internal static class CountingFitter
{
    /// <summary>The number of draws from which a formula, such as R0, gets its interval.</summary>
    private const int DrawsForIntervals = 4000;

    /// <summary>The number of those draws for which the model is run.</summary>
    private const int DrawsForRuns = 1000;

    /// <exception cref="StudyException">The data do not give some rate's events or its person-time.</exception>
    public static Fit Run(FitProblem problem, FitSettings settings)
    {
        var warnings = new DiagnosticBag();
        var byTrapezoids = new RateCounter(problem, problem.Series).CountRates();
        var rates = new PersonTimeCorrection(problem, byTrapezoids, warnings).Apply();
        var values = rates.Select(rate => rate.Value).ToArray();
        WarnOfValuesOutOfRange(problem, values, warnings);

        // This run shows how well the counted rates reproduce the data.
        var predictor = new Predictor(problem);
        var means = predictor.PredictMeans([values])[0];
        if (predictor.Failure is { } failure)
        {
            throw failure;
        }

        var dispersions = problem.Series.Select(series => series.EstimateDispersion(means)).ToArray();
        var isPossible = FitChecks.FindImpossibleRow(problem, means) is null;
        var draws = MakeDraws(rates, dispersions, settings.Execution.Seed);
        return new Fit(problem, settings)
        {
            Values = values,
            Estimates = rates.ConvertAll(rate => rate.Estimate),
            Means = means,
            Dispersions = dispersions,
            LogLikelihood = isPossible ? problem.LogLikelihood(means, dispersions) : double.NaN,
            Uncertainty = new SampledUncertainty(IntervalKind.Poisson, values, draws, draws[..DrawsForRuns]),
            CountedRates = rates,
            MethodWarnings = warnings.Sorted(),
        };
    }

    private static List<Draw> MakeDraws(List<CountedRate> rates, double[] dispersions, ulong seed)
    {
        var random = new RandomStream(seed, 0);
        var draws = new List<Draw>();
        while (draws.Count < DrawsForIntervals)
        {
            var values = rates.Select(rate => rate.DrawValue(ref random)).ToArray();
            draws.Add(new Draw(values, dispersions));
        }

        return draws;
    }

    private static void WarnOfValuesOutOfRange(FitProblem problem, double[] values, DiagnosticBag warnings)
    {
        foreach (var (parameter, value) in problem.Parameters.Zip(values))
        {
            var line = parameter.Line;
            if (value < line.Low || value > line.High)
            {
                warnings.Warn(
                    DiagnosticCode.OnBound,
                    line.Statement.Place,
                    LocalizedText.Of($"{line.Name} is counted as {value}, outside its range"),
                    LocalizedText.Of("the count stands; check the data and the range")
                );
            }
        }
    }
}
