using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.IO;

internal static class Paths
{
    public static StringComparison Comparison =>
        OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;

    /// <summary>The full path, through any links in it.</summary>
    /// <exception cref="IOException">The links form a loop.</exception>
    public static string Resolve(string path, int depth = 0)
    {
        var full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        var file = new FileInfo(
            Path.GetDirectoryName(full) is { } folder
                ? Path.Combine(Resolve(folder, depth), Path.GetFileName(full))
                : full
        );
        return file.LinkTarget is not { } target ? file.FullName
            : depth < 40 ? Resolve(Path.Combine(file.DirectoryName!, target), depth + 1)
            : throw new IOException($"The links in {path} form a loop.");
    }

    /// <summary>The file itself, for opening.</summary>
    /// <exception cref="StudyException">It lies outside the folder, by its name or through a link.</exception>
    public static string ResolveWithin(string folder, string path, Place? place)
    {
        static bool Holds(string outer, string inner) =>
            inner.StartsWith(
                Path.EndsInDirectorySeparator(outer) ? outer : outer + Path.DirectorySeparatorChar,
                Comparison
            );
        try
        {
            // The name is tested first, since on Windows even a look at \\host\share would call that host.
            if (
                Holds(Path.GetFullPath(folder), Path.GetFullPath(path, folder))
                && Resolve(Path.GetFullPath(path, folder)) is var real
                && Holds(Resolve(folder), real)
            )
            {
                return real;
            }
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            // What cannot be traced is not known to be inside.
        }

        throw DiagnosticBag.Failure(
            DiagnosticCode.CannotRead,
            place,
            LocalizedText.Of($"{Path.GetFileName(path)} is outside the folder that the workbench was started for"),
            LocalizedText.Of("put a copy of it in that folder")
        );
    }
}
