using MathNet.Numerics.LinearAlgebra;
using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Numerics;

namespace Wabah.Inference;

/// <summary>
/// Warns of parameters that the data cannot tell apart. The likelihood is then flat in some direction, which shows as a
/// small eigenvalue of Fisher's information; the eigenvector says which parameters take part. Where the data do tell
/// their product, ratio, sum or difference, the warning names it.
/// </summary>
internal sealed class IdentifiabilityCheck(Fit fit, DiagnosticBag diagnostics)
{
    /// <summary>
    /// A direction is flat, but for rounding, if its eigenvalue in the scaled information is below this.
    /// </summary>
    private const double FlatEigenvalue = 1e-9;

    /// <summary>A direction is nearly flat if that eigenvalue is below this.</summary>
    private const double NearlyFlatEigenvalue = 1e-3;

    /// <summary>
    /// Two parameters are linked if their entry in the projection onto the flat directions passes this.
    /// </summary>
    private const double MinFlatProjection = 1e-6;

    /// <summary>
    /// A parameter takes part in a nearly flat direction if its entry in the eigenvector passes this.
    /// </summary>
    private const double MinNearlyFlatComponent = 0.2;

    /// <summary>
    /// A parameter has no effect if the information about a change as large as its range is below this.
    /// </summary>
    private const double MinInformationOverRange = 1e-12;

    /// <summary>Information below this is too small to divide by.</summary>
    private const double MinInformation = 1e-200;

    /// <summary>A power or a coefficient counts as a whole number if it is this close to one.</summary>
    private const double WholeNumberTolerance = 0.02;

    /// <summary>Only powers and coefficients smaller than this are named.</summary>
    private const double SimpleNumberLimit = 2.5;

    private readonly IReadOnlyList<FittedParameter> parameters = fit.Problem.Parameters;

    /// <summary>Warns of each group of such parameters, and gives the indices of all their members.</summary>
    public HashSet<int> Run()
    {
        var unidentified = new HashSet<int>();
        if (fit.FisherInformation is null)
        {
            return unidentified;
        }

        foreach (var group in FindGroups())
        {
            unidentified.UnionWith(group);
            diagnostics.Warn(
                DiagnosticCode.NotIdentifiable,
                parameters[group[0]].Line.Statement.Place,
                Describe(group),
                LocalizedText.Of("fix one at a value known from elsewhere, or observe another series")
            );
        }

        return unidentified;
    }

    /// <summary>Joins sets that share a member, and leaves out those that have only one.</summary>
    private static IEnumerable<List<int>> MergeOverlapping(List<List<int>> sets)
    {
        IEnumerable<int> Partners(int member) => sets.Where(set => set.Contains(member)).SelectMany(set => set);

        var merged = sets.Where(set => set.Count > 1).Select(set => Graph.Reachable(set, Partners).Order().ToList());
        return merged.DistinctBy(group => group[0]);
    }

    private static Expr ProductOfPowers(List<Expr> symbols, List<double> powers)
    {
        var numerators = new List<Expr>();
        var denominators = new List<Expr>();
        foreach (var (symbol, power) in symbols.Zip(powers))
        {
            if (power > 0)
            {
                numerators.Add(Build.Power(symbol, power));
            }
            else
            {
                denominators.Add(new Reciprocal(Build.Power(symbol, -power)));
            }
        }

        return Build.Product(numerators.Concat(denominators));
    }

    /// <summary>
    /// Small whole numbers in the same proportions, with the first one positive; null if there are none.
    /// </summary>
    private static List<double>? ToSimpleProportions(List<double> numbers)
    {
        static bool IsSimple(double ratio) =>
            Math.Abs(ratio) < SimpleNumberLimit && Math.Abs(ratio - Math.Round(ratio)) < WholeNumberTolerance;

        var smallest = numbers.Min(Math.Abs);
        var ratios = numbers.ConvertAll(number => number / smallest * Math.Sign(numbers[0]));
        return ratios.TrueForAll(IsSimple) ? ratios.ConvertAll(Math.Round) : null;
    }

    private double Information(int i, int j) => fit.FisherInformation![(i * parameters.Count) + j];

    /// <summary>
    /// The information with 1 on its diagonal. It is ±1 for two parameters that move the means alike.
    /// </summary>
    private double ScaledInformation(int i, int j) =>
        Information(i, j) / Math.Sqrt(Information(i, i)) / Math.Sqrt(Information(j, j));

    private double ValuePerCoordinate(int j) => parameters[j].ValuePerCoordinate(fit.Values[j]);

    private bool HasEffect(int j)
    {
        var informationOverRange = Information(j, j) * Math.Pow(parameters[j].Line.High / ValuePerCoordinate(j), 2);
        return informationOverRange > MinInformationOverRange && Information(j, j) >= MinInformation;
    }

    /// <summary>
    /// The groups that can make up for one another, and then alone each parameter that has no effect.
    /// </summary>
    private List<List<int>> FindGroups()
    {
        var all = Enumerable.Range(0, parameters.Count).ToList();
        var effective = all.FindAll(HasEffect);
        var groups = MergeOverlapping(FindLinkedSets(effective)).ToList();
        foreach (var j in all.Except(effective))
        {
            groups.Add([j]);
        }

        return groups;
    }

    /// <summary>Sets of parameters that move together along some flat direction. The sets may overlap.</summary>
    private List<List<int>> FindLinkedSets(List<int> candidates)
    {
        if (candidates.Count < 2)
        {
            return [];
        }

        var size = candidates.Count;
        var matrix = Matrix<double>.Build.Dense(size, size, (i, j) => ScaledInformation(candidates[i], candidates[j]));
        var decomposition = matrix.Evd(Symmetricity.Symmetric);
        var flat = new List<Vector<double>>();
        var nearlyFlat = new List<Vector<double>>();
        for (var k = 0; k < size; k++)
        {
            var eigenvalue = decomposition.EigenValues[k].Real;
            if (eigenvalue < FlatEigenvalue)
            {
                flat.Add(decomposition.EigenVectors.Column(k));
            }
            else if (eigenvalue < NearlyFlatEigenvalue)
            {
                nearlyFlat.Add(decomposition.EigenVectors.Column(k));
            }
        }

        // If several directions are flat, any mixture of them is an eigenvector. The projection onto them all is
        // unique.
        var sets = new List<List<int>>();
        for (var i = 0; i < size; i++)
        {
            double Projection(int j) => flat.Sum(direction => direction[i] * direction[j]);
            sets.Add([.. candidates.Where((_, j) => Math.Abs(Projection(j)) > MinFlatProjection)]);
        }

        foreach (var direction in nearlyFlat)
        {
            var members = candidates.Where((_, i) => Math.Abs(direction[i]) > MinNearlyFlatComponent).ToList();
            if (IsPoorlyDetermined(members))
            {
                sets.Add(members);
            }
        }

        return sets;
    }

    /// <summary>
    /// Precise data can settle even a nearly flat direction, so the intervals must show that they have not.
    /// </summary>
    private bool IsPoorlyDetermined(List<int> members) =>
        members.Count(fit.HasWideInterval) > 1 && members.Exists(fit.IntervalReachesBound);

    private LocalizedText Describe(List<int> group)
    {
        var names = fit.Problem.ListNames(group);
        if (group.Count == 1)
        {
            return LocalizedText.Of($"the data say nothing about {names}, so its estimate is arbitrary");
        }

        if (FindCombination(group) is { } combination)
        {
            var (kind, formula) = combination;
            return LocalizedText.Of($"{names} matter only as the {kind} {formula}, so the data cannot tell them apart");
        }

        return LocalizedText.Of(
            $"a change in one of {names} can be made up for by the others, so the data cannot tell them apart"
        );
    }

    /// <summary>
    /// The one number that the data tell about a group, if there is only one and it has a simple form.
    /// </summary>
    private Combination? FindCombination(List<int> group)
    {
        var first = group[0];
        var symbols = group.ConvertAll<Expr>(j => new Symbol(parameters[j].Line.Name));
        var actAlike = group.TrueForAll(j => Math.Abs(ScaledInformation(first, j)) > 1 - NearlyFlatEigenvalue);
        var hasTwoPeriodsOfOneRate = symbols.Distinct().Count() < symbols.Count;
        if (!actAlike || hasTwoPeriodsOfOneRate)
        {
            return null;
        }

        // When parameters act alike, a row of the information is in proportion to their effects on the means. In a
        // product the effects of their logarithms are as their powers. In a sum those of their values are as their
        // coefficients.
        var effectsOfLogarithms = group.ConvertAll(j => Information(first, j) * fit.Values[j] / ValuePerCoordinate(j));
        if (ToSimpleProportions(effectsOfLogarithms) is { } powers)
        {
            var kind = powers.Min() > 0 ? LocalizedText.Of("product") : LocalizedText.Of("ratio");
            return new Combination(kind, ProductOfPowers(symbols, powers));
        }

        var effectsOfValues = group.ConvertAll(j => Information(first, j) / ValuePerCoordinate(j));
        if (ToSimpleProportions(effectsOfValues) is { } coefficients)
        {
            var kind = coefficients.Min() > 0 ? LocalizedText.Of("sum") : LocalizedText.Of("difference");
            var terms = symbols.Zip(coefficients, (symbol, coefficient) => coefficient * symbol);
            return new Combination(kind, Build.Sum(terms));
        }

        return null;
    }

    /// <summary>A formula such as <c>beta*c</c>, with the word for it, such as "product".</summary>
    private sealed record Combination(LocalizedText Kind, Expr Formula);
}
