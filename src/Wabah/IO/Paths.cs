using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.IO;

/// <summary>Finds the file that a path really leads to, and keeps a path from leading out of a folder.</summary>
internal static class Paths
{
    /// <summary>A chain of more symbolic links than this is taken for a loop, as Linux takes it.</summary>
    private const int MaxLinkCount = 40;

    /// <summary>How file names compare here: only on Linux does case matter.</summary>
    public static StringComparison Comparison =>
        OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;

    /// <summary>The full path, with every symbolic link in it followed.</summary>
    /// <exception cref="IOException">The links form a loop.</exception>
    public static string Resolve(string path) => Resolve(path, linkCount: 0);

    /// <summary>Resolves a path that is relative to a folder and must stay inside it.</summary>
    /// <exception cref="StudyException">It leads outside the folder, by its name or through a link.</exception>
    public static string ResolveWithin(string folder, string path, Place? place)
    {
        if (TryResolveWithin(folder, path) is { } resolved)
        {
            return resolved;
        }

        throw DiagnosticBag.Failure(
            DiagnosticCode.CannotRead,
            place,
            LocalizedText.Of($"{Path.GetFileName(path)} is outside the folder that the workbench was started for"),
            LocalizedText.Of("put a copy of it in that folder")
        );
    }

    private static string Resolve(string path, int linkCount)
    {
        var fullPath = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(fullPath) is { } parent)
        {
            fullPath = Path.Combine(Resolve(parent, linkCount), Path.GetFileName(fullPath));
        }

        var file = new FileInfo(fullPath);
        if (file.LinkTarget is not { } target)
        {
            return file.FullName;
        }

        if (linkCount >= MaxLinkCount)
        {
            throw new IOException($"The links in {path} form a loop.");
        }

        return Resolve(Path.Combine(file.DirectoryName!, target), linkCount + 1);
    }

    private static string? TryResolveWithin(string folder, string path)
    {
        try
        {
            // The name is tested before any link is followed: on Windows, a look at \\host\share would call that host.
            var fullPath = Path.GetFullPath(path, folder);
            if (!IsInside(fullPath, Path.GetFullPath(folder)))
            {
                return null;
            }

            var resolved = Resolve(fullPath);
            return IsInside(resolved, Resolve(folder)) ? resolved : null;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            // A path that cannot be followed is not known to be inside.
            return null;
        }
    }

    private static bool IsInside(string path, string folder)
    {
        var prefix = Path.EndsInDirectorySeparator(folder) ? folder : folder + Path.DirectorySeparatorChar;
        return path.StartsWith(prefix, Comparison);
    }
}
