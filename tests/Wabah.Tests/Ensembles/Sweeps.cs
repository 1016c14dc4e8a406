using Wabah.Ensembles;
using Wabah.Language;
using Wabah.Models;

namespace Wabah.Tests.Ensembles;

internal static class Sweeps
{
    public static Ensemble Grid(string text, string ranges, string outcomes, EnsembleOptions? options = null)
    {
        var study = Study.Parse(text);
        var design = Design.Grid(
            Factor.Parse(ranges.Split(' ', StringSplitOptions.RemoveEmptyEntries), study.Baseline)
        );
        return new(
            study,
            study.Baseline,
            design.Repeated(options?.Stochastic?.Runs ?? 1),
            Outcomes(study, outcomes),
            options ?? new()
        );
    }

    public static List<Outcome> Outcomes(Study study, string text) =>
        OutcomeBinder.ParseOutcomes(study, study.Baseline, new SourceText("outcome", text));

    public static List<double[]> Rows(this Ensemble ensemble) =>
        [.. ensemble.Run().SelectMany(slice => slice.Rows.Chunk(ensemble.Columns))];
}
