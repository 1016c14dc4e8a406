using System.Runtime;

namespace Wabah.Cli;

/// <summary>
/// Has the runtime compile, on a second core, the methods that a command needed last time. The list is kept in the
/// user's cache. It changes no result, and without it a command only starts more slowly.
/// </summary>
internal sealed class WarmStart : IDisposable
{
    /// <summary>No command's name is this long.</summary>
    private const int MaxCommandLength = 20;

    /// <summary>The list that is kept for the command.</summary>
    private readonly string? keptProfile;

    /// <summary>This process's copy of it.</summary>
    private readonly string? workingProfile;

    public WarmStart(string? command)
    {
        var cache = CacheFolder();
        if (!IsWorthProfiling(command) || !Path.IsPathRooted(cache))
        {
            return;
        }

        // The runtime rewrites the list in place, so each process of a job array must have a copy of its own.
        var folder = Path.Combine(cache, "wabah");
        keptProfile = Path.Combine(folder, command + ".profile");
        workingProfile = Path.Combine(folder, Path.GetRandomFileName());
        IfPossible(() =>
        {
            Directory.CreateDirectory(folder);
            if (File.Exists(keptProfile))
            {
                File.Copy(keptProfile, workingProfile);
            }

            ProfileOptimization.SetProfileRoot(folder);
            ProfileOptimization.StartProfile(Path.GetFileName(workingProfile));
            File.Delete(workingProfile);
        });
    }

    public void Dispose() =>
        IfPossible(() =>
        {
            ProfileOptimization.StartProfile(null);
            if (File.Exists(workingProfile))
            {
                File.Move(workingProfile, keptProfile!, overwrite: true);
            }
        });

    private static string CacheFolder()
    {
        if (Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is { Length: > 0 } named)
        {
            return named;
        }

        return OperatingSystem.IsWindows()
            ? Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData)
            : Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".cache");
    }

    /// <summary>
    /// The command's name becomes a file's, so it must be a plain word. The server's start matters little.
    /// </summary>
    private static bool IsWorthProfiling(string? command) =>
        command is { Length: > 0 and < MaxCommandLength } and not "serve" && command.All(char.IsAsciiLetterLower);

    private static void IfPossible(Action work)
    {
        try
        {
            work();
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // A home folder that cannot be written is no reason to fail.
        }
    }
}
