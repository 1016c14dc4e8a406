namespace Wabah.Syntax;

/// <summary>Joins lines into statements: a line goes on after or before an operator, and inside brackets.</summary>
internal static class LineJoiner
{
    public static IEnumerable<TokenLine> Join(IEnumerable<TokenLine> lines)
    {
        TokenLine? statement = null;
        var open = 0;
        foreach (var line in lines)
        {
            if (statement is not null && Continues(statement.Tokens, open, line.Tokens))
            {
                statement.Tokens.AddRange(line.Tokens);
                statement = statement with { Comment = line.Comment ?? statement.Comment };
            }
            else
            {
                if (statement is not null)
                {
                    yield return statement;
                }

                statement = line;
                open = 0;
            }

            open += line.Tokens.Sum(token =>
                token.Is("(") ? 1
                : token.Is(")") ? -1
                : 0
            );
        }

        if (statement is not null)
        {
            yield return statement;
        }
    }

    private static bool Continues(List<Token> statement, int open, List<Token> next)
    {
        var last = statement[^1];
        var isJump = statement[0].Is("at") || statement[0].Is("when");
        if (
            isJump
            && open <= 0
            && (last.Is(",") || last.Is(":"))
            && next is [{ Kind: TokenKind.Name }, var sign, ..]
            && sign.Is("=")
        )
        {
            return true;
        }

        // A line that is plainly a new statement stays one, so that a bracket left open spoils no more than its own.
        var unfinished =
            open > 0
            || (last.Kind == TokenKind.Operator && last.Text is not (")" or "%" or "'"))
            || (statement.Count > 2 && statement[^2].Kind != TokenKind.Operator && (last.Is("and") || last.Is("or")));
        var leads = next[0] is { Kind: TokenKind.Operator, Text: "+" or "-" or "*" or "/" };
        return (unfinished || leads) && !StartsStatement(next, isJump && open > 0);
    }

    private static bool StartsStatement(List<Token> line, bool insideCondition)
    {
        var depth = insideCondition ? 1 : 0;
        foreach (var token in line)
        {
            depth +=
                token.Is("(") ? 1
                : token.Is(")") ? -1
                : 0;
            if (token.Is(":") && insideCondition && depth <= 0)
            {
                return false;
            }

            if (token.Is("=") || (token.Is("->") && depth <= 0))
            {
                return true;
            }
        }

        return line is [{ Kind: TokenKind.Name } first, { Kind: not TokenKind.Operator }, ..]
            && StatementParser.Keywords.Contains(first.Text);
    }
}
