using Wabah.Algebra;
using Wabah.Localization;
using Wabah.Model;

namespace Wabah.Reports.Text;

/// <summary>
/// Typesets an expression on one line, for a sentence, a table or a figure: <c>beta*S*I/N</c> becomes βSI/N.
/// </summary>
internal sealed class InlineNotation(Locale locale) : Notation<RichText>
{
    /// <summary>
    /// The significant digits of a number in a formula. They are enough to show it as the study writes it.
    /// </summary>
    public const int NumberDigits = 10;

    /// <summary>How the name of an initial value ends, as in <c>S(0)</c>.</summary>
    public const string InitialValueSuffix = "(0)";

    /// <summary>A multiplication dot between two thin spaces.</summary>
    private const string MultiplicationDot = "\u2009·\u2009";

    /// <summary>How an operator of the study language is typeset.</summary>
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

    /// <summary>Whether two factors can stand side by side with no dot between them, as β and S can.</summary>
    public static bool CanJuxtapose(Expr left, Expr right)
    {
        // Each of these could be misread without a dot: 1/N·S, rate·S, 2·3 and x²·(a + b).
        var followsDivisor = left is Reciprocal;
        var touchesWord = IsWord(left) || IsWord(right);
        var beginsWithDigit = BaseOf(right) is Number;
        var looksLikeArgument = left is Call && right is Sum;
        return !(followsDivisor || touchesWord || beginsWithDigit || looksLikeArgument);
    }

    /// <summary>
    /// What stands between a function's arguments: a comma, or a semicolon where the decimal mark is a comma.
    /// </summary>
    public static string ArgumentSeparator(Locale locale) => locale.ListSeparator;

    protected override RichText PrintNumber(double value) => locale.FormatNumber(value, NumberDigits);

    /// <summary>
    /// A single letter is set in italics, with any subscript. A word stays upright, and a data column is quoted.
    /// </summary>
    protected override RichText PrintName(string name)
    {
        if (name.EndsWith(InitialValueSuffix, StringComparison.Ordinal))
        {
            return PrintName(name[..^InitialValueSuffix.Length]) + InitialValueSuffix;
        }

        if (name is ['"', .. var column, '"'])
        {
            return $"“{column}”";
        }

        var (stem, subscript) = Greek.SplitSubscript(name);
        if (stem.Length > 1)
        {
            return name.Replace("->", "→", StringComparison.Ordinal);
        }

        return new RichText([new TextRun(stem, TextStyle.Italic), new TextRun(subscript, TextStyle.Subscript)]);
    }

    protected override RichText PrintInfix(string spelling) => $" {OperatorSymbol(spelling, locale)} ";

    protected override RichText PrintPrefix(string spelling) => OperatorSymbol(spelling, locale);

    protected override RichText Concatenate(IEnumerable<RichText> pieces) => RichText.Join("", pieces);

    protected override RichText Parenthesize(RichText inside) => "(" + inside + ")";

    protected override RichText PrintProduct(IReadOnlyList<Expr> factors)
    {
        List<RichText> pieces = [];
        foreach (var (i, factor) in factors.Index())
        {
            if (factor is Reciprocal divisor)
            {
                pieces.Add("/" + Print(divisor.Operand, Precedence.Power));
            }
            else
            {
                var sign = i == 0 || CanJuxtapose(factors[i - 1], factor) ? "" : MultiplicationDot;
                pieces.Add(sign + Print(factor, i == 0 ? Precedence.Product : Precedence.Power));
            }
        }

        return Concatenate(pieces);
    }

    /// <summary>
    /// A number or a name is raised as a superscript. A longer exponent would be hard to read there, so it follows a ^.
    /// </summary>
    protected override RichText PrintPower(Expr radix, Expr exponent)
    {
        var printedRadix = Print(radix, Precedence.Atom);
        if (exponent is Number or Symbol or Negation { Operand: Number })
        {
            return printedRadix + RichText.Styled(TextStyle.Superscript, Print(exponent));
        }

        return printedRadix + "^" + Print(exponent, Precedence.Atom);
    }

    protected override RichText PrintFunction(Call call)
    {
        var arguments = RichText.Join(ArgumentSeparator(locale) + " ", call.Operands.Select(Print));
        return call.Function.Name + Parenthesize(arguments);
    }

    /// <summary>The base of a power. Any other factor is its own base.</summary>
    private static Expr BaseOf(Expr factor) => factor is Call { Function.Name: "^" } ? factor.Operands[0] : factor;

    /// <summary>Whether a factor begins with several letters, as <c>rate</c> and <c>exp(x)</c> do.</summary>
    private static bool IsWord(Expr factor) =>
        BaseOf(factor) switch
        {
            InitialValue initial => HasSeveralLetters(initial.QuantityName),
            Symbol symbol => HasSeveralLetters(symbol.Name),
            Call call => !call.Function.IsCondition,
            _ => false,
        };

    private static bool HasSeveralLetters(string name) => Greek.SplitSubscript(name).Stem.Length > 1;
}
