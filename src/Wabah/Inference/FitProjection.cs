using Wabah.Algebra;
using Wabah.Model;
using Wabah.Numerics;
using Wabah.Outcomes;
using Wabah.Sweeps;

namespace Wabah.Inference;

/// <summary>A scenario's main outcomes with their intervals, and its differences from the baseline.</summary>
internal sealed record ScenarioProjection(
    ScenarioModel Scenario,
    Estimate Peak,
    Estimate PeakTime,
    Estimate EndTime,
    Estimate TotalInfections
)
{
    public Estimate? InfectionsAverted { get; init; }

    public Estimate? PeakReduction { get; init; }

    /// <summary>The infectious at each of the projection's times.</summary>
    public IReadOnlyList<Estimate> Trajectory { get; init; } = [];
}

/// <summary>What followed a change at a named time.</summary>
/// <param name="Time">When.</param>
/// <param name="Ratios">For each unknown that begins then, its ratio to the one before.</param>
/// <param name="InfectionsAverted">
/// The infections by the last fitted row, had the earlier rates gone on, less those of the fit.
/// </param>
internal sealed record ChangeEffect(
    double Time,
    IReadOnlyList<(int Unknown, Estimate Ratio)> Ratios,
    Estimate? InfectionsAverted
);

/// <summary>A row of data with the intervals of the model's value and of a new observation.</summary>
internal sealed record PredictedRow(DataPoint Row, Estimate Mean, Estimate NewObservation, bool IsHeldOut);

/// <summary>Carries a fit's uncertainty through runs of the model: one for each of its draws.</summary>
internal sealed class FitProjection
{
    private const int Slices = 120;
    private const int MostChanges = 6;

    private readonly Fit fit;
    private readonly FitProblem fitProblem;
    private readonly Expr? infections;

    public FitProjection(Fit fit)
    {
        this.fit = fit;
        fitProblem = fit.Problem;
        infections = ScenarioSummary.CumulativeInfectionsOf(fit.Study);
        var timeline = fitProblem.Study.Timeline;
        Times =
        [
            .. Enumerable.Range(0, Slices).Select(i => timeline.Start + ((timeline.End - timeline.Start) * i / Slices)),
            timeline.End,
        ];
    }

    public IReadOnlyList<double> Times { get; }

    public IReadOnlyList<ScenarioProjection> Scenarios => field ??= Look();

    public IReadOnlyList<ChangeEffect> Changes =>
        field ??= [
            .. fitProblem
                .Parameters.Where(fittedParameter => fittedParameter is { PeriodIndex: > 0, Line.ChangeInterval: null })
                .Select(fittedParameter => fittedParameter.From)
                .Distinct()
                .Order()
                .Take(MostChanges)
                .Select(Compare),
        ];

    /// <summary>For each series, its fitted and then its held-out rows.</summary>
    public IReadOnlyList<List<PredictedRow>> PredictedRows => field ??= Band();

    /// <summary>The estimates, and then each draw.</summary>
    private List<double[]> Points => [fit.Values, .. fit.Draws.Select(draw => draw.Values)];

    private static Estimate Spread(IEnumerable<double> values) =>
        values.ToList() is [var first, .. var rest] ? Fit.PercentileInterval(first, rest) : default;

    /// <summary>For each measure, its value at each point.</summary>
    private List<double[]> Run(ScenarioModel scenario, List<double[]> points, IReadOnlyList<Measure> measures)
    {
        var sweepDesign = new SweepDesign(
            [
                .. fitProblem.Parameters.Select(fittedParameter => new SweepFactor(
                    fittedParameter.InputName,
                    fittedParameter.Line.Low,
                    fittedParameter.Line.High
                )),
            ],
            points.Count,
            (run, values) => points[(int)run].CopyTo(values)
        );
        var ensemble = new Ensemble(
            fitProblem.StudyWithInputs,
            scenario,
            sweepDesign,
            [.. measures.Select(measure => new Outcome(measure.Name, measure))],
            fit.Execution
        );
        var rows = ensemble.Run().SelectMany(ensembleSlice => ensembleSlice.Rows.Chunk(ensemble.ColumnCount)).ToList();
        return [.. measures.Select((_, k) => rows.Select(row => row[fitProblem.Parameters.Count + k]).ToArray())];
    }

    private List<ScenarioProjection> Look()
    {
        var quantity = fitProblem.Study.Structure.SumOf(fitProblem.Study.Roles.Infectious);
        var level = ScenarioSummary.EndLevelOf(fit.Study);
        Measure[] main =
        [
            new(MeasureKind.Peak, quantity),
            new(MeasureKind.PeakTime, quantity),
            new(MeasureKind.EndTime, quantity, level),
            new(MeasureKind.Final, infections ?? quantity),
        ];
        var all = fitProblem
            .StudyWithInputs.Scenarios.Select(
                (scenario, k) =>
                    Run(scenario, Points, [.. main, .. k == 0 ? StochasticSummary.MeasuresAt(quantity, Times) : []])
            )
            .ToList();
        return
        [
            .. all.Select(
                (own, k) =>
                    new ScenarioProjection(
                        fit.Study.Scenarios[k],
                        Spread(own[0]),
                        Spread(own[1]),
                        Spread(own[2]),
                        Spread(own[3].Select(total => infections is null ? double.NaN : total))
                    )
                    {
                        Trajectory = [.. own.Skip(main.Length).Select(Spread)],
                        PeakReduction = k == 0 ? null : Spread(all[0][0].Zip(own[0], (usual, other) => usual - other)),
                        InfectionsAverted =
                            k == 0 || infections is null
                                ? null
                                : Spread(all[0][3].Zip(own[3], (usual, other) => usual - other)),
                    }
            ),
        ];
    }

    private ChangeEffect Compare(double time)
    {
        var unknowns = fitProblem.Parameters;
        var begun = Enumerable
            .Range(0, unknowns.Count)
            .Where(j => unknowns[j].From == time && unknowns[j].Line.ChangeInterval is null)
            .ToList();
        int Source(int j) =>
            begun
                .Where(first => unknowns[first].Line == unknowns[j].Line && first <= j)
                .Select(first => first - 1)
                .FirstOrDefault(j);
        double[] Totals(List<double[]> points) =>
            Run(
                fitProblem.StudyWithInputs.Baseline,
                points,
                [new Measure(MeasureKind.At, infections!, fitProblem.LastFittedTime)]
            )[0];
        return new ChangeEffect(
            time,
            [.. begun.Select(j => (j, fit.PositiveInterval(theta => theta[j] / theta[j - 1], isRatio: true)))],
            infections is null
                ? null
                : Spread(
                    Totals(Points.ConvertAll(theta => theta.Select((_, j) => theta[Source(j)]).ToArray()))
                        .Zip(Totals(Points), (kept, fitted) => kept - fitted)
                )
        );
    }

    private List<List<PredictedRow>> Band()
    {
        var draws = fit.Draws.Chunk(40).ToList();
        var random = new RandomStream(fit.Execution.Seed + 3, 0);
        var means = fitProblem
            .InParallel(draws.Count, fit.Execution, (predictor, k) =>
                predictor.PredictMeans([.. draws[k].Select(draw => draw.Values)])
            )
            .SelectMany(some => some)
            .ToList();
        IEnumerable<PredictedRow> Rows(ObservedSeries series, int s, bool isHeldOut) =>
            series.Rows.Select(
                (row, i) =>
                {
                    var cell = series.FirstRowIndex + i;
                    var simulated = Enumerable
                        .Range(0, 1000)
                        .Select(k => k % means.Count)
                        .Where(k => double.IsFinite(means[k][cell]))
                        .Select(k => series.SimulateValue(means[k][cell], fit.Draws[k].Dispersions[s], ref random));
                    return new PredictedRow(
                        row,
                        Fit.PercentileInterval(fit.Means[cell], means.Select(own => own[cell])),
                        Fit.PercentileInterval(fit.Means[cell], simulated),
                        isHeldOut
                    );
                }
            );
        return
        [
            .. fitProblem.Series.Select(
                (series, s) => Rows(series, s, false).Concat(Rows(fitProblem.HeldOutSeries[s], s, true)).ToList()
            ),
        ];
    }
}
