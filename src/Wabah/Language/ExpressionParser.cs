using Wabah.Algebra;

namespace Wabah.Language;

/// <summary>Reads expressions by recursive descent, from the loosest operator to the tightest.</summary>
internal sealed class ExpressionParser(TokenReader tokens)
{
    /// <summary>
    /// Words that end an expression where an operator could stand. Anywhere else they are ordinary names.
    /// </summary>
    private static readonly HashSet<string> Connectives = ["and", "or", "from", "until", "to", "every", "changing"];

    private int nesting;
    private bool inArguments;

    public Syntax Parse() => Chain("or", () => Chain("and", Negated));

    private Syntax Chain(string word, Func<Syntax> operand)
    {
        var first = tokens.Current;
        List<Syntax> operands = [operand()];
        while (tokens.Take(word))
        {
            operands.Add(operand());
        }

        return Combine(first, word, operands);
    }

    private Syntax Combine(Token first, string name, List<Syntax> operands) =>
        operands.Count == 1 ? operands[0] : new OperationSyntax(tokens.Since(first), name, operands);

    private Syntax Negated()
    {
        var first = tokens.Current;
        if (!first.Is("not") || !StartsOperand(tokens.Peek(1)) || (tokens.Sees(1, "(") && tokens.Sees(3, ")")))
        {
            return Comparison();
        }

        tokens.Next();
        var operand = Nested(Negated);
        return new OperationSyntax(tokens.Since(first), "not", [operand]);
    }

    /// <summary>Reads <c>10 &lt;= t &lt; 20</c> as mathematics does, as two conditions.</summary>
    private Syntax Comparison()
    {
        var first = tokens.Current;
        var left = Sum();
        var links = new List<Syntax>();
        while (tokens.Current is { Kind: TokenKind.Operator, Text: "<" or "<=" or ">" or ">=" or "==" or "!=" } sign)
        {
            if (links.Count > 0 && left.All().Any(part => part is OperationSyntax { Operator: "and" }))
            {
                return tokens.Fail(
                    Code.Unexpected,
                    sign.Place,
                    LocalizedText.Of("this chain of comparisons is unclear"),
                    LocalizedText.Of("join them with  and")
                );
            }

            tokens.Next();
            var right = Sum();
            links.Add(new OperationSyntax(left.Place.Through(right.Place), sign.Text, [left, right]));
            left = right;
        }

        return links.Count == 0 ? left : Combine(first, "and", links);
    }

    private Syntax Sum()
    {
        var first = tokens.Current;
        List<Syntax> terms = [Term()];
        while (tokens.Current.Is("+") || tokens.Current.Is("-"))
        {
            var sign = tokens.Next();
            var term = Term();
            terms.Add(sign.Is("+") ? term : new OperationSyntax(tokens.Since(sign), "-", [term]));
        }

        return Combine(first, "+", terms);
    }

    private Syntax Term() => Signed(Product);

    private Syntax Signed(Func<Syntax> operand)
    {
        var first = tokens.Current;
        var negative = false;
        while (tokens.Current.Is("+") || tokens.Current.Is("-"))
        {
            negative ^= tokens.Next().Is("-");
        }

        var value = operand();
        return negative ? new OperationSyntax(tokens.Since(first), "-", [value]) : value;
    }

    private Syntax Product()
    {
        var first = tokens.Current;
        List<Syntax> factors = [Power()];
        var gaps = new List<(Token Before, Token After)>();
        while (tokens.Current.Is("*") || tokens.Current.Is("/") || StartsOperand(tokens.Current))
        {
            var sign = tokens.Current;
            if (!tokens.Take("*") && !tokens.Take("/"))
            {
                gaps.Add((tokens.Previous, sign));
            }

            var factor = Signed(Power);
            factors.Add(sign.Is("/") ? new OperationSyntax(tokens.Since(sign), "/", [factor]) : factor);
        }

        if (gaps.Count == 0)
        {
            return Combine(first, "*", factors);
        }

        var place = tokens.Since(first);
        if (!gaps.Any(gap => gap.Before.Kind == TokenKind.Faulty))
        {
            ReportMissingOperator(place, gaps);
        }

        // The factors stay, so that a misspelt name among them is reported too.
        return new OperationSyntax(place, "*", [.. factors, new FaultySyntax(place)]);
    }

    private void ReportMissingOperator(Place product, List<(Token Before, Token After)> gaps)
    {
        var (before, after) = gaps[0];
        var grouped = before.Kind == TokenKind.Number && after is { Kind: TokenKind.Number, Text.Length: 3 };
        var ends = gaps.Select(gap => gap.Before.Place.End).Append(product.End);
        var starts = gaps.Select(gap => gap.After.Place.Start).Prepend(product.Start);
        var pieces = starts.Zip(ends, (start, end) => new Place(product.Source, start, Math.Max(start, end)).Excerpt);
        var mended = string.Join(grouped ? "_" : "*", pieces.Take(12));
        tokens.Diagnostics.Error(
            Code.MissingOperator,
            after.Place,
            LocalizedText.Of($"an operator is missing between {before.Place.Excerpt} and {after.Place.Excerpt}"),
            grouped
                ? LocalizedText.Of($"to group thousands, write  {mended}")
                : LocalizedText.Of($"to multiply, write  {mended}; a remark needs # before it")
        );
    }

    private static bool StartsOperand(Token token) =>
        token.Is("(")
        || token.Kind is TokenKind.Number or TokenKind.Quoted or TokenKind.Date
        || (token.Kind == TokenKind.Name && !Connectives.Contains(token.Text));

    private Syntax Power()
    {
        var first = tokens.Current;
        var radix = Primary();
        return tokens.Take("^") ? Combine(first, "^", [radix, Nested(() => Signed(Power))]) : radix;
    }

    private Syntax Nested(Func<Syntax> inner)
    {
        if (nesting >= Limits.Nesting)
        {
            var message = LocalizedText.Of($"this is nested more than {Limits.Nesting} deep, which is the limit");
            return tokens.Fail(
                Code.PastLimit,
                tokens.Previous.Place,
                message,
                LocalizedText.Of("give names to the inner parts")
            );
        }

        nesting++;
        var result = inner();
        nesting--;
        return result;
    }

    private Syntax Primary()
    {
        var token = tokens.Current;
        if (token.Kind == TokenKind.End || (token.Kind == TokenKind.Operator && !token.Is("(")))
        {
            return tokens.Expected(
                LocalizedText.Of("a number or a name"),
                LocalizedText.Of("complete the expression, or remove the operator before it")
            );
        }

        tokens.Next();
        return token.Kind switch
        {
            TokenKind.Number => Number(token),
            TokenKind.Date => new DateSyntax(token.Place, DateOnly.FromDayNumber((int)token.Value)),
            TokenKind.Quoted => new QuotedSyntax(token.Place, token.Text),
            TokenKind.Name when tokens.Current.Is("(") => Call(token),
            TokenKind.Name => new NameSyntax(token.Place, token.Text),
            TokenKind.Operator => Bracketed(token, arguments: false)[0] with { Place = tokens.Since(token) },
            _ => new FaultySyntax(token.Place),
        };
    }

    /// <summary>Reads the rest of a number, catching a comma in it.</summary>
    public Syntax Number(Token first)
    {
        if (inArguments || !AtCommaInNumber())
        {
            return new NumberSyntax(first.Place, first.Value);
        }

        while (AtCommaInNumber())
        {
            tokens.Next();
            tokens.Next();
        }

        return ReportComma(tokens.Since(first));
    }

    private bool AtCommaInNumber() =>
        tokens.Current.Is(",")
        && tokens.Previous.Kind == TokenKind.Number
        && tokens.Peek(1).Kind == TokenKind.Number
        && tokens.Previous.Touches(tokens.Current)
        && tokens.Current.Touches(tokens.Peek(1));

    private FaultySyntax ReportComma(Place number)
    {
        var text = number.Excerpt;
        var groups = text.Split(',');
        var withPoint = text.Replace('.', '_').Replace(',', '.');
        var asDecimal = LocalizedText.Of($"for a decimal, write  {withPoint}");
        var asThousands = LocalizedText.Of($"to group thousands, write  {text.Replace(',', '_')}");
        var help =
            groups.Length > 2 || groups[^1].Contains('.', StringComparison.Ordinal) ? asThousands
            : groups[^1].Length == 3 && groups[0] != "0" ? LocalizedText.Verbatim($"{asDecimal}; {asThousands}")
            : asDecimal;
        tokens.Diagnostics.Error(
            Code.BadNumber,
            number,
            LocalizedText.Of($"a number cannot hold a comma, as {text} does"),
            help
        );
        return new FaultySyntax(number);
    }

    private Syntax Call(Token head)
    {
        var arguments = Bracketed(tokens.Next(), arguments: true);
        var call = new CallSyntax(tokens.Since(head), new NameSyntax(head.Place, head.Text), arguments);

        // min(0,62) has two arguments, but in if(t < 5, 0,62, 1) the comma was meant as a decimal point.
        var commas = arguments.Zip(arguments.Skip(1), (a, b) => (a.Place.End, b.Place.Start)).ToList();
        var text = head.Place.Source.Text;
        var tight = commas.FindIndex(comma =>
            comma.Start == comma.End + 1
            && char.IsAsciiDigit(text[comma.End - 1])
            && char.IsAsciiDigit(text[comma.Start])
            && call.All().Any(part => part is NumberSyntax && part.Place.End == comma.End)
        );
        var function = Function.ByName.GetValueOrDefault(head.Text);
        var takesAny =
            (function == Function.Min || function == Function.Max)
            && commas.TrueForAll(comma => comma.Start == comma.End + 1);
        if (tight < 0 || takesAny || arguments.Count <= (function?.Arity ?? (head.Is("end_time") ? 2 : 1)))
        {
            return call;
        }

        var before = arguments[tight].All().Last().Place;
        return ReportComma(before.Through(arguments[tight + 1].All().First(part => part.Parts.Count == 0).Place));
    }

    private List<Syntax> Bracketed(Token opening, bool arguments)
    {
        var outer = inArguments;
        inArguments = arguments;
        List<Syntax> items = [Nested(arguments ? Argument : Parse)];
        while (arguments && tokens.Take(","))
        {
            items.Add(Nested(Argument));
        }

        inArguments = outer;
        if (tokens.Current.Kind == TokenKind.End)
        {
            tokens.Fail(
                Code.Unclosed,
                opening.Place,
                LocalizedText.Of("this bracket is never closed"),
                LocalizedText.Of("add the missing )")
            );
        }

        tokens.Expect(
            ")",
            tokens.Current.Is("=")
                ? LocalizedText.Of("to test for equality, write  ==")
                : LocalizedText.Of("close the bracket first")
        );
        return items;
    }

    private Syntax Argument() => tokens.Sees(0, "->") || tokens.Sees(1, "->") ? Arrow() : Parse();

    public ArrowSyntax Arrow()
    {
        var help = LocalizedText.Of("a flow is written  S -> I : rate");
        var first = tokens.Current;
        var from = first.Is("->") ? null : tokens.Name(LocalizedText.Of("a compartment"), help);
        tokens.Expect("->", help);
        var to =
            from is null || tokens.Current.Kind == TokenKind.Name
                ? tokens.Name(LocalizedText.Of("a compartment"), help)
                : null;
        return new ArrowSyntax(tokens.Since(first), from, to);
    }
}
