using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Syntax;

/// <summary>
/// Cuts source text into lines of tokens: numbers, dates, names, quotations and operators. Text that is none of these
/// is reported, and leaves a faulty token in its place.
/// </summary>
internal sealed partial class Lexer(SourceText source, DiagnosticBag diagnostics)
{
    /// <summary>The number of spaces that a tab counts for in a line's indentation.</summary>
    private const int TabWidth = 4;

    /// <summary>Keeps a very long run of raised digits from overflowing.</summary>
    private const double MaxRaisedExponent = 1e9;

    private readonly string text = source.Text;
    private int position;

    /// <summary>The character to be read next. The end of the text looks like the end of a line.</summary>
    private char Current => position < text.Length ? text[position] : '\n';

    /// <summary>The lines that hold any token.</summary>
    public IEnumerable<TokenLine> ReadLines()
    {
        for (; position < text.Length; position++)
        {
            var line = ReadLine();
            if (line.Tokens.Count > 0)
            {
                yield return line;
            }
        }
    }

    [GeneratedRegex(@"\G[0-9]{4}-[0-9]{1,2}-[0-9]{1,2}(?![0-9.])")]
    private static partial Regex DatePattern();

    /// <summary>
    /// A number such as 4_415_000, .5 or 1e-3. It also matches further points, as in 4.415.000, so that they can be
    /// reported.
    /// </summary>
    [GeneratedRegex(@"\G([0-9]+(_[0-9]+)*(\.([0-9]+(_[0-9]+)*)?)?|\.[0-9]+)([eE][-+−]?[0-9]+)?(?<extra>(\.[0-9]+)*)")]
    private static partial Regex NumberPattern();

    private TokenLine ReadLine()
    {
        var tokens = new List<Token>();
        var indent = 0;
        while (Current is not ('\n' or '#'))
        {
            if (Characters.IsSpace(Current))
            {
                if (tokens.Count == 0 && char.IsWhiteSpace(Current))
                {
                    indent += Current == '\t' ? TabWidth : 1;
                }

                position++;
            }
            else
            {
                ReadToken(tokens);
            }
        }

        var commentStart = position;
        SkipLine();
        var comment = text[commentStart..position].TrimStart('#').Trim();
        return new TokenLine(tokens, indent, comment.Length > 0 ? comment : null);
    }

    private void ReadToken(List<Token> tokens)
    {
        if (Characters.SuperscriptDigit(Current) >= 0 || Current == '⁻')
        {
            ReadExponent(tokens);
        }
        else if (Characters.IsQuote(Current))
        {
            tokens.Add(ReadQuoted());
        }
        else
        {
            tokens.Add(ReadDateOrNumber() ?? ReadName() ?? ReadOperator() ?? ReadEndOfRow() ?? ReadStray());
        }
    }

    private Place PlaceFrom(int start) => new(source, start, position);

    private bool IsAt(string expected) => text.AsSpan(position).StartsWith(expected);

    private void SkipLine()
    {
        var lineEnd = text.IndexOf('\n', position);
        position = lineEnd >= 0 ? lineEnd : text.Length;
    }

    /// <summary>Reports the text read since <paramref name="start"/>, and gives a token to stand for it.</summary>
    private Token ReportError(int start, string code, LocalizedText message, LocalizedText help)
    {
        diagnostics.Error(code, PlaceFrom(start), message, help);
        return new Token(TokenKind.Faulty, "", PlaceFrom(start));
    }

    private Token? ReadDateOrNumber()
    {
        if (!char.IsAsciiDigit(Current) && Current != '.')
        {
            return null;
        }

        return ReadDate() ?? ReadNumber();
    }

    private Token? ReadDate()
    {
        var match = DatePattern().Match(text, position);
        if (!match.Success)
        {
            return null;
        }

        var start = position;
        position += match.Length;
        if (DateOnly.TryParseExact(match.Value, "yyyy-M-d", CultureInfo.InvariantCulture, default, out var date))
        {
            return new Token(TokenKind.Date, match.Value, PlaceFrom(start), date.DayNumber);
        }

        return ReportError(
            start,
            DiagnosticCode.BadDate,
            LocalizedText.Of($"there is no date {match.Value}"),
            LocalizedText.Of("write year-month-day, as in 2021-10-31")
        );
    }

    private Token? ReadNumber()
    {
        var match = NumberPattern().Match(text, position);
        if (!match.Success)
        {
            return null;
        }

        var start = position;
        position += match.Length;
        var place = PlaceFrom(start);
        if (match.Groups["extra"].Length > 0)
        {
            var grouped = place.Excerpt.Replace('.', '_');
            return ReportError(
                start,
                DiagnosticCode.BadNumber,
                LocalizedText.Of($"{place.Excerpt} has more than one decimal point"),
                LocalizedText.Of($"to group thousands, write  {grouped}; a date is written 2021-10-31")
            );
        }

        var plain = match.Value.Replace("_", "", StringComparison.Ordinal).Replace('−', '-');
        var value = double.Parse(plain, CultureInfo.InvariantCulture);
        if (!double.IsFinite(value))
        {
            return ReportError(
                start,
                DiagnosticCode.BadNumber,
                LocalizedText.Of($"{place.Excerpt} is too large"),
                LocalizedText.Of("keep numbers below 1e308")
            );
        }

        return new Token(TokenKind.Number, plain, place, value);
    }

    private Token? ReadName()
    {
        var start = position;
        var name = new StringBuilder();
        while (position < text.Length && Rune.TryGetRuneAt(text, position, out var rune))
        {
            var plain = Characters.NormalizeNameCharacter(rune);
            if (plain is null || (name.Length == 0 && char.IsAsciiDigit(plain[0])))
            {
                break;
            }

            name.Append(plain);
            position += rune.Utf16SequenceLength;
        }

        if (name.Length > Limits.NameLength)
        {
            diagnostics.LimitError(
                PlaceFrom(start),
                LocalizedText.Of("this name has more than"),
                Limits.NameLength,
                LocalizedText.Of("letters"),
                LocalizedText.Of("shorten it", context: "a name")
            );
            return new Token(TokenKind.Faulty, "", PlaceFrom(start));
        }

        if (ReadsIndices && name.Length > 0 && Current == '[')
        {
            return ReadSubscripts(name.ToString(), start);
        }

        return name.Length > 0 ? new Token(TokenKind.Name, name.ToString(), PlaceFrom(start)) : null;
    }

    private Token? ReadOperator()
    {
        // Two slashes were meant as a comment. They are left to be reported as stray.
        if (IsAt("//"))
        {
            return null;
        }

        var start = position;
        foreach (var (written, plain) in Characters.Operators)
        {
            if (IsAt(written))
            {
                position += written.Length;
                return new Token(TokenKind.Operator, plain, PlaceFrom(start));
            }
        }

        return null;
    }

    /// <summary>Reads <c>²</c> as <c>^2</c>.</summary>
    private void ReadExponent(List<Token> tokens)
    {
        var start = position;
        var isNegative = Current == '⁻';
        if (isNegative)
        {
            position++;
        }

        var digitsStart = position;
        var value = 0.0;
        while (Characters.SuperscriptDigit(Current) >= 0)
        {
            value = Math.Min(MaxRaisedExponent, (value * 10) + Characters.SuperscriptDigit(Current));
            position++;
        }

        tokens.Add(new Token(TokenKind.Operator, "^", PlaceFrom(start)));
        if (position > digitsStart)
        {
            tokens.Add(new Token(TokenKind.Number, "", PlaceFrom(start), isNegative ? -value : value));
        }
        else
        {
            var message = LocalizedText.Of("this power has no digits");
            var help = LocalizedText.Of("write it as  x^(-1)");
            tokens.Add(ReportError(start, DiagnosticCode.BadNumber, message, help));
        }
    }

    /// <summary>Reads a quotation. Inside it, two straight quotes in a row stand for one.</summary>
    private Token ReadQuoted()
    {
        var start = position;
        var opensStraight = Current == '"';
        var content = new StringBuilder();
        for (position++; Current != '\n'; position++)
        {
            // Curly quotes may stand inside straight ones, but any kind closes a curly one.
            var closes = opensStraight ? Current == '"' : Characters.IsQuote(Current);
            if (IsAt("\"\""))
            {
                position++;
            }
            else if (closes)
            {
                position++;
                return new Token(TokenKind.Quoted, content.ToString(), PlaceFrom(start));
            }

            content.Append(Current);
        }

        return ReportError(
            start,
            DiagnosticCode.Unclosed,
            LocalizedText.Of("this quotation is never closed"),
            LocalizedText.Of("end it with \" on the same line")
        );
    }

    /// <summary>Reports a character that starts no token, and skips the rest of its line.</summary>
    private Token ReadStray()
    {
        var start = position;
        var stray = Current;
        position += IsAt("//") || char.IsSurrogatePair(text, position) ? 2 : 1;

        var codePoint = $"U+{(int)stray:X4}";
        var shown = char.IsControl(stray) ? LocalizedText.Of($"the character {codePoint}") : PlaceFrom(start).Text;
        var message = LocalizedText.Of($"{shown} has no meaning here");
        var token = ReportError(start, DiagnosticCode.StrayCharacter, message, HelpForStray(stray));

        // What follows a stray character is seldom worth a second message.
        SkipLine();
        return token;
    }

    private LocalizedText HelpForStray(char stray) =>
        stray switch
        {
            '[' or ']' => HelpForSquareBracket(),
            '{' or '}' => LocalizedText.Of("use round brackets, and write a subscript as in  beta_h"),
            '\\' when IsAt("frac{d^") => StatementParser.HelpForOrder,
            '$' when IsAt("\\frac{d^") || IsAt("D^") => StatementParser.HelpForOrder,
            '\\' or '$' => LocalizedText.Of("write the formula without LaTeX, as in  dS/dt = -beta*S*I/N"),
            ';' => LocalizedText.Of("put each statement on a line of its own, with nothing after it"),
            '/' => LocalizedText.Of("a comment begins with #"),
            '‰' => LocalizedText.Of("for per mille, write  /1000  in its place"),
            '.' => LocalizedText.Of("write * to multiply"),
            '∑' => LocalizedText.Of(
                "for groups, add a line such as  index i, j in 1 to 3  and write a sum as  sum(j, C[i,j]*I[j])"
            ),
            '∫' => LocalizedText.Of("for an objective, write a line such as  minimize integral(A*I + B/2*u^2)"),
            '&' or '|' or '!' => LocalizedText.Of("join conditions with the words  and, or, not"),
            '?' or '\uFFFD' => LocalizedText.Of(
                "if this was a Greek letter, spell it out (beta) or save the file as UTF-8"
            ),
            _ => LocalizedText.Of("remove it, or put # before it to make a comment"),
        };
}
