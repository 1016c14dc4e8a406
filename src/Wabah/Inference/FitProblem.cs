using Wabah.Algebra;
using Wabah.Analysis;
using Wabah.Compiler;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Numerics;
using Wabah.Solvers;
using Wabah.Solvers.Batch;
using Wabah.Solvers.Ode;
using Wabah.Sweeps;

namespace Wabah.Inference;

/// <summary>What a study asks to have fitted: its unknowns, its rows, and its model compiled to predict them.</summary>
internal sealed class FitProblem
{
    private const double Tolerance = 1e-9;

    private readonly IOdeSolver solver;
    private readonly CancellationToken cancellation;
    private readonly Lazy<TrajectorySampler> values;
    private readonly Lazy<TrajectorySampler?> slopes;

    /// <param name="study">The study.</param>
    /// <param name="until">Later rows are predicted, but not fitted.</param>
    /// <param name="cancellation">Stops every run of the model.</param>
    /// <exception cref="StudyException">There is nothing to fit, or too much.</exception>
    public FitProblem(Study study, double until = double.PositiveInfinity, CancellationToken cancellation = default)
    {
        this.cancellation = cancellation;
        Study =
            study.FitLines.Count > 0
                ? study
                : throw DiagnosticBag.Failure(
                    DiagnosticCode.BadFit,
                    null,
                    LocalizedText.Of("the study has nothing to fit"),
                    LocalizedText.Of("add a line such as  fit beta in 0.01 to 2")
                );
        Series = Place(0, row => row.Time <= until);
        HeldOutSeries = Place(FittedRowCount, row => row.Time > until);
        LastFittedTime = Series
            .SelectMany(series => series.Rows)
            .Select(row => row.Time)
            .DefaultIfEmpty(study.Timeline.Start)
            .Max();
        Parameters = [.. study.FitLines.SelectMany(Periods)];
        CheckSize();
        StudyWithInputs = ParameterSubstitution.WithInputs(study, Parameters);
        Baseline = ParameterSubstitution.WithVaryingInputs(StudyWithInputs.Baseline, Parameters);
        solver = SolverChooser.ChooseOdeSolver(study, Baseline, WithTolerances(study.Solver));
        var system = new OdeSystem(Baseline);
        values = new(() => Trace(system, quantity => [quantity], 8));
        slopes = new(() =>
        {
            var both =
                solver.AllowsDerivatives && BatchPlan.HasFixedStops(system, withLandmarks: false)
                    ? new SensitivityEquations(Baseline, study.Observations.Select(observation => observation.Quantity))
                    : null;
            return both is null
                ? null
                : Trace(
                    new OdeSystem(both.Model),
                    quantity => [quantity, both.DerivativeOf(quantity)],
                    Math.Min(32, (Parameters.Count + 7) / 8 * 8)
                );
        });
    }

    public Study Study { get; }

    /// <summary>The study with an input for each unknown.</summary>
    public Study StudyWithInputs { get; }

    /// <summary>Its baseline.</summary>
    public ScenarioModel Baseline { get; }

    public IReadOnlyList<FittedParameter> Parameters { get; }

    public IReadOnlyList<ObservedSeries> Series { get; }

    /// <summary>The same series' later rows.</summary>
    public IReadOnlyList<ObservedSeries> HeldOutSeries { get; }

    /// <summary>The number of rows that are fitted.</summary>
    public int FittedRowCount => Series.Sum(series => series.Rows.Length);

    public int PredictedRowCount => FittedRowCount + HeldOutSeries.Sum(series => series.Rows.Length);

    public double LastFittedTime { get; }

    /// <summary>The unknowns and the scales.</summary>
    public int EstimatedValueCount =>
        Parameters.Count + Series.Count(series => !series.IsPoisson && series.Rows.Length > 0);

    public TrajectorySampler MeanSampler => values.Value;

    /// <summary>
    /// Null if the time of a switch or a jump moves with the unknowns, which a derivative would miss.
    /// </summary>
    public TrajectorySampler? DerivativeSampler => slopes.Value;

    public double[] ToValues(double[] u) => Map(u, (fittedParameter, x) => fittedParameter.ToValue(x));

    public double[] ToPoint(double[] theta) =>
        Map(theta, (fittedParameter, x) =>
            Math.Clamp(fittedParameter.ToCoordinate(x), fittedParameter.MinCoordinate, fittedParameter.MaxCoordinate)
        );

    /// <summary>Does numbered pieces of work on several threads, and gives their results in order.</summary>
    public IEnumerable<T> InParallel<T>(int count, EnsembleSettings options, Func<Predictor, int, T> work) =>
        ParallelWork.RunInOrder(
            0,
            count,
            options.ThreadCount,
            () => new Predictor(this),
            (predictor, k) =>
            {
                options.Cancellation.ThrowIfCancellationRequested();
                return work(predictor, (int)k);
            }
        );

    /// <summary>
    /// Whether a row can be fitted: it has a value, the run covers it, and as a count it is not negative.
    /// </summary>
    public bool CanUse(Observation observation, DataPoint row) =>
        double.IsFinite(row.Value)
        && Study.Timeline.Contains(row.Time)
        && (!observation.IsIncidence || Study.Timeline.Contains(row.Time - ((1 - 1e-9) * row.Period)))
        && (row.Value >= 0 || observation.Distribution == "normal");

    /// <summary>The study with these estimates in place, and with the warnings that they give rise to.</summary>
    public Study StudyWithEstimates(double[] theta, IEnumerable<Diagnostic> warnings) =>
        Study.WithAssumptions(
            given => ParameterSubstitution.Substitute(given, Parameters, j => theta[j]),
            models =>
            {
                var found = new DiagnosticBag();
                found.AddRange(
                    Study
                        .Diagnostics.Where(old =>
                            old.Code is not (DiagnosticCode.PopulationMismatch or DiagnosticCode.MissingDivision)
                        )
                        .Concat(warnings)
                );
                models.ForEach(model => new PopulationChecks(model, Study.Roles, found).Run());
                return found.Sorted();
            }
        );

    private double[] Map(double[] point, Func<FittedParameter, double, double> map)
    {
        var mapped = new double[Parameters.Count];
        for (var j = 0; j < mapped.Length; j++)
        {
            mapped[j] = map(Parameters[j], point[j]);
        }

        return mapped;
    }

    private List<ObservedSeries> Place(int first, Func<DataPoint, bool> wanted)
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
    private IEnumerable<FittedParameter> Periods(FitLine line)
    {
        var regular = line.ChangeInterval is { } every
            ? Enumerable.Range(1, Limits.FittedParameters).Select(k => new TimeGrid(Study.Timeline.Start, every)[k])
            : [];
        List<double> edges =
        [
            Study.Timeline.Start,
            .. line.ChangeTimes.Concat(regular).Where(time => time < LastFittedTime),
            double.PositiveInfinity,
        ];
        return edges.SkipLast(1).Select((from, k) => new FittedParameter(line, k, from, edges[k + 1]));
    }

    private void CheckSize()
    {
        var place = Study.FitLines[0].Statement.Place;
        if (Parameters.Count > Limits.FittedParameters)
        {
            throw DiagnosticBag.LimitFailure(
                place,
                LocalizedText.Of("the study would fit more than"),
                Limits.FittedParameters,
                LocalizedText.Of("values"),
                LocalizedText.Of("let the rates change less often")
            );
        }

        if (FittedRowCount < EstimatedValueCount)
        {
            throw DiagnosticBag.Failure(
                DiagnosticCode.BadFit,
                place,
                LocalizedText.Of(
                    $"{EstimatedValueCount:plain} values cannot be fitted to {FittedRowCount:plain} rows of data"
                ),
                LocalizedText.Of("fit fewer; or check that the time span covers the data")
            );
        }
    }

    private SolverSettings WithTolerances(SolverSettings settings)
    {
        var floor = 1e3 * ErrorTolerance.FloorFor([.. Study.Compartments.Select(name => Baseline.StartValues[name])]);
        return settings with
        {
            RelativeTolerance = settings.RelativeTolerance ?? Tolerance,
            AbsoluteTolerance = settings.AbsoluteTolerance ?? floor,
        };
    }

    private TrajectorySampler Trace(OdeSystem system, Func<Expr, Expr[]> group, int runs)
    {
        var probes = Series
            .Concat(HeldOutSeries)
            .SelectMany(
                (series, k) => series.Rows.Select(row => new SamplePoint(k % Series.Count, row.Time, row.Period))
            )
            .ToList();
        var last = probes.Max(samplePoint => samplePoint.Time);

        // A fixed step must keep its grid past the last row, and a run must have some length.
        var end =
            solver.Settings.IsFixedStep ? last + solver.Settings.Step
            : last > Study.Timeline.Start ? last
            : Study.Timeline.End;
        return new TrajectorySampler(
            system,
            Study.Timeline with
            {
                End = Math.Min(end, Study.Timeline.End),
            },
            solver,
            [.. Series.Select(series => group(series.Observation.Quantity))],
            probes,
            runs,
            SensitivityEquations.IsDerivative,
            cancellation
        );
    }
}
