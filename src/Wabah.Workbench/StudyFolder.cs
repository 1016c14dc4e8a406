using System.Text;
using Wabah.Data;
using Wabah.Diagnostics;
using Wabah.Exchange;
using Wabah.IO;
using Wabah.Localization;

namespace Wabah.Workbench;

/// <summary>The one folder whose files the workbench reads and writes. Names are relative to it.</summary>
internal sealed class StudyFolder(string path)
{
    private const int MaxListedFiles = 40;
    private const int MaxNameLength = 100;

    /// <summary>Web pages are not listed, since those beside a study are mostly its reports.</summary>
    private static readonly string[] Extensions =
    [
        StudyName.Ending,
        ".csv",
        ".tsv",
        ".xlsx",
        ".xlsm",
        ".xlsb",
        ".xls",
        ".ods",
        ".fods",
        ".json",
        ".jsonl",
        ".ndjson",
        ".geojson",
    ];

    public string Root { get; } = Paths.Resolve(path);

    public static bool IsStudy(string name) => name.EndsWith(StudyName.Ending, StringComparison.OrdinalIgnoreCase);

    /// <summary>The full path of a file in the folder.</summary>
    /// <exception cref="StudyException">The name leads outside.</exception>
    public string Resolve(string name) => Paths.ResolveWithin(Root, name, null);

    /// <summary>The studies and data files, the latest first.</summary>
    public List<string> ListFiles()
    {
        var options = new EnumerationOptions { AttributesToSkip = FileAttributes.Hidden | FileAttributes.ReparsePoint };
        return new DirectoryInfo(Root)
            .EnumerateFiles("*", options)
            .Where(file => Extensions.Contains(file.Extension, StringComparer.OrdinalIgnoreCase))
            .OrderByDescending(file => file.LastWriteTimeUtc)
            .Take(MaxListedFiles)
            .Select(file => file.Name)
            .ToList();
    }

    /// <summary>The file's text, or null if it is not there.</summary>
    /// <exception cref="StudyException">It cannot be read.</exception>
    public string? Read(string name, int maxBytes = Limits.StudyBytes)
    {
        var fullPath = Resolve(name);
        if (!File.Exists(fullPath))
        {
            return null;
        }

        var diagnostics = new DiagnosticBag();
        var bytes = TextFile.ReadBytes(fullPath, maxBytes, null, diagnostics);
        diagnostics.ThrowIfErrors();
        if (TextFile.Decode(bytes) is not { } text)
        {
            throw DiagnosticBag.Failure(
                DiagnosticCode.NotText,
                null,
                LocalizedText.Of($"{name} is not a text file"),
                LocalizedText.Of("a study is plain text")
            );
        }

        return text.ReplaceLineEndings("\n");
    }

    /// <summary>Writes a file, over any that has the name.</summary>
    public void Write(string name, string text) => Write(name, Encoding.UTF8.GetBytes(text));

    /// <inheritdoc cref="OutputFile.Save"/>
    public void Save(string name, string text) => OutputFile.Save(Resolve(name), Encoding.UTF8.GetBytes(text));

    /// <summary>Waits briefly if another program holds a file so that it cannot even be read.</summary>
    public void WaitUntilReadable(string name)
    {
        try
        {
            HeldFile.Retry(() => File.OpenHandle(Resolve(name), share: FileShare.ReadWrite).Dispose());
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // Whoever reads it next gives the reason, or finds that there is no such file.
        }
    }

    /// <summary>Makes an empty study under a name that is free, and gives that name.</summary>
    public string AddBlankStudy(string stem)
    {
        var name = FreeName.Find(stem, StudyName.Ending, tried => FindNamesake(tried, except: null) is not null);
        Write(name, "");
        return name;
    }

    /// <summary>
    /// Gives a study's file another name, if it has a file. A link is renamed, and not what it leads to.
    /// </summary>
    /// <exception cref="StudyException">The name is taken.</exception>
    public void RenameStudy(string name, string newName)
    {
        if (FindNamesake(newName, except: name) is { } namesake)
        {
            throw DiagnosticBag.Failure(
                DiagnosticCode.CannotWrite,
                null,
                LocalizedText.Of($"this folder has a study named {namesake} already"),
                LocalizedText.Of("choose another name")
            );
        }

        if (File.Exists(Resolve(name)))
        {
            HeldFile.Retry(() => File.Move(Path.Combine(Root, name), Path.Combine(Root, newName), overwrite: false));
        }
    }

    /// <inheritdoc cref="Add(string, byte[])"/>
    public string Add(string proposedName, string text) => Add(proposedName, Encoding.UTF8.GetBytes(text));

    /// <summary>
    /// Saves a new file, and gives its name. It never writes over another: if cases.csv is taken by other content, the
    /// file becomes cases-2.csv.
    /// </summary>
    public string Add(string proposedName, byte[] bytes)
    {
        var stem = Sanitize(Path.GetFileNameWithoutExtension(proposedName));
        if (stem.Length == 0)
        {
            stem = "file";
        }

        var extension = Sanitize(Path.GetExtension(proposedName).TrimStart('.'));
        var name = FreeName.Find(stem, "." + extension, tried => IsTaken(tried, bytes));
        if (!File.Exists(Resolve(name)))
        {
            Write(name, bytes);
        }

        return name;
    }

    /// <summary>Saves an uploaded file, and gives its name here. An SBML model is saved as a study.</summary>
    public string AddUpload(string name, byte[] bytes)
    {
        var extension = Path.GetExtension(name).ToLowerInvariant();
        var isXmlWorkbook = extension is ".xml" && SheetOpener.IsXmlWorkbook(bytes);
        if (isXmlWorkbook || extension is ".html" or ".htm" or ".mht" or ".mhtml")
        {
            // Under this name it is listed as data, and opens in a spreadsheet and not in a browser.
            return Add(Path.ChangeExtension(name, ".xls"), bytes);
        }

        if (extension is ".xml" or ".sbml")
        {
            return Add(Path.ChangeExtension(name, StudyName.Ending), ImportSbml(name, bytes));
        }

        // A data file's format is told from its content, so no unknown extension need be written into the folder.
        return Add(Extensions.Contains(extension) ? name : Path.ChangeExtension(name, ".csv"), bytes);
    }

    /// <summary>The study's text, with the import's warnings as comments above it.</summary>
    private static string ImportSbml(string name, byte[] bytes)
    {
        using var stream = new MemoryStream(bytes);
        var import = Sbml.Import(stream, name);
        var comments = import.Diagnostics.Select(warning => $"# {warning.Code}: {SingleLine.From(warning.Message)}\n");
        return string.Concat(comments) + import.Text;
    }

    /// <summary>Replaces every character that might mean something to a file system.</summary>
    private static string Sanitize(string name)
    {
        static bool IsSafe(char c) => char.IsLetterOrDigit(c) || c is '-' or '_' or ' ' or '(' or ')';

        return string.Concat(name.Take(MaxNameLength).Select(c => IsSafe(c) ? c : '_')).Trim();
    }

    /// <summary>
    /// Whatever has a study's name, in capitals or not, since Windows would not tell them apart. A draft without its
    /// file counts too: it holds someone's unsaved text.
    /// </summary>
    private string? FindNamesake(string name, string? except)
    {
        bool IsSame(string entry, string other) => entry.Equals(other, StringComparison.OrdinalIgnoreCase);

        var ownNames = except is null ? [] : new[] { except, DraftStore.FileNameFor(except) };
        var entries = new DirectoryInfo(Root).EnumerateFileSystemInfos().Select(entry => entry.Name);
        var others = entries.Except(ownNames).ToList();
        var hasDraft = others.Exists(entry => IsSame(entry, DraftStore.FileNameFor(name)));
        return others.Find(entry => IsSame(entry, name)) ?? (hasDraft ? name : null);
    }

    /// <summary>Whether a name belongs to a link, a folder, or a file with other content.</summary>
    private bool IsTaken(string name, byte[] content)
    {
        var file = new FileInfo(Path.Combine(Root, name));
        if (file.LinkTarget is not null || Directory.Exists(file.FullName))
        {
            return true;
        }

        if (!file.Exists)
        {
            return false;
        }

        return file.Length != content.Length || !File.ReadAllBytes(file.FullName).SequenceEqual(content);
    }

    private void Write(string name, byte[] bytes) => OutputFile.Write(Resolve(name), stream => stream.Write(bytes));
}
