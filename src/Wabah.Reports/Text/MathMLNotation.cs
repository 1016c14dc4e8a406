using System.Net;
using Wabah.Algebra;
using Wabah.Localization;

namespace Wabah.Reports.Text;

/// <summary>Sets an expression in MathML, which browsers show without any script.</summary>
internal sealed class MathMLNotation(Locale locale) : Notation<string>
{
    /// <summary>The left side of a differential equation.</summary>
    public string Derivative(string name) =>
        Fraction(Concatenate([Tag("mi", "d"), PrintName(name)]), Concatenate([Tag("mi", "d"), PrintName("t")]));

    /// <summary>The terms of a sum one by one, so that a long equation can wrap between them.</summary>
    public IEnumerable<string> Terms(Expr expression) =>
        expression is not Sum
            ? [Print(expression)]
            : expression.Operands.Select(
                (term, i) =>
                    i == 0
                        ? Print(term, Precedence.Sum)
                        : Concatenate([
                            PrintInfix(term is Negation ? "-" : "+"),
                            Print(term is Negation negation ? negation.Operand : term, Precedence.Product),
                        ])
            );

    /// <summary>A matrix of entries that are set already.</summary>
    public string Matrix(IEnumerable<IEnumerable<string>> rows)
    {
        var lines = rows.Select(row => $"<mtr>{string.Concat(row.Select(entry => $"<mtd>{entry}</mtd>"))}</mtr>");
        return Parenthesize($"<mtable class=\"matrix\">{string.Concat(lines)}</mtable>");
    }

    /// <summary>A computed number, to so many digits.</summary>
    public string RoundedNumber(double value, int digits) => Tag("mn", locale.FormatNumber(value, digits));

    protected override string PrintNumber(double value) => Tag("mn", locale.FormatNumber(value, 10));

    protected override string PrintName(string name)
    {
        if (name.EndsWith("(0)", StringComparison.Ordinal))
        {
            return Concatenate([PrintName(name[..^3]), Parenthesize(PrintNumber(0))]);
        }

        var (stem, subscript) = Greek.SplitSubscript(name.Replace("->", "→", StringComparison.Ordinal));
        return subscript.Length == 0
            ? Tag("mi", stem)
            : $"<msub>{Tag("mi", stem)}{Tag(subscript.All(char.IsAsciiDigit) ? "mn" : "mi", subscript)}</msub>";
    }

    protected override string PrintInfix(string spelling) =>
        char.IsLetter(spelling[0])
            ? Tag("mtext", $"\u2005{InlineNotation.OperatorSymbol(spelling, locale)}\u2005")
            : $"<mo form=\"infix\">{WebUtility.HtmlEncode(InlineNotation.OperatorSymbol(spelling, locale))}</mo>";

    protected override string PrintPrefix(string spelling) =>
        $"<mo form=\"prefix\">{InlineNotation.OperatorSymbol(spelling, locale)}</mo>";

    protected override string Concatenate(IEnumerable<string> pieces) => $"<mrow>{string.Concat(pieces)}</mrow>";

    protected override string Parenthesize(string inside)
    {
        var stretchy =
            inside.Contains("<mfrac>", StringComparison.Ordinal)
            || inside.Contains("<mtable", StringComparison.Ordinal);
        var open = stretchy ? "<mo>" : "<mo stretchy=\"false\">";
        return Concatenate([$"{open}(</mo>", inside, $"{open})</mo>"]);
    }

    protected override string PrintProduct(IReadOnlyList<Expr> factors)
    {
        // A fraction in front of a bracket stays in front of it.
        if (factors is [Product front, Sum or Call] && front.Operands[^1] is Reciprocal)
        {
            return Concatenate([Print(front), Print(factors[1], Precedence.Product)]);
        }

        var above = factors.Where(factor => factor is not Reciprocal).ToList();
        var below = factors.OfType<Reciprocal>().Select(divisor => divisor.Operand).ToList();
        string Side(List<Expr> side) => side.Count == 1 ? Print(side[0]) : Juxtapose(side);
        return below.Count == 0 ? Juxtapose(above) : Fraction(Side(above), Side(below));
    }

    protected override string PrintPower(Expr radix, Expr exponent) =>
        $"<msup>{Print(radix, Precedence.Atom)}{Print(exponent)}</msup>";

    protected override string PrintFunction(Call call) =>
        call.Function.Name switch
        {
            "sqrt" => $"<msqrt>{Print(call.Operands[0])}</msqrt>",
            "abs" => Concatenate(["<mo>|</mo>", Print(call.Operands[0]), "<mo>|</mo>"]),
            "if" => Concatenate(["<mo>{</mo>", $"<mtable>{string.Concat(Cases(call))}</mtable>"]),
            var name => Concatenate([
                Tag("mi", name),
                Parenthesize(
                    string.Join(Tag("mo", InlineNotation.ArgumentSeparator(locale)), call.Operands.Select(Print))
                ),
            ]),
        };

    private static string Tag(string name, string text) => $"<{name}>{WebUtility.HtmlEncode(text)}</{name}>";

    private static string Fraction(string above, string below) => $"<mfrac>{above}{below}</mfrac>";

    private string Juxtapose(List<Expr> factors) =>
        Concatenate(
            factors.Select(
                (factor, i) =>
                    (
                        i == 0 ? ""
                        : InlineNotation.CanJuxtapose(factors[i - 1], factor) ? "<mspace width=\"0.03em\"></mspace>"
                        : "<mo>·</mo>"
                    ) + Print(factor, Precedence.Product)
            )
        );

    private IEnumerable<string> Cases(Expr rest)
    {
        for (; rest is Call { Function.Name: "if" }; rest = rest.Operands[2])
        {
            var when = Tag("mtext", LocalizedText.Of("if").In(locale) + "\u2005");
            yield return $"<mtr><mtd>{Print(rest.Operands[1])}</mtd><mtd>{when}{Print(rest.Operands[0])}</mtd></mtr>";
        }

        var otherwise = Tag("mtext", LocalizedText.Of("otherwise").In(locale));
        yield return $"<mtr><mtd>{Print(rest)}</mtd><mtd>{otherwise}</mtd></mtr>";
    }
}
