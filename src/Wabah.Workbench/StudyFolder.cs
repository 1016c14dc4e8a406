using System.Text;
using Wabah.Diagnostics;
using Wabah.Exchange;
using Wabah.IO;
using Wabah.Localization;
using Wabah.Reports.Output;

namespace Wabah.Workbench;

/// <summary>The one folder whose files the workbench reads and writes. Names are relative to it.</summary>
internal sealed class StudyFolder(string path)
{
    private static readonly string[] Extensions = [".wabah", ".csv", ".tsv", ".xlsx", ".xls"];

    public string Root { get; } = Paths.Resolve(path);

    /// <summary>How long the results of an edit may take.</summary>
    public TimeSpan EditLimit { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>How long a fit, a sweep or a forecast may take.</summary>
    public TimeSpan JobLimit { get; init; } = TimeSpan.FromMinutes(10);

    /// <exception cref="StudyException">The name leads outside.</exception>
    public string this[string name] => Paths.ResolveWithin(Root, name, null);

    /// <summary>The studies and data files, the latest first.</summary>
    public List<string> ListFiles() =>
        [
            .. new DirectoryInfo(Root)
                .EnumerateFiles(
                    "*",
                    new EnumerationOptions { AttributesToSkip = FileAttributes.Hidden | FileAttributes.ReparsePoint }
                )
                .Where(file => Extensions.Contains(file.Extension, StringComparer.OrdinalIgnoreCase))
                .OrderByDescending(file => file.LastWriteTimeUtc)
                .Take(40)
                .Select(file => file.Name),
        ];

    /// <summary>The file's text, or null if it is not there.</summary>
    /// <exception cref="StudyException">It cannot be read.</exception>
    public string? Read(string name, int limit = Limits.StudyBytes)
    {
        var diagnostics = new DiagnosticBag();
        var bytes = File.Exists(this[name]) ? TextFile.ReadBytes(this[name], limit, null, diagnostics) : null;
        diagnostics.ThrowIfErrors();
        return bytes is null
            ? null
            : TextFile.Decode(bytes)?.ReplaceLineEndings("\n")
                ?? throw DiagnosticBag.Failure(
                    DiagnosticCode.NotText,
                    null,
                    LocalizedText.Of($"{name} is not a text file"),
                    LocalizedText.Of("a study is plain text")
                );
    }

    public void Write(string name, string text) =>
        OutputFile.Write(this[name], stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    /// <summary>Saves a file under a plain name like the one wished for, never over another; gives that name.</summary>
    public string Add(string wish, byte[] bytes)
    {
        static string Plain(string text) =>
            string.Concat(
                    text.Take(100)
                        .Select(c => char.IsLetterOrDigit(c) || c is '-' or '_' or ' ' or '(' or ')' ? c : '_')
                )
                .Trim();
        var stem = Plain(Path.GetFileNameWithoutExtension(wish)) is { Length: > 0 } own ? own : "file";
        var ending = Plain(Path.GetExtension(wish).TrimStart('.'));
        bool Suits(FileInfo file) =>
            file.LinkTarget is null
            && !Directory.Exists(file.FullName)
            && (!file.Exists || (file.Length == bytes.Length && File.ReadAllBytes(file.FullName).SequenceEqual(bytes)));
        var name = Enumerable
            .Range(1, int.MaxValue - 1)
            .Select(k => $"{stem}{(k > 1 ? $"-{k}" : "")}.{ending}")
            .First(candidate => Suits(new FileInfo(Path.Combine(Root, candidate))));
        if (!File.Exists(this[name]))
        {
            OutputFile.Write(this[name], stream => stream.Write(bytes));
        }

        return name;
    }

    /// <summary>
    /// Takes in an upload, and gives its name here. An SBML model becomes a study, headed by its warnings.
    /// </summary>
    /// <param name="name">Its name on the user's side.</param>
    /// <param name="bytes">Null if it was too large to read.</param>
    public string AddUpload(string name, byte[]? bytes)
    {
        if (bytes is null)
        {
            throw DiagnosticBag.LimitFailure(
                null,
                LocalizedText.Of($"{name} has more than", context: "a dropped file"),
                Limits.UploadBytes,
                LocalizedText.Of("bytes"),
                LocalizedText.Of("copy it into the folder instead")
            );
        }

        var ending = Path.GetExtension(name).ToLowerInvariant();
        if (ending is ".xml" or ".sbml")
        {
            var (text, warnings) = SbmlImport.Read(name, bytes);
            return Add(
                Path.ChangeExtension(name, ".wabah"),
                Encoding.UTF8.GetBytes(
                    string.Concat(
                        warnings.Select(warning =>
                            $"# {warning.Code}: {IdentifierAllocator.ToSingleLine(warning.Message)}\n"
                        )
                    ) + text
                )
            );
        }

        // Data is told by its content, so no other ending need be written into the folder.
        return Add(Extensions.Contains(ending) ? name : Path.ChangeExtension(name, ".csv"), bytes);
    }
}
