using System.Text.Json;
using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Workbench;

/// <summary>
/// A study that is being edited. Unsaved text is kept in a hidden draft beside it, with the saved text that it grew
/// from, so a change on disk is noticed even after a restart.
/// </summary>
internal sealed class StudyFile
{
    private readonly StudyFolder studyFolder;
    private readonly string draftName;
    private string? baseText;

    /// <summary>The draft as this page last read or wrote it. Any other was written by another page.</summary>
    private string? lastDraftJson;

    /// <exception cref="StudyException">It is no study of this folder, or cannot be read.</exception>
    public StudyFile(StudyFolder studyFolder, string name)
    {
        this.studyFolder = studyFolder;
        Name = name;
        draftName = $".{name}.draft";
        baseText =
            name == Path.GetFileName(name) && name.EndsWith(".wabah", StringComparison.OrdinalIgnoreCase)
                ? studyFolder.Read(name)
                : throw DiagnosticBag.Failure(
                    DiagnosticCode.CannotRead,
                    null,
                    LocalizedText.Of($"{name} is not a study in this folder"),
                    LocalizedText.Of("a study's name ends in .wabah")
                );
        var kept = ReadChangedDraft();
        (Text, baseText) =
            kept is [{ } text, var earlier] && text != baseText
                ? (text, earlier)
                : (
                    baseText
                        ?? throw DiagnosticBag.Failure(
                            DiagnosticCode.CannotRead,
                            null,
                            LocalizedText.Of($"there is no file {name}"),
                            LocalizedText.Of("choose a study from the first page")
                        ),
                    baseText
                );
        Synchronize();
    }

    public string Name { get; }

    public string Text { get; private set; }

    public bool IsSaved => Text == baseText;

    /// <summary>What another program has written meanwhile, while the user has yet to choose between the two.</summary>
    public string? ConflictingText { get; private set; }

    /// <exception cref="StudyException">The draft cannot be written.</exception>
    public void Edit(string text)
    {
        Text = text;
        if (IsSaved)
        {
            DeleteDraft();
        }
        else
        {
            var json = JsonSerializer.Serialize(new[] { text, baseText });
            studyFolder.Write(draftName, json);
            lastDraftJson = json;
        }
    }

    /// <summary>
    /// Takes up text that the browser kept while the server was down, with the text that it grew from.
    /// </summary>
    public void Resume(string text, string from)
    {
        baseText = IsSaved && text != from ? from : baseText;
        Edit(text);
        Synchronize();
    }

    /// <summary>
    /// Looks at the files. True if the text has moved on: with another page's draft, or with nothing unsaved, the file.
    /// </summary>
    public bool Synchronize()
    {
        var before = Text;
        (Text, baseText) = ReadChangedDraft() is [{ } text, var earlier] ? (text, earlier) : (Text, baseText);
        var now = studyFolder.Read(Name);
        var follows = now is not null && now != baseText && (IsSaved || now == Text);
        (Text, baseText) = follows ? (now!, now) : (Text, now is null ? null : baseText);
        ConflictingText = now == baseText ? null : now;
        return follows || Text != before;
    }

    /// <summary>Writes the text, unless the file has changed in a way that the user has not seen.</summary>
    public void Save(bool overwriteConflict = false)
    {
        var seen = overwriteConflict ? ConflictingText : null;
        if (!Synchronize() && (ConflictingText is null || ConflictingText == seen))
        {
            studyFolder.Write(Name, Text);
            baseText = Text;
            ConflictingText = null;
            DeleteDraft();
        }
    }

    public void LoadConflictingText()
    {
        baseText = ConflictingText ?? baseText;
        ConflictingText = null;
        Edit(baseText ?? Text);
    }

    private void DeleteDraft()
    {
        lastDraftJson = null;
        if (File.Exists(studyFolder[draftName]))
        {
            File.Delete(studyFolder[draftName]);
        }
    }

    private string?[]? ReadChangedDraft()
    {
        try
        {
            var seen = lastDraftJson;
            lastDraftJson = studyFolder.Read(draftName, 20 * Limits.StudyBytes);
            return lastDraftJson is not null && lastDraftJson != seen
                ? JsonSerializer.Deserialize<string?[]>(lastDraftJson)
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
