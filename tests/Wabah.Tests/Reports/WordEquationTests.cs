using System.Xml.Linq;
using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Math;
using Wabah.Algebra;
using Wabah.Compiler;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Reports;
using Wabah.Reports.Docx;
using Wabah.Reports.Text;
using Wabah.Syntax;
using Function = Wabah.Algebra.Function;

namespace Wabah.Tests.Reports;

/// <summary>Word's equations say what the expressions do.</summary>
public sealed class WordEquationTests
{
    private static readonly Symbol X = new("x");
    private static readonly Symbol Y = new("y");
    private static readonly ReportText English = new(Locale.English, Study.Parse(Sir).Timeline);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_formula_reads_back_with_the_same_value(bool isInline)
    {
        var notation = new OmmlNotation(Locale.English, isInline);
        AssertRandomFormulasReadBack(count: 600, depth: 3, formula => [notation.Print(formula)]);
    }

    [Fact]
    public void A_formula_that_is_cut_into_lines_reads_back_with_the_same_value()
    {
        var printer = new OmmlEquation(Locale.English);
        var cutCount = 0;
        AssertRandomFormulasReadBack(count: 400, depth: 4, formula =>
        {
            var lines = printer.PrintInLines(formula, room: 8);
            cutCount += lines.Count > 1 ? 1 : 0;
            return lines;
        });
        Assert.InRange(cutCount, 100, 400);
    }

    [Fact]
    public void A_leading_minus_or_a_dot_is_kept_off_the_fraction_that_follows_it()
    {
        string TextOf(Expr formula) =>
            Omml.Formula(new OmmlNotation(Locale.English, isInline: false).Print(formula)).InnerText;

        var fraction = (X - Y) / Y;
        Assert.Equal($"-{Omml.ZeroWidthSpace}x-yy", TextOf(new Negation(fraction)));
        Assert.Equal($"2⋅{Omml.ZeroWidthSpace}x-yy", TextOf(new Product([2, fraction])));
        Assert.Equal("x-x-yy", TextOf(X - fraction));
    }

    [Fact]
    public void A_choice_for_each_week_keeps_its_brackets_but_not_a_box_for_each()
    {
        Expr rate = Y;
        for (var week = 40; week > 0; week--)
        {
            rate = Function.If.Of(Function.Less.Of(X, week), week, rate);
        }

        var lines = new OmmlEquation(Locale.English).PrintInLines(rate, room: 30).ConvertAll(ToXml);
        Assert.Equal(38, Parse(OmmlReader.ToStudyText(lines)).Evaluate(_ => 37.5));
        Assert.InRange(lines.Descendants().Max(part => part.Ancestors(SavedDocx.M + "d").Count()), 1, 5);
    }

    [Fact]
    public void A_number_with_a_power_of_ten_is_bracketed_as_a_product_is()
    {
        var notation = new OmmlNotation(Locale.English, isInline: true);
        Expr small = 2e-5;
        Assert.Equal("x/(2*10^(-5))", Spell(notation.Print(new Product([X, new Reciprocal(small)]))));
        Assert.Equal("(2*10^(-5))^(y)", Spell(notation.Print(Function.Power.Of(small, Y))));
    }

    [Fact]
    public void A_decimal_comma_stands_between_its_digits_and_a_list_s_comma_before_a_space()
    {
        var point = new Equation(X, [new TupleSide([Expr.Zero, Expr.Zero, Y])]);
        var value = new Equation(X, [new FormulaSide(Function.Min.Of(0.5, Y)), new NumberSide(1234.5, 6)]);
        var printer = new OmmlEquation(Locale.Indonesian);

        Assert.Equal("x=(0, 0, y)", Spell(printer.PrintInLines(point, 40, 40).Single()));
        var line = ToXml(printer.PrintInLines(value, 40, 40).Single());
        string[] runs = ["x", "=", "min", "0,5", "; ", "y", "=", "1.234,5"];
        Assert.Equal(runs, line.Descendants(SavedDocx.M + "t").Select(run => run.Value));
    }

    [Fact]
    public void The_signs_and_numbers_around_a_formula_join_its_equation()
    {
        var r0 = English.Name("R0");
        var x = English.Formula(X);
        var y = English.Formula(Y);
        Assert.Equal("If [R_0>1], it grows.", Mark("If " + r0 + " > 1, it grows."));
        Assert.Equal("So [y<R_0<1.5].", Mark("So " + y + " < " + r0 + " < 1.5."));
        Assert.Equal("not [1-1/R_0], since", Mark("not 1 − 1/" + r0 + ", since"));
        Assert.Equal("at [x=12] weeks", Mark("at " + x + "\u00A0=\u00A012 weeks"));
        Assert.Equal("[x=(y, 0)] and 5 = 5", Mark(x + " = (" + y + ", 0) and 5 = 5"));
        Assert.Equal("the sick ([x]) and [y] (2 of them)", Mark("the sick (" + x + ") and " + y + " (2 of them)"));
        Assert.Equal("[x^(′)=y^(′)/x]", Mark(x + "′ = " + y + "′/" + x));
        Assert.Equal("[-0.2±0.6i], 3", Mark("−0.2 ± 0.6" + English.Name("i") + ", 3"));
        Assert.Equal("[R_t=1.2]", Mark(ReportSymbols.Rt + " = 1.2"));
        Assert.Equal("[x] against “In bed”", Mark(x + " against " + English.Name("\"In bed\"")));
    }

    private static void AssertRandomFormulasReadBack(int count, int depth, Func<Expr, List<List<OpenXmlElement>>> print)
    {
        var random = new RandomExpressions(17, smooth: false);
        var comparedCount = 0;
        for (var i = 0; i < count; i++)
        {
            var formula = random.Next(depth);
            var values = new Dictionary<string, double> { ["x"] = random.NextValue(), ["y"] = random.NextValue() };
            var text = OmmlReader.ToStudyText(print(formula).Select(ToXml));
            var expected = formula.Evaluate(name => values[name]);
            var actual = Parse(text).Evaluate(name => values[name]);
            if (double.IsFinite(expected))
            {
                var tolerance = 1e-9 * Math.Max(1, Math.Abs(expected));
                Assert.True(Math.Abs(actual - expected) <= tolerance, $"{formula} was read as {text}");
                comparedCount++;
            }
        }

        Assert.InRange(comparedCount, count / 2, count);
    }

    private static Expr Parse(string text)
    {
        var scope = new Scope();
        var diagnostics = new DiagnosticBag();
        scope.Declare("x", NameKind.Quantity, default);
        scope.Declare("y", NameKind.Quantity, default);
        var syntax = Parser.ParseExpressions(new SourceText("", text), diagnostics);
        diagnostics.ThrowIfErrors();
        var binder = new ExpressionBinder(scope, TimelineBinder.FaultyTimeline, diagnostics);
        return binder.Bind(syntax.Single(), new BindingContext());
    }

    private static XElement ToXml(List<OpenXmlElement> line) =>
        XElement.Parse(new OfficeMath(line).OuterXml, LoadOptions.PreserveWhitespace);

    private static string Spell(List<OpenXmlElement> line) => OmmlReader.Spell(ToXml(line));

    /// <summary>A sentence as Word gets it, with each equation in square brackets.</summary>
    private static string Mark(RichText sentence)
    {
        var text = new DocxText(Locale.English, new DocxFields(new Document(Locale.English, "", "", [])));
        var parts = text.Write(sentence, room: 40).Select(part => XElement.Parse(part.OuterXml));
        return string.Concat(
            parts.Select(part => part.Name.Namespace == SavedDocx.M ? $"[{OmmlReader.Spell(part)}]" : part.Value)
        );
    }
}
