using Wabah.Algebra;
using Wabah.Analysis;
using Wabah.Model;
using Wabah.Solvers;
using Wabah.Solvers.Batch;
using Wabah.Solvers.Ode;

namespace Wabah.Inference;

/// <summary>
/// The model of a fit, compiled to be read at the time of every row. There are two versions: one gives the means, and
/// the other gives their derivatives too. Each is compiled when it is first needed, and all threads share it.
/// </summary>
internal sealed class CompiledFitModel
{
    /// <summary>The solver's relative tolerance, unless the study gives its own.</summary>
    private const double RelativeTolerance = 1e-9;

    /// <summary>The same for its absolute tolerance, as a multiple of the one that a simulation has.</summary>
    private const double AbsoluteToleranceFactor = 1e3;

    /// <summary>The number of lanes in a batch must be a multiple of this.</summary>
    private const int LaneMultiple = 8;

    /// <summary>A lane gives the derivative in one parameter. More parameters than this take several batches.</summary>
    private const int MaxDerivativeLanes = 32;

    private readonly Study study;
    private readonly ScenarioModel model;
    private readonly OdeSystem system;
    private readonly IOdeSolver solver;
    private readonly List<SamplePoint> samplePoints;
    private readonly CancellationToken cancellation;
    private readonly Lazy<TrajectorySampler> forMeans;
    private readonly Lazy<TrajectorySampler?> forDerivatives;

    /// <param name="study">The study as it is written.</param>
    /// <param name="model">Its baseline, with an input for each fitted parameter.</param>
    /// <param name="fitted">The fitted rows of each observe line.</param>
    /// <param name="heldOut">The held-out rows of each observe line.</param>
    /// <param name="cancellation">Stops every run of the model.</param>
    /// <exception cref="StudyException">The study's solver cannot run its model.</exception>
    public CompiledFitModel(
        Study study,
        ScenarioModel model,
        IReadOnlyList<ObservedSeries> fitted,
        IReadOnlyList<ObservedSeries> heldOut,
        CancellationToken cancellation
    )
    {
        this.study = study;
        this.model = model;
        this.cancellation = cancellation;
        solver = SolverChooser.ChooseOdeSolver(study, model, SolverSettingsForFit());
        system = new OdeSystem(model);
        samplePoints = [.. SamplePointsOf(fitted), .. SamplePointsOf(heldOut)];
        forMeans = new Lazy<TrajectorySampler>(CompileForMeans);
        forDerivatives = new Lazy<TrajectorySampler?>(CompileForDerivatives);
    }

    /// <summary>Gives the mean of each row.</summary>
    public TrajectorySampler ForMeans => forMeans.Value;

    /// <summary>
    /// Gives the mean of each row, followed by its derivative. Null if the solver cannot, or if the time of a switch or
    /// a jump depends on the parameters, since the sensitivity equations would miss that.
    /// </summary>
    public TrajectorySampler? ForDerivatives => forDerivatives.Value;

    /// <summary>Whether several runs are solved at once, which makes each of them much cheaper.</summary>
    public bool AreBatched => ForMeans.IsBatched;

    private IEnumerable<Expr> ObservedQuantities => study.Observations.Select(observation => observation.Quantity);

    private static IEnumerable<SamplePoint> SamplePointsOf(IReadOnlyList<ObservedSeries> allSeries) =>
        allSeries.SelectMany((series, s) => series.Rows.Select(row => new SamplePoint(s, row.Time, row.Period)));

    private SolverSettings SolverSettingsForFit()
    {
        var initialState = study.Compartments.Select(name => model.StartValues[name]).ToArray();
        var absoluteTolerance = AbsoluteToleranceFactor * ErrorTolerance.FloorFor(initialState);
        return study.Solver with
        {
            RelativeTolerance = study.Solver.RelativeTolerance ?? RelativeTolerance,
            AbsoluteTolerance = study.Solver.AbsoluteTolerance ?? absoluteTolerance,
        };
    }

    private TrajectorySampler CompileForMeans()
    {
        var groups = ObservedQuantities.Select(quantity => new[] { quantity }).ToList();
        return Compile(system, groups, LaneMultiple, isDerivative: _ => false);
    }

    private TrajectorySampler? CompileForDerivatives()
    {
        if (!solver.AllowsDerivatives || !BatchPlan.HasFixedStops(system, withLandmarks: false))
        {
            return null;
        }

        var equations = new SensitivityEquations(model, ObservedQuantities);
        var groups = ObservedQuantities
            .Select(quantity => new[] { quantity, equations.DerivativeOf(quantity) })
            .ToList();
        var lanesForAll = (model.Inputs.Count + LaneMultiple - 1) / LaneMultiple * LaneMultiple;
        var laneCount = Math.Min(MaxDerivativeLanes, lanesForAll);
        return Compile(new OdeSystem(equations.Model), groups, laneCount, equations.IsDerivative);
    }

    /// <summary>
    /// The derivatives have no say in the step size, so they take the same steps as the model itself.
    /// </summary>
    private TrajectorySampler Compile(
        OdeSystem equations,
        List<Expr[]> groups,
        int laneCount,
        Func<string, bool> isDerivative
    )
    {
        var timeline = study.Timeline with { End = Math.Min(EndOfRun(), study.Timeline.End) };
        return new TrajectorySampler(
            equations,
            timeline,
            solver,
            groups,
            samplePoints,
            laneCount,
            isDerivative,
            cancellation
        );
    }

    /// <summary>A run need not go far past the last row.</summary>
    private double EndOfRun()
    {
        var lastTime = samplePoints.Max(point => point.Time);
        if (solver.Settings.IsFixedStep)
        {
            // Ending at the last row would shorten the step that contains it.
            return lastTime + solver.Settings.Step;
        }

        // A run must have some length, even if every row is at the start.
        return lastTime > study.Timeline.Start ? lastTime : study.Timeline.End;
    }
}
