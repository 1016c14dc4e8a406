using System.Collections.Concurrent;
using Deque.AxeCore.Playwright;
using Microsoft.Playwright;
using Wabah.Workbench;

namespace Wabah.Tests.Workbench;

/// <summary>A user's visit: an empty folder, a server for it, and a page in Chromium at 1280 × 720.</summary>
public abstract class BrowserTest : IAsyncLifetime
{
    private const int TimeoutMilliseconds = 60_000;

    private readonly ConcurrentQueue<string> pageFaults = [];
    private IPlaywright? playwright;
    private IBrowser? browser;
    private WorkbenchServer? workbenchServer;

    private protected Sandbox Files { get; } = new();

    protected IPage Page { get; private set; } = null!;

    protected ILocator R0 => Page.Locator(".headlines dd").First;

    public async ValueTask InitializeAsync()
    {
        Assert.SkipWhen(Chromium.ExecutablePath is null, "Chromium is not on the PATH");
        Assertions.SetDefaultExpectTimeout(TimeoutMilliseconds);
        playwright = await Playwright.CreateAsync();
        browser = await Chromium.Launch(playwright);
        Page = await browser.NewPageAsync(
            new()
            {
                ViewportSize = new() { Width = 1280, Height = 720 },
                Permissions = ["clipboard-read", "clipboard-write"],
            }
        );
        Page.SetDefaultTimeout(TimeoutMilliseconds);
        Page.PageError += (_, error) => pageFaults.Enqueue(error);
        Page.Dialog += (_, dialog) => pageFaults.Enqueue(dialog.Message);
        Page.Request += (_, request) =>
        {
            if (request.Url.StartsWith("http", StringComparison.Ordinal) && !new Uri(request.Url).IsLoopback)
            {
                pageFaults.Enqueue(request.Url);
            }
        };
        await Start(0);
    }

    public async ValueTask DisposeAsync()
    {
        await (browser?.DisposeAsync() ?? default);
        await (workbenchServer?.DisposeAsync() ?? default);
        playwright?.Dispose();
        Files.Dispose();
        GC.SuppressFinalize(this);

        // Monaco's own scripts throw harmlessly now and then, as when its worker is loaded during a restart.
        Assert.DoesNotContain(pageFaults, text =>
            !text.Contains("/assets/vs/", StringComparison.Ordinal)
            && !text.EndsWith("ErrorEvent", StringComparison.Ordinal)
        );
    }

    /// <summary>Stops the server, does something, and starts another on the same port.</summary>
    protected async Task Restart(Func<Task> meanwhile)
    {
        var port = workbenchServer!.Port;
        await workbenchServer.DisposeAsync();
        await meanwhile();
        await Start(port);
    }

    protected ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    protected ILocator Slider(string name) => Page.Locator($"input[data-name='{name}']");

    protected Task<string> EditorText() => Page.EvaluateAsync<string>("monaco.editor.getModels()[0].getValue()");

    protected async Task Open(string text)
    {
        Files.Write("own.wabah", text);
        await Page.ReloadAsync();
        await OpenFromStartPage("own.wabah");
    }

    /// <summary>Opens a study from the first page, by some words of its name.</summary>
    protected async Task OpenFromStartPage(string words)
    {
        await Page.GetByRole(AriaRole.Button, new() { Name = words }).ClickAsync();
        await WaitUntilReady();
    }

    protected async Task WaitUntilReady()
    {
        await Page.Locator(".view-line").First.WaitForAsync();
        await R0.WaitForAsync();
    }

    protected async Task TypeAtEnd(string text)
    {
        await Page.Locator(".monaco-editor").ClickAsync();
        await Page.Keyboard.PressAsync("Control+End");
        await Page.Keyboard.TypeAsync(text);
    }

    protected async Task<byte[]> Download(ILocator button) =>
        await File.ReadAllBytesAsync(
            await (await Page.RunAndWaitForDownloadAsync(() => button.ClickAsync())).PathAsync()
        );

    protected async Task<string> DownloadText(ILocator button) =>
        System.Text.Encoding.UTF8.GetString(await Download(button));

    protected async Task AssertAccessible() =>
        Assert.Empty(
            from found in (await Page.RunAxe()).Violations
            where found.Impact is "serious" or "critical"
            select $"{found.Id}: {found.Nodes[0].Html}"
        );

    private async Task Start(int port)
    {
        workbenchServer = await WorkbenchServer.StartAsync(new StudyFolder(Files.Folder), port, null);
        await Page.GotoAsync(workbenchServer.Guard.Address(workbenchServer.Port));
    }
}
