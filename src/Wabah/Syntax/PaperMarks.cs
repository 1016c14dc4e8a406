using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Syntax;

/// <summary>
/// Explains the marks of a printed formula that the parser would take for something else: the number of an equation,
/// an x for "times", and a prime in a name. No statement that holds one is valid.
/// </summary>
internal static class PaperMarks
{
    /// <summary>The words that act as operators, so that what follows one is an operand.</summary>
    public static readonly HashSet<string> Connectives = ["and", "or", "not", "from", "until"];

    /// <summary>Reports the first such mark of a statement, and says whether there was one.</summary>
    public static bool Report(List<Token> tokens, DiagnosticBag diagnostics)
    {
        var error = FindCross(tokens)
            ?? FindPrime(tokens)
            ?? FindEquationNumber(tokens)
            ?? FindIndonesianTitle(tokens)
            ?? FindThen(tokens);
        if (error is not null)
        {
            diagnostics.AddRange([error]);
        }

        return error is not null;
    }

    private static Diagnostic? FindCross(List<Token> tokens)
    {
        for (var i = 1; i + 1 < tokens.Count; i++)
        {
            var isCross = tokens[i] is { Kind: TokenKind.Name, Text: "x" or "X" or "x10" or "X10" };
            var standsAlone = tokens[i].Text.Length == 1;
            var hasFactorAfter = standsAlone ? tokens[i + 1].Kind == TokenKind.Number : tokens[i + 1].Is("^");
            if (isCross && hasFactorAfter && tokens[i - 1].Kind == TokenKind.Number)
            {
                return new Diagnostic(
                    DiagnosticCode.MissingOperator,
                    tokens[i].Place,
                    LocalizedText.Of("the letter x does not multiply"),
                    LocalizedText.Of("write * to multiply, and a number such as 5 x 10^-4 as  5e-4")
                );
            }
        }

        return null;
    }

    /// <summary>A parameter may be called <c>then</c>, but it could not stand straight after a value.</summary>
    private static Diagnostic? FindThen(List<Token> tokens)
    {
        var start = tokens.FindIndex(token => token.Text == "if");
        if (start < 0)
        {
            return null;
        }

        for (var i = start + 2; i < tokens.Count; i++)
        {
            var before = tokens[i - 1];
            var isName = before.Kind == TokenKind.Name && !Connectives.Contains(before.Text);
            if (
                tokens[i] is { Kind: TokenKind.Name, Text: "then" }
                && (isName || before.Kind == TokenKind.Number || before.Is(")"))
            )
            {
                return new Diagnostic(
                    DiagnosticCode.UnexpectedToken,
                    tokens[i].Place,
                    LocalizedText.Of("a choice is written with commas, and not with then and else"),
                    LocalizedText.Of("write  if(I > 100, 0.2, 0.5)  for 0.2 while I is above 100, and otherwise 0.5")
                );
            }
        }

        return null;
    }

    private static Diagnostic? FindPrime(List<Token> tokens)
    {
        var startOfFormula = tokens.FindIndex(token => token.Is("=") || token.Is(":"));
        var prime = startOfFormula < 0 ? -1 : tokens.FindIndex(startOfFormula, token => token.Is("'"));
        if (prime < 0 || tokens[prime - 1].Kind != TokenKind.Name || !tokens[prime - 1].Touches(tokens[prime]))
        {
            return null;
        }

        var name = tokens[prime - 1].Text;
        return new Diagnostic(
            DiagnosticCode.UnexpectedToken,
            tokens[prime - 1].Place.Through(tokens[prime].Place),
            LocalizedText.Of("a prime marks a derivative, and can stand only at the start of a line, before ="),
            LocalizedText.Of($"if {name}' is a parameter, give it another name everywhere, such as  {name}_prime")
        );
    }

    private static Diagnostic? FindEquationNumber(List<Token> tokens)
    {
        if (
            tokens is not [var first, var second, .., var before, { Text: "(" } opening, var number, { Text: ")" } last]
        )
        {
            return null;
        }

        var isModelLine =
            first.Is("->") || (second.Kind == TokenKind.Operator && !StatementParser.IsKeyword(first.Text));
        var endsOperand = before.Kind == TokenKind.Number || before.Is(")") || before.Is(",") || IsPlainName(before);
        var isNumbered = number is { Kind: TokenKind.Number, Value: >= 1 } && opening.Is("(") && last.Is(")");
        if (!isModelLine || !endsOperand || !isNumbered || before.Touches(opening))
        {
            return null;
        }

        var place = opening.Place.Through(last.Place);
        return new Diagnostic(
            DiagnosticCode.UnexpectedToken,
            place,
            LocalizedText.Of($"{place.Excerpt} looks like the number of an equation"),
            LocalizedText.Of("remove it, or put # before it; if it is a factor, put * before it")
        );
    }

    private static Diagnostic? FindIndonesianTitle(List<Token> tokens)
    {
        if (tokens is not [{ Kind: TokenKind.Name, Text: "judul" } word, { Kind: TokenKind.Quoted }])
        {
            return null;
        }

        return new Diagnostic(
            DiagnosticCode.UnexpectedToken,
            word.Place,
            LocalizedText.Of("the keywords of a study are in English"),
            Spelling.DidYouMean("title")
        );
    }

    private static bool IsPlainName(Token token) =>
        token.Kind == TokenKind.Name && !Connectives.Contains(token.Text) && !Function.ByName.ContainsKey(token.Text);
}
