using System.Collections.Immutable;

namespace Wabah.Algebra;

internal readonly record struct Term(Rational Coefficient, Monomial Monomial);

/// <summary>An exact sum of monomials in any number of variables.</summary>
internal sealed class Polynomial : IEquatable<Polynomial>
{
    public static readonly Polynomial Zero = new([]);
    public static readonly Polynomial One = FromTerm(1, Monomial.One);

    private int? hash;

    private Polynomial(ImmutableArray<Term> terms) => Terms = terms;

    /// <summary>In falling order of monomial, with no zero coefficient.</summary>
    public ImmutableArray<Term> Terms { get; }

    public bool IsZero => Terms.IsEmpty;

    public static Polynomial operator +(Polynomial a, Polynomial b) => Collect(a.Terms.Concat(b.Terms));

    public static Polynomial operator -(Polynomial a) => a.Times(new Term(-1, Monomial.One));

    public static Polynomial operator -(Polynomial a, Polynomial b) => a + -b;

    public static Polynomial operator *(Polynomial a, Polynomial b) =>
        Collect(a.Terms.SelectMany(term => b.Times(term).Terms));

    public static Polynomial FromTerm(Rational coefficient, Monomial monomial) =>
        coefficient.Sign == 0 ? Zero : new([new Term(coefficient, monomial)]);

    /// <summary>Adds terms that may repeat a monomial.</summary>
    public static Polynomial Collect(IEnumerable<Term> terms)
    {
        var sums = new Dictionary<Monomial, Rational>();
        foreach (var (coefficient, monomial) in terms)
        {
            sums[monomial] = sums.TryGetValue(monomial, out var sum) ? sum + coefficient : coefficient;
        }

        var kept = sums.Where(pair => pair.Value.Sign != 0).Select(pair => new Term(pair.Value, pair.Key)).ToArray();
        Array.Sort(kept, (a, b) => b.Monomial.CompareTo(a.Monomial));
        return new Polynomial([.. kept]);
    }

    /// <summary>The product with one term that is not zero, which keeps the order.</summary>
    public Polynomial Times(Term factor) =>
        new(
            ImmutableArray.CreateRange(Terms, term => new Term(
                term.Coefficient * factor.Coefficient,
                term.Monomial * factor.Monomial
            ))
        );

    public IEnumerable<int> Variables() =>
        Terms.SelectMany(term => term.Monomial.Factors).Select(factor => factor.Variable).Distinct();

    public int DegreeIn(int variable) => Terms.Select(term => term.Monomial.PowerOf(variable)).DefaultIfEmpty().Max();

    /// <summary>What multiplies one power of a variable.</summary>
    public Polynomial CoefficientOf(int variable, int power) =>
        Where(term => term.Monomial.PowerOf(variable) == power)
            .Times(new Term(1, Monomial.FromVariable(variable, -power)));

    public double Evaluate(Func<int, double> valueOf) =>
        Terms.Sum(term =>
            term.Monomial.Factors.Aggregate(term.Coefficient.ToDouble(), (product, factor) =>
                product * Math.Pow(valueOf(factor.Variable), factor.Power)
            )
        );

    public Polynomial Where(Func<Term, bool> keep) => new([.. Terms.Where(keep)]);

    public bool Equals(Polynomial? other) => other is not null && Terms.AsSpan().SequenceEqual(other.Terms.AsSpan());

    public override bool Equals(object? obj) => Equals(obj as Polynomial);

    public override int GetHashCode() => hash ??= Terms.Aggregate(0, HashCode.Combine);
}
