using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Solvers.Ode;

namespace Wabah.Analysis;

/// <summary>
/// The mathematics of one scenario: R0, the equilibria, sensitivity, bifurcations and the exact solution. Some parts
/// take long and many callers need only one, so each is worked out when it is first asked for.
/// </summary>
internal sealed class ModelAnalysis
{
    // A bifurcation diagram takes hundreds of eigenvalue problems, so the size of the model limits their number. If the
    // first few parameters have no endemic branch, no more are tried.
    private const int MaxCompartmentsForOneDiagram = 60;
    private const int MaxCompartmentsForManyDiagrams = 15;
    private const int MaxDiagramCount = 12;
    private const int MaxAttemptsAtFirstDiagram = 3;

    /// <summary>The solvers are compared with an exact solution only if it takes fewer steps than this.</summary>
    private const int MaxStepCountForTrials = 200_000;

    /// <summary>Sensitivity indices that agree to this many decimals are equally strong.</summary>
    private const int IndexDecimals = 6;

    // A study's own R0 may differ from the model's by this share, as a rounded figure does. The warning quotes the
    // model's formula if it has fewer characters than this.
    private const double StatedR0Tolerance = 0.005;
    private const int MaxQuotedFormulaLength = 120;

    private readonly Study study;
    private readonly CancellationToken cancellation;
    private readonly Lazy<IReadOnlyList<ParameterEffect>> parameterEffects;
    private readonly Lazy<IReadOnlyList<BifurcationDiagram>> bifurcations;

    /// <param name="study">The study.</param>
    /// <param name="model">One of its scenarios.</param>
    /// <param name="run">That scenario's solution; null if it failed, or was not needed.</param>
    /// <param name="cancellation">Stops the parts that solve the model or search its run.</param>
    public ModelAnalysis(Study study, ScenarioModel model, Solution? run, CancellationToken cancellation)
    {
        this.study = study;
        this.cancellation = cancellation;
        Model = model;
        Solution = run;
        System = new(() => new AutonomousSystem(model, study.Roles));
        R0 = new(() => new R0Analysis(System.Required));
        Equilibria = new(() => new Equilibria(System.Required, R0.Value));
        OverTime = new(FollowRun);
        ExactSolution = new(() => SirRecogniser.Recognise(System.Required));
        parameterEffects = new(FindParameterEffects);
        bifurcations = new(TraceBifurcations);
    }

    public ScenarioModel Model { get; }

    /// <summary>The scenario's run; null if there is none.</summary>
    public Solution? Solution { get; }

    /// <summary>The model's equations, written out in compartments and parameters.</summary>
    public AnalysisPart<AutonomousSystem> System { get; }

    public AnalysisPart<R0Analysis> R0 { get; }

    public AnalysisPart<Equilibria> Equilibria { get; }

    /// <summary>R0 and the effective reproduction number along the run.</summary>
    public AnalysisPart<ReproductionOverTime> OverTime { get; }

    /// <summary>The exact solution, which is null unless the model is a plain SIR.</summary>
    public AnalysisPart<ExactSir?> ExactSolution { get; }

    /// <summary>What each parameter does to R0, in the order written.</summary>
    public IReadOnlyList<ParameterEffect> ParameterEffects => parameterEffects.Value;

    /// <summary>
    /// The bifurcation diagram to show. If it is backward, those of other parameters follow, for the sake of their
    /// folds.
    /// </summary>
    public IReadOnlyList<BifurcationDiagram> Bifurcations => bifurcations.Value;

    /// <summary>
    /// The parameter of the first bifurcation diagram; null for the first of <see cref="ThresholdParameters"/>.
    /// </summary>
    public string? BifurcationParameter { get; init; }

    /// <summary>
    /// The parameters that can bring R0 to 1, with the likeliest interventions first: those that the study changes,
    /// those that are 0, those that raise transmission, and then the most influential.
    /// </summary>
    public IEnumerable<ParameterEffect> ThresholdParameters
    {
        get
        {
            var changed = ParametersChangedByStudy();
            var transmission = ParametersOfTransmission();
            return ParameterEffects
                .Where(effect => effect.NearestThreshold is not null)
                .OrderByDescending(effect => changed.Contains(effect.Name))
                .ThenByDescending(effect => effect.Value == 0)
                .ThenByDescending(effect => effect.SensitivityIndex > 0 && transmission.Contains(effect.Name))
                .ThenByDescending(effect => Math.Round(Math.Abs(effect.SensitivityIndex), IndexDecimals));
        }
    }

    /// <summary>R0 in each period of the run; empty if it never changes.</summary>
    public List<R0Period> FindR0Periods() =>
        R0.Value is { } r0 && OverTime.Value is { } overTime ? overTime.FindPeriods(r0) : [];

    /// <summary>The phase plane; null if the model has none.</summary>
    public PhasePlane? CreatePhasePlane()
    {
        if (R0.Value is not { } r0 || Equilibria.Value is not { } equilibria)
        {
            return null;
        }

        return PhasePlane.Create(r0, equilibria, Solution, cancellation);
    }

    /// <summary>Measures the solvers against the exact solution, if there is one and it is quick to work out.</summary>
    public List<SolverTrial> RunSolverTrials()
    {
        if (ExactSolution.Value is { } sir && sir.EstimateStepCount(study.Timeline) < MaxStepCountForTrials)
        {
            return SolverConvergence.RunTrials(sir, study, Model, cancellation);
        }

        return [];
    }

    /// <summary>Warns if the study has a parameter named R0 whose value is not the R0 of its equations.</summary>
    public void CheckStatedR0(DiagnosticBag diagnostics)
    {
        if (FindStatedR0() is not { } definition || R0.Value is not { } r0)
        {
            return;
        }

        var name = definition.Name;
        var stated = Model.StartValues[name];
        if (Math.Abs(stated - r0.Value) > StatedR0Tolerance * r0.Value)
        {
            var formula = r0.Formula?.ToString() is { Length: < MaxQuotedFormulaLength } text ? text : "…";
            diagnostics.Warn(
                DiagnosticCode.DifferentR0,
                definition.Place,
                LocalizedText.Of(
                    $"{name} is {stated} here{Model.MessageSuffix}, but the model's equations give R0 = {r0.Value}"
                ),
                LocalizedText.Of($"check the rates that use it; by the next-generation matrix,  R0 = {formula}")
            );
        }
    }

    /// <summary>
    /// The line that defines R0. If an initial value uses that name, it means the recovered at time 0 instead.
    /// </summary>
    private Definition? FindStatedR0()
    {
        var assumptions = Model.Assumptions;
        var definition = assumptions.Definitions.LastOrDefault(line =>
            line.Name is "R0" or "R_0" && Model.IsParameter(line.Name)
        );
        if (definition is null)
        {
            return null;
        }

        var isInitialValue = assumptions.InitialValues.Any(line => line.Value.Names().Contains(definition.Name));
        return isInitialValue ? null : definition;
    }

    private ReproductionOverTime FollowRun()
    {
        var system = System.Required;
        if (Solution is null)
        {
            throw new NotApplicableException(LocalizedText.Of("the simulation fails"));
        }

        return new ReproductionOverTime(system, Solution, cancellation);
    }

    private List<ParameterEffect> FindParameterEffects() =>
        R0.Value is { } r0 ? new R0Sensitivity(r0).FindEffects() : [];

    /// <summary>The names that a scenario defines anew, or that are overridden for a time.</summary>
    private HashSet<string> ParametersChangedByStudy()
    {
        var names = new HashSet<string>();
        foreach (var assumptions in study.Scenarios.Select(scenario => scenario.Assumptions))
        {
            names.UnionWith(assumptions.Definitions.Where(line => line.InScenario).Select(line => line.Name));
            names.UnionWith(assumptions.Overrides.Select(line => line.Name));
        }

        return names;
    }

    /// <summary>The names in F, the matrix of new infections.</summary>
    private HashSet<string> ParametersOfTransmission() =>
        R0.Value is { } r0 ? [.. r0.NextGeneration.F.Cast<Expr>().SelectMany(entry => entry.Names())] : [];

    private List<BifurcationDiagram> TraceBifurcations()
    {
        // With a continuum of disease-free states, there is no single branch for an endemic one to leave.
        if (R0.Value is not { } r0 || Equilibria.Value is not { DiseaseFreeFamily: null } equilibria)
        {
            return [];
        }

        var diagrams = new List<BifurcationDiagram>();
        foreach (var (attempt, parameter) in ChooseBifurcationParameters(r0.System.CompartmentCount).Index())
        {
            var wantsAnother = diagrams.Count == 0 ? attempt < MaxAttemptsAtFirstDiagram : diagrams[0].IsBackward;
            if (!wantsAnother)
            {
                break;
            }

            if (new Continuation(r0, equilibria, parameter).Trace() is { } diagram)
            {
                diagrams.Add(diagram);
            }
        }

        return diagrams;
    }

    private IEnumerable<ParameterEffect> ChooseBifurcationParameters(int compartmentCount)
    {
        if (compartmentCount > MaxCompartmentsForOneDiagram)
        {
            return [];
        }

        // A diagram's range is a multiple of the threshold, so a threshold of 0 gives none.
        return ThresholdParameters
            .Where(effect => effect.NearestThreshold != 0)
            .OrderByDescending(effect => effect.Name == BifurcationParameter)
            .Take(compartmentCount > MaxCompartmentsForManyDiagrams ? 1 : MaxDiagramCount);
    }
}
