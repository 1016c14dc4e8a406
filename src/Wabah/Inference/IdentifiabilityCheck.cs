using MathNet.Numerics.LinearAlgebra;
using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;

namespace Wabah.Inference;

/// <summary>
/// Finds the unknowns that the data cannot tell apart, and names the product, ratio or sum that they do tell.
/// </summary>
internal sealed class IdentifiabilityCheck(Fit fit)
{
    /// <summary>An eigenvalue of the unknowns' correlations below which a direction counts as flat.</summary>
    private const double Flat = 1e-3;

    private readonly int n = fit.Values.Length;

    /// <summary>Warns of each group, and gives all their members.</summary>
    public HashSet<int> Run(DiagnosticBag diagnostics)
    {
        var tangled = new HashSet<int>();
        foreach (var group in Groups())
        {
            tangled.UnionWith(group);
            var names = fit.ListNames(group);
            var place = fit.Problem.Parameters[group[0]].Line.Statement.Place;
            diagnostics.Warn(
                DiagnosticCode.NotIdentifiable,
                place,
                group.Count == 1 ? LocalizedText.Of($"the data say nothing about {names}, so its estimate is arbitrary")
                    : Combination(group) is var (formula, kind)
                        ? LocalizedText.Of(
                            $"{names} matter only as the {kind} {formula}, so the data cannot tell them apart"
                        )
                    : LocalizedText.Of(
                        $"""
                        a change in one of {names} can be made up for by the others, so the data cannot tell them apart
                        """
                    ),
                LocalizedText.Of("fix one at a value known from elsewhere, or observe another series")
            );
        }

        return tangled;
    }

    private double At(int i, int j) => fit.FisherInformation![(i * n) + j];

    private double Correlation(int i, int j) => At(i, j) / Math.Sqrt(At(i, i)) / Math.Sqrt(At(j, j));

    private bool IsSilent(int j) =>
        !(
            At(j, j)
                * Math.Pow(
                    fit.Problem.Parameters[j].Line.High / fit.Problem.Parameters[j].ValuePerCoordinate(fit.Values[j]),
                    2
                )
            > 1e-12
        )
        || At(j, j) < 1e-200;

    /// <summary>
    /// A ridge's direction is flat, and reaches a bound of some unknown on it. One that is flat but for rounding counts
    /// wherever it goes.
    /// </summary>
    private List<List<int>> Groups()
    {
        var live = Enumerable.Range(0, n).Where(j => !IsSilent(j)).ToList();
        var links = new List<List<int>>();
        if (live.Count > 1)
        {
            var spectrum = Matrix<double>
                .Build.Dense(live.Count, live.Count, (i, j) => Correlation(live[i], live[j]))
                .Evd(Symmetricity.Symmetric);
            var exact = Enumerable
                .Range(0, live.Count)
                .Where(k => spectrum.EigenValues[k].Real < 1e-9)
                .Select(spectrum.EigenVectors.Column)
                .ToList();

            // The projection on the flat directions does not depend on how they happen to be chosen.
            links.AddRange(
                live.Select(
                    (_, i) => live.Where((_, j) => Math.Abs(exact.Sum(vector => vector[i] * vector[j])) > 1e-6).ToList()
                )
            );
            links.AddRange(
                Enumerable
                    .Range(0, live.Count)
                    .Where(k => spectrum.EigenValues[k].Real is >= 1e-9 and < Flat)
                    .Select(k => live.Where((_, i) => Math.Abs(spectrum.EigenVectors[i, k]) > 0.2).ToList())
                    .Where(members =>
                        members.Count(fit.HasWideInterval) > 1 && members.Exists(fit.IntervalReachesBound)
                    )
            );
        }

        var groups = links
            .Where(link => link.Count > 1)
            .Select(link =>
                DependencyGraph
                    .Reachable(link, j => links.Where(other => other.Contains(j)).SelectMany(other => other))
                    .Order()
                    .ToList()
            );
        return
        [
            .. groups.DistinctBy(group => group[0]),
            .. Enumerable.Range(0, n).Where(IsSilent).Select(j => new List<int> { j }),
        ];
    }

    /// <summary>If one number is all that the data tell of a group, and it has a simple form: that form.</summary>
    private (Expr Formula, LocalizedText Kind)? Combination(List<int> group)
    {
        if (!group.TrueForAll(j => Math.Abs(Correlation(group[0], j)) > 1 - Flat))
        {
            return null;
        }

        double[]? Whole(Func<int, double> unit)
        {
            var weights = group
                .Select(j => At(group[0], j) * unit(j) / fit.Problem.Parameters[j].ValuePerCoordinate(fit.Values[j]))
                .ToList();
            var ratios = weights.ConvertAll(weight => weight / weights.Min(Math.Abs) * Math.Sign(weights[0]));
            return ratios.TrueForAll(ratio => Math.Abs(ratio) < 2.5 && Math.Abs(ratio - Math.Round(ratio)) < 0.02)
                ? [.. ratios.Select(ratio => Math.Round(ratio))]
                : null;
        }

        var names = group.ConvertAll(j => (Expr)new Symbol(fit.Problem.Parameters[j].Line.Name));
        return names.Distinct().Count() < names.Count ? null
            : Whole(j => fit.Values[j]) is { } powers
                ? (
                    Build.Product(
                        names
                            .Zip(powers)
                            .OrderBy(pair => pair.Second < 0)
                            .Select(pair =>
                                pair.Second > 0
                                    ? Build.Power(pair.First, pair.Second)
                                    : new Reciprocal(Build.Power(pair.First, -pair.Second))
                            )
                    ),
                    powers.Min() > 0 ? LocalizedText.Of("product") : LocalizedText.Of("ratio")
                )
            : Whole(_ => 1) is { } weights
                ? (
                    Build.Sum(names.Zip(weights, (name, weight) => weight * name)),
                    weights.Min() > 0 ? LocalizedText.Of("sum") : LocalizedText.Of("difference")
                )
            : null;
    }
}
