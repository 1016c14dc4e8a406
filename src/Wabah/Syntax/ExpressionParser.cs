using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Syntax;

/// <summary>Reads expressions by recursive descent, from the loosest operator to the tightest.</summary>
internal sealed class ExpressionParser(TokenReader tokens)
{
    /// <summary>
    /// Words that end an expression where an operator could stand. Anywhere else they are ordinary names.
    /// </summary>
    private static readonly HashSet<string> Connectives = ["and", "or", "from", "until", "to", "every", "changing"];

    private int nesting;
    private bool inArguments;

    public SyntaxNode Parse() => ParseChain("or", () => ParseChain("and", ParseNot));

    private SyntaxNode ParseChain(string word, Func<SyntaxNode> operand)
    {
        var first = tokens.Current;
        List<SyntaxNode> operands = [operand()];
        while (tokens.Accept(word))
        {
            operands.Add(operand());
        }

        return Combine(first, word, operands);
    }

    private SyntaxNode Combine(Token first, string name, List<SyntaxNode> operands) =>
        operands.Count == 1 ? operands[0] : new OperationSyntax(tokens.PlaceSince(first), name, operands);

    private SyntaxNode ParseNot()
    {
        var first = tokens.Current;
        if (!first.Is("not") || !StartsOperand(tokens.Peek(1)) || (tokens.Matches(1, "(") && tokens.Matches(3, ")")))
        {
            return ParseComparison();
        }

        tokens.Next();
        var operand = ParseNested(ParseNot);
        return new OperationSyntax(tokens.PlaceSince(first), "not", [operand]);
    }

    /// <summary>Reads <c>10 &lt;= t &lt; 20</c> as mathematics does, as two conditions.</summary>
    private SyntaxNode ParseComparison()
    {
        var first = tokens.Current;
        var left = ParseSum();
        var links = new List<SyntaxNode>();
        while (tokens.Current is { Kind: TokenKind.Operator, Text: "<" or "<=" or ">" or ">=" or "==" or "!=" } sign)
        {
            if (links.Count > 0 && left.DescendantsAndSelf().Any(part => part is OperationSyntax { Operator: "and" }))
            {
                return tokens.Fail(
                    DiagnosticCode.UnexpectedToken,
                    sign.Place,
                    LocalizedText.Of("this chain of comparisons is unclear"),
                    LocalizedText.Of("join them with  and")
                );
            }

            tokens.Next();
            var right = ParseSum();
            links.Add(new OperationSyntax(left.Place.Through(right.Place), sign.Text, [left, right]));
            left = right;
        }

        return links.Count == 0 ? left : Combine(first, "and", links);
    }

    private SyntaxNode ParseSum()
    {
        var first = tokens.Current;
        List<SyntaxNode> terms = [ParseTerm()];
        while (tokens.Current.Is("+") || tokens.Current.Is("-"))
        {
            var sign = tokens.Next();
            var term = ParseTerm();
            terms.Add(sign.Is("+") ? term : new OperationSyntax(tokens.PlaceSince(sign), "-", [term]));
        }

        return Combine(first, "+", terms);
    }

    private SyntaxNode ParseTerm() => ParseSigned(ParseProduct);

    private SyntaxNode ParseSigned(Func<SyntaxNode> operand)
    {
        var first = tokens.Current;
        var negative = false;
        while (tokens.Current.Is("+") || tokens.Current.Is("-"))
        {
            negative ^= tokens.Next().Is("-");
        }

        var value = operand();
        return negative ? new OperationSyntax(tokens.PlaceSince(first), "-", [value]) : value;
    }

    private SyntaxNode ParseProduct()
    {
        var first = tokens.Current;
        List<SyntaxNode> factors = [ParsePower()];
        var gaps = new List<(Token Before, Token After)>();
        while (tokens.Current.Is("*") || tokens.Current.Is("/") || StartsOperand(tokens.Current))
        {
            var sign = tokens.Current;
            if (!tokens.Accept("*") && !tokens.Accept("/"))
            {
                gaps.Add((tokens.Previous, sign));
            }

            var factor = ParseSigned(ParsePower);
            factors.Add(sign.Is("/") ? new OperationSyntax(tokens.PlaceSince(sign), "/", [factor]) : factor);
        }

        if (gaps.Count == 0)
        {
            return Combine(first, "*", factors);
        }

        var place = tokens.PlaceSince(first);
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
            DiagnosticCode.MissingOperator,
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

    private SyntaxNode ParsePower()
    {
        var first = tokens.Current;
        var radix = ParsePrimary();
        return tokens.Accept("^") ? Combine(first, "^", [radix, ParseNested(() => ParseSigned(ParsePower))]) : radix;
    }

    private SyntaxNode ParseNested(Func<SyntaxNode> inner)
    {
        if (nesting >= Limits.Nesting)
        {
            var message = LocalizedText.Of($"this is nested more than {Limits.Nesting} deep, which is the limit");
            return tokens.Fail(
                DiagnosticCode.LimitExceeded,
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

    private SyntaxNode ParsePrimary()
    {
        var token = tokens.Current;
        if (token.Kind == TokenKind.End || (token.Kind == TokenKind.Operator && !token.Is("(")))
        {
            return tokens.FailExpected(
                LocalizedText.Of("a number or a name"),
                LocalizedText.Of("complete the expression, or remove the operator before it")
            );
        }

        tokens.Next();
        return token.Kind switch
        {
            TokenKind.Number => ParseNumber(token),
            TokenKind.Date => new DateSyntax(token.Place, DateOnly.FromDayNumber((int)token.Value)),
            TokenKind.Quoted => new QuotedSyntax(token.Place, token.Text),
            TokenKind.Name when tokens.Current.Is("(") => ParseCall(token),
            TokenKind.Name => new NameSyntax(token.Place, token.Text),
            TokenKind.Operator => ParseBracketed(token, arguments: false)[0] with { Place = tokens.PlaceSince(token) },
            _ => new FaultySyntax(token.Place),
        };
    }

    /// <summary>Reads the rest of a number, catching a comma in it.</summary>
    public SyntaxNode ParseNumber(Token first)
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

        return ReportComma(tokens.PlaceSince(first));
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
            DiagnosticCode.BadNumber,
            number,
            LocalizedText.Of($"a number cannot hold a comma, as {text} does"),
            help
        );
        return new FaultySyntax(number);
    }

    private SyntaxNode ParseCall(Token head)
    {
        var arguments = ParseBracketed(tokens.Next(), arguments: true);
        var call = new CallSyntax(tokens.PlaceSince(head), new NameSyntax(head.Place, head.Text), arguments);

        // min(0,62) has two arguments, but in if(t < 5, 0,62, 1) the comma was meant as a decimal point.
        var commas = arguments.Zip(arguments.Skip(1), (a, b) => (a.Place.End, b.Place.Start)).ToList();
        var text = head.Place.Source.Text;
        var tight = commas.FindIndex(comma =>
            comma.Start == comma.End + 1
            && char.IsAsciiDigit(text[comma.End - 1])
            && char.IsAsciiDigit(text[comma.Start])
            && call.DescendantsAndSelf().Any(part => part is NumberSyntax && part.Place.End == comma.End)
        );
        var function = Function.ByName.GetValueOrDefault(head.Text);
        var takesAny =
            (function == Function.Min || function == Function.Max)
            && commas.TrueForAll(comma => comma.Start == comma.End + 1);
        if (tight < 0 || takesAny || arguments.Count <= (function?.Arity ?? (head.Is("end_time") ? 2 : 1)))
        {
            return call;
        }

        var before = arguments[tight].DescendantsAndSelf().Last().Place;
        return ReportComma(
            before.Through(arguments[tight + 1].DescendantsAndSelf().First(part => part.Children.Count == 0).Place)
        );
    }

    private List<SyntaxNode> ParseBracketed(Token opening, bool arguments)
    {
        var outer = inArguments;
        inArguments = arguments;
        List<SyntaxNode> items = [ParseNested(arguments ? ParseArgument : Parse)];
        while (arguments && tokens.Accept(","))
        {
            items.Add(ParseNested(ParseArgument));
        }

        inArguments = outer;
        if (tokens.Current.Kind == TokenKind.End)
        {
            tokens.Fail(
                DiagnosticCode.Unclosed,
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

    private SyntaxNode ParseArgument() => tokens.Matches(0, "->") || tokens.Matches(1, "->") ? ParseArrow() : Parse();

    public ArrowSyntax ParseArrow()
    {
        var help = LocalizedText.Of("a flow is written  S -> I : rate");
        var first = tokens.Current;
        var from = first.Is("->") ? null : tokens.ExpectName(LocalizedText.Of("a compartment"), help);
        tokens.Expect("->", help);
        var to =
            from is null || tokens.Current.Kind == TokenKind.Name
                ? tokens.ExpectName(LocalizedText.Of("a compartment"), help)
                : null;
        return new ArrowSyntax(tokens.PlaceSince(first), from, to);
    }
}
