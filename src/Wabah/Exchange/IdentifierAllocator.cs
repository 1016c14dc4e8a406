using Wabah.Algebra;

namespace Wabah.Exchange;

/// <summary>Hands out names that another program accepts: plain ASCII, all different, and not reserved.</summary>
internal sealed class IdentifierAllocator(
    IEnumerable<string> reserved,
    bool allowsLeadingUnderscore = false,
    int maxLength = int.MaxValue
)
{
    private readonly HashSet<string> taken = [.. reserved];

    /// <summary>
    /// The preferred name if it is free. Otherwise the first free one of name_, name_2, name_3 and so on. A name
    /// that would be too long is cut short before that ending.
    /// </summary>
    public string Allocate(string preferred)
    {
        var stem = ToIdentifier(preferred);
        var name = WithEnding(stem, "");
        for (var attempt = 1; taken.Contains(name); attempt++)
        {
            name = WithEnding(stem, attempt == 1 ? "_" : $"_{attempt}");
        }

        taken.Add(name);
        return name;
    }

    /// <summary>
    /// Spells out Greek letters, puts _ for any other odd character, and x before a name that starts badly.
    /// </summary>
    private string ToIdentifier(string name)
    {
        var ascii = string.Concat(Greek.SpellOut(name).Select(c => char.IsAsciiLetterOrDigit(c) ? c : '_'));
        return ascii.Length > 0 && CanStartName(ascii[0]) ? ascii : "x" + ascii;
    }

    private string WithEnding(string stem, string ending) =>
        stem[..Math.Min(stem.Length, maxLength - ending.Length)] + ending;

    private bool CanStartName(char c) => char.IsAsciiLetter(c) || (c == '_' && allowsLeadingUnderscore);
}
