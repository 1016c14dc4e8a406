using Wabah.Algebra;

namespace Wabah.Tests.Support;

/// <summary>Makes random expressions in x and y, for tests that compare two ways of working one out.</summary>
/// <param name="seed">The same seed gives the same expressions.</param>
/// <param name="smooth">Whether to leave out conditions, and functions such as floor that move in steps.</param>
internal sealed class RandomExpressions(int seed, bool smooth)
{
    private readonly Random random = new(seed);

    private readonly Function[] functions = ListFunctions(smooth);

    /// <summary>A value for x or y, between -2 and 2.</summary>
    public double NextValue() => (4 * random.NextDouble()) - 2;

    /// <summary>An expression with at most so many levels of operations.</summary>
    public Expr Next(int depth = 4)
    {
        // The first three kinds have no operands.
        var kind = random.Next(depth == 0 ? 3 : 10);
        var inner = depth - 1;
        return kind switch
        {
            0 => new Symbol("x"),
            1 => new Symbol("y"),
            2 => new Number(random.Next(1, 30) / 10.0),
            3 => new Negation(Next(inner)),
            4 or 5 => new Sum([.. NextOperands(inner, term => new Negation(term))]),
            6 or 7 => new Product([.. NextOperands(inner, factor => new Reciprocal(factor))]),
            8 when !smooth => NextConditional(inner),
            _ => NextCall(inner),
        };
    }

    private static Function[] ListFunctions(bool smooth)
    {
        var numeric = Function.ByName.Values.Distinct().Where(function => function.Continuity != Continuity.Logical);
        return [.. numeric.Where(function => !smooth || function.Continuity != Continuity.PiecewiseConstant)];
    }

    /// <summary>
    /// Two or three operands. Each after the first is as likely as not to be subtracted or divided by.
    /// </summary>
    private List<Expr> NextOperands(int depth, Func<Expr, Expr> invert)
    {
        List<Expr> operands = [Next(depth)];
        var moreCount = random.Next(1, 3);
        for (var i = 0; i < moreCount; i++)
        {
            var isInverted = random.Next(2) == 1;
            var operand = Next(depth);
            operands.Add(isInverted ? invert(operand) : operand);
        }

        return operands;
    }

    private Call NextConditional(int depth)
    {
        var condition = Function.Less.Of(Next(depth), Next(0));
        return Function.If.Of(condition, Next(depth), Next(depth));
    }

    private Call NextCall(int depth)
    {
        var function = functions[random.Next(functions.Length)];
        return function.Of([.. Enumerable.Range(0, function.Arity).Select(_ => Next(depth))]);
    }
}
