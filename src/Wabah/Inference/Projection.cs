using Wabah.Algebra;
using Wabah.Ensembles;
using Wabah.Models;
using Wabah.Results;

namespace Wabah.Inference;

/// <summary>A scenario's main outcomes with their intervals, and its differences from the baseline.</summary>
internal sealed record Outlook(Model Scenario, Estimate Peak, Estimate PeakTime, Estimate End, Estimate Total)
{
    public Estimate? Averted { get; init; }

    public Estimate? PeakCut { get; init; }

    /// <summary>The infectious at each of the projection's times.</summary>
    public IReadOnlyList<Estimate> Course { get; init; } = [];
}

/// <summary>What followed a change at a named time.</summary>
/// <param name="Time">When.</param>
/// <param name="Ratios">For each unknown that begins then, its ratio to the one before.</param>
/// <param name="Averted">
/// The infections by the last fitted row, had the earlier rates gone on, less those of the fit.
/// </param>
internal sealed record Change(double Time, IReadOnlyList<(int Unknown, Estimate Ratio)> Ratios, Estimate? Averted);

/// <summary>A row of data with the intervals of the model's value and of a new observation.</summary>
internal sealed record BandedRow(Datum Row, Estimate Mean, Estimate Observation, bool IsHeldOut);

/// <summary>Carries a fit's uncertainty through runs of the model: one for each of its draws.</summary>
internal sealed class Projection
{
    private const int Slices = 120;
    private const int MostChanges = 6;

    private readonly Fit fit;
    private readonly Problem problem;
    private readonly Expr? infections;

    public Projection(Fit fit)
    {
        this.fit = fit;
        problem = fit.Problem;
        infections = Overview.InfectionsOf(fit.Study);
        var timeline = problem.Study.Timeline;
        Times =
        [
            .. Enumerable.Range(0, Slices).Select(i => timeline.Start + ((timeline.End - timeline.Start) * i / Slices)),
            timeline.End,
        ];
    }

    public IReadOnlyList<double> Times { get; }

    public IReadOnlyList<Outlook> Outlooks => field ??= Look();

    public IReadOnlyList<Change> Changes =>
        field ??= [
            .. problem
                .Unknowns.Where(unknown => unknown is { Period: > 0, Line.Every: null })
                .Select(unknown => unknown.From)
                .Distinct()
                .Order()
                .Take(MostChanges)
                .Select(Compare),
        ];

    /// <summary>For each series, its fitted and then its held-out rows.</summary>
    public IReadOnlyList<List<BandedRow>> Bands => field ??= Band();

    /// <summary>The estimates, and then each draw.</summary>
    private List<double[]> Points => [fit.Theta, .. fit.Draws.Select(draw => draw.Theta)];

    private static Estimate Spread(IEnumerable<double> values) =>
        values.ToList() is [var first, .. var rest] ? Fit.Spread(first, rest) : default;

    /// <summary>For each measure, its value at each point.</summary>
    private List<double[]> Run(Model scenario, List<double[]> points, IReadOnlyList<Measure> measures)
    {
        var design = new Design(
            [.. problem.Unknowns.Select(unknown => new Factor(unknown.Input, unknown.Line.Low, unknown.Line.High))],
            points.Count,
            (run, values) => points[(int)run].CopyTo(values)
        );
        var ensemble = new Ensemble(
            problem.Open,
            scenario,
            design,
            [.. measures.Select(measure => new Outcome(measure.Name, measure))],
            fit.Options
        );
        var rows = ensemble.Run().SelectMany(slice => slice.Rows.Chunk(ensemble.Columns)).ToList();
        return [.. measures.Select((_, k) => rows.Select(row => row[problem.Unknowns.Count + k]).ToArray())];
    }

    private List<Outlook> Look()
    {
        var quantity = problem.Study.Structure.Total(problem.Study.Roles.Headline);
        var level = Overview.EndLevelOf(fit.Study);
        Measure[] main =
        [
            new(MeasureKind.Peak, quantity),
            new(MeasureKind.PeakTime, quantity),
            new(MeasureKind.EndTime, quantity, level),
            new(MeasureKind.Final, infections ?? quantity),
        ];
        var all = problem
            .Open.Scenarios.Select(
                (scenario, k) =>
                    Run(scenario, Points, [.. main, .. k == 0 ? StochasticSummary.Course(quantity, Times) : []])
            )
            .ToList();
        return
        [
            .. all.Select(
                (own, k) =>
                    new Outlook(
                        fit.Study.Scenarios[k],
                        Spread(own[0]),
                        Spread(own[1]),
                        Spread(own[2]),
                        Spread(own[3].Select(total => infections is null ? double.NaN : total))
                    )
                    {
                        Course = [.. own.Skip(main.Length).Select(Spread)],
                        PeakCut = k == 0 ? null : Spread(all[0][0].Zip(own[0], (usual, other) => usual - other)),
                        Averted =
                            k == 0 || infections is null
                                ? null
                                : Spread(all[0][3].Zip(own[3], (usual, other) => usual - other)),
                    }
            ),
        ];
    }

    private Change Compare(double time)
    {
        var unknowns = problem.Unknowns;
        var begun = Enumerable
            .Range(0, unknowns.Count)
            .Where(j => unknowns[j].From == time && unknowns[j].Line.Every is null)
            .ToList();
        int Source(int j) =>
            begun
                .Where(first => unknowns[first].Line == unknowns[j].Line && first <= j)
                .Select(first => first - 1)
                .FirstOrDefault(j);
        double[] Totals(List<double[]> points) =>
            Run(problem.Open.Baseline, points, [new Measure(MeasureKind.At, infections!, problem.LastTime)])[0];
        return new Change(
            time,
            [.. begun.Select(j => (j, fit.Positive(theta => theta[j] / theta[j - 1], isRatio: true)))],
            infections is null
                ? null
                : Spread(
                    Totals(Points.ConvertAll(theta => theta.Select((_, j) => theta[Source(j)]).ToArray()))
                        .Zip(Totals(Points), (kept, fitted) => kept - fitted)
                )
        );
    }

    private List<List<BandedRow>> Band()
    {
        var draws = fit.Draws.Chunk(40).ToList();
        var random = new RandomStream(fit.Options.Seed + 3, 0);
        var means = problem
            .InParallel(draws.Count, fit.Options, (predictor, k) =>
                predictor.Means([.. draws[k].Select(draw => draw.Theta)])
            )
            .SelectMany(some => some)
            .ToList();
        IEnumerable<BandedRow> Rows(ObservedSeries series, int s, bool isHeldOut) =>
            series.Rows.Select(
                (row, i) =>
                {
                    var cell = series.First + i;
                    var simulated = Enumerable
                        .Range(0, 1000)
                        .Select(k => k % means.Count)
                        .Where(k => double.IsFinite(means[k][cell]))
                        .Select(k => series.Draw(means[k][cell], fit.Draws[k].Scales[s], ref random));
                    return new BandedRow(
                        row,
                        Fit.Spread(fit.Means[cell], means.Select(own => own[cell])),
                        Fit.Spread(fit.Means[cell], simulated),
                        isHeldOut
                    );
                }
            );
        return
        [
            .. problem.Series.Select(
                (series, s) => Rows(series, s, false).Concat(Rows(problem.HeldOut[s], s, true)).ToList()
            ),
        ];
    }
}
