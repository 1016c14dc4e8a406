using System.CommandLine;
using Wabah.Diagnostics;
using Wabah.Solvers.Stochastic;
using Wabah.Sweeps;

namespace Wabah.Cli.Commands;

/// <summary>The options of every command that makes many runs.</summary>
internal sealed class EnsembleFlags
{
    private const int UsualRuns = 1000;

    private readonly Option<string> stochastic = new("--stochastic")
    {
        Description = "Run by chance; with no method, exactly unless the population is large",
    };
    private readonly Option<int?> runs = Count("--runs", $"The number of stochastic runs [default: {UsualRuns}]");
    private readonly Option<int?> threads = Count(
        "--threads",
        "The most cores to use; it changes no result [default: all]"
    );
    private readonly Option<ulong?> seed = new("--seed")
    {
        Description = "The seed of the random numbers [default: 1]",
        HelpName = "N",
    };

    public static Option<int?> Count(string name, string description) =>
        new(name)
        {
            Description = description,
            HelpName = "N",
            CustomParser = argument =>
            {
                var text = argument.Tokens[0].Value;
                if (
                    SweepFactor.ParseNumber(text) is not (>= 1 and <= int.MaxValue and var count)
                    || !double.IsInteger(count)
                )
                {
                    argument.AddError($"{name} takes a whole number of 1 or more, not {text}");
                    return null;
                }

                return (int)count;
            },
        };

    /// <summary>Gives a bare --stochastic its method, so that it cannot take the study's name for one.</summary>
    public static IEnumerable<string> Complete(string[] args) =>
        args.SelectMany(
            (word, i) =>
                word == "--stochastic" && !(args.ElementAtOrDefault(i + 1)?.All(char.IsAsciiLetter) ?? false)
                    ? [word, "auto"]
                    : new[] { word }
        );

    public void AddTo(Command command, bool withChance = true)
    {
        Option[] chance = withChance ? [stochastic.AcceptOnlyFromAmong("exact", "binomial", "auto"), runs] : [];
        Array.ForEach([.. chance, seed, threads], command.Add);
    }

    public bool IsStochastic(ParseResult call) => call.GetValue(stochastic) is not null;

    public int? Runs(ParseResult call) => call.GetValue(runs);

    /// <exception cref="StudyException">The options do not go together.</exception>
    public EnsembleSettings Read(ParseResult call, Study study, double? step, CancellationToken stop)
    {
        var isSmall =
            study.Compartments.Sum(name => study.Baseline.StartValues[name]) <= StochasticMethod.LargestExactPopulation;
        var method = call.GetValue(stochastic) is { } named
            ? new StochasticMethod(named == "exact" || (named == "auto" && isSmall && step is null), step)
            : null;
        return method is { IsExact: true, Step: not null } && study.Options.Step is null
            ? throw DiagnosticBag.Failure(
                DiagnosticCode.BadOption,
                null,
                "exact runs take no steps",
                "remove --step, or use  --stochastic binomial"
            )
            : new EnsembleSettings
            {
                ThreadCount = Math.Min(
                    call.GetValue(threads) ?? Environment.ProcessorCount,
                    4 * Environment.ProcessorCount
                ),
                Seed = call.GetValue(seed) ?? 1,
                Stochastic = method is null ? null : (method, Runs(call) ?? UsualRuns),
                Cancellation = stop,
            };
    }
}
