using System.Text;

namespace Wabah.Algebra;

/// <summary>Prints LaTeX for mathematics mode, using nothing beyond amsmath.</summary>
internal sealed class LatexNotation : Notation<string>
{
    public static readonly LatexNotation Instance = new();

    /// <summary>The Greek letters that look like Latin ones have no command.</summary>
    private const string Lookalikes = "ΑΒΕΖΗΙΚΜΝΟΡΤΧο";
    private const string Latin = "ABEZHIKMNOPTXo";

    private static readonly Dictionary<char, string> Texts = new()
    {
        ['\\'] = @"\textbackslash{}",
        ['~'] = @"\textasciitilde{}",
        ['^'] = @"\textasciicircum{}",
        ['"'] = @"\textquotedbl{}",
        ['“'] = "``",
        ['”'] = "''",
        ['‘'] = "`",
        ['’'] = "'",
        ['–'] = "--",
        ['—'] = "---",
        ['…'] = @"\dots{}",
        ['\u00A0'] = "~",
        ['\u202F'] = @"\,",
        ['\u2009'] = @"\,",
        ['\u200B'] = "",
        ['\u2060'] = "",
        ['\u00AD'] = "",
    };

    private static readonly Dictionary<char, string> Signs = new()
    {
        ['−'] = "-",
        ['<'] = "<",
        ['>'] = ">",
        ['|'] = "|",
        ['≤'] = @"\le",
        ['≥'] = @"\ge",
        ['≠'] = @"\ne",
        ['≈'] = @"\approx",
        ['±'] = @"\pm",
        ['×'] = @"\times",
        ['·'] = @"\cdot",
        ['→'] = @"\to",
        ['∞'] = @"\infty",
        ['∂'] = @"\partial",
        ['√'] = @"\surd",
        ['∫'] = @"\int",
        ['′'] = "'",
        ['✓'] = @"\surd",
        ['✗'] = @"\times",
    };

    /// <summary>Any text, for text mode.</summary>
    public static string Escape(string text) => string.Concat(text.EnumerateRunes().Select(Escape));

    protected override string PrintNumber(double value) =>
        TextNotation.Instance.Print(new Number(value)).Split('e') is [var digits, var exponent]
            ? $@"{digits} \times 10^{{{exponent}}}"
            : TextNotation.Instance.Print(new Number(value));

    protected override string PrintName(string name)
    {
        if (name.EndsWith("(0)", StringComparison.Ordinal))
        {
            return PrintName(name[..^3]) + "(0)";
        }

        var (stem, subscript) = Greek.SplitSubscript(name);
        return subscript.Length == 0 ? NamePart(stem) : $"{NamePart(stem)}_{{{NamePart(subscript)}}}";
    }

    protected override string PrintInfix(string spelling) =>
        spelling switch
        {
            "<=" => @" \le ",
            ">=" => @" \ge ",
            "==" => " = ",
            "!=" => @" \ne ",
            "and" or "or" => $@" \text{{ {spelling} }} ",
            _ => $" {spelling} ",
        };

    protected override string PrintPrefix(string spelling) => spelling;

    protected override string Concatenate(IEnumerable<string> pieces) => string.Concat(pieces);

    protected override string Parenthesize(string inside) => $@"\left({inside}\right)";

    protected override string PrintProduct(IReadOnlyList<Expr> factors)
    {
        var above = factors.Where(factor => factor is not Reciprocal).ToList();
        var below = factors.OfType<Reciprocal>().Select(divisor => divisor.Operand).ToList();
        string Juxtapose(List<Expr> side) =>
            Concatenate(
                side.Select(
                    (factor, i) =>
                        (
                            i == 0 ? ""
                            : factor is Number or Call { Operands: [Number, ..] } ? @" \cdot "
                            : @"\,"
                        ) + Print(factor, Precedence.Product)
                )
            );
        string Side(List<Expr> side) => side.Count == 1 ? Print(side[0]) : Juxtapose(side);
        return below.Count == 0 ? Juxtapose(above) : $@"\frac{{{Side(above)}}}{{{Side(below)}}}";
    }

    protected override string PrintPower(Expr radix, Expr exponent) =>
        (PrecedenceOf(radix) < Precedence.Atom ? Parenthesize(Print(radix)) : $"{{{Print(radix)}}}")
        + $"^{{{Print(exponent)}}}";

    protected override string PrintFunction(Call call) =>
        call.Function.Name switch
        {
            "sqrt" => $@"\sqrt{{{Print(call.Operands[0])}}}",
            "abs" => $@"\left|{Print(call.Operands[0])}\right|",
            "if" => $@"\begin{{cases}} {Print(call.Operands[1])} & {Print(call.Operands[0])} \\ "
                + $@"{Print(call.Operands[2])} & \text{{otherwise}} \end{{cases}}",
            var name => $@"\operatorname{{{name}}}{Parenthesize(string.Join(", ", call.Operands.Select(Print)))}",
        };

    private static string NamePart(string word) =>
        word.All(c => char.IsAsciiDigit(c) || c == ',') || word is [var only] && char.IsAsciiLetter(only) ? word
        : word.Length == 1 && Letter(word[0]) is { } greek ? greek
        : word.All(char.IsAsciiLetterOrDigit) ? $@"\mathit{{{word}}}"
        : $@"\text{{\itshape {Escape(word)}}}";

    private static string? Letter(char c) =>
        Lookalikes.IndexOf(c, StringComparison.Ordinal) is >= 0 and var i ? $"{Latin[i]}"
        : Greek.SpellOut($"{c}") is { Length: > 1 } spelt ? $@"\{spelt}"
        : null;

    /// <summary>A character that pdfLaTeX has no glyph for is given by its number.</summary>
    private static string Escape(Rune rune) =>
        (rune.IsBmp ? (char)rune.Value : '\uFFFD') switch
        {
            '_' => @"\_\allowbreak{}",
            var c and ('&' or '%' or '$' or '#' or '{' or '}') => $@"\{c}",
            var c and ('[' or ']' or '-' or '*' or '`') => $"{{{c}}}",
            var c when Texts.TryGetValue(c, out var text) => text,
            var c when Signs.TryGetValue(c, out var sign) => $@"\({sign}\)",
            var c when Letter(c) is { } greek => $@"\({greek}\)",
            var c when "⁰¹²³⁴⁵⁶⁷⁸⁹⁻".IndexOf(c, StringComparison.Ordinal) is >= 0 and var i =>
                $@"\({{}}^{{{"0123456789-"[i]}}}\)",
            var c and >= '₀' and <= '₉' => $@"\({{}}_{c - '₀'}\)",
            var c when char.IsControl(c) || char.IsWhiteSpace(c) => " ",
            var c when c <= 'ÿ' || "ĀāĆćČčĒēĞğĪīıŁłŃńŌōŐőŒœŘřŚśŞşŠšŪūŽž".Contains(c, StringComparison.Ordinal) =>
                $"{c}",
            _ => $"<U+{rune.Value:X4}>",
        };
}
