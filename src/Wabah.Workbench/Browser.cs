using Microsoft.JSInterop;

namespace Wabah.Workbench;

/// <summary>Calls the page's own script. A page that has gone is no fault.</summary>
internal sealed class Browser(IJSRuntime script)
{
    public async Task Call(string function, params object?[] arguments)
    {
        try
        {
            await script.InvokeVoidAsync("wabah." + function, arguments);
        }
        catch (Exception fault) when (fault is JSDisconnectedException or OperationCanceledException)
        {
            // The page asks for what it needs when it comes back.
        }
    }

    public async Task Download(string name, Action<Stream> write)
    {
        using var bytes = new MemoryStream();
        await Task.Run(() => write(bytes));
        bytes.Position = 0;
        using var reference = new DotNetStreamReference(bytes);
        await Call("download", name, reference);
    }

    public Task Download(string name, string text) =>
        Download(name, stream => stream.Write(System.Text.Encoding.UTF8.GetBytes(text)));
}
