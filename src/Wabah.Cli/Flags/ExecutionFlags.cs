using System.CommandLine;

namespace Wabah.Cli.Flags;

/// <summary>The flags of every command that makes many runs: the seed and the threads.</summary>
internal sealed class ExecutionFlags
{
    private readonly Option<ulong?> seed = new("--seed")
    {
        Description = "The seed of the random numbers [default: 1]",
        HelpName = "N",
    };
    private readonly Option<int?> threads = Flag.Count(
        "--threads",
        "The most cores to use; it changes no result [default: all]"
    );

    public IEnumerable<Option> All => [seed, threads];

    public void AddTo(Command command) => command.AddFlags(seed, threads);

    /// <summary>A copy of some options with the seed and the threads of a call.</summary>
    public T Apply<T>(ParseResult call, T options)
        where T : ExecutionOptions =>
        options with
        {
            Seed = call.GetValue(seed) ?? options.Seed,
            Threads = call.GetValue(threads),
        };
}
