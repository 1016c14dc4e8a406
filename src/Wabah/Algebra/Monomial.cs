using System.Collections.Immutable;

namespace Wabah.Algebra;

/// <summary>A variable, known by its number in an <see cref="AtomTable"/>, raised to a whole power.</summary>
internal readonly record struct VariablePower(int Variable, int Power);

/// <summary>A product of powers of variables, such as <c>beta*S*I/N</c>. A power may be negative.</summary>
internal sealed class Monomial : IEquatable<Monomial>, IComparable<Monomial>
{
    public static readonly Monomial One = new([]);

    /// <summary>Stands after the last factor of every monomial, so that two can be walked side by side.</summary>
    private static readonly VariablePower EndMarker = new(int.MaxValue, 0);

    private readonly int hash;

    private Monomial(ImmutableArray<VariablePower> factors)
    {
        Factors = factors;
        foreach (var (variable, power) in factors)
        {
            // Any two primes would do. Monomials are made very often, so the hash is kept cheap.
            hash = unchecked((hash * 1_000_003) + (variable * 131) + power);
        }
    }

    /// <summary>In increasing order of variable, with no zero power.</summary>
    public ImmutableArray<VariablePower> Factors { get; }

    public bool IsOne => Factors.IsEmpty;

    public static Monomial operator *(Monomial a, Monomial b) => Merge(a, b, (inA, inB) => inA + inB);

    public static Monomial operator /(Monomial a, Monomial b) => Merge(a, b, (inA, inB) => inA - inB);

    public static Monomial FromVariable(int variable, int power = 1) =>
        power == 0 ? One : new([new VariablePower(variable, power)]);

    /// <summary>Each variable to the lower of its two powers.</summary>
    public static Monomial GreatestCommonFactor(Monomial a, Monomial b) => Merge(a, b, Math.Min);

    /// <summary>Each variable to a combination of its two powers. A variable that is absent has the power 0.</summary>
    public static Monomial Merge(Monomial a, Monomial b, Func<int, int, int> combine)
    {
        var merged = ImmutableArray.CreateBuilder<VariablePower>(a.Factors.Length + b.Factors.Length);
        var indexInA = 0;
        var indexInB = 0;
        while (indexInA < a.Factors.Length || indexInB < b.Factors.Length)
        {
            var nextInA = a.FactorAt(indexInA);
            var nextInB = b.FactorAt(indexInB);
            var variable = Math.Min(nextInA.Variable, nextInB.Variable);
            var powerInA = 0;
            if (nextInA.Variable == variable)
            {
                powerInA = nextInA.Power;
                indexInA++;
            }

            var powerInB = 0;
            if (nextInB.Variable == variable)
            {
                powerInB = nextInB.Power;
                indexInB++;
            }

            var power = combine(powerInA, powerInB);
            if (power != 0)
            {
                merged.Add(new VariablePower(variable, power));
            }
        }

        return new Monomial(merged.DrainToImmutable());
    }

    public Monomial Power(int exponent) => Merge(this, One, (power, _) => power * exponent);

    public int PowerOf(int variable)
    {
        foreach (var factor in Factors)
        {
            if (factor.Variable == variable)
            {
                return factor.Power;
            }
        }

        return 0;
    }

    /// <summary>The part made of the variables that pass a test.</summary>
    public Monomial Where(Func<int, bool> keep) => new([.. Factors.Where(factor => keep(factor.Variable))]);

    /// <summary>Whether this has all of the other's numerator in its own, and likewise the denominator.</summary>
    public bool Contains(Monomial other) =>
        other.Factors.All(factor =>
            factor.Power > 0 ? PowerOf(factor.Variable) >= factor.Power : PowerOf(factor.Variable) <= factor.Power
        );

    /// <summary>Whether this is the other times some further factor, as qμI is μI times q.</summary>
    public bool Extends(Monomial other) => Contains(other) && !Equals(other);

    /// <summary>Lexicographic order: the greater has the higher power of the first variable that differs.</summary>
    public int CompareTo(Monomial? other)
    {
        var length = Math.Max(Factors.Length, other!.Factors.Length);
        for (var i = 0; i < length; i++)
        {
            var left = FactorAt(i);
            var right = other.FactorAt(i);
            if (left != right)
            {
                var variable = Math.Min(left.Variable, right.Variable);
                var leftPower = left.Variable == variable ? left.Power : 0;
                var rightPower = right.Variable == variable ? right.Power : 0;
                return leftPower.CompareTo(rightPower);
            }
        }

        return 0;
    }

    public bool Equals(Monomial? other) =>
        other is not null && hash == other.hash && Factors.AsSpan().SequenceEqual(other.Factors.AsSpan());

    public override bool Equals(object? obj) => Equals(obj as Monomial);

    public override int GetHashCode() => hash;

    private VariablePower FactorAt(int index) => index < Factors.Length ? Factors[index] : EndMarker;
}
