using System.Text;
using Wabah.Language;
using Wabah.Reports.Output;

namespace Wabah.Workbench;

/// <summary>The one folder whose files the workbench reads and writes. Names are relative to it.</summary>
internal sealed class Folder(string path)
{
    public string Root { get; } = Paths.Resolve(path);

    /// <summary>How long the results of an edit may take.</summary>
    public TimeSpan EditLimit { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>How long a fit, a sweep or a forecast may take.</summary>
    public TimeSpan JobLimit { get; init; } = TimeSpan.FromMinutes(10);

    /// <exception cref="StudyException">The name leads outside.</exception>
    public string this[string name] => Paths.Within(Root, name, null);

    /// <summary>The files with some endings, the latest first.</summary>
    public List<string> List(params string[] endings) =>
        [
            .. new DirectoryInfo(Root)
                .EnumerateFiles(
                    "*",
                    new EnumerationOptions { AttributesToSkip = FileAttributes.Hidden | FileAttributes.ReparsePoint }
                )
                .Where(file => endings.Contains(file.Extension, StringComparer.OrdinalIgnoreCase))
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
                    Code.NotText,
                    null,
                    Phrase.Of($"{name} is not a text file", $"{name} bukan berkas teks"),
                    new Phrase("a study is plain text", "studi harus berupa teks biasa")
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
        var (stem, ending) = (
            Plain(Path.GetFileNameWithoutExtension(wish)) is { Length: > 0 } own ? own : "file",
            Plain(Path.GetExtension(wish).TrimStart('.'))
        );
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
}
