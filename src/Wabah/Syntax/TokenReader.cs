using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Syntax;

/// <summary>
/// The parsers' position in the tokens of one statement. After the first error it gives only the end token, so the
/// parsers finish without checking for errors at each step, and no second error is reported.
/// </summary>
internal sealed class TokenReader(IReadOnlyList<Token> tokens, DiagnosticBag diagnostics)
{
    private readonly Token end = new(TokenKind.End, "", tokens[^1].Place with { Start = tokens[^1].Place.End });
    private int index;

    public DiagnosticBag Diagnostics => diagnostics;

    public bool Failed { get; private set; }

    public Token Current => Peek(0);

    public bool IsAtEnd => Current.Kind == TokenKind.End;

    /// <summary>Whether a flow starts here, with or without a compartment before its arrow.</summary>
    public bool IsAtArrow => Matches(0, "->") || Matches(1, "->");

    public Token Previous => tokens[Math.Max(0, index - 1)];

    public Token Peek(int ahead) => !Failed && index + ahead < tokens.Count ? tokens[index + ahead] : end;

    /// <summary>Gives the current token, and moves past it.</summary>
    public Token Next()
    {
        var token = Current;
        if (!IsAtEnd)
        {
            index++;
        }

        return token;
    }

    /// <summary>Moves past these operators and words if they all come next, and says whether they did.</summary>
    public bool Accept(params ReadOnlySpan<string> texts)
    {
        if (!Matches(0, texts))
        {
            return false;
        }

        index += texts.Length;
        return true;
    }

    /// <summary>Moves past the <c>(0)</c> of <c>I(0)</c> if it comes next, and says whether it did.</summary>
    public bool AcceptZeroInBrackets()
    {
        var isZero = Peek(1) is { Kind: TokenKind.Number, Value: 0 };
        if (!Matches(0, "(") || !isZero || !Matches(2, ")"))
        {
            return false;
        }

        Skip(3);
        return true;
    }

    public void Skip(int count)
    {
        for (var i = 0; i < count; i++)
        {
            Next();
        }
    }

    /// <summary>Whether the tokens from some way ahead are these operators and words.</summary>
    public bool Matches(int ahead, params ReadOnlySpan<string> texts)
    {
        for (var i = 0; i < texts.Length; i++)
        {
            if (!Peek(ahead + i).Is(texts[i]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Reads one item or more, with a separator between each and the next.</summary>
    public List<T> ReadList<T>(Func<T> readItem, string separator = ",")
    {
        List<T> items = [readItem()];
        while (Accept(separator))
        {
            items.Add(readItem());
        }

        return items;
    }

    /// <summary>The text from a token to the last one read.</summary>
    public Place PlaceSince(Token first) => first.Place.Through(Previous.Place);

    /// <summary>Moves past an operator or word that must come next, or fails.</summary>
    public void Expect(string text, LocalizedText help)
    {
        if (!Accept(text))
        {
            FailExpected(text, help);
        }
    }

    public NameSyntax ExpectName(LocalizedText what, LocalizedText help)
    {
        var token = Expect(TokenKind.Name, what, help);
        return token.ToName();
    }

    public QuotedSyntax ExpectQuoted(LocalizedText what, LocalizedText help)
    {
        var token = Expect(TokenKind.Quoted, what, help);
        return new QuotedSyntax(token.Place, token.Text);
    }

    /// <summary>Fails at the current token, saying what should have stood there.</summary>
    public SyntaxNode FailExpected(LocalizedText what, LocalizedText help)
    {
        var found = IsAtEnd ? LocalizedText.Of("the line ends") : LocalizedText.Of($"found {Current.Place.Excerpt}");
        return Fail(
            DiagnosticCode.UnexpectedToken,
            Current.Place,
            LocalizedText.Of($"expected {what} here, but {found}"),
            help
        );
    }

    /// <summary>
    /// Reports a fault, unless it only follows from an earlier one, and gives up the rest of the statement.
    /// </summary>
    public SyntaxNode Fail(string code, Place place, LocalizedText message, LocalizedText help)
    {
        if (!Failed && Current.Kind != TokenKind.Faulty && Previous.Kind != TokenKind.Faulty)
        {
            diagnostics.Error(code, place, message, help);
        }

        Failed = true;
        return new FaultySyntax(place);
    }

    private Token Expect(TokenKind kind, LocalizedText what, LocalizedText help)
    {
        if (Current.Kind != kind)
        {
            FailExpected(what, help);
        }

        return Next();
    }
}
