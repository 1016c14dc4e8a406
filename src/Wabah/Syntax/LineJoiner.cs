namespace Wabah.Syntax;

/// <summary>
/// Joins the lines that make one statement. A statement goes on to the next line inside brackets, after a line that
/// ends with an operator, and before a line that starts with one.
/// </summary>
internal static class LineJoiner
{
    public static IEnumerable<TokenLine> Join(IEnumerable<TokenLine> lines)
    {
        TokenLine? statement = null;
        var openBrackets = 0;
        foreach (var line in lines)
        {
            if (statement is not null && Continues(statement.Tokens, openBrackets, line.Tokens))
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
                openBrackets = 0;
            }

            openBrackets += line.Tokens.Sum(DepthChange);
        }

        if (statement is not null)
        {
            yield return statement;
        }
    }

    private static bool Continues(List<Token> statement, int openBrackets, List<Token> nextLine)
    {
        // A jump may give each of its changes a line, although such a line looks like a definition.
        var isJump = statement[0].Is("at") || statement[0].Is("when");
        var awaitsChange = isJump && openBrackets <= 0 && (statement[^1].Is(",") || statement[^1].Is(":"));
        if (awaitsChange && StartsAssignment(nextLine))
        {
            return true;
        }

        var startsWithOperator = nextLine[0] is { Kind: TokenKind.Operator, Text: "+" or "-" or "*" or "/" };
        var mayContinue = openBrackets > 0 || EndsWithOperator(statement) || startsWithOperator;

        // A line that is plainly a new statement stays one, so that an unclosed bracket spoils only its own statement.
        return mayContinue && !StartsStatement(nextLine, insideCondition: isJump && openBrackets > 0);
    }

    private static bool StartsAssignment(List<Token> line) =>
        line.Count >= 2 && line[0].Kind == TokenKind.Name && line[1].Is("=");

    /// <summary>Whether the last token still needs something on its right.</summary>
    private static bool EndsWithOperator(List<Token> statement)
    {
        var last = statement[^1];
        if (last.Kind == TokenKind.Operator)
        {
            return last.Text is not (")" or "%" or "'");
        }

        // Straight after an operator, "and" and "or" are ordinary names.
        var followsOperand = statement.Count > 2 && statement[^2].Kind != TokenKind.Operator;
        return followsOperand && (last.Is("and") || last.Is("or"));
    }

    /// <summary>Whether a line is a definition, a flow or a keyword's statement by itself.</summary>
    private static bool StartsStatement(List<Token> line, bool insideCondition)
    {
        var depth = insideCondition ? 1 : 0;
        foreach (var token in line)
        {
            depth += DepthChange(token);

            // This colon ends the jump's condition, so an = after it belongs to the jump.
            if (token.Is(":") && insideCondition && depth <= 0)
            {
                return false;
            }

            // Inside brackets an arrow is only an argument, as in total(S -> I).
            if (token.Is("=") || (token.Is("->") && depth <= 0))
            {
                return true;
            }
        }

        var startsWithKeyword = line[0].Kind == TokenKind.Name && StatementParser.Keywords.Contains(line[0].Text);
        return startsWithKeyword && line.Count >= 2 && line[1].Kind != TokenKind.Operator;
    }

    private static int DepthChange(Token token) =>
        token switch
        {
            { Kind: TokenKind.Operator, Text: "(" } => 1,
            { Kind: TokenKind.Operator, Text: ")" } => -1,
            _ => 0,
        };
}
