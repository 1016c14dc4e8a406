using Wabah.Algebra;
using Wabah.Dynamics;

namespace Wabah.Proofs;

/// <summary>A sum of compartments for which a bound is sought, with its rate of change.</summary>
internal sealed class WeightedTotal
{
    private readonly ModelAlgebra algebra;

    /// <param name="algebra">The model.</param>
    /// <param name="weights">Each member's weight, which is positive.</param>
    public WeightedTotal(ModelAlgebra algebra, IReadOnlyDictionary<int, Fraction> weights)
    {
        this.algebra = algebra;
        Weights = weights;
        Members = [.. weights.Keys.Order()];
        Value = algebra.Field.Sum(Members.Select(i => weights[i] * algebra.Compartment(i)));
        Rate = algebra.Field.Sum(Members.Select(i => weights[i] * algebra.Rates[i]));
        WrittenRate = Build.Sum(Members.Select(i => algebra.Write(weights[i]) * algebra.System.Rates[i]));

        // A common denominator would hide the terms, so a rate that has one is split as it is written.
        var hasDivisor = Rate.Factors.Any(factor =>
            factor.Power < 0 && algebra.DependsOnState(algebra.Field.Factor(factor.Base))
        );
        Terms = StateTerm.Split(hasDivisor ? WrittenRate : algebra.Write(Rate), algebra);
    }

    public WeightedTotal(ModelAlgebra algebra, IEnumerable<int> members)
        : this(algebra, members.ToDictionary(i => i, _ => algebra.Field.Constant(1))) { }

    public IReadOnlyDictionary<int, Fraction> Weights { get; }

    public IReadOnlyList<int> Members { get; }

    public Fraction Value { get; }

    public Fraction Rate { get; }

    /// <summary>The sum of the members' equations, with nothing cancelled.</summary>
    public Expr WrittenRate { get; }

    /// <summary>The rate, term by term.</summary>
    public IReadOnlyList<StateTerm> Terms { get; }

    public Expr Written => Build.Sum(Members.Select(i => algebra.Write(Weights[i] * algebra.Compartment(i))));

    /// <summary>The term of the rate that is proportional to a power of one member; null if there is none.</summary>
    public StateTerm? TermOf(int member, int power) =>
        Terms.FirstOrDefault(term => term.Powers.Equals(Monomial.FromVariable(algebra.VariableOf(member), power)));

    /// <summary>The first member, if the sum has a size and its weights are 1.</summary>
    public Fraction FirstMemberAt(Fraction size) => size - Value + algebra.Compartment(Members[0]);

    /// <summary>The rate at that size, in terms of the other members.</summary>
    public Fraction RateAt(Fraction size)
    {
        var first = algebra.Write(FirstMemberAt(size));
        return algebra.FromExpr(algebra.Write(Rate).Substitute(algebra.System.Compartments[Members[0]], first));
    }

    /// <summary>The compartment itself, the study's own name for the sum, or a new name such as N.</summary>
    public Symbol Name()
    {
        var system = algebra.System;
        if (Written is Symbol compartment)
        {
            return compartment;
        }

        if (Written.Operands.All(term => term is Symbol))
        {
            return new PopulationTotal(system, Members).NameSize();
        }

        var symbol = system.Abbreviations.Reserve($"the total {Written}", "W", "T", "M");
        return system.Abbreviations.Define(symbol, Written, shortens: false);
    }
}
