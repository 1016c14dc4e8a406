using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Syntax;

/// <summary>Cuts source text into lines of tokens.</summary>
internal sealed partial class Lexer(SourceText source, DiagnosticBag diagnostics)
{
    private readonly string text = source.Text;
    private int position;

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

    [GeneratedRegex(@"\G([0-9]+(_[0-9]+)*(\.([0-9]+(_[0-9]+)*)?)?|\.[0-9]+)([eE][-+−]?[0-9]+)?(?<more>(\.[0-9]+)*)")]
    private static partial Regex NumberPattern();

    private TokenLine ReadLine()
    {
        var tokens = new List<Token>();
        var indent = 0;
        while (Current is not ('\n' or '#'))
        {
            if (Characters.IsSpace(Current))
            {
                indent +=
                    tokens.Count > 0 || !char.IsWhiteSpace(Current) ? 0
                    : Current == '\t' ? 4
                    : 1;
                position++;
            }
            else
            {
                ReadToken(tokens);
            }
        }

        var start = position;
        SkipLine();
        var comment = text[start..position].TrimStart('#').Trim();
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
            tokens.Add(ReadNumber() ?? ReadName() ?? ReadOperator() ?? ReadStray());
        }
    }

    private Place PlaceFrom(int start) => new(source, start, position);

    private void SkipLine() => position = text.IndexOf('\n', position) is >= 0 and var end ? end : text.Length;

    private Token ReportError(int start, string code, LocalizedText message, LocalizedText help)
    {
        diagnostics.Error(code, PlaceFrom(start), message, help);
        return new Token(TokenKind.Faulty, "", PlaceFrom(start));
    }

    private Token? ReadNumber()
    {
        var start = position;
        if (!char.IsAsciiDigit(Current) && Current != '.')
        {
            return null;
        }

        if (DatePattern().Match(text, position) is { Success: true } date)
        {
            position += date.Length;
            return DateOnly.TryParseExact(date.Value, "yyyy-M-d", CultureInfo.InvariantCulture, default, out var day)
                ? new Token(TokenKind.Date, date.Value, PlaceFrom(start), day.DayNumber)
                : ReportError(
                    start,
                    DiagnosticCode.BadDate,
                    LocalizedText.Of($"there is no date {date.Value}"),
                    LocalizedText.Of("write year-month-day, as in 2021-10-31")
                );
        }

        if (NumberPattern().Match(text, position) is not { Success: true } number)
        {
            return null;
        }

        position += number.Length;
        if (number.Groups["more"].Length > 0)
        {
            var grouped = PlaceFrom(start).Excerpt.Replace('.', '_');
            var help = LocalizedText.Of($"to group thousands, write  {grouped}; a date is written 2021-10-31");
            return ReportError(
                start,
                DiagnosticCode.BadNumber,
                LocalizedText.Of($"{PlaceFrom(start).Excerpt} has more than one decimal point"),
                help
            );
        }

        var plain = number.Value.Replace("_", "", StringComparison.Ordinal).Replace('−', '-');
        var value = double.Parse(plain, CultureInfo.InvariantCulture);
        return double.IsFinite(value)
            ? new Token(TokenKind.Number, plain, PlaceFrom(start), value)
            : ReportError(
                start,
                DiagnosticCode.BadNumber,
                LocalizedText.Of($"{PlaceFrom(start).Excerpt} is too large"),
                LocalizedText.Of("keep numbers below 1e308")
            );
    }

    private Token? ReadName()
    {
        var start = position;
        var name = new StringBuilder();
        while (
            position < text.Length
            && Rune.TryGetRuneAt(text, position, out var rune)
            && Characters.NormalizeNameCharacter(rune) is { } plain
            && (name.Length > 0 || !char.IsAsciiDigit(plain[0]))
        )
        {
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

        return name.Length > 0 ? new Token(TokenKind.Name, name.ToString(), PlaceFrom(start)) : null;
    }

    private Token? ReadOperator()
    {
        foreach (var (written, plain) in Characters.Operators)
        {
            if (text.AsSpan(position).StartsWith(written) && !text.AsSpan(position).StartsWith("//"))
            {
                position += written.Length;
                return new Token(TokenKind.Operator, plain, PlaceFrom(position - written.Length));
            }
        }

        return null;
    }

    /// <summary>Reads <c>²</c> as <c>^2</c>.</summary>
    private void ReadExponent(List<Token> tokens)
    {
        var start = position;
        var sign = Current == '⁻' ? -1 : 1;
        var value = 0.0;
        for (position += sign < 0 ? 1 : 0; Characters.SuperscriptDigit(Current) is >= 0 and var digit; position++)
        {
            value = Math.Min(1e9, (value * 10) + digit);
        }

        tokens.Add(new Token(TokenKind.Operator, "^", PlaceFrom(start)));
        tokens.Add(
            text[position - 1] == '⁻'
                ? ReportError(
                    start,
                    DiagnosticCode.BadNumber,
                    LocalizedText.Of("this power has no digits"),
                    LocalizedText.Of("write it as  x^(-1)")
                )
                : new Token(TokenKind.Number, "", PlaceFrom(start), sign * value)
        );
    }

    private Token ReadQuoted()
    {
        var start = position;
        var straight = Current == '"';
        var content = new StringBuilder();
        for (position++; Current != '\n'; position++)
        {
            if (text.AsSpan(position).StartsWith("\"\""))
            {
                position++;
            }
            else if (straight ? Current == '"' : Characters.IsQuote(Current))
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

    private Token ReadStray()
    {
        var start = position;
        var stray = Current;
        position += stray == '/' || char.IsSurrogatePair(text, position) ? 2 : 1;
        var shown = char.IsControl(stray)
            ? LocalizedText.Of($"the character {CodePoint(stray)}")
            : PlaceFrom(start).Text;
        var token = ReportError(
            start,
            DiagnosticCode.StrayCharacter,
            LocalizedText.Of($"{shown} has no meaning here"),
            stray switch
            {
                '[' or ']' => LocalizedText.Of("use round brackets; square ones are kept for age and region strata"),
                '{' or '}' => LocalizedText.Of("use round brackets, and write a subscript as in  beta_h"),
                ';' => LocalizedText.Of("put each statement on a line of its own, with nothing after it"),
                '/' => LocalizedText.Of("a comment begins with #"),
                '.' => LocalizedText.Of("write * to multiply"),
                '&' or '|' or '!' => LocalizedText.Of("join conditions with the words  and, or, not"),
                '?' or '\uFFFD' => LocalizedText.Of(
                    "if this was a Greek letter, spell it out (beta) or save the file as UTF-8"
                ),
                _ => LocalizedText.Of("remove it, or put # before it to make a comment"),
            }
        );

        // What follows a stray character is seldom worth a second message.
        SkipLine();
        return token;
    }

    private static string CodePoint(char character) => $"U+{(int)character:X4}";
}
