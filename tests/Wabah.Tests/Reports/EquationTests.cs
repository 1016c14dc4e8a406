using Wabah.Algebra;
using Wabah.Localization;
using Wabah.Reports;
using Wabah.Reports.Text;

namespace Wabah.Tests.Reports;

/// <summary>An equation keeps its expression trees, and each notation is printed from them.</summary>
public sealed class EquationTests
{
    private readonly EquationBuilder equations = new(new ReportText(Locale.English, Study.Parse(Sir).Timeline));

    [Fact]
    public void An_equation_is_printed_from_its_tree_in_each_notation()
    {
        var formula = new Symbol("beta") / new Symbol("gamma");
        var equation = equations.Equation(new Symbol("x"), formula, value: 2.5);

        Assert.Same(formula, Assert.IsType<FormulaSide>(equation.Right[0]).Formula);
        Assert.Equal("x = beta/gamma = 2.5", PlainEquation.Print(equation, Locale.English));
        Assert.Equal(@"x = \frac{\beta}{\gamma} = 2.5", LatexEquation.Print(equation));
        Assert.Equal(
            ["<mfrac><mi>β</mi><mi>γ</mi></mfrac>", "<mo form=\"infix\">=</mo><mn>2,5</mn>"],
            new MathMLEquation(Locale.Indonesian).PrintRightInPieces(equation)
        );
    }

    [Fact]
    public void In_plain_text_the_columns_of_a_matrix_line_up()
    {
        double[,] entries =
        {
            { 1, 20 },
            { 300, 4 },
        };
        var matrix = Assert.Single(EquationBuilder.NumericMatrix(new Symbol("K"), entries));

        Assert.Equal("K = [   1  20 ]\n    [ 300   4 ]", PlainEquation.Print(matrix, Locale.English));
    }
}
