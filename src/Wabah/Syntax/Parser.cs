using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Syntax;

/// <summary>Text to syntax. A fault is reported and costs only its own statement.</summary>
internal static class Parser
{
    /// <summary>The statements of a study, with each scenario's indented lines inside it.</summary>
    public static List<Statement> Parse(SourceText source, DiagnosticBag diagnostics)
    {
        var statements = new List<Statement>();
        var body = statements;
        var indent = int.MaxValue;
        foreach (var line in LineJoiner.Join(new Lexer(source, diagnostics).ReadLines()))
        {
            var statement = Parse(line, diagnostics);
            if (statement is ScenarioStatement || (statement is FaultyStatement && line.Tokens[0].Is("scenario")))
            {
                statements.Add(statement);
                body = (statement as ScenarioStatement)?.Body ?? [];
                indent = line.Indent;
            }
            else
            {
                indent = line.Indent > indent ? indent : int.MaxValue;
                (line.Indent > indent ? body : statements).Add(statement);
            }
        }

        return statements;
    }

    /// <summary>Expressions between commas, as a command-line option gives them.</summary>
    public static List<SyntaxNode> ParseExpressions(SourceText source, DiagnosticBag diagnostics)
    {
        var all = new Lexer(source, diagnostics).ReadLines().SelectMany(line => line.Tokens).ToList();
        if (all.Count == 0)
        {
            diagnostics.Error(
                DiagnosticCode.UnexpectedToken,
                null,
                LocalizedText.Of($"{source.Name} is empty"),
                LocalizedText.Of("give a name or an expression")
            );
            return [];
        }

        var tokens = new TokenReader(all, diagnostics);
        var parser = new ExpressionParser(tokens);
        List<SyntaxNode> expressions = [parser.Parse()];
        while (tokens.Accept(","))
        {
            expressions.Add(parser.Parse());
        }

        if (tokens.Current.Kind != TokenKind.End)
        {
            tokens.FailExpected(
                LocalizedText.Of("a comma or the end"),
                LocalizedText.Of("separate the items with commas")
            );
        }

        return expressions;
    }

    private static Statement Parse(TokenLine line, DiagnosticBag diagnostics)
    {
        var place = line.Tokens[0].Place.Through(line.Tokens[^1].Place);
        Statement? statement = null;
        if (line.Tokens.Count > Limits.StatementTokens)
        {
            var help = LocalizedText.Of("give names to its parts, and look for brackets nested too deep");
            diagnostics.LimitError(
                place,
                LocalizedText.Of("this statement has more than"),
                Limits.StatementTokens,
                LocalizedText.Of("symbols"),
                help
            );
        }
        else
        {
            statement = new StatementParser(new TokenReader(line.Tokens, diagnostics)).Parse();
        }

        statement ??= new FaultyStatement(NamesDefined(line.Tokens));
        return statement with { Place = place, Description = line.Comment };
    }

    /// <summary>The names at the head of a broken statement, reading <c>dS/dt</c> as naming S.</summary>
    private static List<string> NamesDefined(List<Token> tokens)
    {
        var names = tokens
            .TakeWhile(token => !token.Is("=") && !token.Is(":"))
            .Take(8)
            .Where(token => token.Kind == TokenKind.Name)
            .Select(token => token.Text)
            .ToList();
        return names is [['d', _, ..] first, ..] ? [.. names, first[1..]] : names;
    }
}
