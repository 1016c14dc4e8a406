using Wabah.Algebra;
using Wabah.Language;
using Wabah.Models;

namespace Wabah.Reports.Text;

/// <summary>Sets an expression on one line, for a sentence, a table or a figure: βSI/N.</summary>
internal sealed class InlineNotation(Locale locale) : Notation<RichText>
{
    /// <summary>A study's operator as it is printed.</summary>
    public static string Sign(string spelling, Locale locale) =>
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
    public static bool Abut(Expr left, Expr right) =>
        left is not Reciprocal
        && !IsWord(left)
        && !IsWord(right)
        && Leading(right) is not Number
        && (right is not Sum || left is not Call);

    /// <summary>Where the decimal mark is a comma, arguments are set apart by semicolons.</summary>
    public static string Separator(Locale locale) => locale.ListSeparator;

    protected override RichText Numeral(double value) => locale.Number(value, 10);

    protected override RichText Name(string name)
    {
        if (name.EndsWith("(0)", StringComparison.Ordinal))
        {
            return Name(name[..^3]) + "(0)";
        }

        if (name is ['"', .. var column, '"'])
        {
            return $"“{column}”";
        }

        var (stem, subscript) = Greek.Typeset(name);
        return stem.Length > 1
            ? name.Replace("->", "→", StringComparison.Ordinal)
            : new RichText([new Run(stem, Face.Italic), new Run(subscript, Face.Subscript)]);
    }

    protected override RichText Infix(string spelling) => $" {Sign(spelling, locale)} ";

    protected override RichText Prefix(string spelling) => Sign(spelling, locale);

    protected override RichText Row(IEnumerable<RichText> pieces) => RichText.Join("", pieces);

    protected override RichText Bracket(RichText inside) => "(" + inside + ")";

    protected override RichText Multiply(IReadOnlyList<Expr> factors) =>
        Row(
            factors.Select(
                (factor, i) =>
                    factor is Reciprocal divisor
                        ? "/" + Print(divisor.Operand, Binding.Power)
                        : (i == 0 || Abut(factors[i - 1], factor) ? "" : "\u2009·\u2009")
                            + Print(factor, i == 0 ? Binding.Product : Binding.Power)
            )
        );

    protected override RichText Raise(Expr radix, Expr exponent) =>
        exponent is Number or Symbol or Negation { Operand: Number }
            ? Print(radix, Binding.Atom) + RichText.In(Face.Superscript, Print(exponent))
            : Print(radix, Binding.Atom) + "^" + Print(exponent, Binding.Atom);

    protected override RichText Invoke(Call call) =>
        call.Function.Name + Bracket(RichText.Join(Separator(locale) + " ", call.Operands.Select(Print)));

    private static Expr Leading(Expr factor) => factor is Call { Function.Name: "^" } ? factor.Operands[0] : factor;

    private static bool IsWord(Expr factor) =>
        Leading(factor) switch
        {
            StartValue start => Greek.Typeset(start.Of).Stem.Length > 1,
            Symbol symbol => Greek.Typeset(symbol.Name).Stem.Length > 1,
            var other => other is Call { Function.IsCondition: false },
        };
}
