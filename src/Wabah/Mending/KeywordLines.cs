using System.Text.RegularExpressions;
using Wabah.Syntax;

namespace Wabah.Mending;

/// <summary>
/// Mends the statements that start with a keyword. No paper prints these, so the only slips are a keyword in Indonesian
/// and a decimal comma.
/// </summary>
internal static partial class KeywordLines
{
    private const string Start = @"\s*(?<start>[0-9]+)\s*";
    private const string End = @"\s*(?<end>[0-9]+)";
    private const string PaperSpan = $@"{Start}<=?\s*t\s*<=?{End}|t\s*∈\s*\[{Start}[,;]{End}\s*\]";

    /// <summary>Maple's t = 0..100, and MATLAB's tspan = [0 100] or tspan = 0:0.1:100.</summary>
    private const string ProgramSpan =
        $@"t\s*={Start}\.\.{End}|t_?span\s*=\s*\[{Start}[, ]{End}\s*\]"
        + $@"|t(?:_?span)?\s*=\s*(?:\[?{Start}:(?:[0-9. ]+:)?{End}\]?|linspace\({Start},{End}(?:,[0-9 ]+)?\))";

    private static readonly Dictionary<string, string> EnglishOf = new()
    {
        ["judul"] = "title",
        ["waktu"] = "time",
        ["skenario"] = "scenario",
        ["kontrol"] = "control",
        ["minimumkan"] = "minimize",
        ["minimalkan"] = "minimize",
        ["biaya"] = "cost",
        ["orde"] = "order",
        ["riwayat"] = "history",
    };

    private static readonly Rewrite[] TimeWords =
    [
        new(@"^(\s*time\s+)dari\s+", "$1"),
        new(@"\b(?:sampai|hingga)\b", "to"),
        new(@"\bsetiap\b", "every"),
    ];

    /// <summary>The keyword that some code starts with. Null if there is none, or if it is used as a name.</summary>
    public static string? KeywordOf(string code)
    {
        var word = FirstWord().Match(code).Groups["word"].Value;
        return StatementParser.IsKeyword(InEnglish(word)) ? word : null;
    }

    /// <summary>The keyword that a word stands for, if it is one in Indonesian or with a capital letter.</summary>
    public static string InEnglish(string word)
    {
        var small = word.ToLowerInvariant();
        return EnglishOf.GetValueOrDefault(small, small);
    }

    /// <exception cref="UnclearTextException">A number has two readings.</exception>
    public static string Mend(string code, string written, NameTable names)
    {
        var keyword = InEnglish(written);
        var start = code.IndexOf(written, StringComparison.Ordinal);
        var head = code[..start] + keyword;
        var rest = code[(start + written.Length)..];
        return keyword switch
        {
            "time" => Rewrite.ApplyAll(TimeWords, head + PastedNumbers.Mend(rest, names)),
            "claim" or "solver" or "order" or "history" => head + PastedNumbers.MendSeparators(rest),
            "fit" or "control" => head + MendRange(rest, names),
            "minimize" or "minimise" or "cost" => head + MendFunctional(rest, names),
            "plot" when HasPlainSeparators().IsMatch(rest) => head
                + PastedNumbers.MendSeparators(rest).Replace(';', ','),
            "at" or "when" => $"{head} {new FormulaMender(names, LostBars.None, isJump: true).Mend(rest)}",
            _ => head + rest,
        };
    }

    /// <summary>The time line for "0 ≤ t ≤ 100", "t ∈ [0, 100]" or a program's span; null for other code.</summary>
    public static string? ReadSpan(string code) =>
        Span().Match(code) is { Success: true } span ? TimeLineOf(span) : null;

    /// <summary>The time line for a span that follows the initial values. After a rate it may be a condition.</summary>
    public static string? ReadClosingSpan(string code) =>
        ClosingSpan().Match(code) is { Success: true } span ? TimeLineOf(span) : null;

    public static string WithoutClosingSpan(string code) => ClosingSpan().Replace(code, "");

    private static string TimeLineOf(Match span) =>
        $"time {span.Groups["start"]} to {span.Groups["end"]} {span.Groups["unit"]}".TrimEnd();

    /// <summary>An objective may begin with its name, which is no part of its formula.</summary>
    private static string MendFunctional(string code, NameTable names)
    {
        var start = code.IndexOf('=', StringComparison.Ordinal) + 1;
        var formula = Differential().Replace(code[start..], "");
        return $"{code[..start]} {new FormulaMender(names, LostBars.None).Mend(formula)}";
    }

    /// <summary>After the range of a fit come lists, whose commas are no decimal marks.</summary>
    private static string MendRange(string fit, NameTable names)
    {
        var end = EndOfRange().Match(fit).Index;
        return PastedNumbers.Mend(fit[..end], names) + fit[end..];
    }

    [GeneratedRegex(@"^\s*(?<word>(?>[A-Za-z]+))(?=\s|[\uE000-\uE0FF])(?!\s*(?::?=|->.*:|[+*/']|\(\s*[0t]\s*\)))")]
    private static partial Regex FirstWord();

    /// <summary>Ranges, or values that a semicolon or a spaced comma parts. A bare "1,2" may be two values.</summary>
    [GeneratedRegex(@"\bover\b|=.*[0-9](?:, +|; *)[0-9]")]
    private static partial Regex HasPlainSeparators();

    [GeneratedRegex(
        $@"^\s*(?:(?:{Patterns.JoiningWord}|untuk|for)\s+)?(?:{PaperSpan}|{ProgramSpan})"
            + @"(?: +(?<unit>hari|minggu|bulan|tahun|days|weeks|months|years))?[\s;:.]*$"
    )]
    private static partial Regex Span();

    [GeneratedRegex(
        $@"(?<=\(0\)\s*=\s*[0-9][0-9.,]*)[,;]\s+(?:(?:{Patterns.JoiningWord}|untuk|for)\s+)?(?:{PaperSpan})[\s;.]*$"
    )]
    private static partial Regex ClosingSpan();

    /// <summary>The dt with which a paper closes an integral.</summary>
    [GeneratedRegex(@"\s*\*?\s*\bdt\b")]
    private static partial Regex Differential();

    [GeneratedRegex(@"~|\bchanging\b|\z")]
    private static partial Regex EndOfRange();
}
