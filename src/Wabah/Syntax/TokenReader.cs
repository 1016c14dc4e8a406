using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Syntax;

/// <summary>
/// A position in the tokens of one statement, which ends at the statement's first unrecoverable fault.
/// </summary>
internal sealed class TokenReader(IReadOnlyList<Token> tokens, DiagnosticBag diagnostics)
{
    private readonly Token end = new(TokenKind.End, "", tokens[^1].Place with { Start = tokens[^1].Place.End });
    private int index;

    public DiagnosticBag Diagnostics => diagnostics;

    public bool Failed { get; private set; }

    public Token Current => Peek(0);

    public Token Previous => tokens[Math.Max(0, index - 1)];

    public Token Peek(int ahead) => !Failed && index + ahead < tokens.Count ? tokens[index + ahead] : end;

    public Token Next()
    {
        var token = Current;
        index += token.Kind == TokenKind.End ? 0 : 1;
        return token;
    }

    public bool Accept(string text)
    {
        var found = Current.Is(text);
        index += found ? 1 : 0;
        return found;
    }

    /// <summary>Whether the tokens from some way ahead are these operators and words.</summary>
    public bool Matches(int ahead, params ReadOnlySpan<string> texts)
    {
        foreach (var text in texts)
        {
            if (!Peek(ahead++).Is(text))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The text from a token to the last one read.</summary>
    public Place PlaceSince(Token first) => first.Place.Through(Previous.Place);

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
        return new NameSyntax(token.Place, token.Text);
    }

    public QuotedSyntax ExpectQuoted(LocalizedText what, LocalizedText help)
    {
        var token = Expect(TokenKind.Quoted, what, help);
        return new QuotedSyntax(token.Place, token.Text);
    }

    public SyntaxNode FailExpected(LocalizedText what, LocalizedText help)
    {
        var found =
            Current.Kind == TokenKind.End
                ? LocalizedText.Of("the line ends")
                : LocalizedText.Of($"found {Current.Place.Excerpt}");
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
