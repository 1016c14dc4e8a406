using System.Text;
using Wabah.Localization;
using Wabah.Reports.Output;

namespace Wabah.Cli;

/// <summary>Where a command writes: results to standard output, and diagnostics to standard error.</summary>
internal sealed class Terminal(Stream output, TextWriter error) : IDisposable
{
    public static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    private const int Width = 100;

    /// <summary>Standard output, for bytes.</summary>
    public Stream Stream => output;

    public TextWriter Out { get; } = new StreamWriter(output, Utf8, leaveOpen: true) { AutoFlush = true };

    public TextWriter Error => error;

    /// <summary>Whether a person, and not a pipe, reads standard output.</summary>
    public bool IsInteractive { get; init; }

    public bool ColoursErrors { get; init; }

    public bool ShowsProgress { get; init; }

    /// <summary>Stops long work, as Ctrl-C does.</summary>
    public CancellationToken Interrupt { get; init; }

    public static bool WantsColour =>
        string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"))
        && Environment.GetEnvironmentVariable("TERM") != "dumb";

    public static Terminal OfProcess()
    {
        if (OperatingSystem.IsWindows())
        {
            Console.OutputEncoding = Utf8;
        }

        return new Terminal(
            Console.OpenStandardOutput(),
            new StreamWriter(Console.OpenStandardError(), Utf8) { AutoFlush = true }
        )
        {
            IsInteractive = !Console.IsOutputRedirected,
            ShowsProgress = !Console.IsErrorRedirected && WantsColour,
            ColoursErrors =
                !Console.IsErrorRedirected && WantsColour && Spectre.Console.AnsiConsole.Profile.Capabilities.Ansi,
        };
    }

    public void Show(IEnumerable<Diagnostic> diagnostics, Locale? locale = null)
    {
        foreach (var diagnostic in diagnostics)
        {
            var parts = diagnostic.Format(locale ?? CommandLocale.English).Split(':', 2);
            var colour = diagnostic.Severity == Severity.Error ? 31 : 33;
            error.WriteLine(ColoursErrors ? $"\e[1;{colour}m{parts[0]}\e[0m:{parts[1]}" : $"{parts[0]}:{parts[1]}");
            error.WriteLine();
        }
    }

    /// <summary>Writes each sentence as an item of a list, wrapped if a person is reading.</summary>
    public void List(IEnumerable<string> sentences, string bullet = "  -")
    {
        foreach (var sentence in sentences)
        {
            var line = new StringBuilder(bullet);
            foreach (var word in sentence.Split(' ').Select(Diagnostic.BlankControlCharacters))
            {
                if (IsInteractive && line.Length + word.Length >= Width)
                {
                    Out.WriteLine(line);
                    line.Clear().Append(' ', bullet.Length);
                }

                line.Append(line.Length > 0 ? " " : "").Append(word);
            }

            Out.WriteLine(line);
        }
    }

    /// <summary>Writes to a file, or to standard output if there is none or it is <c>-</c>.</summary>
    public void Deliver(string? path, Action<Stream> write)
    {
        if (path is null or "-")
        {
            write(output);
        }
        else
        {
            OutputFile.Write(path, write);
        }
    }

    public void Dispose() => Out.Dispose();
}
