namespace Wabah.Algebra;

/// <summary>
/// Evaluates an expression by walking its tree. It serves for values that are needed once, and as a check on compiled
/// code, which must do the same operations in the same order.
/// </summary>
internal static class Interpreter
{
    public static double Evaluate(this Expr expression, Func<string, double> valueOf) =>
        expression switch
        {
            Number number => number.Value,
            Symbol symbol => valueOf(symbol.Name),
            Negation negation => -negation.Operand.Evaluate(valueOf),
            Reciprocal reciprocal => 1 / reciprocal.Operand.Evaluate(valueOf),
            Sum => EvaluateSum(expression, valueOf),
            Product => EvaluateProduct(expression, valueOf),
            _ => EvaluateCall((Call)expression, valueOf),
        };

    private static double EvaluateSum(Expr sum, Func<string, double> valueOf)
    {
        var value = sum.Operands[0].Evaluate(valueOf);
        foreach (var term in sum.Operands.AsSpan()[1..])
        {
            value += term.Evaluate(valueOf);
        }

        return value;
    }

    private static double EvaluateProduct(Expr product, Func<string, double> valueOf)
    {
        var value = 1.0;
        foreach (var factor in product.Operands)
        {
            value = factor is Reciprocal divisor
                ? value / divisor.Operand.Evaluate(valueOf)
                : value * factor.Evaluate(valueOf);
        }

        return value;
    }

    private static double EvaluateCall(Call call, Func<string, double> valueOf)
    {
        double Argument(int i) => i < call.Operands.Length ? call.Operands[i].Evaluate(valueOf) : 0;
        return call.Function.Evaluate(Argument(0), Argument(1), Argument(2));
    }
}
