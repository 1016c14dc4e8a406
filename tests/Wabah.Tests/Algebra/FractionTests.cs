using Wabah.Algebra;

namespace Wabah.Tests.Algebra;

/// <summary>Checks the exact algebra: factored fractions, the budget on their work, and roots.</summary>
public sealed class FractionTests
{
    private static readonly Symbol X = new("x");
    private static readonly Symbol Y = new("y");

    [Fact]
    public void Sums_cancel_and_keep_their_factors()
    {
        static string Simplified(Expr expression) =>
            Simplify(expression, budget: 10_000, name => name == "x" ? 0.3 : 0.2).ToString();

        Assert.Equal("x - y", Simplified((X * X / (X + Y)) - (Y * Y / (X + Y))));
        Assert.Equal("(1 - x)*(y + 2)", Simplified(Y + 2 - (X * Y) - (2 * X)));
        Assert.Equal("0", Simplified((0.1 * X) + (0.2 * X) - (0.3 * X)));
    }

    [Fact]
    public void Simplifying_keeps_the_value()
    {
        var random = new RandomExpressions(6, smooth: true);
        var comparedCount = 0;
        for (var i = 0; i < 2000; i++)
        {
            var expression = random.Next(3);
            var x = random.NextValue();
            var y = random.NextValue();
            double ValueOf(string name) => name == "x" ? x : y;
            if (expression.Nodes().All(node => Math.Abs(node.Evaluate(ValueOf)) < 100))
            {
                var simplified = Simplify(expression, budget: 100_000, ValueOf);
                Assert.Equal(expression.Evaluate(ValueOf), simplified.Evaluate(ValueOf), 1e-6);
                comparedCount++;
            }
        }

        Assert.InRange(comparedCount, 1000, 2000);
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
        var polynomial = WithRoot(1) * WithRoot(1.000000000001) * WithRoot(-3);
        var roots = RealRoots.FindCandidates(polynomial, variable: 0);
        Assert.Contains(1, roots);
        Assert.Contains(1.000000000001, roots);
    }

    private static Expr Simplify(Expr expression, long budget, Func<string, double> valueOf)
    {
        var field = new FractionField(budget);
        return new FractionWriter(field, valueOf).Write(field.FromExpr(expression));
    }

    /// <summary>The polynomial x − root, where x is the variable 0.</summary>
    private static Polynomial WithRoot(double root)
    {
        var x = Polynomial.FromTerm(1, Monomial.FromVariable(0));
        return x - Polynomial.FromTerm(Rational.FromDecimal(root), Monomial.One);
    }
}
