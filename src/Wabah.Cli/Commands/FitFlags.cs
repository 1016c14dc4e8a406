using System.CommandLine;
using Wabah.Diagnostics;
using Wabah.Inference;
using Wabah.Sweeps;

namespace Wabah.Cli.Commands;

/// <summary>The options of every command that fits a study.</summary>
internal sealed class FitFlags
{
    private readonly Option<string> method = new("--method")
    {
        Description = "How to estimate what the study's fit lines name [default: likelihood]",
    };
    private readonly Option<int?> holdout = EnsembleFlags.Count(
        "--holdout",
        "Leave the data's last days out of the fit, and test it on them"
    );
    private readonly Option<int?> samples = EnsembleFlags.Count(
        "--samples",
        "The draws to keep from each chain of mcmc [default: 1000]"
    );

    public void AddTo(Command command)
    {
        holdout.HelpName = "DAYS";
        Array.ForEach<Option>(
            [method.AcceptOnlyFromAmong("likelihood", "rates", "mcmc"), holdout, samples],
            command.Add
        );
    }

    public bool AreGiven(ParseResult call) =>
        call.GetValue(method) is not null || call.GetValue(holdout) is not null || call.GetValue(samples) is not null;

    /// <exception cref="StudyException">The study cannot be fitted in this way.</exception>
    public Fit Fit(ParseResult call, Study study, EnsembleSettings many, ProgressBar progressBar)
    {
        var chosen = Enum.Parse<FitMethod>(call.GetValue(method) ?? "likelihood", ignoreCase: true);
        return call.GetValue(samples) is { } count && (chosen != FitMethod.Mcmc || count is < 10 or > 200_000)
            ? throw DiagnosticBag.Failure(
                DiagnosticCode.BadOption,
                null,
                "--samples counts a chain's draws, from 10 to 200,000",
                "write  --method mcmc --samples 5000"
            )
            : study.Fit(
                new FitSettings(chosen, many)
                {
                    Holdout = call.GetValue(holdout),
                    SampleCount = call.GetValue(samples),
                    Progress = progressBar.Advance,
                }
            );
    }
}
