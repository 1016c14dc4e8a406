using Wabah.Algebra;

namespace Wabah.Compiler;

/// <summary>
/// Applies the study language's operators and built-in functions to operands that are bound already. Nothing is
/// simplified, so a formula keeps the shape, and the order of arithmetic, in which it was written.
/// </summary>
internal static class Operators
{
    /// <summary>Whether a function of two arguments may be written with more, as in <c>min(a, b, c)</c>.</summary>
    public static bool TakesMoreArguments(Function function) => function.Name is "min" or "max" or "and" or "or";

    /// <summary>
    /// Applies an operator. The parser gives a − b as a sum with a negated term, and a/b as a product with a divisor,
    /// so those two operators have one operand here.
    /// </summary>
    public static Expr ApplyOperator(string name, Expr[] operands) =>
        name switch
        {
            "+" => new Sum([.. operands]),
            "*" => new Product([.. operands]),
            "-" => new Negation(operands[0]),
            "/" => new Reciprocal(operands[0]),
            "not" => Function.Not.Of(ExpressionBinder.AsCondition(operands[0])),
            "and" or "or" => Fold(Function.ByName[name], [.. operands.Select(ExpressionBinder.AsCondition)]),
            _ => Function.ByName[name].Of(operands),
        };

    /// <summary>Applies a function to a number of arguments that it can take.</summary>
    public static Expr ApplyFunction(Function function, Expr[] arguments)
    {
        if (function == Function.If)
        {
            return function.Of(ExpressionBinder.AsCondition(arguments[0]), arguments[1], arguments[2]);
        }

        if (function.Continuity == Continuity.Logical)
        {
            return ApplyOperator(function.Name, arguments);
        }

        return TakesMoreArguments(function) ? Fold(function, arguments) : function.Of(arguments);
    }

    /// <summary>Applies a function of two arguments to many, by halves so that the tree stays shallow.</summary>
    private static Expr Fold(Function function, ReadOnlySpan<Expr> operands)
    {
        if (operands.Length == 1)
        {
            return operands[0];
        }

        var half = (operands.Length + 1) / 2;
        return function.Of(Fold(function, operands[..half]), Fold(function, operands[half..]));
    }
}
