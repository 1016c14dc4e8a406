using Wabah.Localization;

namespace Wabah.Workbench;

/// <summary>An underline in the editor, with its message. The names are those that the Monaco editor expects.</summary>
internal sealed record EditorMarker(
    int StartLineNumber,
    int StartColumn,
    int EndLineNumber,
    int EndColumn,
    string Message,
    bool IsError
)
{
    /// <summary>The marker of a diagnostic that has a place. It is at least one character wide.</summary>
    public static EditorMarker FromDiagnostic(Diagnostic diagnostic, Locale locale)
    {
        var place = diagnostic.Place!.Value;
        var end = place.Source.PositionAt(Math.Max(place.End, place.Start + 1));
        var message = $"{diagnostic.LocalizedMessage.In(locale)}\n{diagnostic.LocalizedHelp.In(locale)}";
        var isError = diagnostic.Severity == Severity.Error;
        return new EditorMarker(diagnostic.Line, diagnostic.Column, end.Line, end.Column, message, isError);
    }
}
