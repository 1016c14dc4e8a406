using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using Wabah.Diagnostics;
using Wabah.Workbench;

namespace Wabah.Cli.Commands;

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
    private readonly Option<bool> closed = new("--no-open") { Description = "Print the address, and open no browser" };

    public ServeCommand(Terminal terminal)
        : base("serve", "Open the workbench in a browser")
    {
        Add(study);
        Add(port);
        Add(closed);
        SetAction(call => Run(call, terminal).GetAwaiter().GetResult());
    }

    private static void Open(string address)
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
        var (root, name) = Directory.Exists(path)
            ? (path, null)
            : (Path.GetDirectoryName(path)!, Path.GetFileName(path));
        var studyFolder = new StudyFolder(root);
        name = name is null ? null : new StudyFile(studyFolder, name).Name;
        await using var workbenchServer = await Start(studyFolder, call.GetValue(port), name);
        using var interrupt = new ProgressBar(terminal);
        workbenchServer.Guard.TokenRenewed += () =>
            terminal.Error.WriteLine($"For another browser: {workbenchServer.Guard.Address(workbenchServer.Port)}");
        terminal.Error.WriteLine(
            $"The workbench for {Diagnostic.BlankControlCharacters(studyFolder.Root)} is at this address, which works once. "
                + "Ctrl-C stops it."
        );
        terminal.Out.WriteLine(workbenchServer.Guard.Address(workbenchServer.Port));
        if (!call.GetValue(closed))
        {
            Open(workbenchServer.Guard.Address(workbenchServer.Port));
        }

        interrupt.Cancellation.WaitHandle.WaitOne();
    }

    private static async Task<WorkbenchServer> Start(StudyFolder studyFolder, int? port, string? name)
    {
        try
        {
            return await WorkbenchServer.StartAsync(studyFolder, port ?? UsualPort, name);
        }
        catch (StudyException busy) when (port is null && busy.Diagnostics[0].Code == DiagnosticCode.BusyPort)
        {
            return await WorkbenchServer.StartAsync(studyFolder, 0, name);
        }
    }
}
