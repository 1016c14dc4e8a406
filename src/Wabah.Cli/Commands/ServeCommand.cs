using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using Wabah.Cli.Flags;
using Wabah.Diagnostics;
using Wabah.Workbench;

namespace Wabah.Cli.Commands;

/// <summary><c>wabah serve</c>: starts the workbench for a folder, opens a browser, and waits for Ctrl-C.</summary>
internal sealed class ServeCommand : Command
{
    /// <summary>A browser keeps unsent text by the port, so the same one is tried each time.</summary>
    private const int UsualPort = 7420;

    private readonly Argument<string?> study = new("STUDY")
    {
        Description = "A study to open, or a folder [default: this folder]",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<ushort?> port = new("--port")
    {
        Description = $"The port; 0 for any [default: {UsualPort}, or any if that is busy]",
        HelpName = "N",
    };
    private readonly Option<bool> noOpen = Flag.Switch("--no-open", "Print the address, and open no browser");

    public ServeCommand(Terminal terminal)
        : base("serve", "Open the workbench in a browser")
    {
        Add(study);
        this.AddFlags(port, noOpen);
        SetAction(call => Run(call, terminal).GetAwaiter().GetResult());
    }

    private static void OpenBrowser(string address)
    {
        try
        {
            Process.Start(new ProcessStartInfo(address) { UseShellExecute = true })?.Dispose();
        }
        catch (Win32Exception)
        {
            // With no browser to call, the printed address serves.
        }
    }

    private async Task Run(ParseResult call, Terminal terminal)
    {
        var path = Path.GetFullPath(call.GetValue(study) is { Length: > 0 } given ? given : ".");
        var isFolder = Directory.Exists(path);
        var folder = new StudyFolder(isFolder ? path : Path.GetDirectoryName(path)!);

        // Opening the study here reports a wrong name at once, and not in the browser.
        var firstStudy = isFolder ? null : new StudyFile(folder, Path.GetFileName(path)).Name;
        await using var server = await Start(folder, call.GetValue(port), firstStudy);
        using var interruption = new ProgressBar(terminal);

        // The address holds a token that works once, so it is another after each use.
        string Address() => server.Guard.Address(server.Port);
        server.Guard.TokenRenewed += () => terminal.Error.WriteLine($"For another browser: {Address()}");
        var root = Diagnostic.BlankControlCharacters(folder.Root);
        terminal.Error.WriteLine($"The workbench for {root} is at this address, which works once. Ctrl-C stops it.");
        terminal.Out.WriteLine(Address());
        if (!call.GetValue(noOpen))
        {
            OpenBrowser(Address());
        }

        interruption.Cancellation.WaitHandle.WaitOne();
    }

    private static async Task<WorkbenchServer> Start(StudyFolder folder, int? port, string? firstStudy)
    {
        try
        {
            return await WorkbenchServer.StartAsync(folder, port ?? UsualPort, firstStudy);
        }
        catch (StudyException busy) when (port is null && busy.Diagnostics[0].Code == DiagnosticCode.BusyPort)
        {
            return await WorkbenchServer.StartAsync(folder, 0, firstStudy);
        }
    }
}
