using System.CommandLine;
using System.CommandLine.Help;
using Wabah.Cli.Commands;
using Wabah.Cli.Flags;
using Wabah.Cli.Output;
using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Cli;

/// <summary>
/// The <c>wabah</c> command: reads the call, runs it, and turns whatever goes wrong into a message and an exit code.
/// </summary>
internal static class CommandLine
{
    // The exit codes besides 0.
    private const int FaultyInput = 1;
    private const int WrongCall = 2;
    private const int Interrupted = 130;

    public static int Run(string[] args, Terminal terminal)
    {
        var root = CreateCommands(terminal);
        var words = args.Length == 0 ? ["--help"] : StochasticFlags.CompleteBareFlag(args);

        // Without this, a word that begins with @ would be taken for a file of more words.
        var call = root.Parse(words, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (call.Errors.Count > 0)
        {
            terminal.Show([DescribeWrongCall(call, root)]);
            return WrongCall;
        }

        try
        {
            var configuration = new InvocationConfiguration
            {
                Output = terminal.Out,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
            };
            return call.Invoke(configuration);
        }
        catch (StudyException failure)
        {
            MendOutput.ShowErrors(terminal, failure.Diagnostics, AsksForJson(call), LocaleOf(call));
            return ExitCodeFor(failure.Diagnostics);
        }
        catch (OperationCanceledException stop)
        {
            // A command that has more to say, such as where the finished rows are, throws one of its own with no token.
            terminal.Error.WriteLine(stop.CancellationToken.CanBeCanceled ? "Stopped." : stop.Message);
            return Interrupted;
        }
        catch (IOException fault)
        {
            var message = $"the output cannot be written: {fault.Message}";
            terminal.Show([new Diagnostic(DiagnosticCode.CannotWrite, null, message, "check that the disk has room")]);
            return FaultyInput;
        }
    }

    public static int ExitCodeFor(IEnumerable<Diagnostic> errors) =>
        errors.Any(IsAboutTheCall) ? WrongCall : FaultyInput;

    /// <summary>The error for options that are malformed, or that do not go together.</summary>
    public static StudyException BadOption(string message, string help) =>
        DiagnosticBag.Failure(DiagnosticCode.BadOption, null, message, help);

    private static Command CreateCommands(Terminal terminal) =>
        new("wabah", "Epidemic modelling: from a model written as text, and its case data, to a report.")
        {
            new ServeCommand(terminal),
            new BriefCommand(terminal),
            new ReportCommand(terminal),
            new CheckCommand(terminal),
            new SimulateCommand(terminal),
            new AnalyzeCommand(terminal),
            new FitCommand(terminal),
            new RtCommand(terminal),
            new ForecastCommand(terminal),
            new SweepCommand(terminal),
            new SensitivityCommand(terminal),
            new ControlCommand(terminal),
            new DataCommand(terminal),
            new NewCommand(terminal),
            new ExportCommand(terminal),
            new ImportCommand(terminal),
            new ExplainCommand(terminal),
            new HelpOption(),
            new VersionOption(),
        };

    private static Diagnostic DescribeWrongCall(ParseResult call, Command root)
    {
        var command = call.CommandResult.Command;
        var seeHelp = command == root ? "see  wabah --help" : $"see  wabah {command.Name} --help";
        if (call.UnmatchedTokens.Count == 0)
        {
            return new Diagnostic(DiagnosticCode.BadOption, null, call.Errors[0].Message, seeHelp);
        }

        var unknown = call.UnmatchedTokens[0];
        var knownWords = command
            .Subcommands.Select(other => other.Name)
            .Concat(command.Options.Select(option => option.Name));
        var help = Spelling.Nearest(unknown, knownWords) is { } meant ? $"did you mean  {meant}?" : seeHelp;
        return new Diagnostic(DiagnosticCode.BadOption, null, $"{unknown} is not understood here", help);
    }

    private static Locale LocaleOf(ParseResult call)
    {
        var options = call.CommandResult.Command.Options.OfType<Option<string>>();
        var language = options.FirstOrDefault(option => option.Name == "--lang");
        return CommandLocale.FromTag(language is null ? null : call.GetValue(language));
    }

    private static bool AsksForJson(ParseResult call)
    {
        var switches = call.CommandResult.Command.Options.OfType<Option<bool>>();
        return switches.Any(option => option.Name == "--json" && call.GetValue(option));
    }

    /// <summary>A fault in the text of a flag such as <c>--set</c> cites the flag as its file.</summary>
    private static bool IsAboutTheCall(Diagnostic diagnostic)
    {
        var isBadOption = diagnostic.Code == DiagnosticCode.BadOption;
        var isSyntaxError = diagnostic.Code.StartsWith("E1", StringComparison.Ordinal);
        return diagnostic.File switch
        {
            null => isBadOption,
            ['-', '-', ..] => isBadOption || isSyntaxError,
            _ => false,
        };
    }
}
