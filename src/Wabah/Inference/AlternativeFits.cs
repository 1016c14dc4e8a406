using Wabah.Numerics;

namespace Wabah.Inference;

/// <summary>
/// Looks for values far from the estimates that the data allow too: other maxima, and the far ends of a ridge. Refits
/// to simulated data stay near the estimates, so on their own they would hide these.
/// </summary>
/// <remarks>
/// A point whose likelihood is above the cut of a profile lies in the profile interval of every quantity. So it is
/// never wrong to stretch an interval until it holds what such a point gives.
/// </remarks>
internal static class AlternativeFits
{
    /// <summary>A ridge may have several dimensions, so it is also followed towards this many random corners.</summary>
    private const int CornerCount = 8;

    /// <summary>In a fit of many parameters a profile is slow, so only this many are made.</summary>
    private const int MaxProfilesIfSlow = 3;

    /// <summary>The points that were found, among which is the maximum itself.</summary>
    public static List<LikelihoodEvaluation> Find(Fit fit, LikelihoodUncertainty uncertainty, LocalMaxima maxima)
    {
        var lowestAllowed = maxima.Best.LogLikelihood - (Estimate.Z95 * Estimate.Z95 / 2);
        var points = maxima.All.Where(end => end.LogLikelihood > lowestAllowed).ToList();
        var directions = ChooseDirections(fit);

        IReadOnlyList<LikelihoodEvaluation> Follow(Predictor predictor, int k)
        {
            var profile = uncertainty.CreateProfile(predictor);
            profile.Interval(point => Vectors.Dot(directions[k], point));
            return profile.PointsInside;
        }

        points.AddRange(fit.Problem.InParallel(directions.Count, fit.Execution, Follow).SelectMany(met => met));
        return points;
    }

    /// <summary>The directions in which the data leave much room, each as a weight for every coordinate.</summary>
    private static List<double[]> ChooseDirections(Fit fit)
    {
        var problem = fit.Problem;
        var unidentified = fit.UnidentifiedParameters;
        if (problem.HasManyParameters)
        {
            return [.. unidentified.Take(MaxProfilesIfSlow).Select(j => AlongAxis(problem, j))];
        }

        var loose = Enumerable.Range(0, problem.Parameters.Count).Where(fit.HasWideInterval).Union(unidentified);
        var directions = loose.Select(j => AlongAxis(problem, j)).ToList();
        if (unidentified.Count < 2)
        {
            return directions;
        }

        var random = new RandomStream(fit.Execution.Seed + SeedOffsets.RidgeCorners, 0);
        for (var corner = 0; corner < CornerCount; corner++)
        {
            var direction = new double[problem.Parameters.Count];
            foreach (var j in unidentified)
            {
                direction[j] = random.Normal();
            }

            directions.Add(direction);
        }

        return directions;
    }

    private static double[] AlongAxis(FitProblem problem, int parameterIndex)
    {
        var direction = new double[problem.Parameters.Count];
        direction[parameterIndex] = 1;
        return direction;
    }
}
