using System.CommandLine;

namespace Wabah.Cli.Flags;

/// <summary>The flags that ask for runs by chance.</summary>
internal sealed class StochasticFlags
{
    private const string FlagName = "--stochastic";
    private const string AutomaticMethod = "auto";

    private readonly Option<string> method = Flag.Choice(
        FlagName,
        "Run by chance; with no method, exactly unless the population is large",
        "exact",
        "binomial",
        AutomaticMethod
    );
    private readonly Option<int?> runs = Flag.Count(
        "--runs",
        $"The number of stochastic runs [default: {StochasticRuns.DefaultCount}]"
    );

    /// <summary>Gives a bare --stochastic its method, so that it cannot take the study's name for one.</summary>
    public static List<string> CompleteBareFlag(string[] args)
    {
        var words = new List<string>();
        foreach (var (position, word) in args.Index())
        {
            words.Add(word);
            var isFollowedByMethod = position + 1 < args.Length && args[position + 1].All(char.IsAsciiLetter);
            if (word == FlagName && !isFollowedByMethod)
            {
                words.Add(AutomaticMethod);
            }
        }

        return words;
    }

    public void AddTo(Command command) => command.AddFlags(method, runs);

    public bool IsGiven(ParseResult call) => call.GetValue(method) is not null;

    public int? RunCount(ParseResult call) => call.GetValue(runs);

    /// <summary>The runs that are asked for; null if the call is not stochastic.</summary>
    public StochasticRuns? Read(ParseResult call, double? step)
    {
        if (!IsGiven(call))
        {
            return null;
        }

        var algorithm = call.GetValue(method) switch
        {
            "exact" => StochasticAlgorithm.Exact,
            "binomial" => StochasticAlgorithm.Binomial,
            _ => StochasticAlgorithm.Automatic,
        };
        return new StochasticRuns
        {
            Method = algorithm,
            Count = RunCount(call) ?? StochasticRuns.DefaultCount,
            Step = step,
        };
    }

    /// <exception cref="StudyException">A number of runs is given to a call that makes only one.</exception>
    public void ThrowIfRunsAlone(ParseResult call)
    {
        if (!IsGiven(call) && RunCount(call) is not null)
        {
            throw CommandLine.BadOption("--runs counts stochastic runs", "add  --stochastic");
        }
    }
}
