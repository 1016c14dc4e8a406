using System.Text;
using Wabah.Cli;

namespace Wabah.Tests.Support;

/// <summary>A temporary folder for a test's files, and a way to run the command on them.</summary>
internal sealed class Sandbox : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("wabah").FullName;

    /// <summary>The full path of a file in the folder.</summary>
    public string this[string name] => Path.Combine(Folder, name);

    /// <summary>Runs the command in this process.</summary>
    public static CommandOutput RunCommand(params string[] args) => RunCommand(interactive: false, args);

    public static CommandOutput RunCommand(bool interactive, params string[] args)
    {
        using var output = new MemoryStream();
        using var error = new StringWriter();
        using var terminal = new Terminal(output, error) { IsInteractive = interactive };
        var exitCode = CommandLine.Run(args, terminal);
        return new CommandOutput(exitCode, Encoding.UTF8.GetString(output.ToArray()), error.ToString());
    }

    /// <summary>Writes a file in the folder, and gives its full path.</summary>
    public string Write(string name, string text) => Write(name, Encoding.UTF8.GetBytes(text));

    public string Write(string name, byte[] bytes)
    {
        File.WriteAllBytes(this[name], bytes);
        return this[name];
    }

    /// <summary>Loads a study whose data line names a file with the given text.</summary>
    public Study Load(string study, string csv, string filter = "")
    {
        Write("cases.csv", csv);
        return Study.Load(Write("study.wabah", $"{study}\ndata \"cases.csv\" {filter}\n"));
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
