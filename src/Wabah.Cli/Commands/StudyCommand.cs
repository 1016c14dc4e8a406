using System.CommandLine;
using System.Globalization;
using Wabah.Compiler;
using Wabah.Diagnostics;
using Wabah.Model;
using Wabah.Outcomes;
using Wabah.Solvers.Stochastic;
using Wabah.Sweeps;

namespace Wabah.Cli.Commands;

/// <summary>A command that takes a study, with the options that change it as it is loaded.</summary>
internal abstract class StudyCommand : Command
{
    private readonly Argument<string> study = new("STUDY") { Description = "The study file (.wabah)" };
    private readonly Option<string[]> set = new("--set")
    {
        Description = "Replace a baseline value; may be repeated",
        HelpName = "name=value",
    };
    private readonly Option<string> scenario = new("--scenario")
    {
        Description = "Run this scenario alone",
        HelpName = "NAME",
    };
    private readonly Option<string> data = new("--data")
    {
        Description = "Read this data file instead of the study's",
        HelpName = "FILE",
    };
    private readonly Option<string> time = new("--time")
    {
        Description = "Run from A to B, with output every D; numbers or dates",
        HelpName = "A:B:D",
    };
    private readonly Option<string> solver = new("--solver") { Description = "Replace the study's solver" };
    private readonly Option<double?> step = Positive(
        "--step",
        "The step of euler, rk4 or binomial runs",
        0,
        double.MaxValue
    );
    private readonly Option<double?> relative = Positive(
        "--rtol",
        "The adaptive solver's relative tolerance [default: 1e-10; for many runs, 1e-8]",
        1e-14,
        0.1
    );
    private readonly Option<double?> absolute = Positive(
        "--atol",
        "Its absolute tolerance [default: none; the error is relative]",
        0,
        double.MaxValue
    );

    protected StudyCommand(string name, string description, Terminal terminal)
        : base(name, description)
    {
        Terminal = terminal;
        solver.AcceptOnlyFromAmong([.. SolverSettings.Methods.Keys]);
        Add(study);
        foreach (var option in (Option[])[Json, set, scenario, data, time, solver, step, relative, absolute])
        {
            Add(option);
        }

        SetAction(Run);
    }

    protected Option<bool> Json { get; } = new("--json") { Description = "Write the results as JSON" };

    protected Terminal Terminal { get; }

    /// <summary>A command that makes many runs adds these to its options.</summary>
    protected EnsembleFlags Flags { get; } = new();

    protected static Option<string> OutputOption(string description) =>
        new("--output", "-o") { Description = description, HelpName = "FILE" };

    protected static Option<string> LanguageOption() =>
        new Option<string>("--lang")
        {
            Description = "English or Indonesian",
            DefaultValueFactory = _ => "en",
        }.AcceptOnlyFromAmong("en", "id");

    protected abstract void Run(ParseResult call);

    /// <summary>
    /// The study with the values that it gives; or if it leaves some to its fit lines, with the fitted ones.
    /// </summary>
    protected Study LoadWithValues(ParseResult call)
    {
        var loaded = Load(call);
        return loaded.FitLines.Count == 0 ? loaded
            : loaded.FitLines.All(line => line.HasWrittenValue) ? loaded.WithWrittenValues()
            : loaded.Fit();
    }

    protected Study Load(ParseResult call, string? other = null) =>
        Study.Load(
            other ?? call.GetRequiredValue(study),
            new StudyOptions
            {
                Set = call.GetValue(set) ?? [],
                DataFile = call.GetValue(data),
                Time = call.GetValue(time),
                Solver = call.GetValue(solver) is { } method ? SolverSettings.Methods[method] : null,
                Step = Flags.IsStochastic(call) && call.GetValue(solver) is null ? null : call.GetValue(step),
                RelativeTolerance = call.GetValue(relative),
                AbsoluteTolerance = call.GetValue(absolute),
                Names = new OptionNames(set.Name, data.Name, time.Name),
            }
        );

    protected EnsembleSettings Many(ParseResult call, Study loaded, ProgressBar progressBar) =>
        Flags.Read(call, loaded, call.GetValue(step), progressBar.Stop);

    /// <summary>The stochastic runs of each scenario, or none if they were not asked for.</summary>
    protected List<StochasticSummary> ByChance(
        ParseResult call,
        SimulationResult result,
        Func<ScenarioSummary, IEnumerable<Measure>> wanted
    )
    {
        if (!Flags.IsStochastic(call))
        {
            return Flags.Runs(call) is null
                ? []
                : throw DiagnosticBag.Failure(
                    DiagnosticCode.BadOption,
                    null,
                    "--runs counts stochastic runs",
                    "add  --stochastic"
                );
        }

        using var progressBar = new ProgressBar(Terminal);
        var options = Many(call, result.Study, progressBar);
        progressBar.Total = (long)options.Stochastic!.Value.Runs * result.Scenarios.Count;
        result.AddWarnings(result.Scenarios.SelectMany(run => StochasticPlan.RoundingWarnings(run.Model)));
        return
        [
            .. result.Summaries.Select(smooth => new StochasticSummary(
                result.Study,
                smooth,
                wanted(smooth),
                options,
                progressBar.Advance
            )),
        ];
    }

    protected static List<Outcome> Asked(string[]? texts, Study loaded, ScenarioModel model) =>
        [
            .. (texts ?? []).SelectMany(text =>
                OutcomeBinder.ParseOutcomes(loaded, model, new SourceText("--outcome", text))
            ),
        ];

    protected bool WantsJson(ParseResult call, string? path) =>
        call.GetValue(Json) || ".json".Equals(Path.GetExtension(path), StringComparison.OrdinalIgnoreCase);

    /// <summary>Every scenario, or the one that was asked for.</summary>
    protected IReadOnlyList<ScenarioModel> Scenarios(ParseResult call, Study loaded)
    {
        if (call.GetValue(scenario) is not { } name)
        {
            return loaded.Scenarios;
        }

        var names = string.Join(", ", loaded.Scenarios.Select(model => $"\"{model.Name}\""));
        var found = loaded.Scenarios.FirstOrDefault(model => model.Name == name)
            ?? loaded.Scenarios.FirstOrDefault(model => model.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        return
        [
            found
                ?? throw DiagnosticBag.Failure(
                    DiagnosticCode.UnknownName,
                    null,
                    $"the study has no scenario \"{name}\"",
                    $"it has {names}"
                ),
        ];
    }

    private static Option<double?> Positive(string name, string description, double least, double most) =>
        new(name)
        {
            Description = description,
            HelpName = "NUMBER",
            CustomParser = argument =>
            {
                var text = argument.Tokens[0].Value;
                if (
                    !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
                    || !(value > 0 && value >= least && value <= most)
                )
                {
                    var range =
                        least > 0 ? FormattableString.Invariant($"from {least:0e0} to {most}") : "above 0, such as 0.5";
                    argument.AddError($"{name} takes a number {range}, not {text}");
                }

                return value;
            },
        };
}
