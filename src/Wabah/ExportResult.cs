namespace Wabah;

/// <summary>A study as a file for another program.</summary>
public sealed record ExportResult
{
    internal ExportResult(string fileName, byte[] contents, IReadOnlyList<Diagnostic> diagnostics)
    {
        FileName = fileName;
        Contents = contents;
        Diagnostics = [.. diagnostics];
    }

    /// <summary>A name for the file: the study's, with the format's ending.</summary>
    public string FileName { get; }

    /// <summary>The file's bytes. Text is UTF-8.</summary>
    public ReadOnlyMemory<byte> Contents { get; }

    /// <summary>The warnings of the study, of its run, and of whatever the other program will do differently.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; }

    /// <summary>The one among those that is about the other program, if there is one.</summary>
    internal Diagnostic? FormatWarning { get; init; }
}
