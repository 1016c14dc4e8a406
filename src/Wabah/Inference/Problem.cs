using Wabah.Algebra;
using Wabah.Analysis;
using Wabah.Ensembles;
using Wabah.Language;
using Wabah.Models;
using Wabah.Simulation;

namespace Wabah.Inference;

/// <summary>What a study asks to have fitted: its unknowns, its rows, and its model compiled to predict them.</summary>
internal sealed class Problem
{
    private const double Tolerance = 1e-9;

    private readonly IOdeSolver solver;
    private readonly CancellationToken cancellation;
    private readonly Lazy<Tracer> values;
    private readonly Lazy<Tracer?> slopes;

    /// <param name="study">The study.</param>
    /// <param name="until">Later rows are predicted, but not fitted.</param>
    /// <param name="cancellation">Stops every run of the model.</param>
    /// <exception cref="StudyException">There is nothing to fit, or too much.</exception>
    public Problem(Study study, double until = double.PositiveInfinity, CancellationToken cancellation = default)
    {
        this.cancellation = cancellation;
        Study =
            study.Fits.Count > 0
                ? study
                : throw DiagnosticBag.Failure(
                    Code.BadFit,
                    null,
                    LocalizedText.Of("the study has nothing to fit"),
                    LocalizedText.Of("add a line such as  fit beta in 0.01 to 2")
                );
        Series = Place(0, row => row.Time <= until);
        HeldOut = Place(Count, row => row.Time > until);
        LastTime = Series
            .SelectMany(series => series.Rows)
            .Select(row => row.Time)
            .DefaultIfEmpty(study.Timeline.Start)
            .Max();
        Unknowns = [.. study.Fits.SelectMany(Periods)];
        CheckSize();
        Open = Placement.Open(study, Unknowns);
        Model = Placement.Varying(Open.Baseline, Unknowns);
        solver = SolverChooser.Deterministic(study, Model, WithTolerances(study.Solver));
        var system = new OdeSystem(Model);
        values = new(() => Trace(system, quantity => [quantity], 8));
        slopes = new(() =>
        {
            var both =
                solver.AllowsDerivatives && BatchPlan.HasFixedStops(system, withLandmarks: false)
                    ? new Sensitivities(Model, study.Observations.Select(observation => observation.Quantity))
                    : null;
            return both is null
                ? null
                : Trace(
                    new OdeSystem(both.Model),
                    quantity => [quantity, both.Of(quantity)],
                    Math.Min(32, (Unknowns.Count + 7) / 8 * 8)
                );
        });
    }

    public Study Study { get; }

    /// <summary>The study with an input for each unknown.</summary>
    public Study Open { get; }

    /// <summary>Its baseline.</summary>
    public Model Model { get; }

    public IReadOnlyList<Unknown> Unknowns { get; }

    public IReadOnlyList<ObservedSeries> Series { get; }

    /// <summary>The same series' later rows.</summary>
    public IReadOnlyList<ObservedSeries> HeldOut { get; }

    /// <summary>The number of rows that are fitted.</summary>
    public int Count => Series.Sum(series => series.Rows.Length);

    public int Predicted => Count + HeldOut.Sum(series => series.Rows.Length);

    public double LastTime { get; }

    /// <summary>The unknowns and the scales.</summary>
    public int Freedom => Unknowns.Count + Series.Count(series => !series.IsPoisson && series.Rows.Length > 0);

    public Tracer Values => values.Value;

    /// <summary>
    /// Null if the time of a switch or a jump moves with the unknowns, which a derivative would miss.
    /// </summary>
    public Tracer? Slopes => slopes.Value;

    public double[] ToValues(double[] u) => Map(u, (unknown, x) => unknown.ToValue(x));

    public double[] ToScales(double[] theta) =>
        Map(theta, (unknown, x) => Math.Clamp(unknown.ToScale(x), unknown.Least, unknown.Most));

    /// <summary>Does numbered pieces of work on several threads, and gives their results in order.</summary>
    public IEnumerable<T> InParallel<T>(int count, EnsembleOptions options, Func<Predictor, int, T> work) =>
        Workers.InOrder(
            0,
            count,
            options.Threads,
            () => new Predictor(this),
            (predictor, k) =>
            {
                options.Stop.ThrowIfCancellationRequested();
                return work(predictor, (int)k);
            }
        );

    /// <summary>
    /// Whether a row can be fitted: it has a value, the run covers it, and as a count it is not negative.
    /// </summary>
    public bool CanUse(Observation observation, Datum row) =>
        double.IsFinite(row.Value)
        && Study.Timeline.Contains(row.Time)
        && (!observation.IsIncidence || Study.Timeline.Contains(row.Time - ((1 - 1e-9) * row.Period)))
        && (row.Value >= 0 || observation.Distribution == "normal");

    /// <summary>The study with these estimates in place, and with the warnings that they give rise to.</summary>
    public Study With(double[] theta, IEnumerable<Diagnostic> warnings) =>
        Study.With(
            given => Placement.Assume(given, Unknowns, j => theta[j]),
            models =>
            {
                var found = new DiagnosticBag();
                found.AddRange(
                    Study
                        .Diagnostics.Where(old => old.Code is not (Code.PopulationMismatch or Code.MissingDivision))
                        .Concat(warnings)
                );
                models.ForEach(model => new PopulationChecks(model, Study.Roles, found).Run());
                return found.Sorted();
            }
        );

    private double[] Map(double[] point, Func<Unknown, double, double> map)
    {
        var mapped = new double[Unknowns.Count];
        for (var j = 0; j < mapped.Length; j++)
        {
            mapped[j] = map(Unknowns[j], point[j]);
        }

        return mapped;
    }

    private List<ObservedSeries> Place(int first, Func<Datum, bool> wanted)
    {
        var placed = new List<ObservedSeries>();
        foreach (var observation in Study.Observations)
        {
            placed.Add(
                new(observation, [.. observation.Rows.Where(row => CanUse(observation, row) && wanted(row))], first)
            );
            first += placed[^1].Rows.Length;
        }

        return placed;
    }

    /// <summary>No period begins after the last row, since nothing could tell its value.</summary>
    private IEnumerable<Unknown> Periods(FitLine line)
    {
        var regular = line.Every is { } every
            ? Enumerable.Range(1, Limits.Unknowns).Select(k => new Grid(Study.Timeline.Start, every)[k])
            : [];
        List<double> edges =
        [
            Study.Timeline.Start,
            .. line.Times.Concat(regular).Where(time => time < LastTime),
            double.PositiveInfinity,
        ];
        return edges.SkipLast(1).Select((from, k) => new Unknown(line, k, from, edges[k + 1]));
    }

    private void CheckSize()
    {
        var place = Study.Fits[0].Statement.Place;
        if (Unknowns.Count > Limits.Unknowns)
        {
            throw DiagnosticBag.LimitFailure(
                place,
                LocalizedText.Of("the study would fit more than"),
                Limits.Unknowns,
                LocalizedText.Of("values"),
                LocalizedText.Of("let the rates change less often")
            );
        }

        if (Count < Freedom)
        {
            throw DiagnosticBag.Failure(
                Code.BadFit,
                place,
                LocalizedText.Of($"{Freedom:plain} values cannot be fitted to {Count:plain} rows of data"),
                LocalizedText.Of("fit fewer; or check that the time span covers the data")
            );
        }
    }

    private SolverSettings WithTolerances(SolverSettings settings)
    {
        var floor = 1e3 * Simulation.Tolerance.FloorFor([.. Study.Compartments.Select(name => Model.Start[name])]);
        return settings with
        {
            RelativeTolerance = settings.RelativeTolerance ?? Tolerance,
            AbsoluteTolerance = settings.AbsoluteTolerance ?? floor,
        };
    }

    private Tracer Trace(OdeSystem system, Func<Expr, Expr[]> group, int runs)
    {
        var probes = Series
            .Concat(HeldOut)
            .SelectMany((series, k) => series.Rows.Select(row => new Probe(k % Series.Count, row.Time, row.Period)))
            .ToList();
        var last = probes.Max(probe => probe.Time);

        // A fixed step must keep its grid past the last row, and a run must have some length.
        var end =
            solver.Settings.IsFixed ? last + solver.Settings.Step
            : last > Study.Timeline.Start ? last
            : Study.Timeline.End;
        return new Tracer(
            system,
            Study.Timeline with
            {
                End = Math.Min(end, Study.Timeline.End),
            },
            solver,
            [.. Series.Select(series => group(series.Observation.Quantity))],
            probes,
            runs,
            Sensitivities.IsDerivative,
            cancellation
        );
    }
}
