using System.Globalization;
using System.Text;

namespace Wabah.Syntax;

/// <summary>The plain forms of characters that come from papers and word processors.</summary>
internal static class Characters
{
    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹";
    private const string GreekVariants = "\u00B5ϵϑϕϱϖϰ\u2206\u2126ℎ";
    private const string GreekPlain = "μεθφρπκΔΩh";

    /// <summary>Unicode's mathematical alphabets repeat these letters in this order, once for each typeface.</summary>
    private const string MathLatin = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
    private const string MathGreek = "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΘΣΤΥΦΧΨΩ∇αβγδεζηθικλμνξοπρςστυφχψω∂εθκφρπ";

    /// <summary>Longer spellings come first, so that they win.</summary>
    public static readonly (string Written, string Plain)[] Operators =
    [
        ("->", "->"),
        ("−>", "->"),
        ("–>", "->"),
        ("→", "->"),
        ("⟶", "->"),
        ("**", "^"),
        ("<=", "<="),
        (">=", ">="),
        ("==", "=="),
        ("!=", "!="),
        ("<>", "!="),
        ("&&", "and"),
        ("||", "or"),
        ("≤", "<="),
        ("≥", ">="),
        ("≠", "!="),
        ("−", "-"),
        ("–", "-"),
        ("—", "-"),
        ("‐", "-"),
        ("‑", "-"),
        ("×", "*"),
        ("·", "*"),
        ("⋅", "*"),
        ("∙", "*"),
        ("∗", "*"),
        ("÷", "/"),
        ("∕", "/"),
        ("⁄", "/"),
        ("′", "'"),
        ("’", "'"),
        .. "+-*/^()<>=,:'~%".Select(c => (c.ToString(), c.ToString())),
    ];

    public static bool IsSpace(char c) => char.IsWhiteSpace(c) || char.GetUnicodeCategory(c) == UnicodeCategory.Format;

    public static bool IsQuote(char c) => c is '"' or '“' or '”' or '„';

    /// <summary>The digit that a raised digit stands for, or -1.</summary>
    public static int SuperscriptDigit(char c) => Superscripts.IndexOf(c, StringComparison.Ordinal);

    /// <summary>The plain form of a character that may be part of a name, or null.</summary>
    public static string? NormalizeNameCharacter(Rune rune) =>
        rune.Value switch
        {
            '_' or (>= '0' and <= '9') => rune.ToString(),
            >= '₀' and <= '₉' => $"{rune.Value - '₀'}",
            >= 0x1D400 and < 0x1D6A4 => $"{MathLatin[(rune.Value - 0x1D400) % MathLatin.Length]}",
            >= 0x1D6A8 and < 0x1D7CA => $"{MathGreek[(rune.Value - 0x1D6A8) % MathGreek.Length]}",
            <= char.MaxValue when GreekVariants.IndexOf((char)rune.Value, StringComparison.Ordinal) is >= 0 and var i =>
                $"{GreekPlain[i]}",
            _ => Rune.IsLetter(rune) || Rune.GetUnicodeCategory(rune) == UnicodeCategory.NonSpacingMark
                ? rune.ToString()
                : null,
        };
}
