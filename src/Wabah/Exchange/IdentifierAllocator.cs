using System.Text;
using Wabah.Algebra;

namespace Wabah.Exchange;

/// <summary>Hands out names that are plain ASCII, all different, and none of some reserved words.</summary>
internal sealed class IdentifierAllocator(IEnumerable<string> reserved, bool allowsLeadingUnderscore = false)
{
    private readonly HashSet<string> taken = [.. reserved];

    /// <summary>A user's words on one line, so that they cannot leave a comment.</summary>
    public static string ToSingleLine(string text) =>
        string.Join(
            ' ',
            string.Concat(
                    text.EnumerateRunes()
                        .Select(rune => Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? " " : rune.ToString())
                )
                .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
        );

    /// <summary>The name wished for if it will do, and otherwise one like it.</summary>
    public string Allocate(string wish)
    {
        var plain = string.Concat(Greek.SpellOut(wish).Select(c => char.IsAsciiLetterOrDigit(c) ? c : '_'));
        var stem =
            plain is [var first, ..] && (char.IsAsciiLetter(first) || (first == '_' && allowsLeadingUnderscore))
                ? plain
                : "x" + plain;
        return Enumerable
            .Range(0, int.MaxValue)
            .Select(k =>
                k switch
                {
                    0 => stem,
                    1 => stem + "_",
                    _ => $"{stem}_{k}",
                }
            )
            .First(taken.Add);
    }
}
