using System.Text;
using System.Text.Unicode;
using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.IO;

/// <summary>The one place where a user's file becomes bytes, and bytes become text.</summary>
internal static class TextFile
{
    /// <summary>The file's bytes, or null after reporting why not at <paramref name="citedAt"/>.</summary>
    public static byte[]? ReadBytes(string path, int limit, Place? citedAt, DiagnosticBag diagnostics)
    {
        try
        {
            // Sharing lets a file be read while a spreadsheet has it open. A pipe has no length, so count as it comes.
            using var file = new FileStream(
                path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete
            );
            using var bytes = new MemoryStream(file.CanSeek && file.Length <= limit ? (int)file.Length : 0);
            var buffer = new byte[1 << 16];
            var tooLong = file.CanSeek && file.Length > limit;
            for (int count; !tooLong && (count = file.Read(buffer)) > 0; tooLong = bytes.Length > limit)
            {
                bytes.Write(buffer, 0, count);
            }

            if (!tooLong)
            {
                return bytes.Length == bytes.Capacity ? bytes.GetBuffer() : bytes.ToArray();
            }

            diagnostics.LimitError(
                citedAt,
                LocalizedText.Of($"{path} has more than"),
                limit,
                LocalizedText.Of("bytes"),
                LocalizedText.Of("use a smaller file")
            );
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var (message, help) = ExplainReadError(path, fault);
            diagnostics.Error(DiagnosticCode.CannotRead, citedAt, message, help);
        }

        return null;
    }

    /// <summary>UTF-8, UTF-16 or UTF-32, with or without a byte-order mark; or else Windows-1252.</summary>
    public static Encoding DetectEncoding(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ when Utf8.IsValid(bytes) => Encoding.UTF8,
            _ => CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
        };

    /// <summary>The text, or null if the bytes are not text.</summary>
    public static string? Decode(ReadOnlySpan<byte> bytes)
    {
        // DOS programs end a file with Ctrl-Z.
        var text = DetectEncoding(bytes).GetString(bytes).TrimStart('\uFEFF').TrimEnd('\u001A');
        return text.Contains('\0', StringComparison.Ordinal) ? null : text;
    }

    private static (LocalizedText Message, LocalizedText Help) ExplainReadError(string path, Exception fault)
    {
        if (Directory.Exists(path))
        {
            return (LocalizedText.Of($"{path} is a folder, not a file"), LocalizedText.Of("name a file in it"));
        }

        if (fault is not (FileNotFoundException or DirectoryNotFoundException or ArgumentException))
        {
            return (
                LocalizedText.Of($"{path} cannot be read: {fault.Message}"),
                LocalizedText.Of("check that you may read it and that nothing locks it")
            );
        }

        var folder = Path.GetDirectoryName(path) is { Length: > 0 } parent ? parent : ".";
        var neighbours = Directory.Exists(folder)
            ? Directory
                .EnumerateFiles(folder, "*", new EnumerationOptions())
                .Take(1000)
                .Select(Path.GetFileName)
                .ToList()
            : [];
        var name = Path.GetFileName(path);
        var nearest = neighbours.Find(other => Path.GetFileNameWithoutExtension(other) == name)
            ?? Spelling.Nearest(name, neighbours.OfType<string>());
        return (
            LocalizedText.Of($"there is no file {path}"),
            nearest is null
                ? LocalizedText.Of("check its name and folder")
                : LocalizedText.Of($"did you mean {nearest}?")
        );
    }
}
