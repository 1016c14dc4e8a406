using Wabah.Algebra;

namespace Wabah.Tests.Support;

/// <summary>Seeded random expressions in x and y.</summary>
internal sealed class RandomExpressions(int seed, bool smooth)
{
    private readonly Random random = new(seed);

    private readonly Function[] functions =
    [
        .. Function
            .ByName.Values.Distinct()
            .Where(function =>
                function.Continuity != Continuity.Logical
                && (!smooth || function.Continuity != Continuity.PiecewiseConstant)
            ),
    ];

    public double NextValue() => (4 * random.NextDouble()) - 2;

    public Expr Next(int depth = 4) =>
        (depth == 0 ? random.Next(3) : random.Next(10)) switch
        {
            0 => new Symbol("x"),
            1 => new Symbol("y"),
            2 => new Number(random.Next(1, 30) / 10.0),
            3 => new Negation(Next(depth - 1)),
            4 or 5 => new Sum([Next(depth - 1), .. Several(depth, term => new Negation(term))]),
            6 or 7 => new Product([Next(depth - 1), .. Several(depth, factor => new Reciprocal(factor))]),
            8 when !smooth => Function.If.Of(
                Function.Less.Of(Next(depth - 1), Next(0)),
                Next(depth - 1),
                Next(depth - 1)
            ),
            _ => Call(functions[random.Next(functions.Length)], depth),
        };

    private Call Call(Function function, int depth) =>
        function.Of([.. Enumerable.Range(0, function.Arity).Select(_ => Next(depth - 1))]);

    private List<Expr> Several(int depth, Func<Expr, Expr> invert) =>
        [
            .. Enumerable
                .Range(0, random.Next(1, 3))
                .Select(_ => random.Next(2) == 0 ? Next(depth - 1) : invert(Next(depth - 1))),
        ];
}
