using Wabah.Localization;
using Wabah.Reports.Text;

namespace Wabah.Reports.Drawing;

/// <summary>Which part of a label stands at its position.</summary>
internal enum TextAnchor
{
    Start,
    Middle,
    End,
}

/// <summary>
/// One line of text in a scene, whose baseline passes through its position. The static members give the sizes that
/// figures are laid out with, and that the writers set text in.
/// </summary>
internal sealed record Label(
    ScenePoint Position,
    RichText Text,
    double FontSize,
    TextAnchor Anchor = TextAnchor.Start,
    string Colour = Palette.Foreground
) : Shape
{
    // How subscripts, superscripts and symbols are set, as shares of the font size.
    private const double SuperscriptRise = 0.38;
    private const double SubscriptDrop = 0.22;
    private const double ScriptSize = 0.72;
    private const double ItalicSize = 1.16;

    // Generous estimates of the widths of characters, as shares of the font size.
    private const double NarrowWidth = 0.35;
    private const double UsualWidth = 0.6;
    private const double CapitalWidth = 0.72;
    private const double WideWidth = 0.95;
    private const string NarrowCharacters = "iljtfrI.,:;()/' \u00A0\u2009·";

    /// <summary>From here on, Unicode has the scripts of East Asia, whose characters are square.</summary>
    private const char FirstEastAsianCharacter = '\u2E80';

    /// <summary>The outline that is drawn behind the letters of a label with a halo.</summary>
    public static Pen HaloPen { get; } = new(Palette.Background, Width: 4);

    /// <summary>Whether it is turned to read upwards.</summary>
    public bool IsVertical { get; init; }

    /// <summary>Whether its letters have a white edge, to stay legible over lines.</summary>
    public bool HasHalo { get; init; }

    /// <summary>How far a run of text is set below the baseline, as a share of the font size.</summary>
    public static double BaselineShift(TextRun run)
    {
        if (run.Style.HasFlag(TextStyle.Superscript))
        {
            return -SuperscriptRise;
        }

        return run.Style.HasFlag(TextStyle.Subscript) ? SubscriptDrop : 0;
    }

    /// <summary>
    /// The size of a run of text, as a share of the font size. Symbols are set in a serif italic, so that I cannot be
    /// mistaken for a slash. That font looks small beside the others, so it is enlarged.
    /// </summary>
    public static double SizeFactor(TextRun run)
    {
        var scriptFactor = BaselineShift(run) == 0 ? 1 : ScriptSize;
        var italicFactor = run.Style.HasFlag(TextStyle.Italic) ? ItalicSize : 1;
        return scriptFactor * italicFactor;
    }

    /// <summary>
    /// About how wide some text will be. It cannot be measured, since the reader's machine chooses the font.
    /// </summary>
    public static double EstimateWidth(RichText text, double fontSize) => fontSize * text.Runs.Sum(RelativeWidth);

    /// <summary>
    /// The text as it is, if it fits a width. Otherwise its beginning, without styles, and an ellipsis.
    /// </summary>
    public static RichText Truncate(RichText text, double fontSize, double maxWidth)
    {
        const int CharactersForEllipsis = 2;
        var widthRatio = EstimateWidth(text, fontSize) / maxWidth;
        if (widthRatio <= 1)
        {
            return text;
        }

        var plain = text.ToString();
        var fittingLength = (int)(plain.Length / widthRatio);
        return Ellipsis.After(plain, Math.Max(0, fittingLength - CharactersForEllipsis));
    }

    private static double RelativeWidth(TextRun run) => SizeFactor(run) * run.Text.Sum(CharacterWidth);

    private static double CharacterWidth(char character) =>
        character switch
        {
            _ when NarrowCharacters.Contains(character, StringComparison.Ordinal) => NarrowWidth,
            'm' or 'w' or 'M' or 'W' or >= FirstEastAsianCharacter => WideWidth,
            _ when char.IsUpper(character) => CapitalWidth,
            _ => UsualWidth,
        };
}
