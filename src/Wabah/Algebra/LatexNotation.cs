namespace Wabah.Algebra;

/// <summary>Prints LaTeX for mathematics mode, using nothing beyond amsmath.</summary>
internal sealed class LatexNotation : Notation<string>
{
    public static readonly LatexNotation Instance = new();

    /// <summary>The Greek letters that look like Latin ones have no command.</summary>
    private const string Lookalikes = "ΑΒΕΖΗΙΚΜΝΟΡΤΧο";
    private const string Latin = "ABEZHIKMNOPTXo";

    protected override string Numeral(double value) =>
        TextNotation.Instance.Print(new Number(value)).Split('e') is [var digits, var exponent]
            ? $@"{digits} \times 10^{{{exponent}}}"
            : TextNotation.Instance.Print(new Number(value));

    protected override string Name(string name)
    {
        if (name.EndsWith("(0)", StringComparison.Ordinal))
        {
            return Name(name[..^3]) + "(0)";
        }

        var (stem, subscript) = Greek.Typeset(name);
        return subscript.Length == 0 ? Word(stem) : $"{Word(stem)}_{{{Word(subscript)}}}";
    }

    protected override string Infix(string spelling) =>
        spelling switch
        {
            "<=" => @" \le ",
            ">=" => @" \ge ",
            "==" => " = ",
            "!=" => @" \ne ",
            "and" or "or" => $@" \text{{ {spelling} }} ",
            _ => $" {spelling} ",
        };

    protected override string Prefix(string spelling) => spelling;

    protected override string Row(IEnumerable<string> pieces) => string.Concat(pieces);

    protected override string Bracket(string inside) => $@"\left({inside}\right)";

    protected override string Multiply(IReadOnlyList<Expr> factors)
    {
        var above = factors.Where(factor => factor is not Reciprocal).ToList();
        var below = factors.OfType<Reciprocal>().Select(divisor => divisor.Operand).ToList();
        string Juxtapose(List<Expr> side) =>
            Row(
                side.Select(
                    (factor, i) =>
                        (
                            i == 0 ? ""
                            : factor is Number or Call { Operands: [Number, ..] } ? @" \cdot "
                            : @"\,"
                        ) + Print(factor, Binding.Product)
                )
            );
        string Side(List<Expr> side) => side.Count == 1 ? Print(side[0]) : Juxtapose(side);
        return below.Count == 0 ? Juxtapose(above) : $@"\frac{{{Side(above)}}}{{{Side(below)}}}";
    }

    protected override string Raise(Expr radix, Expr exponent) =>
        $"{{{Print(radix, Binding.Atom)}}}^{{{Print(exponent)}}}";

    protected override string Invoke(Call call) =>
        call.Function.Name switch
        {
            "sqrt" => $@"\sqrt{{{Print(call.Operands[0])}}}",
            "abs" => $@"\left|{Print(call.Operands[0])}\right|",
            "if" => $@"\begin{{cases}} {Print(call.Operands[1])} & {Print(call.Operands[0])} \\ "
                + $@"{Print(call.Operands[2])} & \text{{otherwise}} \end{{cases}}",
            var name => $@"\operatorname{{{name}}}{Bracket(string.Join(", ", call.Operands.Select(Print)))}",
        };

    private static string Word(string word)
    {
        var spelt = Greek.SpellOut(word);
        return word.Length > 1
            ? word.All(char.IsAsciiDigit)
                ? word
                : $@"\mathit{{{spelt.Replace("_", @"\_", StringComparison.Ordinal)}}}"
            : Lookalikes.IndexOf(word[0], StringComparison.Ordinal) is >= 0 and var i
                ? $"{Latin[i]}"
                : spelt == word
                    ? word
                    : $@"\{spelt}";
    }
}
