using System.Collections.Concurrent;
using System.Text;
using Deque.AxeCore.Commons;
using Microsoft.Playwright;
using Wabah.Workbench;

namespace Wabah.Tests.Workbench;

/// <summary>
/// The base of tests that use the page as a person would. Each gets an empty folder and a page in Chromium, and
/// begins with <see cref="Open"/> or <see cref="OpenStartPage"/>, which start a server. It fails if a script throws,
/// opens a dialog or calls another machine.
/// </summary>
public abstract class BrowserTest : IAsyncLifetime
{
    private const int TimeoutMilliseconds = 60_000;

    // A person's pace, in milliseconds. Faster typing would outrun the list of completions.
    private const int KeyDelay = 150;
    private const int PauseBeforeEnter = 700;

    /// <summary>Keeps hold of the page's real socket, so that a test can cut it.</summary>
    private const string RememberSocketScript = """
        window.WebSocket = class extends WebSocket {
          constructor(...values) {
            super(...values);
            window.lastSocket = this;
          }

          // A connection that really drops looks open until it is closed, and loses what is sent meanwhile.
          get readyState() {
            return super.readyState === WebSocket.CLOSING ? WebSocket.OPEN : super.readyState;
          }
        };
        """;

    /// <summary>Every rule is run, but only failures are described in full, which saves time.</summary>
    private const string ScanScript = """
        async () => {
          const { violations } = await axe.run({ resultTypes: ["violations"] });
          const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
          return serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
        }
        """;

    private readonly ConcurrentQueue<string> pageFaults = [];
    private IBrowserContext? context;
    private WorkbenchServer? server;

    private protected Sandbox Files { get; } = new();

    protected IPage Page { get; private set; } = null!;

    /// <summary>The first headline figure.</summary>
    protected ILocator R0 => Page.Locator(".headlines dd").First;

    public async ValueTask InitializeAsync()
    {
        Assertions.SetDefaultExpectTimeout(TimeoutMilliseconds);
        context = await SharedBrowser.NewContext(
            new()
            {
                ViewportSize = new() { Width = 1280, Height = 720 },
                Permissions = ["clipboard-read", "clipboard-write"],
            }
        );
        Page = await context.NewPageAsync();
        await Page.AddInitScriptAsync(RememberSocketScript);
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
    }

    public async ValueTask DisposeAsync()
    {
        if (context is not null)
        {
            await context.DisposeAsync();
        }

        if (server is not null)
        {
            await server.DisposeAsync();
        }

        Files.Dispose();
        GC.SuppressFinalize(this);
        Assert.DoesNotContain(pageFaults, fault => !IsFromMonaco(fault));
    }

    /// <summary>Stops the server, does something, and starts another on the same port.</summary>
    protected async Task Restart(Func<Task> meanwhile)
    {
        var port = server!.Port;
        await server.DisposeAsync();
        await meanwhile();

        // The old page reloads itself once it is let in again, which could cut short the visit to the new address.
        await Page.GotoAsync("about:blank");
        await Start(port, study: null);
    }

    /// <summary>
    /// Closes the page's socket, does something while it cannot find the server, and waits for it to rejoin.
    /// </summary>
    protected async Task CutConnection(Func<Task> meanwhile)
    {
        var banner = Page.Locator("#components-reconnect-modal");

        // Taking the whole browser offline would hold up the closing of the socket too, for many seconds.
        await Page.RouteAsync("**/alive", request => request.AbortAsync());
        await Page.EvaluateAsync("lastSocket.close()");
        await banner.WaitForAsync();
        await meanwhile();
        await Page.UnrouteAsync("**/alive");
        await banner.WaitForAsync(new() { State = WaitForSelectorState.Hidden });
    }

    protected ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    protected ILocator Slider(string name) => Page.Locator($"input[data-name='{name}']");

    protected Task<string> EditorText() => Page.EvaluateAsync<string>("monaco.editor.getModels()[0].getValue()");

    protected Task OpenStartPage() => Start(port: 0, study: null);

    /// <summary>Saves a study as own.wabah, and opens it.</summary>
    protected async Task Open(string text)
    {
        Files.Write("own.wabah", text);
        await Start(port: 0, study: "own.wabah");
        await WaitUntilReady();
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

    /// <summary>Types at the cursor as a person does: key by key, with a pause before each Enter.</summary>
    protected async Task TypeKeyByKey(string text)
    {
        // The time that the browser takes over a key is part of the pace, and is not added to it.
        static Task AtPace(Task press) =>
            Task.WhenAll(press, Task.Delay(KeyDelay, TestContext.Current.CancellationToken));

        foreach (var (i, line) in text.ReplaceLineEndings("\n").Split('\n').Index())
        {
            if (i > 0)
            {
                await Task.Delay(PauseBeforeEnter, TestContext.Current.CancellationToken);
                await AtPace(Page.Keyboard.PressAsync("Enter"));
            }

            foreach (var letter in line.EnumerateRunes())
            {
                await AtPace(Page.Keyboard.TypeAsync(letter.ToString()));
            }
        }
    }

    /// <summary>Empties the editor, and leaves the cursor in it.</summary>
    protected async Task ClearEditor()
    {
        await Page.Locator(".monaco-editor").ClickAsync();
        await Page.Keyboard.PressAsync("Control+a");
        await Page.Keyboard.PressAsync("Delete");
    }

    protected Task Upload(string name, string mimeType, byte[] content)
    {
        var file = new FilePayload
        {
            Name = name,
            MimeType = mimeType,
            Buffer = content,
        };
        return Page.Locator("input[type=file]").SetInputFilesAsync(file);
    }

    protected async Task<byte[]> Download(ILocator button)
    {
        var download = await Page.RunAndWaitForDownloadAsync(() => button.ClickAsync());
        return await File.ReadAllBytesAsync(await download.PathAsync());
    }

    protected async Task<string> DownloadText(ILocator button) => Encoding.UTF8.GetString(await Download(button));

    /// <summary>Scans the page with axe for serious barriers to people with disabilities.</summary>
    protected async Task AssertAccessible()
    {
        if (!await Page.EvaluateAsync<bool>("'axe' in window"))
        {
            await Page.EvaluateAsync(new BundledAxeScriptProvider().GetScript());
        }

        Assert.Empty(await Page.EvaluateAsync<string[]>(ScanScript));
    }

    /// <summary>
    /// Monaco's own scripts throw harmlessly now and then, as when its worker loads during a restart.
    /// </summary>
    private static bool IsFromMonaco(string fault) =>
        fault.Contains("/assets/vs/", StringComparison.Ordinal)
        || fault.EndsWith("ErrorEvent", StringComparison.Ordinal);

    private async Task Start(int port, string? study)
    {
        server = await WorkbenchServer.StartAsync(new StudyFolder(Files.Folder), port, study);
        await Page.GotoAsync(server.Guard.Address(server.Port));
    }
}
