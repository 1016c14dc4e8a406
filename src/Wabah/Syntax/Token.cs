using Wabah.Diagnostics;

namespace Wabah.Syntax;

internal enum TokenKind
{
    Name,
    Number,
    Date,
    Quoted,
    Operator,

    /// <summary>Text that has been reported already.</summary>
    Faulty,
    End,
}

/// <summary>
/// A word of the language. Its text is the plain spelling: <c>*</c> for ×, and a quotation without its marks.
/// </summary>
internal readonly record struct Token(TokenKind Kind, string Text, Place Place, double Value = 0)
{
    /// <summary>Whether this is the given operator or bare word.</summary>
    public bool Is(string text) => Kind is TokenKind.Operator or TokenKind.Name && Text == text;

    public bool Touches(Token next) => Place.End == next.Place.Start;
}

/// <summary>The tokens of a line, or of the lines that make one statement, with its indentation and comment.</summary>
internal sealed record TokenLine(List<Token> Tokens, int Indent, string? Comment);
