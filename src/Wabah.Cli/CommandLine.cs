using System.CommandLine;
using System.CommandLine.Help;
using Wabah.Cli.Commands;
using Wabah.Cli.Output;
using Wabah.Diagnostics;

namespace Wabah.Cli;

/// <summary>
/// The <c>wabah</c> command: reads the call, runs it, and turns whatever goes wrong into a message and a code.
/// </summary>
internal static class CommandLine
{
    public const int Success = 0;
    public const int FaultyInput = 1;
    public const int WrongCall = 2;
    public const int Interrupted = 130;

    public static int Run(string[] args, Terminal terminal)
    {
        var root = new Command(
            "wabah",
            "Epidemic modelling: from a model written as text, and its case data, to a report."
        )
        {
            new ServeCommand(terminal),
            new ReportCommand(terminal),
            new CheckCommand(terminal),
            new SimulateCommand(terminal),
            new AnalyzeCommand(terminal),
            new FitCommand(terminal),
            new RtCommand(terminal),
            new ForecastCommand(terminal),
            new SweepCommand(terminal),
            new SensitivityCommand(terminal),
            new DataCommand(terminal),
            new NewCommand(terminal),
            new ExportCommand(terminal),
            new ImportCommand(terminal),
            new ExplainCommand(terminal),
            new HelpOption(),
            new VersionOption(),
        };
        var call = root.Parse(
            args.Length == 0 ? ["--help"] : [.. EnsembleFlags.Complete(args)],
            new ParserConfiguration { ResponseFileTokenReplacer = null }
        );
        if (call.Errors.Count > 0)
        {
            var command = call.CommandResult.Command;
            var unknown = call.UnmatchedTokens.Count > 0 ? call.UnmatchedTokens[0] : null;
            var meant = unknown is null
                ? null
                : Spelling.Nearest(
                    unknown,
                    command
                        .Subcommands.Select(other => other.Name)
                        .Concat(command.Options.Select(option => option.Name))
                );
            var help = meant is not null
                ? $"did you mean  {meant}?"
                : $"see  wabah {(command == root ? "" : command.Name + " ")}--help";
            terminal.Show([
                new Diagnostic(
                    DiagnosticCode.BadOption,
                    null,
                    unknown is null ? call.Errors[0].Message : $"{unknown} is not understood here",
                    help
                ),
            ]);
            return WrongCall;
        }

        try
        {
            return call.Invoke(
                new InvocationConfiguration
                {
                    Output = terminal.Out,
                    Error = terminal.Error,
                    EnableDefaultExceptionHandler = false,
                }
            );
        }
        catch (StudyException failure)
        {
            terminal.Show(failure.Diagnostics);
            if (
                call
                    .CommandResult.Command.Options.OfType<Option<bool>>()
                    .Any(option => option.Name == "--json" && call.GetValue(option))
            )
            {
                JsonOutput.Write(terminal.Stream, failure.Diagnostics);
            }

            return failure.Diagnostics.Any(IsAboutTheCall) ? WrongCall : FaultyInput;
        }
        catch (OperationCanceledException stop)
        {
            terminal.Error.WriteLine(stop.CancellationToken.CanBeCanceled ? "Stopped." : stop.Message);
            return Interrupted;
        }
        catch (IOException fault)
        {
            terminal.Show([
                new Diagnostic(
                    DiagnosticCode.CannotWrite,
                    null,
                    $"the output cannot be written: {fault.Message}",
                    "check that the disk has room"
                ),
            ]);
            return FaultyInput;
        }
    }

    private static bool IsAboutTheCall(Diagnostic diagnostic) =>
        diagnostic is { Code: DiagnosticCode.BadOption, File: null }
        || (diagnostic.File is ['-', '-', ..] && diagnostic.Code is DiagnosticCode.BadOption or ['E', '1', ..]);
}
