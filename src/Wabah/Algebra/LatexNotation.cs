namespace Wabah.Algebra;

/// <summary>Prints an expression as LaTeX for mathematics mode, using no package beyond amsmath.</summary>
internal sealed class LatexNotation : Notation<string>
{
    public static readonly LatexNotation Instance = new();

    private const string InitialValueSuffix = "(0)";

    protected override string PrintNumber(double value)
    {
        var text = TextNotation.Instance.Print(new Number(value));
        return text.Split('e') is [var digits, var exponent] ? digits + @" \times 10^" + Braces(exponent) : text;
    }

    protected override string PrintName(string name)
    {
        if (name.EndsWith(InitialValueSuffix, StringComparison.Ordinal))
        {
            return PrintName(name[..^InitialValueSuffix.Length]) + InitialValueSuffix;
        }

        var (stem, subscript) = Greek.SplitSubscript(name);
        return subscript.Length == 0 ? PrintWord(stem) : PrintWord(stem) + "_" + Braces(PrintWord(subscript));
    }

    protected override string PrintDecorated(DecoratedSymbol symbol)
    {
        var name = PrintName(symbol.BaseName);
        var styled = symbol.IsScript ? @"\mathcal" + Braces(name[..1]) + name[1..] : name;
        return symbol.Superscript.Length == 0 ? styled : styled + "^" + Braces(symbol.Superscript);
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
        var numerator = factors.Where(factor => factor is not Reciprocal).ToList();
        var denominator = factors.OfType<Reciprocal>().Select(divisor => divisor.Operand).ToList();
        if (denominator.Count == 0)
        {
            return Juxtapose(numerator);
        }

        return @"\frac" + Braces(PrintFractionPart(numerator)) + Braces(PrintFractionPart(denominator));
    }

    protected override string PrintPower(Expr powerBase, Expr exponent)
    {
        var printed = Print(powerBase);
        var needsBrackets =
            PrecedenceOf(powerBase) < Precedence.Atom || powerBase is DecoratedSymbol { Superscript.Length: > 0 };
        var grouped = needsBrackets ? Parenthesize(printed) : Braces(printed);
        return grouped + "^" + Braces(Print(exponent));
    }

    protected override string PrintFunction(Call call)
    {
        var arguments = call.Operands.Select(Print).ToList();
        return call.Function.Name switch
        {
            "sqrt" => @"\sqrt" + Braces(arguments[0]),
            "abs" => $@"\left|{arguments[0]}\right|",
            "if" => PrintCases(call),
            var name => @"\operatorname" + Braces(name) + Parenthesize(string.Join(", ", arguments)),
        };
    }

    private static string Braces(string inside) => "{" + inside + "}";

    /// <summary>Sets a chain of choices as one brace, with a row for each case.</summary>
    private string PrintCases(Expr chain)
    {
        var rows = new List<string>();
        var remaining = chain;
        while (remaining is Call { Function.Name: "if", Operands: [var condition, var value, var otherwise] })
        {
            rows.Add($"{Print(value)} & {Print(condition)}");
            remaining = otherwise;
        }

        rows.Add(Print(remaining) + @" & \text{otherwise}");
        return @"\begin{cases} " + string.Join(@" \\ ", rows) + @" \end{cases}";
    }

    /// <summary>A lone factor above or below the line needs no brackets.</summary>
    private string PrintFractionPart(List<Expr> factors) => factors.Count == 1 ? Print(factors[0]) : Juxtapose(factors);

    /// <summary>Sets factors side by side, with a dot before one that may begin with a digit.</summary>
    private string Juxtapose(List<Expr> factors)
    {
        var pieces = new List<string>();
        foreach (var factor in factors)
        {
            if (pieces.Count > 0)
            {
                var mayBeginWithDigit = factor is Number or Call { Operands: [Number, ..] };
                pieces.Add(mayBeginWithDigit ? @" \cdot " : @"\,");
            }

            pieces.Add(Print(factor, Precedence.Product));
        }

        return Concatenate(pieces);
    }

    /// <summary>Prints a name's stem or its subscript. A longer word is kept from looking like a product.</summary>
    private static string PrintWord(string word)
    {
        var isNumeric = word.All(character => char.IsAsciiDigit(character) || character == ',');
        var isLatinLetter = word.Length == 1 && char.IsAsciiLetter(word[0]);
        if (isNumeric || isLatinLetter)
        {
            return word;
        }

        if (word.Length == 1 && LatexCharacters.SpellGreek(word[0]) is { } greekLetter)
        {
            return greekLetter;
        }

        if (word == Summation.Sign)
        {
            return @"\sum";
        }

        if (word.All(char.IsAsciiLetterOrDigit))
        {
            return @"\mathit" + Braces(word);
        }

        return @"\text" + Braces(@"\itshape " + LatexCharacters.Escape(word));
    }
}
