using Wabah.Algebra;

namespace Wabah.Proofs;

/// <summary>One term of a rate as a reader sees it, such as (1 − ε)β times VI/N.</summary>
/// <param name="Coefficient">Its constant part, with its brackets kept.</param>
/// <param name="Powers">The rest: compartments, and divisors or functions of them, each as one variable.</param>
internal sealed record StateTerm(Fraction Coefficient, Monomial Powers)
{
    /// <summary>A product that has more terms than this is not multiplied out.</summary>
    private const int MaxTermCount = 400;

    public Fraction StatePart => Coefficient.Field.FromTerm(1, Powers);

    public Fraction Value => Coefficient * StatePart;

    /// <summary>Multiplies out the brackets that hold compartments, and collects like terms.</summary>
    /// <exception cref="AlgebraException">There are too many terms, or the budget has run out.</exception>
    public static List<StateTerm> Split(Expr formula, ModelAlgebra algebra)
    {
        var like = Distribute(formula, algebra).GroupBy(term => term.Powers);
        var collected = like.Select(terms => new StateTerm(
            algebra.Field.Sum(terms.Select(term => term.Coefficient)),
            terms.Key
        ));
        return [.. collected.Where(term => !term.Coefficient.IsZero)];
    }

    private static List<StateTerm> Distribute(Expr formula, ModelAlgebra algebra)
    {
        var field = algebra.Field;
        if (!algebra.System.DependsOnState(formula))
        {
            return [new StateTerm(algebra.FromExpr(formula), Monomial.One)];
        }

        List<StateTerm> AsVariable(Expr atom, int power) =>
            [new StateTerm(field.Constant(1), Monomial.FromVariable(field.VariableOf(algebra.Simplify(atom)), power))];
        return formula switch
        {
            Sum => [.. formula.Operands.SelectMany(term => Distribute(term, algebra))],
            Negation negation => Distribute(negation.Operand, algebra)
                .ConvertAll(term => term with { Coefficient = -term.Coefficient }),
            Product => formula.Operands.Select(factor => Distribute(factor, algebra)).Aggregate(Multiply),
            Reciprocal reciprocal => AsVariable(reciprocal.Operand, -1),
            Call { Function.Name: "^", Operands: [var powerBase, Number { Value: 2 or 3 or 4 } exponent] } => Enumerable
                .Repeat(Distribute(powerBase, algebra), (int)exponent.Value)
                .Aggregate(Multiply),
            _ => AsVariable(formula, 1),
        };
    }

    private static List<StateTerm> Multiply(List<StateTerm> left, List<StateTerm> right)
    {
        if (left.Count * right.Count > MaxTermCount)
        {
            throw new AlgebraException();
        }

        return
        [
            .. left.SelectMany(a =>
                right.Select(b => new StateTerm(a.Coefficient * b.Coefficient, a.Powers * b.Powers))
            ),
        ];
    }
}
