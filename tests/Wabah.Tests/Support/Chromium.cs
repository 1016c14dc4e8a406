using Microsoft.Playwright;

namespace Wabah.Tests.Support;

/// <summary>The machine's own Chromium, for the tests and the benchmark of the workbench.</summary>
internal static class Chromium
{
    /// <summary>Null if it is not on the PATH.</summary>
    public static string? ExecutablePath { get; } =
        (
            from folder in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            from name in (string[])["chromium", "chromium-browser", "google-chrome", "chrome.exe"]
            select Path.Combine(folder, name)
        ).FirstOrDefault(File.Exists);

    public static Task<IBrowser> Launch(IPlaywright playwright) =>
        playwright.Chromium.LaunchAsync(
            new() { ExecutablePath = ExecutablePath, Args = ["--disable-quic", "--disable-sync"] }
        );
}
