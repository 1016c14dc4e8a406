using System.Collections.Immutable;

namespace Wabah.Algebra;

/// <summary>Symbolic derivatives.</summary>
internal static class Calculus
{
    private const int LongestPlainProduct = 8;

    public static Expr Derivative(this Expr expression, string name) =>
        expression.Differential(other => other == name ? Expr.One : Expr.Zero);

    /// <summary>The rate of change of an expression, given the rate of change of each name in it.</summary>
    public static Expr Differential(this Expr expression, Func<string, Expr> differentialOf) =>
        expression switch
        {
            Number => Expr.Zero,
            Symbol symbol => differentialOf(symbol.Name),
            Negation negation => -negation.Operand.Differential(differentialOf),
            Reciprocal reciprocal => -reciprocal.Operand.Differential(differentialOf)
                / reciprocal.Operand
                / reciprocal.Operand,
            Sum => Build.Sum(expression.Operands.Select(term => term.Differential(differentialOf))),
            Product => OfProduct(expression.Operands, differentialOf),
            _ => OfCall((Call)expression, differentialOf),
        };

    private static Expr OfProduct(ImmutableArray<Expr> factors, Func<string, Expr> differentialOf)
    {
        if (factors.Length <= LongestPlainProduct)
        {
            return Build.Sum(
                factors.Select((factor, i) => Build.Product(factors.SetItem(i, factor.Differential(differentialOf))))
            );
        }

        // Halving keeps the result near n log n in size, where the plain rule gives n squared.
        var left = factors[..(factors.Length / 2)];
        var right = factors[(factors.Length / 2)..];
        return (OfProduct(left, differentialOf) * Build.Product(right))
            + (Build.Product(left) * OfProduct(right, differentialOf));
    }

    private static Expr OfCall(Call call, Func<string, Expr> differentialOf)
    {
        var function = call.Function;
        var x = call.Operands[0];
        if (function == Function.If)
        {
            return Build.If(
                x,
                call.Operands[1].Differential(differentialOf),
                call.Operands[2].Differential(differentialOf)
            );
        }

        if (function.Continuity is Continuity.PiecewiseConstant or Continuity.Logical)
        {
            return Expr.Zero;
        }

        var dx = x.Differential(differentialOf);
        if (function.Derivative is { } slope)
        {
            return slope(x) * dx;
        }

        var y = call.Operands[1];
        var dy = y.Differential(differentialOf);
        if (function == Function.Power)
        {
            var lowered = y is Number number ? number.Value - 1 : y - 1;
            return (y * Build.Power(x, lowered) * dx) + (call * Function.Log.Of(x) * dy);
        }

        return function == Function.Mod
            ? dx - (Function.Floor.Of(x / y) * dy)
            : Build.If((function == Function.Min ? Function.LessOrEqual : Function.GreaterOrEqual).Of(x, y), dx, dy);
    }
}
