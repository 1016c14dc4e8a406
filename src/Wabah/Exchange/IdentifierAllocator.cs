using Wabah.Algebra;

namespace Wabah.Exchange;

/// <summary>Hands out names that another program accepts: plain ASCII, all different, and not reserved.</summary>
internal sealed class IdentifierAllocator(IEnumerable<string> reserved, bool allowsLeadingUnderscore = false)
{
    private readonly HashSet<string> taken = [.. reserved];

    /// <summary>
    /// The preferred name if it is free. Otherwise the first free one of name_, name_2, name_3 and so on.
    /// </summary>
    public string Allocate(string preferred)
    {
        var stem = ToIdentifier(preferred);
        var name = stem;
        for (var attempt = 1; taken.Contains(name); attempt++)
        {
            name = attempt == 1 ? stem + "_" : $"{stem}_{attempt}";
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

    private bool CanStartName(char c) => char.IsAsciiLetter(c) || (c == '_' && allowsLeadingUnderscore);
}
