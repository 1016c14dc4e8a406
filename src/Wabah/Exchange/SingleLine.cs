using System.Text;

namespace Wabah.Exchange;

/// <summary>Puts a user's text on one line, so that it is safe in a comment, an XML attribute or a cell.</summary>
internal static class SingleLine
{
    /// <summary>The text, with one space in place of each run of white space and control characters.</summary>
    public static string From(string text)
    {
        var printable = new StringBuilder();
        foreach (var rune in text.EnumerateRunes())
        {
            // U+FFFE and U+FFFF are not control characters, but XML forbids them too.
            var isForbidden = Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF;
            printable.Append(isForbidden ? " " : rune.ToString());
        }

        var words = printable.ToString().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        return string.Join(' ', words);
    }
}
