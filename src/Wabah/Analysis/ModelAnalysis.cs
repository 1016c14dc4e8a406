using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Solvers.Ode;

namespace Wabah.Analysis;

/// <summary>A part of the analysis, worked out when first asked for; or the reason why the model has none.</summary>
internal sealed class AnalysisPart<T>(Func<T> work)
    where T : class?
{
    private readonly Lazy<(T? Value, LocalizedText? Reason)> result = new(() =>
    {
        try
        {
            return (work(), null);
        }
        catch (NotApplicableException notApplicableException)
        {
            return (null, notApplicableException.Reason);
        }
    });

    public T? Value => result.Value.Value;

    public LocalizedText? Reason => result.Value.Reason;

    /// <summary>The value, for a part that cannot do without it and so shares its reason.</summary>
    /// <exception cref="NotApplicableException">There is none.</exception>
    public T Required => Value ?? throw new NotApplicableException(Reason!.Value);
}

/// <summary>The mathematics of one scenario.</summary>
internal sealed class ModelAnalysis
{
    /// <summary>Each branch takes hundreds of eigenvalue problems.</summary>
    private const int MostCompartmentsForBranches = 60;

    private const int MostBranches = 12;
    private const int MostStepsForTrials = 200_000;

    private readonly Lazy<IReadOnlyList<ParameterEffect>> levers;
    private readonly Lazy<IReadOnlyList<BifurcationDiagram>> bifurcations;
    private readonly Study study;
    private readonly CancellationToken cancellation;

    /// <param name="study">The study.</param>
    /// <param name="model">One of its scenarios.</param>
    /// <param name="run">That scenario's solution, unless it failed.</param>
    /// <param name="cancellation">Stops the parts that solve the model or search its run.</param>
    public ModelAnalysis(Study study, ScenarioModel model, Solution? run, CancellationToken cancellation = default)
    {
        this.cancellation = cancellation;
        this.study = study;
        Model = model;
        Solution = run;
        System = new(() => new AutonomousSystem(model, study.Roles));
        R0 = new(() => new R0Analysis(System.Required));
        Equilibria = new(() => new Equilibria(System.Required, R0.Value));
        OverTime = new(() =>
            new ReproductionOverTime(
                System.Required,
                run ?? throw new NotApplicableException(LocalizedText.Of("the simulation fails"))
            )
        );
        ExactSolution = new(() => ExactSir.Recognise(System.Required));
        levers = new(() => R0.Value is { } r0Analysis ? new R0Sensitivity(r0Analysis).FindEffects() : []);
        bifurcations = new(Trace);
    }

    public ScenarioModel Model { get; }

    public Solution? Solution { get; }

    public AnalysisPart<AutonomousSystem> System { get; }

    public AnalysisPart<R0Analysis> R0 { get; }

    public AnalysisPart<Equilibria> Equilibria { get; }

    public AnalysisPart<ReproductionOverTime> OverTime { get; }

    public AnalysisPart<ExactSir?> ExactSolution { get; }

    public IReadOnlyList<ParameterEffect> ParameterEffects => levers.Value;

    /// <summary>
    /// The diagram to show comes first. If it is backward, the other parameters' follow, for their folds.
    /// </summary>
    public IReadOnlyList<BifurcationDiagram> Bifurcations => bifurcations.Value;

    /// <summary>The parameter to draw the bifurcation diagram for, if not the one that suggests itself.</summary>
    public string? BifurcationParameter { get; init; }

    /// <summary>
    /// The levers that reach R0 = 1: first those that a scenario pulls or that stand at 0, then those of transmission,
    /// then the strongest.
    /// </summary>
    public IEnumerable<ParameterEffect> ThresholdParameters
    {
        get
        {
            var pulled = study
                .Scenarios.Select(scenario => scenario.Assumptions)
                .SelectMany(given =>
                    given
                        .Definitions.Where(line => line.InScenario)
                        .Select(line => line.Name)
                        .Concat(given.Overrides.Select(line => line.Name))
                )
                .ToHashSet();
            var transmission = R0.Value?.NextGeneration.F.Cast<Algebra.Expr>()
                .SelectMany(entry => entry.Names())
                .ToHashSet()
                ?? [];
            return ParameterEffects
                .Where(parameterEffect => parameterEffect.NearestThreshold is not null)
                .OrderByDescending(parameterEffect =>
                    (
                        pulled.Contains(parameterEffect.Name),
                        parameterEffect.Value == 0,
                        parameterEffect.SensitivityIndex > 0 && transmission.Contains(parameterEffect.Name),
                        Math.Round(Math.Abs(parameterEffect.SensitivityIndex), 6)
                    )
                );
        }
    }

    public List<ConstantPeriod> FindR0Periods() =>
        R0.Value is { } r0Analysis ? OverTime.Value?.FindPeriods(r0Analysis) ?? [] : [];

    public PhasePlane? CreatePhasePlane() =>
        R0.Value is { } r0Analysis && Equilibria.Value is { } equilibria
            ? PhasePlane.Create(r0Analysis, equilibria, Solution, cancellation)
            : null;

    /// <summary>The solvers against the exact solution, if there is one and it is quick to work out.</summary>
    public List<SolverTrial> RunSolverTrials() =>
        ExactSolution.Value is { } sir && sir.EstimateStepCount(study.Timeline) < MostStepsForTrials
            ? SolverConvergence.RunTrials(sir, study, Model, cancellation)
            : [];

    /// <summary>
    /// Warns if the study's own parameter named R0 is not the model's R0, unless it is R's initial value.
    /// </summary>
    public void CheckStatedR0(DiagnosticBag diagnostics)
    {
        var own = Model.Assumptions.Definitions.LastOrDefault(line =>
            line.Name is "R0" or "R_0" && Model.IsParameter(line.Name)
        );
        if (
            own is null
            || Model.Assumptions.InitialValues.Any(line => line.Value.Names().Contains(own.Name))
            || R0.Value is not { } r0Analysis
        )
        {
            return;
        }

        var stated = Model.StartValues[own.Name];
        var worked = r0Analysis.Value;
        if (Math.Abs(stated - worked) > 0.005 * worked)
        {
            var formula = r0Analysis.Formula?.ToString() is { Length: < 120 } text ? text : "…";
            diagnostics.Warn(
                DiagnosticCode.DifferentR0,
                own.Place,
                LocalizedText.Of(
                    $"{own.Name} is {stated} here{Model.MessageSuffix}, but the model's equations give R0 = {worked}"
                ),
                LocalizedText.Of($"check the rates that use it; by the next-generation matrix,  R0 = {formula}")
            );
        }
    }

    private List<BifurcationDiagram> Trace()
    {
        if (
            R0.Value is not { } r0Analysis
            || Equilibria.Value is not { DiseaseFreeFamily: null } equilibria
            || r0Analysis.System.CompartmentCount > MostCompartmentsForBranches
        )
        {
            return [];
        }

        var order = ThresholdParameters
            .Where(parameterEffect => parameterEffect.NearestThreshold != 0)
            .OrderBy(parameterEffect => parameterEffect.Name != BifurcationParameter)
            .Take(r0Analysis.System.CompartmentCount > 15 ? 1 : MostBranches);
        var traced = new List<BifurcationDiagram>();
        foreach (var parameterEffect in order.TakeWhile((_, i) => traced.Count == 0 ? i < 3 : traced[0].IsBackward))
        {
            traced.AddRange(
                new[] { new Continuation(r0Analysis, equilibria, parameterEffect).Trace() }.OfType<BifurcationDiagram>()
            );
        }

        return traced;
    }
}
