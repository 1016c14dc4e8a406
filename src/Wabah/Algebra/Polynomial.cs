using System.Collections.Immutable;

namespace Wabah.Algebra;

/// <summary>One term of a polynomial: an exact number times a monomial.</summary>
internal readonly record struct Term(Rational Coefficient, Monomial Monomial)
{
    public bool IsPositive => Coefficient.Sign > 0;

    public static Term operator -(Term a) => a with { Coefficient = -a.Coefficient };

    public static Term operator *(Term a, Term b) => new(a.Coefficient * b.Coefficient, a.Monomial * b.Monomial);

    public static Term operator /(Term a, Term b) => new(a.Coefficient / b.Coefficient, a.Monomial / b.Monomial);

    public double Evaluate(Func<int, double> valueOf)
    {
        var value = Coefficient.ToDouble();
        foreach (var (variable, power) in Monomial.Factors)
        {
            value *= Math.Pow(valueOf(variable), power);
        }

        return value;
    }
}

/// <summary>
/// A sum of terms in any number of variables, with exact coefficients. Its terms are collected and sorted, so equal
/// polynomials have equal lists of terms.
/// </summary>
internal sealed class Polynomial : IEquatable<Polynomial>
{
    public static readonly Polynomial Zero = new([]);
    public static readonly Polynomial One = FromTerm(1, Monomial.One);

    private int? hash;

    private Polynomial(ImmutableArray<Term> terms) => Terms = terms;

    /// <summary>In decreasing order of monomial, with no zero coefficient.</summary>
    public ImmutableArray<Term> Terms { get; }

    public bool IsZero => Terms.IsEmpty;

    /// <summary>The terms that are added.</summary>
    public Polynomial Gains => Where(term => term.Coefficient.Sign > 0);

    /// <summary>The terms that are taken away, without their minus signs.</summary>
    public Polynomial Losses => -Where(term => term.Coefficient.Sign < 0);

    /// <summary>Whether it has both gains and losses.</summary>
    public bool IsDifference => !Gains.IsZero && !Losses.IsZero;

    public static Polynomial operator +(Polynomial a, Polynomial b) => Collect(a.Terms.Concat(b.Terms));

    public static Polynomial operator -(Polynomial a) =>
        new(ImmutableArray.CreateRange(a.Terms, term => term with { Coefficient = -term.Coefficient }));

    public static Polynomial operator -(Polynomial a, Polynomial b) => a + -b;

    public static Polynomial operator *(Polynomial a, Polynomial b)
    {
        // A product with one term has nothing to collect or to sort.
        if (a.Terms is [var first])
        {
            return b.Times(first);
        }

        return b.Terms is [var second] ? a.Times(second) : Collect(a.Terms.SelectMany(term => b.Times(term).Terms));
    }

    public static Polynomial FromTerm(Rational coefficient, Monomial monomial) =>
        coefficient.Sign == 0 ? Zero : new([new Term(coefficient, monomial)]);

    public static Polynomial FromVariable(int variable) => FromTerm(1, Monomial.FromVariable(variable));

    /// <summary>The sum of some terms, in which like terms are collected.</summary>
    public static Polynomial Collect(IEnumerable<Term> terms)
    {
        var sums = new Dictionary<Monomial, Rational>();
        foreach (var (coefficient, monomial) in terms)
        {
            sums[monomial] = sums.TryGetValue(monomial, out var sum) ? sum + coefficient : coefficient;
        }

        var collected = new List<Term>(sums.Count);
        foreach (var (monomial, coefficient) in sums)
        {
            if (coefficient.Sign != 0)
            {
                collected.Add(new Term(coefficient, monomial));
            }
        }

        collected.Sort((a, b) => b.Monomial.CompareTo(a.Monomial));
        return new Polynomial([.. collected]);
    }

    /// <summary>The product with one term, which must not be zero. The terms then stay in order.</summary>
    public Polynomial Times(Term factor) => new(ImmutableArray.CreateRange(Terms, term => term * factor));

    /// <summary>The terms as a person writes them: the positive ones first, and of each sign the number last.</summary>
    public IEnumerable<Term> TermsInWritingOrder() =>
        Terms.OrderBy(term => term.Coefficient.Sign < 0).ThenBy(term => term.Monomial.IsOne);

    public IEnumerable<int> Variables() =>
        Terms.SelectMany(term => term.Monomial.Factors).Select(factor => factor.Variable).Distinct();

    /// <summary>The highest power of a variable.</summary>
    public int DegreeIn(int variable) => IsZero ? 0 : Terms.Max(term => term.Monomial.PowerOf(variable));

    /// <summary>What multiplies one power of a variable. In <c>a*x + b*x + c</c>, that of x is <c>a + b</c>.</summary>
    public Polynomial CoefficientOf(int variable, int power)
    {
        var withThatPower = Where(term => term.Monomial.PowerOf(variable) == power);
        return withThatPower.Times(new Term(1, Monomial.FromVariable(variable, -power)));
    }

    /// <summary>What multiplies each power of a variable, from the power 0 up to the highest.</summary>
    public IEnumerable<Polynomial> CoefficientsOf(int variable) =>
        Enumerable.Range(0, DegreeIn(variable) + 1).Select(power => CoefficientOf(variable, power));

    /// <summary>Each product of some of the variables that occurs, with what multiplies it.</summary>
    public IEnumerable<(Monomial Powers, Polynomial Coefficient)> CoefficientsOf(Func<int, bool> isChosen)
    {
        foreach (var like in Terms.GroupBy(term => term.Monomial.Where(isChosen)))
        {
            yield return (like.Key, Collect(like.Select(term => term / new Term(1, like.Key))));
        }
    }

    public double Evaluate(Func<int, double> valueOf) => Terms.Sum(term => term.Evaluate(valueOf));

    /// <summary>The sum of the terms that pass a test.</summary>
    public Polynomial Where(Func<Term, bool> keep) => new([.. Terms.Where(keep)]);

    public bool Equals(Polynomial? other) => other is not null && Terms.AsSpan().SequenceEqual(other.Terms.AsSpan());

    public override bool Equals(object? obj) => Equals(obj as Polynomial);

    public override int GetHashCode()
    {
        hash ??= Terms.Aggregate(0, HashCode.Combine);
        return hash.Value;
    }
}
