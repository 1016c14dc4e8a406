using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Syntax;

namespace Wabah.Data;

/// <summary>Text by which a user refers to something in a data file: a sheet, a column or a cell's value.</summary>
/// <param name="Text">As it was typed.</param>
/// <param name="Place">Where it stands in a study, for a message to point at; null if it came another way.</param>
internal sealed record UserText(string Text, Place? Place = null)
{
    public static UserText? FromSyntax(QuotedSyntax? quoted) => quoted is null ? null : new(quoted.Text, quoted.Place);

    /// <summary>A text as a study writes it: in quotes, with each quote inside it doubled.</summary>
    public static string Quote(string text)
    {
        var escaped = text.Replace("\"", "\"\"", StringComparison.Ordinal);
        return $"\"{escaped}\"";
    }

    /// <summary>A remedy that asks the user to write one of some texts.</summary>
    public static LocalizedText SuggestOneOf(IEnumerable<string> texts)
    {
        var choices = LocalizedText.Join(LocalizedText.Of(" or "), texts.Select(Quote));
        return LocalizedText.Of($"write {choices}");
    }

    public override string ToString() => Quote(Text);
}
