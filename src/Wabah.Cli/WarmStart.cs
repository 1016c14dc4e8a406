using System.Runtime;

namespace Wabah.Cli;

/// <summary>
/// Has the runtime compile, on a second core, the methods that a command needed last time. The list is kept in the
/// user's cache. It changes no result, and without it a command only starts more slowly.
/// </summary>
internal sealed class WarmStart : IDisposable
{
    private readonly string? kept;
    private readonly string? own;

    public WarmStart(string? command)
    {
        var cache =
            Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is { Length: > 0 } named ? named
            : OperatingSystem.IsWindows() ? Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData)
            : Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".cache");
        if (
            command is "serve" or not { Length: > 0 and < 20 }
            || !command.All(char.IsAsciiLetterLower)
            || !Path.IsPathRooted(cache)
        )
        {
            return;
        }

        // The runtime rewrites the list in place, so each process of a job array must have a copy of its own.
        var folder = Path.Combine(cache, "wabah");
        kept = Path.Combine(folder, command + ".profile");
        own = Path.Combine(folder, Path.GetRandomFileName());
        IfPossible(() =>
        {
            Directory.CreateDirectory(folder);
            if (File.Exists(kept))
            {
                File.Copy(kept, own);
            }

            ProfileOptimization.SetProfileRoot(folder);
            ProfileOptimization.StartProfile(Path.GetFileName(own));
            File.Delete(own);
        });
    }

    public void Dispose() =>
        IfPossible(() =>
        {
            ProfileOptimization.StartProfile(null);
            if (File.Exists(own))
            {
                File.Move(own, kept!, overwrite: true);
            }
        });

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
