using Wabah.Algebra;
using Wabah.CodeGen;
using Wabah.Compiler;
using Wabah.Diagnostics;
using Wabah.Model;
using Wabah.Syntax;

namespace Wabah.Tests.Algebra;

public sealed class ExpressionTests
{
    [Fact]
    public void Compiled_code_gives_the_interpreters_bits()
    {
        var random = new RandomExpressions(1, smooth: false);
        for (var i = 0; i < 500; i++)
        {
            var expression = random.Next();
            var x = random.NextValue();
            var y = random.NextValue();
            var result = new double[1];
            var kernel = new Kernel([new(null, expression, new Address(Storage.Result, 0))], name => new Address(
                Storage.State,
                name[0] - 'x'
            ));
            kernel.Run(0, [x, y], [], result);
            Assert.Equal(At(expression, x, y), result[0]);
        }
    }

    [Fact]
    public void A_kernel_refuses_a_short_buffer() =>
        Assert.Throws<ArgumentException>(() =>
            new Kernel([new(null, Expr.One, new Address(Storage.Result, 3))], _ => default).Run(
                0,
                [],
                [],
                new double[3]
            )
        );

    [Fact]
    public void Printed_text_reads_back_with_the_same_value()
    {
        var random = new RandomExpressions(2, smooth: false);
        var scope = new Scope();
        var diagnostics = new DiagnosticBag();
        scope.Declare("x", NameKind.Quantity, default);
        scope.Declare("y", NameKind.Quantity, default);
        for (var i = 0; i < 2000; i++)
        {
            var expression = random.Next();
            var x = random.NextValue();
            var y = random.NextValue();
            var syntax = Parser.ParseExpressions(new SourceText("", expression.ToString()), diagnostics)[0];
            var read = new ExpressionBinder(scope, SettingsBinder.FaultyTimeline, diagnostics).Bind(
                syntax,
                new BindingContext()
            );
            diagnostics.ThrowIfErrors();
            Assert.Equal(At(expression, x, y), At(read, x, y), 0);
        }
    }

    [Fact]
    public void Derivatives_agree_with_finite_differences()
    {
        var random = new RandomExpressions(3, smooth: true);
        var compared = 0;
        for (var i = 0; i < 3000; i++)
        {
            var expression = random.Next(3);
            var x = random.NextValue();
            var y = random.NextValue();
            double Slope(double h) => (At(expression, x + h, y) - At(expression, x - h, y)) / (2 * h);
            var exact = At(expression.Derivative("x"), x, y);
            if (
                double.IsFinite(exact)
                && Math.Abs(At(expression, x, y)) < 1e4
                && Math.Abs(Slope(1e-5) - Slope(1e-6)) < 1e-6
            )
            {
                Assert.True(Math.Abs(Slope(1e-6) - exact) < 1e-5, $"{expression} at {x}, {y}");
                compared++;
            }
        }

        Assert.InRange(compared, 2000, 3000);
    }

    [Fact]
    public void A_long_product_has_the_derivative_of_a_power() =>
        AssertNear(
            40 * Math.Pow(1.1, 39),
            At(new Product([.. Enumerable.Repeat(new Symbol("x"), 40)]).Derivative("x"), 1.1, 0),
            1e-13
        );

    [Fact]
    public void An_interval_holds_every_value_inside_it()
    {
        var random = new RandomExpressions(4, smooth: false);
        for (var i = 0; i < 5000; i++)
        {
            var expression = random.Next(3);
            var low = random.NextValue();
            var width = Math.Abs(random.NextValue());
            var y = random.NextValue();
            var range = RealInterval.Evaluate(expression, name =>
                name == "x" ? new RealInterval(low, low + width) : RealInterval.Point(y)
            );
            foreach (var x in Enumerable.Range(0, 9).Select(k => low + (width * k / 8)))
            {
                if (expression.Nodes().All(node => double.IsFinite(At(node, x, y))))
                {
                    Assert.True(
                        range.Low <= At(expression, x, y) && At(expression, x, y) <= range.High,
                        $"{expression} at {x}, {y}"
                    );
                }
            }
        }
    }

    [Fact]
    public void Multiplying_out_keeps_the_value()
    {
        var random = new RandomExpressions(5, smooth: true);
        for (var i = 0; i < 1000; i++)
        {
            var expression = random.Next(3);
            var x = random.NextValue();
            var y = random.NextValue();
            var expansion = new Expansion(_ => null);
            if (expression.Nodes().All(node => Math.Abs(At(node, x, y)) < 1e3))
            {
                Assert.Equal(At(expression, x, y), At(expansion.ToExpr(expansion.Expand(expression)), x, y), 1e-7);
            }
        }
    }

    [Fact]
    public void Decimals_are_exact_fractions()
    {
        Assert.Equal(Rational.FromDecimal(0.2), Rational.FromDecimal(0.3) - Rational.FromDecimal(0.1));
        Assert.Equal(1.5e-300, Rational.FromDecimal(1.5e-300).ToDouble());
        Assert.Equal("1/18", ((Rational)1 / 18).ToExpr().ToString());
    }

    private static double At(Expr expression, double x, double y) => expression.Evaluate(name => name == "x" ? x : y);
}
