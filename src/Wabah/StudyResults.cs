using Wabah.Algebra;
using Wabah.Analysis;
using Wabah.Checks;
using Wabah.Control;
using Wabah.Diagnostics;
using Wabah.Forecasting;
using Wabah.Inference;
using Wabah.Model;
using Wabah.Outcomes;
using Wabah.Plots;
using Wabah.Solvers.Ode;
using Wabah.Solvers.Stochastic;
using Wabah.Sweeps;

namespace Wabah;

/// <summary>
/// The finished results of a study, from which a report is written. One call does all the
/// work, so reading them solves nothing. A part that was not asked for is null or empty.
/// </summary>
internal sealed record StudyResults
{
    /// <summary>The number of times at which the model's Reff is sampled, to be drawn beside Rt.</summary>
    private const int ReffSampleCount = 360;

    /// <summary>No more populations than this are described one by one.</summary>
    private const int MaxPopulationsDescribed = 5;

    /// <summary>A total that changes by less than this share is as good as constant.</summary>
    private const double TotalTolerance = 0.005;

    /// <summary>The run of each scenario, with the fitted values if there was a fit.</summary>
    public required SimulationResult Simulation { get; init; }

    /// <summary>The peak, the total and the end of each scenario.</summary>
    public required IReadOnlyList<ScenarioSummary> Summaries { get; init; }

    /// <summary>Each scenario against the main one over a longer span; null for that one, and where it fails.</summary>
    public required IReadOnlyList<LongerRun?> LongerRuns { get; init; }

    /// <summary>
    /// For each scenario, the outbreak in each population that its summary leaves out, or adds up with others.
    /// </summary>
    public required IReadOnlyList<IReadOnlyList<PopulationResult>> OtherPopulations { get; init; }

    /// <summary>
    /// How many hosts go back from quarantine to the susceptible; null if the model has no such flow.
    /// </summary>
    public required double? ReleasedFromQuarantine { get; init; }

    /// <summary>Each published figure beside the simulated one.</summary>
    public required IReadOnlyList<ClaimCheck> ClaimChecks { get; init; }

    /// <summary>The outcomes of each compartment in the main scenario.</summary>
    public required IReadOnlyList<CompartmentOutcomes> Compartments { get; init; }

    /// <summary>The analysis of the main scenario.</summary>
    public required AnalysisDetails Analysis { get; init; }

    /// <summary>
    /// The warnings of the simulation, and then those of the analysis, of the forecast, of Rt and of the stochastic
    /// runs.
    /// </summary>
    public required IReadOnlyList<Diagnostic> Warnings { get; init; }

    /// <summary>Those of the followed compartments that infect nobody in the main scenario.</summary>
    public required IReadOnlyList<int> Silent { get; init; }

    /// <summary>For each scenario, the outbreak in each group.</summary>
    public required IReadOnlyList<IReadOnlyList<GroupResult>> Groups { get; init; }

    /// <summary>What the study adds up besides infections: see <see cref="Model.Tally"/>. Null if nothing.</summary>
    public Expr? Tally { get; private init; }

    /// <summary>Its value at the end of each scenario; empty if there is none.</summary>
    public IReadOnlyList<double> FinalTallies { get; private init; } = [];

    public FitAnalysis? Fit { get; init; }

    public RtAnalysis? Rt { get; init; }

    /// <summary>The model's own Reff, to compare with <see cref="Rt"/>.</summary>
    public IReadOnlyList<CurvePoint>? ReffBesideRt { get; init; }

    public ForecastAnalysis? Forecast { get; init; }

    /// <summary>Null unless the study is of an outbreak that is being followed.</summary>
    public PresentResults? Present { get; init; }

    /// <summary>The stochastic runs of each scenario.</summary>
    public IReadOnlyList<StochasticSummary> StochasticRuns { get; init; } = [];

    /// <summary>The figures of the study's plot lines.</summary>
    public IReadOnlyList<Plot> Plots { get; init; } = [];

    /// <summary>The solution of the study's control problem.</summary>
    public ControlAnalysis? Control { get; init; }

    /// <summary>Its optimality system. A study without values has this alone.</summary>
    public ControlDerivation? ControlDerivation { get; init; }

    /// <summary>The study that was simulated, with any fitted values in place.</summary>
    public Study Study => Simulation.Study;

    /// <summary>The scenario that the results are about: the baseline, unless another was asked for alone.</summary>
    public ScenarioResult MainScenario => Simulation.Scenarios[0];

    public ScenarioSummary MainSummary => Summaries[0];

    public bool HasSeveralScenarios => Summaries.Count > 1;

    /// <summary>
    /// Whether the hosts' values are too small to be numbers of people: they are shares or densities.
    /// </summary>
    public bool IsInProportions => MainSummary.EndLevel < 1;

    /// <summary>Whether they are known to be shares.</summary>
    public bool AreShares => Study.Roles.AreShares(Study.Baseline, Study.Roles.MainPopulation);

    /// <summary>
    /// Whether their total is at the peak what it was at the start, so that they are still shares then.
    /// </summary>
    public bool AreSharesAtPeak
    {
        get
        {
            if (!AreShares || Study.Roles.ImpliedSourceFlows.Count > 0)
            {
                return AreShares;
            }

            var total = MainScenario.CurveOf(Study.Structure.SumOf(Study.Roles.MainPopulation));
            return Math.Abs((total.At(MainSummary.Peak.Time) / total.At(Study.Timeline.Start)) - 1) <= TotalTolerance;
        }
    }

    /// <summary>Fits and simulates a study as it is written, and works out whatever else is asked for.</summary>
    /// <exception cref="StudyException">The fit, a run or the forecast fails.</exception>
    public static StudyResults Compute(Study study, ResultRequest request, CancellationToken cancellation)
    {
        if (study.Baseline.LacksValues)
        {
            return ComputeWithoutValues(study, request, cancellation);
        }

        var fit = request.Fit is null ? null : study.Fit(request.Fit);
        var studyWithValues = fit?.Study ?? study.WithMissingValuesFitted(cancellation);
        var scenarios = request.SelectScenarios(studyWithValues).ToList();
        var control = SolveControl(studyWithValues, scenarios[0], request, cancellation);
        var simulation = control is null
            ? studyWithValues.Simulate(scenarios, cancellation)
            : control.Study.Simulate([.. scenarios, control.Optimum.Model], cancellation);

        // Rt and the forecast read the data for themselves, so they take the study without the fitted values.
        var rtWarnings = new DiagnosticBag();
        var rt = request.WithRt ? RtAnalysis.FromStudy(study, rtWarnings) : null;
        var forecast = request.Forecast is null ? null : MakeForecast(study, request.Forecast);
        List<Diagnostic> warnings =
        [
            .. forecast?.DataWarnings ?? [],
            .. forecast?.BacktestWarnings ?? [],
            .. rtWarnings.Sorted(),
        ];

        List<StochasticSummary> stochasticRuns = [];
        if (request.StochasticRuns?.Invoke(studyWithValues) is { } settings)
        {
            warnings.AddRange(simulation.Scenarios.SelectMany(run => StochasticPlan.RoundingWarnings(run.Model)));
            stochasticRuns = StochasticSummary.RunScenarios(
                simulation,
                BandMeasures,
                settings,
                request.StochasticProgress
            );
        }

        var hasReff = simulation.Scenarios[0].Model.Allows(Capability.Reff);
        var reffOverTime = rt is null || !hasReff ? null : simulation.Scenarios[0].Analysis.Reff;
        var results = FromSimulation(simulation, request, cancellation);
        var plots = request.Plots is { } execution
            ? Plotter.ComputeAll(simulation, execution with { Cancellation = cancellation })
            : [];
        warnings.AddRange(plots.SelectMany(plot => plot.PlacedFailures));
        return results with
        {
            Plots = plots,
            Control = control,
            ControlDerivation = control is null ? null : new ControlDerivation(control.System),
            Fit = fit is null ? null : FitAnalysis.FromFit(fit),
            Rt = rt,
            ReffBesideRt = reffOverTime?.SampleEffective(ReffSampleCount),
            Forecast = forecast,
            StochasticRuns = stochasticRuns,
            Warnings = simulation.WithWarnings([.. results.Warnings, .. warnings]).Diagnostics,
        };
    }

    /// <summary>
    /// Reads the results off a simulation that is made already. Of the request, only the compartments' outcomes and the
    /// parts of the analysis count.
    /// </summary>
    public static StudyResults FromSimulation(
        SimulationResult simulation,
        ResultRequest request,
        CancellationToken cancellation
    )
    {
        var mainScenario = simulation.Scenarios[0];
        var study = simulation.Study;
        var otherPopulations = ChooseOtherPopulations(study.Roles.PopulationsToDescribe(study.Structure)).ToList();
        var released = Incidence.ReleasedIn(study, study.Roles.HostCompartments);
        var compartments = request.WithCompartmentOutcomes ? study.Structure.ListFamilies() : [];

        // Controls that change all the time give their scenario no R0 of its own.
        var analysed = simulation.Scenarios.Where(run => run == mainScenario || !run.Model.IsOptimal);
        var analyses = analysed.Select(run => run.Analysis).ToList();
        var analysis = AnalysisDetails.Compute(analyses, request.Analysis, cancellation);
        var tally = Model.Tally.Of(study);
        return new StudyResults
        {
            Tally = tally,
            FinalTallies = tally is null
                ? []
                : [.. simulation.Scenarios.Select(run => run.CurveOf(tally).At(run.Solution.Timeline.End))],
            Simulation = simulation,
            Summaries = simulation.Summaries,
            LongerRuns = simulation.LongerRuns,
            OtherPopulations = [.. simulation.Scenarios.Select(run => otherPopulations.ConvertAll(run.ReadPopulation))],
            ReleasedFromQuarantine = released is null
                ? null
                : mainScenario.Outcome(new Measure(MeasureKind.Final, released)),
            ClaimChecks = simulation.ClaimChecks,
            Compartments = [.. compartments.Select(name => CompartmentOutcomes.Read(mainScenario, name))],
            Analysis = analysis,
            Silent = SilentCompartments.Find(mainScenario.Model, study.Roles),
            Groups = [.. simulation.Scenarios.Select(run => run.Groups)],
            Warnings = simulation.WithWarnings(analysis.Warnings).Diagnostics,
        };
    }

    /// <summary>The results of a control problem that is solved already.</summary>
    public static StudyResults FromControl(ControlResult control) =>
        FromSimulation(control.Simulation, new ResultRequest(), CancellationToken.None) with
        {
            Control = control.Analysis,
            ControlDerivation = control.Derivation,
        };

    /// <summary>
    /// Only the formulas of such results may be shown. Their numbers are those of the stand-in values.
    /// </summary>
    private static StudyResults ComputeWithoutValues(Study study, ResultRequest request, CancellationToken cancellation)
    {
        var simulation = study.SimulateStandIns(request.SelectScenarios(study).First(), cancellation);
        var parts = (request.Analysis | AnalysisParts.R0 | AnalysisParts.ShortR0) & ~AnalysisParts.NeedValues;
        var results = FromSimulation(simulation, new ResultRequest { Analysis = parts }, cancellation);
        var system =
            request.Control is not null && study.ControlProblem is { } problem
                ? new OptimalitySystem(study.Baseline, problem)
                : null;
        return results with
        {
            Warnings = study.Diagnostics,
            ControlDerivation = system is null ? null : new ControlDerivation(system),
        };
    }

    private static ControlAnalysis? SolveControl(
        Study study,
        ScenarioModel mainScenario,
        ResultRequest request,
        CancellationToken cancellation
    )
    {
        if (request.Control is not { } settings || !study.AwaitsOptimalCourse || !mainScenario.IsBaseline)
        {
            return null;
        }

        var execution = settings.Execution with { Cancellation = cancellation };
        return new ControlAnalysis(study, settings with { Execution = execution });
    }

    private static IEnumerable<InfectedPopulation> ChooseOtherPopulations(IReadOnlyList<InfectedPopulation> populations)
    {
        var hosts = populations.Where(population => population.IsHost).ToList();
        var others = populations.Except(hosts);
        return others.Concat(hosts.Count > 1 ? hosts : []).Take(MaxPopulationsDescribed);
    }

    private static ForecastAnalysis MakeForecast(Study study, EnsembleSettings settings) =>
        ForecastAnalysis.Run(study, new ForecastSettings(ForecastMode.AheadWithBacktest, settings));

    /// <summary>What must be read off each stochastic run to draw the bands around the infectious.</summary>
    private static IEnumerable<Measure> BandMeasures(ScenarioSummary scenario) =>
        StochasticSummary.MeasuresAt(
            scenario.Quantity,
            StochasticSummary.BandTimes(scenario.Scenario.Solution.Timeline)
        );
}
