using Wabah.Algebra;
using Wabah.Numerics;

namespace Wabah.Proofs;

/// <summary>Draws seeded random states from the invariant region.</summary>
/// <param name="algebra">The model.</param>
/// <param name="region">The region.</param>
internal sealed class RegionSampler(ModelAlgebra algebra, InvariantRegion region)
{
    private const int SampleCount = 400;

    /// <summary>A sum below this share of its terms is what rounding leaves of 0.</summary>
    private const double RoundingShare = 1e-9;

    /// <summary>
    /// A population is shared out in so many equal parts, so that a reader can check the state by hand.
    /// </summary>
    private static readonly int?[] PartCounts = [10, 200];

    /// <summary>States in which no bounded compartment is empty.</summary>
    public List<double[]> DrawStarts(int count) => [.. DrawStates(partCount: null).Take(count)];

    /// <summary>A state at which a formula is negative; null if none is found.</summary>
    public double[]? FindNegative(Fraction formula) =>
        PartCounts.SelectMany(DrawStates).FirstOrDefault(state => IsNegative(formula, state));

    public bool Contains(double[] state) => region.Bounds.All(bound => !IsNegative(bound.Slack, state));

    private bool IsNegative(Fraction formula, double[] state)
    {
        var structure = algebra.System.Model.Structure;
        double ValueOfName(string name) =>
            structure.IsCompartment(name) ? state[structure.IndexOf(name)] : algebra.ValueOf(name);
        double ValueOf(int variable) => algebra.Field.AtomOf(variable).Evaluate(ValueOfName);
        bool Cancels(Polynomial sum) =>
            Rounding.SumOrZero([.. sum.Terms.Select(term => term.Evaluate(ValueOf))], RoundingShare) == 0;
        return formula.Evaluate(ValueOf) is < 0 and > double.NegativeInfinity
            && !formula.Factors.Any(factor => Cancels(factor.Base));
    }

    private IEnumerable<double[]> DrawStates(int? partCount)
    {
        var random = new Random(1);
        for (var count = 0; count < SampleCount; count++)
        {
            // A bound may take in the members of an earlier one, whose own limit is then the tighter.
            var state = new double[algebra.System.CompartmentCount];
            var drawn = new HashSet<int>();
            foreach (var bound in region.Bounds.OrderBy(bound => bound.Kind == BoundKind.Counted))
            {
                if (bound.HeadCount is { } undrawn && drawn.Add(undrawn))
                {
                    state[undrawn] = bound.Weights.Keys.Sum(i => state[i]);
                }

                var members = bound.Weights.Keys.Where(drawn.Add).ToList();
                var shares = DrawShares(members.Count, isWhole: bound.Kind == BoundKind.Conserved, partCount, random);
                foreach (var (position, i) in members.Index())
                {
                    var limit = bound.HeadCount is { } headCount
                        ? state[headCount]
                        : algebra.ValueOf(bound.ExactLimit / bound.Weights[i]);
                    state[i] = shares[position] * limit;
                }
            }

            if (Contains(state))
            {
                yield return state;
            }
        }
    }

    /// <summary>Squares of exponential numbers are uneven, so some states lie near the region's edges.</summary>
    private static List<double> DrawShares(int count, bool isWhole, int? partCount, Random random)
    {
        double DrawChance() => Math.Pow(Math.Log(1 - random.NextDouble()), 2);
        var chances = Enumerable.Range(0, count).Select(_ => DrawChance()).ToList();
        var unused = isWhole ? 0 : DrawChance() * random.NextDouble();
        var shares = chances.ConvertAll(chance => chance / (chances.Sum() + unused));
        if (partCount is { } parts)
        {
            shares = shares.ConvertAll(share => Math.Floor(parts * share) / parts);
            if (isWhole)
            {
                shares[0] = 1 - shares.Skip(1).Sum();
            }
        }

        return shares;
    }
}
