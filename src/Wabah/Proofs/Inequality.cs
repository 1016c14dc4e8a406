using Wabah.Algebra;

namespace Wabah.Proofs;

/// <summary>
/// A known inequality, in a form that can be put into a polynomial. Its <i>slack</i> is a new variable that stands for
/// the difference of its two sides, as one does for 1 − p or for S* − S.
/// </summary>
internal abstract class Inequality
{
    /// <summary>The variables that it bounds.</summary>
    public abstract IReadOnlyList<int> Bounded { get; }

    /// <summary>The polynomial times something positive, written with the slack; null if that is too long.</summary>
    public abstract Polynomial? Rewrite(Polynomial polynomial, int maxTermCount);

    /// <summary>The sum of parts[k]·a^k·b^(n − k), where n is the last index, by Horner's rule.</summary>
    protected static Polynomial? Combine(List<Polynomial> parts, Polynomial a, Polynomial b, int maxTermCount)
    {
        bool IsTooLong(Polynomial left, Polynomial right) =>
            (long)left.Terms.Length * right.Terms.Length > maxTermCount;

        var sum = parts[0];
        var powerOfA = Polynomial.One;
        foreach (var part in parts.Skip(1))
        {
            powerOfA *= a;
            if (IsTooLong(sum, b) || IsTooLong(part, powerOfA) || IsTooLong(powerOfA, a))
            {
                return null;
            }

            sum = (sum * b) + (part * powerOfA);
        }

        return sum;
    }
}

/// <summary>
/// A weighted sum of variables is at most a positive limit, as in p + q ≤ 1. Then (sum + slack)/limit is 1, and each
/// term is multiplied by that until all have one degree in those variables. So 1 − p·q becomes a sum of positive terms.
/// </summary>
internal sealed class UpperBound(IReadOnlyList<int> bounded, Polynomial sum, Polynomial limit, int slack) : Inequality
{
    public override IReadOnlyList<int> Bounded => bounded;

    public override Polynomial? Rewrite(Polynomial polynomial, int maxTermCount)
    {
        int DegreeOf(Term term) => bounded.Sum(term.Monomial.PowerOf);
        var lowest = polynomial.Terms.Min(DegreeOf);
        var highest = polynomial.Terms.Max(DegreeOf);
        var parts = Enumerable
            .Range(lowest, highest - lowest + 1)
            .Select(degree => polynomial.Where(term => DegreeOf(term) == degree));
        return Combine([.. parts], limit, sum + Polynomial.FromVariable(slack), maxTermCount);
    }
}

/// <summary>
/// A positive multiple of a variable is at least a limit, as in R0 > 1. The variable is replaced by
/// (limit + slack)/multiplier.
/// </summary>
internal sealed class LowerBound(int variable, Polynomial multiplier, Polynomial limit, int slack) : Inequality
{
    public override IReadOnlyList<int> Bounded { get; } = [variable];

    public override Polynomial? Rewrite(Polynomial polynomial, int maxTermCount) =>
        Combine(
            [.. polynomial.CoefficientsOf(variable)],
            limit + Polynomial.FromVariable(slack),
            multiplier,
            maxTermCount
        );
}
