using System.Collections.Immutable;

namespace Wabah.Algebra;

/// <summary>A product of variables, known by their numbers, with whole powers that may be negative.</summary>
internal sealed class Monomial : IEquatable<Monomial>, IComparable<Monomial>
{
    public static readonly Monomial One = new([]);

    private readonly int hash;

    private Monomial(ImmutableArray<(int Variable, int Power)> factors)
    {
        Factors = factors;
        foreach (var (variable, power) in factors)
        {
            hash = unchecked((hash * 1_000_003) + (variable * 131) + power);
        }
    }

    /// <summary>In rising order of variable, with no zero power.</summary>
    public ImmutableArray<(int Variable, int Power)> Factors { get; }

    public bool IsOne => Factors.IsEmpty;

    public static Monomial operator *(Monomial a, Monomial b) => Merge(a, b, (p, q) => p + q);

    public static Monomial operator /(Monomial a, Monomial b) => Merge(a, b, (p, q) => p - q);

    public static Monomial FromVariable(int variable, int power = 1) => power == 0 ? One : new([(variable, power)]);

    /// <summary>Each variable to the lower of its two powers.</summary>
    public static Monomial GreatestCommonFactor(Monomial a, Monomial b) => Merge(a, b, Math.Min);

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

    /// <summary>Whether every factor of <paramref name="other"/> is a factor of this too.</summary>
    public bool Contains(Monomial other) =>
        other.Factors.All(factor =>
            factor.Power > 0 ? PowerOf(factor.Variable) >= factor.Power : PowerOf(factor.Variable) <= factor.Power
        );

    /// <summary>
    /// Lexicographic order: the greater has the higher power of the first variable on which they differ.
    /// </summary>
    public int CompareTo(Monomial? other)
    {
        var a = Factors;
        var b = other!.Factors;
        for (var i = 0; i < Math.Max(a.Length, b.Length); i++)
        {
            var x = i < a.Length ? a[i] : (int.MaxValue, 0);
            var y = i < b.Length ? b[i] : (int.MaxValue, 0);
            if (x != y)
            {
                return x.Item1 == y.Item1 ? x.Item2.CompareTo(y.Item2)
                    : x.Item1 < y.Item1 ? x.Item2
                    : -y.Item2;
            }
        }

        return 0;
    }

    public bool Equals(Monomial? other) =>
        other is not null && hash == other.hash && Factors.AsSpan().SequenceEqual(other.Factors.AsSpan());

    public override bool Equals(object? obj) => Equals(obj as Monomial);

    public override int GetHashCode() => hash;

    /// <summary>Each variable to a combination of its two powers.</summary>
    public static Monomial Merge(Monomial a, Monomial b, Func<int, int, int> combine)
    {
        var merged = ImmutableArray.CreateBuilder<(int, int)>(a.Factors.Length + b.Factors.Length);
        for (int i = 0, j = 0; i < a.Factors.Length || j < b.Factors.Length; )
        {
            var left = i < a.Factors.Length ? a.Factors[i].Variable : int.MaxValue;
            var right = j < b.Factors.Length ? b.Factors[j].Variable : int.MaxValue;
            var power = combine(left <= right ? a.Factors[i++].Power : 0, right <= left ? b.Factors[j++].Power : 0);
            if (power != 0)
            {
                merged.Add((Math.Min(left, right), power));
            }
        }

        return new Monomial(merged.DrainToImmutable());
    }
}
