using Wabah.Model;
using Wabah.Numerics;

namespace Wabah.Inference;

/// <summary>A row of data beside what a fit predicts for it.</summary>
/// <param name="Row">The row.</param>
/// <param name="Mean">The model's value, with its interval.</param>
/// <param name="NewObservation">The same value, with the wider interval in which a new observation should fall.</param>
/// <param name="IsHeldOut">Whether the row was left out of the fit.</param>
internal sealed record PredictedRow(DataPoint Row, Estimate Mean, Estimate NewObservation, bool IsHeldOut);

/// <summary>
/// Finds the two bands that are drawn around a fitted curve. The inner one comes from running the model with each draw
/// of the parameters. The outer one adds the noise of observation to those runs.
/// </summary>
internal sealed class PredictionBands
{
    /// <summary>The number of observations that are simulated for each row. They take the draws in turn.</summary>
    private const int SimulationsPerRow = 1000;

    /// <summary>The number of draws that a thread runs at a time.</summary>
    private const int ChunkSize = 40;

    private readonly Fit fit;
    private readonly IReadOnlyList<Draw> draws;

    /// <summary>For each draw, the model's value for every row.</summary>
    private readonly List<double[]> meansOfDraws;

    private RandomStream random;

    public PredictionBands(Fit fit, IReadOnlyList<Draw> draws)
    {
        this.fit = fit;
        this.draws = draws;
        random = new RandomStream(fit.Execution.Seed + SeedOffsets.PredictionBands, 0);

        var chunks = draws.Select(draw => draw.Values).Chunk(ChunkSize).ToList();
        var meansOfChunks = fit.Problem.InParallel(chunks.Count, fit.Execution, (predictor, k) =>
            predictor.PredictMeans(chunks[k])
        );
        meansOfDraws = [.. meansOfChunks.SelectMany(means => means)];
    }

    /// <summary>The fitted rows of one series, and then its held-out rows.</summary>
    public List<PredictedRow> PredictRows(int seriesIndex)
    {
        var fitted = Predict(fit.Problem.Series[seriesIndex], seriesIndex, isHeldOut: false);
        var heldOut = Predict(fit.Problem.HeldOutSeries[seriesIndex], seriesIndex, isHeldOut: true);
        return [.. fitted, .. heldOut];
    }

    private List<PredictedRow> Predict(ObservedSeries series, int seriesIndex, bool isHeldOut)
    {
        var predicted = new List<PredictedRow>();
        foreach (var (i, row) in series.Rows.Index())
        {
            fit.Execution.Cancellation.ThrowIfCancellationRequested();
            var rowIndex = series.FirstRowIndex + i;
            var fittedMean = fit.Means[rowIndex];
            var mean = PercentileInterval.Around(fittedMean, meansOfDraws.Select(means => means[rowIndex]));
            var observation = PercentileInterval.Around(
                fittedMean,
                SimulateObservations(series, seriesIndex, rowIndex)
            );
            predicted.Add(new PredictedRow(row, mean, observation, isHeldOut));
        }

        return predicted;
    }

    private List<double> SimulateObservations(ObservedSeries series, int seriesIndex, int rowIndex)
    {
        var observations = new List<double>(SimulationsPerRow);
        for (var simulation = 0; simulation < SimulationsPerRow; simulation++)
        {
            var draw = simulation % draws.Count;
            var mean = meansOfDraws[draw][rowIndex];
            if (double.IsFinite(mean))
            {
                observations.Add(series.SimulateValue(mean, draws[draw].Dispersions[seriesIndex], ref random));
            }
        }

        return observations;
    }
}
