namespace Wabah;

/// <summary>The text of a study that Wabah wrote, from an SBML model or from a starter.</summary>
public sealed record StudyTextResult
{
    internal StudyTextResult(string text, IReadOnlyList<Diagnostic> diagnostics)
    {
        Text = text;
        Diagnostics = [.. diagnostics];
    }

    /// <summary>The study, ready for <see cref="Study.Parse"/> or for a file.</summary>
    public string Text { get; }

    /// <summary>Warnings of whatever was left out or assumed.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; }
}
