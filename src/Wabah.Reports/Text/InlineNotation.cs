using Wabah.Algebra;
using Wabah.Localization;
using Wabah.Model;

namespace Wabah.Reports.Text;

/// <summary>Sets an expression on one line, for a sentence, a table or a figure: βSI/N.</summary>
internal sealed class InlineNotation(Locale locale) : Notation<RichText>
{
    /// <summary>A study's operator as it is printed.</summary>
    public static string OperatorSymbol(string spelling, Locale locale) =>
        spelling switch
        {
            "-" => "−",
            "<=" => "≤",
            ">=" => "≥",
            "==" => "=",
            "!=" => "≠",
            "and" => LocalizedText.Of("and").In(locale),
            "or" => LocalizedText.Of("or").In(locale),
            _ => spelling,
        };

    /// <summary>Whether two factors can stand side by side, as β and S can, but not rate and S, nor 2 and 3.</summary>
    public static bool CanJuxtapose(Expr left, Expr right) =>
        left is not Reciprocal
        && !IsWord(left)
        && !IsWord(right)
        && Leading(right) is not Number
        && (right is not Sum || left is not Call);

    /// <summary>Where the decimal mark is a comma, arguments are set apart by semicolons.</summary>
    public static string ArgumentSeparator(Locale locale) => locale.ListSeparator;

    protected override RichText PrintNumber(double value) => locale.FormatNumber(value, 10);

    protected override RichText PrintName(string name)
    {
        if (name.EndsWith("(0)", StringComparison.Ordinal))
        {
            return PrintName(name[..^3]) + "(0)";
        }

        if (name is ['"', .. var column, '"'])
        {
            return $"“{column}”";
        }

        var (stem, subscript) = Greek.SplitSubscript(name);
        return stem.Length > 1
            ? name.Replace("->", "→", StringComparison.Ordinal)
            : new RichText([new TextRun(stem, TextStyle.Italic), new TextRun(subscript, TextStyle.Subscript)]);
    }

    protected override RichText PrintInfix(string spelling) => $" {OperatorSymbol(spelling, locale)} ";

    protected override RichText PrintPrefix(string spelling) => OperatorSymbol(spelling, locale);

    protected override RichText Concatenate(IEnumerable<RichText> pieces) => RichText.Join("", pieces);

    protected override RichText Parenthesize(RichText inside) => "(" + inside + ")";

    protected override RichText PrintProduct(IReadOnlyList<Expr> factors) =>
        Concatenate(
            factors.Select(
                (factor, i) =>
                    factor is Reciprocal divisor
                        ? "/" + Print(divisor.Operand, Precedence.Power)
                        : (i == 0 || CanJuxtapose(factors[i - 1], factor) ? "" : "\u2009·\u2009")
                            + Print(factor, i == 0 ? Precedence.Product : Precedence.Power)
            )
        );

    protected override RichText PrintPower(Expr radix, Expr exponent) =>
        exponent is Number or Symbol or Negation { Operand: Number }
            ? Print(radix, Precedence.Atom) + RichText.Styled(TextStyle.Superscript, Print(exponent))
            : Print(radix, Precedence.Atom) + "^" + Print(exponent, Precedence.Atom);

    protected override RichText PrintFunction(Call call) =>
        call.Function.Name + Parenthesize(RichText.Join(ArgumentSeparator(locale) + " ", call.Operands.Select(Print)));

    private static Expr Leading(Expr factor) => factor is Call { Function.Name: "^" } ? factor.Operands[0] : factor;

    private static bool IsWord(Expr factor) =>
        Leading(factor) switch
        {
            InitialValue start => Greek.SplitSubscript(start.QuantityName).Stem.Length > 1,
            Symbol symbol => Greek.SplitSubscript(symbol.Name).Stem.Length > 1,
            var other => other is Call { Function.IsCondition: false },
        };
}
