using System.Text.Json;
using Wabah.Language;

namespace Wabah.Workbench;

/// <summary>
/// A study that is being edited. Unsaved text is kept in a hidden draft beside it, with the saved text that it grew
/// from, so a change on disk is noticed even after a restart.
/// </summary>
internal sealed class StudyFile
{
    private readonly Folder folder;
    private readonly string draft;
    private string? basis;

    /// <summary>The draft as this page last read or wrote it. Any other was written by another page.</summary>
    private string? known;

    /// <exception cref="StudyException">It is no study of this folder, or cannot be read.</exception>
    public StudyFile(Folder folder, string name)
    {
        this.folder = folder;
        Name = name;
        draft = $".{name}.draft";
        basis =
            name == Path.GetFileName(name) && name.EndsWith(".wabah", StringComparison.OrdinalIgnoreCase)
                ? folder.Read(name)
                : throw DiagnosticBag.Failure(
                    Code.CannotRead,
                    null,
                    LocalizedText.Of($"{name} is not a study in this folder"),
                    LocalizedText.Of("a study's name ends in .wabah")
                );
        var kept = NewDraft();
        (Text, basis) =
            kept is [{ } text, var earlier] && text != basis
                ? (text, earlier)
                : (
                    basis
                        ?? throw DiagnosticBag.Failure(
                            Code.CannotRead,
                            null,
                            LocalizedText.Of($"there is no file {name}"),
                            LocalizedText.Of("choose a study from the first page")
                        ),
                    basis
                );
        Look();
    }

    public string Name { get; }

    public string Text { get; private set; }

    public bool IsSaved => Text == basis;

    /// <summary>What another program has written meanwhile, while the user has yet to choose between the two.</summary>
    public string? Theirs { get; private set; }

    /// <exception cref="StudyException">The draft cannot be written.</exception>
    public void Edit(string text)
    {
        Text = text;
        if (IsSaved)
        {
            Forget();
        }
        else
        {
            var json = JsonSerializer.Serialize(new[] { text, basis });
            folder.Write(draft, json);
            known = json;
        }
    }

    /// <summary>
    /// Takes up text that the browser kept while the server was down, with the text that it grew from.
    /// </summary>
    public void Resume(string text, string from)
    {
        basis = IsSaved && text != from ? from : basis;
        Edit(text);
        Look();
    }

    /// <summary>
    /// Looks at the files. True if the text has moved on: with another page's draft, or with nothing unsaved, the file.
    /// </summary>
    public bool Look()
    {
        var before = Text;
        (Text, basis) = NewDraft() is [{ } text, var earlier] ? (text, earlier) : (Text, basis);
        var now = folder.Read(Name);
        var follows = now is not null && now != basis && (IsSaved || now == Text);
        (Text, basis) = follows ? (now!, now) : (Text, now is null ? null : basis);
        Theirs = now == basis ? null : now;
        return follows || Text != before;
    }

    /// <summary>Writes the text, unless the file has changed in a way that the user has not seen.</summary>
    public void Save(bool overTheirs = false)
    {
        var seen = overTheirs ? Theirs : null;
        if (!Look() && (Theirs is null || Theirs == seen))
        {
            folder.Write(Name, Text);
            basis = Text;
            Theirs = null;
            Forget();
        }
    }

    public void TakeTheirs()
    {
        basis = Theirs ?? basis;
        Theirs = null;
        Edit(basis ?? Text);
    }

    private void Forget()
    {
        known = null;
        if (File.Exists(folder[draft]))
        {
            File.Delete(folder[draft]);
        }
    }

    private string?[]? NewDraft()
    {
        try
        {
            var seen = known;
            known = folder.Read(draft, 20 * Limits.StudyBytes);
            return known is not null && known != seen ? JsonSerializer.Deserialize<string?[]>(known) : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
