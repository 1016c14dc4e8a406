using Wabah.Compiler;
using Wabah.Diagnostics;
using Wabah.Model;
using Wabah.Sweeps;

namespace Wabah.Tests.Sweeps;

/// <summary>Builds ensembles from the text of a study, and reads their rows by column name.</summary>
internal static class SweepSetup
{
    /// <summary>A sweep of the baseline over a grid.</summary>
    /// <param name="text">The study.</param>
    /// <param name="ranges">The factors, by the names that the study writes.</param>
    /// <param name="outcomes">The outcomes, separated by commas.</param>
    /// <param name="settings">How to make the runs; by default, deterministically.</param>
    public static Ensemble Grid(string text, SweepFactor[] ranges, string outcomes, EnsembleSettings? settings = null)
    {
        settings ??= new EnsembleSettings();
        var study = Study.Parse(text);
        var factors = Array.ConvertAll(ranges, range =>
            SweepFactor.Create(range.Name, range.Low, range.High, range.PointCount, study.Baseline)
        );
        var design = SweepDesign.Grid(factors).Repeat(settings.Stochastic?.Runs ?? 1);
        return new Ensemble(study, study.Baseline, design, ParseOutcomes(study, outcomes), settings);
    }

    public static List<Outcome> ParseOutcomes(Study study, string text) =>
        OutcomeBinder.ParseOutcomes(study, study.Baseline, new SourceText("outcome", text));

    /// <summary>Makes the runs, and gives each one's factors and outcomes by name.</summary>
    public static List<Dictionary<string, double>> Rows(this Ensemble ensemble)
    {
        var names = ensemble.ColumnNames.ToList();
        var rows = ensemble.Run().SelectMany(slice => slice.Rows.Chunk(slice.ColumnCount));
        return [.. rows.Select(row => names.Zip(row).ToDictionary())];
    }
}
