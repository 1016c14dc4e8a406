using Wabah.Algebra;
using Wabah.CodeGen;
using Wabah.Compiler;
using Wabah.Diagnostics;
using Wabah.Model;
using Wabah.Syntax;

namespace Wabah.Tests.Algebra;

/// <summary>
/// Checks the operations on expressions, mostly by applying them to seeded random expressions in x and y, and comparing
/// the outcome with the interpreter's values.
/// </summary>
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
            var kernel = CompileToResult(expression, resultIndex: 0);
            kernel.Run(0, [x, y], [], result);
            Assert.Equal(ValueAt(expression, x, y), result[0]);
        }
    }

    [Fact]
    public void A_kernel_refuses_a_short_buffer()
    {
        var kernel = CompileToResult(Expr.One, resultIndex: 3);
        Assert.Throws<ArgumentException>(() => kernel.Run(0, [], [], new double[3]));
    }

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
            var binder = new ExpressionBinder(scope, TimelineBinder.FaultyTimeline, diagnostics);
            var readBack = binder.Bind(syntax, new BindingContext());
            diagnostics.ThrowIfErrors();
            Assert.Equal(ValueAt(expression, x, y), ValueAt(readBack, x, y), 0);
        }
    }

    [Fact]
    public void Derivatives_agree_with_finite_differences()
    {
        var random = new RandomExpressions(3, smooth: true);
        var comparedCount = 0;
        for (var i = 0; i < 3000; i++)
        {
            var expression = random.Next(3);
            var x = random.NextValue();
            var y = random.NextValue();
            var exact = ValueAt(expression.Derivative("x"), x, y);
            var estimate = CentralDifference(expression, x, y, step: 1e-6);

            // A difference is trusted only where the value is moderate, and a longer step gives the same slope.
            var isModerate = double.IsFinite(exact) && Math.Abs(ValueAt(expression, x, y)) < 1e4;
            var hasConverged = Math.Abs(CentralDifference(expression, x, y, step: 1e-5) - estimate) < 1e-6;
            if (isModerate && hasConverged)
            {
                Assert.True(Math.Abs(estimate - exact) < 1e-5, $"{expression} at {x}, {y}");
                comparedCount++;
            }
        }

        Assert.InRange(comparedCount, 2000, 3000);
    }

    [Fact]
    public void A_long_product_has_the_derivative_of_a_power()
    {
        var product = new Product([.. Enumerable.Repeat(new Symbol("x"), 40)]);
        var slope = ValueAt(product.Derivative("x"), x: 1.1, y: 0);
        AssertNear(40 * Math.Pow(1.1, 39), slope, 1e-13);
    }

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
            var rangeOfX = new RealInterval(low, low + width);
            var range = RealInterval.Evaluate(expression, name => name == "x" ? rangeOfX : RealInterval.Point(y));
            for (var eighths = 0; eighths <= 8; eighths++)
            {
                var x = low + (width * eighths / 8);
                if (expression.Nodes().All(node => double.IsFinite(ValueAt(node, x, y))))
                {
                    var value = ValueAt(expression, x, y);
                    Assert.True(range.Low <= value && value <= range.High, $"{expression} at {x}, {y}");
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
            if (expression.Nodes().All(node => Math.Abs(ValueAt(node, x, y)) < 1e3))
            {
                var expanded = expansion.ToExpr(expansion.Expand(expression));
                Assert.Equal(ValueAt(expression, x, y), ValueAt(expanded, x, y), 1e-7);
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

    private static double ValueAt(Expr expression, double x, double y) =>
        expression.Evaluate(name => name == "x" ? x : y);

    private static double CentralDifference(Expr expression, double x, double y, double step) =>
        (ValueAt(expression, x + step, y) - ValueAt(expression, x - step, y)) / (2 * step);

    /// <summary>A kernel that reads x and y from the state, and stores one expression among its results.</summary>
    private static Kernel CompileToResult(Expr expression, int resultIndex)
    {
        static Address AddressOf(string name) => new(Storage.State, name == "x" ? 0 : 1);
        var target = new Address(Storage.Result, resultIndex);
        return new Kernel([new(null, expression, target)], AddressOf);
    }
}
