using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Numerics;

namespace Wabah.Inference;

/// <summary>
/// Makes a fit from the highest likelihood that the search found, and gives each parameter its interval: from its
/// profile likelihood, or from the curvature if there are too many parameters to profile.
/// </summary>
internal static class MaximumLikelihood
{
    /// <summary>How many times the fit may move to a higher likelihood that a profile has come across.</summary>
    private const int MaxRestarts = 3;

    public static Fit Run(FitProblem problem, LocalMaxima maxima, FitSettings settings)
    {
        var fit = FitAround(problem, maxima, settings, MaxRestarts);
        if (DoubtAboutMaximum(maxima) is not { } doubt)
        {
            return fit;
        }

        var help = LocalizedText.Of("narrow the ranges or fit fewer values, and compare with another random seed");
        var warning = new Diagnostic(DiagnosticCode.NotConverged, null, doubt, help);
        return fit with { MethodWarnings = [warning, .. fit.MethodWarnings] };
    }

    private static LocalizedText? DoubtAboutMaximum(LocalMaxima maxima)
    {
        if (maxima.AgreeingCount < 2)
        {
            return LocalizedText.Of("no two searches agreed on the best fit, so a better one may exist");
        }

        if (maxima.RanOutOfSteps)
        {
            return LocalizedText.Of("the search ran out of steps before it settled, so a better fit may exist");
        }

        return null;
    }

    private static Fit FitAround(FitProblem problem, LocalMaxima maxima, FitSettings settings, int restartsLeft)
    {
        var maximum = maxima.Best;
        var likelihood = new Likelihood(problem, new Predictor(problem));
        var uncertainty = new LikelihoodUncertainty(likelihood, maxima);

        List<Estimate> estimates;
        if (uncertainty.Kind == IntervalKind.Profile)
        {
            var profiles = ProfileParameters(problem, uncertainty, settings);
            if (restartsLeft > 0 && FindHigherPoint(profiles) is { } higherPoint)
            {
                var higherMaximum = new LevenbergMarquardt(likelihood).Maximize(higherPoint);
                return FitAround(problem, maxima.WithBest(higherMaximum), settings, restartsLeft - 1);
            }

            estimates = profiles.ConvertAll(profile => profile.Estimate);
        }
        else
        {
            estimates = EstimateFromCurvature(problem, uncertainty);
        }

        return new Fit(problem, settings)
        {
            Values = problem.ToValues(maximum.Point),
            Estimates = estimates,
            Means = maximum.Means,
            Dispersions = maximum.Dispersions,
            LogLikelihood = maximum.LogLikelihood,
            Uncertainty = uncertainty,
            FisherInformation = uncertainty.Approximation.FisherInformation,
            MethodWarnings = [.. uncertainty.Correction.SeriesWithoutSpareRows.Select(WarnOfNoSpareRows)],
        };
    }

    private static Diagnostic WarnOfNoSpareRows(ObservedSeries series) =>
        new(
            DiagnosticCode.DoubtfulInterval,
            series.Observation.Statement.Place,
            LocalizedText.Of(
                $"""
                {series.Observation.DataFormula} has too few rows to tell the size of its errors, so the intervals may
                be far too narrow
                """
            ),
            LocalizedText.Of("add data, or fit fewer")
        );

    /// <summary>Finds the interval of each parameter's coordinate, and turns its ends into values.</summary>
    private static List<ParameterProfile> ProfileParameters(
        FitProblem problem,
        LikelihoodUncertainty uncertainty,
        FitSettings settings
    )
    {
        ParameterProfile Profile(Predictor predictor, int j)
        {
            var profile = uncertainty.CreateProfile(predictor);
            var coordinate = profile.Interval(point => point[j]);
            return new ParameterProfile(coordinate.Map(problem.Parameters[j].ToValue), profile.HigherPoint);
        }

        return [.. problem.InParallel(problem.Parameters.Count, settings.Execution, Profile)];
    }

    private static LikelihoodEvaluation? FindHigherPoint(List<ParameterProfile> profiles) =>
        profiles
            .Select(profile => profile.HigherPoint)
            .OfType<LikelihoodEvaluation>()
            .MaxBy(point => point.LogLikelihood);

    /// <summary>The curvature knows nothing of the ranges, so each interval is cut to its range.</summary>
    private static List<Estimate> EstimateFromCurvature(FitProblem problem, LikelihoodUncertainty uncertainty)
    {
        var estimates = new List<Estimate>();
        foreach (var (j, parameter) in problem.Parameters.Index())
        {
            var estimate = uncertainty.IntervalOf(values => values[j]);
            estimates.Add(estimate.Map(parameter.ClampValue));
        }

        return estimates;
    }

    /// <summary>A parameter's interval, and any point met on the way that beats the supposed maximum.</summary>
    private sealed record ParameterProfile(Estimate Estimate, LikelihoodEvaluation? HigherPoint);
}
