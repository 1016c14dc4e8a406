using System.Net;
using Wabah.Algebra;
using Wabah.Language;

namespace Wabah.Reports.Text;

/// <summary>Sets an expression in MathML, which browsers show without any script.</summary>
internal sealed class MathMLNotation(Locale locale) : Notation<string>
{
    /// <summary>The left side of a differential equation.</summary>
    public string Derivative(string name) =>
        Fraction(Row([Tag("mi", "d"), Name(name)]), Row([Tag("mi", "d"), Name("t")]));

    /// <summary>The terms of a sum one by one, so that a long equation can wrap between them.</summary>
    public IEnumerable<string> Terms(Expr expression) =>
        expression is not Sum
            ? [Print(expression)]
            : expression.Operands.Select(
                (term, i) =>
                    i == 0
                        ? Print(term, Binding.Sum)
                        : Row([
                            Infix(term is Negation ? "-" : "+"),
                            Print(term is Negation negation ? negation.Operand : term, Binding.Product),
                        ])
            );

    /// <summary>A matrix of entries that are set already.</summary>
    public string Matrix(IEnumerable<IEnumerable<string>> rows)
    {
        var lines = rows.Select(row => $"<mtr>{string.Concat(row.Select(entry => $"<mtd>{entry}</mtd>"))}</mtr>");
        return Bracket($"<mtable class=\"matrix\">{string.Concat(lines)}</mtable>");
    }

    /// <summary>A computed number, to so many digits.</summary>
    public string Figure(double value, int digits) => Tag("mn", locale.Number(value, digits));

    protected override string Numeral(double value) => Tag("mn", locale.Number(value, 10));

    protected override string Name(string name)
    {
        if (name.EndsWith("(0)", StringComparison.Ordinal))
        {
            return Row([Name(name[..^3]), Bracket(Numeral(0))]);
        }

        var (stem, subscript) = Greek.Typeset(name.Replace("->", "→", StringComparison.Ordinal));
        return subscript.Length == 0
            ? Tag("mi", stem)
            : $"<msub>{Tag("mi", stem)}{Tag(subscript.All(char.IsAsciiDigit) ? "mn" : "mi", subscript)}</msub>";
    }

    protected override string Infix(string spelling) =>
        char.IsLetter(spelling[0])
            ? Tag("mtext", $"\u2005{InlineNotation.Sign(spelling, locale)}\u2005")
            : $"<mo form=\"infix\">{WebUtility.HtmlEncode(InlineNotation.Sign(spelling, locale))}</mo>";

    protected override string Prefix(string spelling) =>
        $"<mo form=\"prefix\">{InlineNotation.Sign(spelling, locale)}</mo>";

    protected override string Row(IEnumerable<string> pieces) => $"<mrow>{string.Concat(pieces)}</mrow>";

    protected override string Bracket(string inside)
    {
        var stretchy =
            inside.Contains("<mfrac>", StringComparison.Ordinal)
            || inside.Contains("<mtable", StringComparison.Ordinal);
        var open = stretchy ? "<mo>" : "<mo stretchy=\"false\">";
        return Row([$"{open}(</mo>", inside, $"{open})</mo>"]);
    }

    protected override string Multiply(IReadOnlyList<Expr> factors)
    {
        // A fraction in front of a bracket stays in front of it.
        if (factors is [Product front, Sum or Call] && front.Operands[^1] is Reciprocal)
        {
            return Row([Print(front), Print(factors[1], Binding.Product)]);
        }

        var above = factors.Where(factor => factor is not Reciprocal).ToList();
        var below = factors.OfType<Reciprocal>().Select(divisor => divisor.Operand).ToList();
        string Side(List<Expr> side) => side.Count == 1 ? Print(side[0]) : Juxtapose(side);
        return below.Count == 0 ? Juxtapose(above) : Fraction(Side(above), Side(below));
    }

    protected override string Raise(Expr radix, Expr exponent) =>
        $"<msup>{Print(radix, Binding.Atom)}{Print(exponent)}</msup>";

    protected override string Invoke(Call call) =>
        call.Function.Name switch
        {
            "sqrt" => $"<msqrt>{Print(call.Operands[0])}</msqrt>",
            "abs" => Row(["<mo>|</mo>", Print(call.Operands[0]), "<mo>|</mo>"]),
            "if" => Row(["<mo>{</mo>", $"<mtable>{string.Concat(Cases(call))}</mtable>"]),
            var name => Row([
                Tag("mi", name),
                Bracket(string.Join(Tag("mo", InlineNotation.Separator(locale)), call.Operands.Select(Print))),
            ]),
        };

    private static string Tag(string name, string text) => $"<{name}>{WebUtility.HtmlEncode(text)}</{name}>";

    private static string Fraction(string above, string below) => $"<mfrac>{above}{below}</mfrac>";

    private string Juxtapose(List<Expr> factors) =>
        Row(
            factors.Select(
                (factor, i) =>
                    (
                        i == 0 ? ""
                        : InlineNotation.Abut(factors[i - 1], factor) ? "<mspace width=\"0.03em\"></mspace>"
                        : "<mo>·</mo>"
                    ) + Print(factor, Binding.Product)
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
