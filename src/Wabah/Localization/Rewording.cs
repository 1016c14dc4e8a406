namespace Wabah.Localization;

/// <summary>
/// Other words for one of the library's messages. The library names no flag, so the command uses these to name its own.
/// </summary>
/// <param name="English">The format to use, with the same holes as the library's.</param>
/// <param name="IsTranslated">
/// Whether the catalogue translates it. Most of what the command says is only in English.
/// </param>
internal sealed record Rewording(string English, bool IsTranslated);
