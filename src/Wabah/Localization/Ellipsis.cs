namespace Wabah.Localization;

/// <summary>Cuts a user's words short.</summary>
internal static class Ellipsis
{
    /// <summary>The first so many characters of a text, and then "…".</summary>
    public static string After(string text, int length)
    {
        // An emoji, or a letter such as 𝛽, takes two characters. Half of one cannot be shown.
        var endsWithinLetter = length > 0 && char.IsHighSurrogate(text[length - 1]);
        return text[..(endsWithinLetter ? length - 1 : length)] + "…";
    }
}
