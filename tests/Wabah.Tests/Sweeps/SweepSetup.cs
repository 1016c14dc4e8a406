using Wabah.Compiler;
using Wabah.Diagnostics;
using Wabah.Model;
using Wabah.Sweeps;

namespace Wabah.Tests.Sweeps;

internal static class SweepSetup
{
    public static Ensemble Grid(string text, string ranges, string outcomes, EnsembleSettings? options = null)
    {
        var study = Study.Parse(text);
        var sweepDesign = SweepDesign.Grid(
            SweepFactor.Parse(ranges.Split(' ', StringSplitOptions.RemoveEmptyEntries), study.Baseline)
        );
        return new(
            study,
            study.Baseline,
            sweepDesign.Repeat(options?.Stochastic?.Runs ?? 1),
            ParseOutcomes(study, outcomes),
            options ?? new()
        );
    }

    public static List<Outcome> ParseOutcomes(Study study, string text) =>
        OutcomeBinder.ParseOutcomes(study, study.Baseline, new SourceText("outcome", text));

    public static List<double[]> Rows(this Ensemble ensemble) =>
        [.. ensemble.Run().SelectMany(ensembleSlice => ensembleSlice.Rows.Chunk(ensemble.ColumnCount))];
}
