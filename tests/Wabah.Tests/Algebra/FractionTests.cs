using Wabah.Algebra;

namespace Wabah.Tests.Algebra;

public sealed class FractionTests
{
    private static readonly Symbol X = new("x");
    private static readonly Symbol Y = new("y");

    [Fact]
    public void Sums_cancel_and_keep_their_factors()
    {
        static string Simplify(Expr expression)
        {
            var field = new FractionField(10_000);
            return new FractionWriter(field, name => name == "x" ? 0.3 : 0.2)
                .Write(field.FromExpr(expression))
                .ToString();
        }

        Assert.Equal("x - y", Simplify((X * X / (X + Y)) - (Y * Y / (X + Y))));
        Assert.Equal("(1 - x)*(y + 2)", Simplify(Y + 2 - (X * Y) - (2 * X)));
        Assert.Equal("0", Simplify((0.1 * X) + (0.2 * X) - (0.3 * X)));
    }

    [Fact]
    public void Simplifying_keeps_the_value()
    {
        var random = new RandomExpressions(6, smooth: true);
        var compared = 0;
        for (var i = 0; i < 2000; i++)
        {
            var expression = random.Next(3);
            var x = random.NextValue();
            var y = random.NextValue();
            var field = new FractionField(100_000);
            double ValueOf(string name) => name == "x" ? x : y;
            if (expression.Nodes().All(node => Math.Abs(node.Evaluate(ValueOf)) < 100))
            {
                Assert.Equal(
                    expression.Evaluate(ValueOf),
                    new FractionWriter(field, ValueOf).Write(field.FromExpr(expression)).Evaluate(ValueOf),
                    1e-6
                );
                compared++;
            }
        }

        Assert.InRange(compared, 1000, 2000);
    }

    [Fact]
    public void The_algebra_stops_when_its_budget_runs_out()
    {
        var sum = Build.Sum(Enumerable.Range(0, 40).Select(i => 1 / (new Symbol($"a{i}") + new Symbol($"b{i}"))));
        Assert.Throws<AlgebraException>(() => new FractionField(100_000).FromExpr(sum));
    }

    [Fact]
    public void Roots_that_rounding_would_merge_are_told_apart()
    {
        Polynomial Factor(double root) =>
            Polynomial.FromTerm(1, Monomial.FromVariable(0))
            - Polynomial.FromTerm(Rational.FromDecimal(root), Monomial.One);
        var roots = RealRoots.FindCandidates(Factor(1) * Factor(1.000000000001) * Factor(-3), 0);
        Assert.Contains(1, roots);
        Assert.Contains(1.000000000001, roots);
    }
}
