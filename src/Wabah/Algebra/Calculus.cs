using System.Collections.Immutable;

namespace Wabah.Algebra;

/// <summary>
/// Differentiates expressions symbolically, by the sum, product and chain rules. A function that jumps, such as a
/// comparison, counts as constant, which it is everywhere but at the jump.
/// </summary>
internal static class Calculus
{
    /// <summary>A longer product is split in two before the product rule is applied.</summary>
    private const int MaxUnsplitFactorCount = 8;

    /// <summary>The partial derivative with respect to one name.</summary>
    public static Expr Derivative(this Expr expression, string name) =>
        expression.Differential(other => other == name ? Expr.One : Expr.Zero);

    /// <summary>The rate of change of an expression, given the rate of change of each name in it.</summary>
    public static Expr Differential(this Expr expression, Func<string, Expr> differentialOf) =>
        expression switch
        {
            Number => Expr.Zero,
            Symbol symbol => differentialOf(symbol.Name),
            Negation negation => -negation.Operand.Differential(differentialOf),
            Reciprocal { Operand: var divisor } => -divisor.Differential(differentialOf) / divisor / divisor,
            Sum => Build.Sum(expression.Operands.Select(term => term.Differential(differentialOf))),
            Product => ProductRule(expression.Operands, differentialOf),
            _ => ChainRule((Call)expression, differentialOf),
        };

    private static Expr ProductRule(ImmutableArray<Expr> factors, Func<string, Expr> differentialOf)
    {
        if (factors.Length <= MaxUnsplitFactorCount)
        {
            var terms = new List<Expr>();
            for (var i = 0; i < factors.Length; i++)
            {
                var withOneDifferentiated = factors.SetItem(i, factors[i].Differential(differentialOf));
                terms.Add(Build.Product(withOneDifferentiated));
            }

            return Build.Sum(terms);
        }

        // Halving keeps the result near n log n in size, where the plain rule gives n squared.
        var half = factors.Length / 2;
        var left = factors[..half];
        var right = factors[half..];
        var leftTerm = ProductRule(left, differentialOf) * Build.Product(right);
        var rightTerm = Build.Product(left) * ProductRule(right, differentialOf);
        return leftTerm + rightTerm;
    }

    private static Expr ChainRule(Call call, Func<string, Expr> differentialOf)
    {
        var function = call.Function;
        if (function == Function.If)
        {
            var condition = call.Operands[0];
            var then = call.Operands[1].Differential(differentialOf);
            var otherwise = call.Operands[2].Differential(differentialOf);
            return Build.If(condition, then, otherwise);
        }

        if (function.Continuity is Continuity.PiecewiseConstant or Continuity.Logical)
        {
            return Expr.Zero;
        }

        var x = call.Operands[0];
        var dx = x.Differential(differentialOf);
        if (function.Derivative is { } derivative)
        {
            return derivative(x) * dx;
        }

        var y = call.Operands[1];
        var dy = y.Differential(differentialOf);
        if (function == Function.Power)
        {
            var yMinusOne = y is Number number ? Build.Constant(number.Value - 1) : y - 1;
            return (y * Build.Power(x, yMinusOne) * dx) + (call * Function.Log.Of(x) * dy);
        }

        if (function == Function.Mod)
        {
            return dx - (Function.Floor.Of(x / y) * dy);
        }

        // What is left is a minimum or a maximum, which changes as the argument that it picks does.
        var picksX = function == Function.Min ? Function.LessOrEqual.Of(x, y) : Function.GreaterOrEqual.Of(x, y);
        return Build.If(picksX, dx, dy);
    }
}
