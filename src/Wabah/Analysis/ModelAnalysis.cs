using Wabah.Checks;
using Wabah.Diagnostics;
using Wabah.Dynamics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Proofs;
using Wabah.Solvers.Ode;

namespace Wabah.Analysis;

/// <summary>
/// The mathematics of one scenario: R0, the equilibria, sensitivity, bifurcations and the exact solution. Some parts
/// take long and many callers need only one, so each is worked out when it is first asked for.
/// </summary>
internal sealed class ModelAnalysis
{
    /// <summary>The solvers are compared with an exact solution only if it takes fewer steps than this.</summary>
    private const int MaxStepCountForTrials = 200_000;

    // A study's own R0 may differ from the model's by this share, as a rounded figure does. The warning quotes the
    // model's formula if it has fewer characters than this.
    private const double StatedR0Tolerance = 0.005;
    private const int MaxQuotedFormulaLength = 120;

    private readonly Study study;
    private readonly CancellationToken cancellation;
    private readonly Lazy<ThresholdAnalysis> thresholds;
    private readonly Lazy<ProportionalAnalysis?> inProportions;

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
        Disagreements = new DisagreementLog(model);
        System = new(() => new AutonomousSystem(model, study.Roles));
        R0 = new(() => new R0Analysis(System.Required), Disagreements);
        Equilibria = new(() => new Equilibria(System.Required, R0.Value));
        OverTime = new(FollowRun);
        Seasonal = new(FindSeasonalR0, Disagreements);
        ExactSolution = new(() =>
            model.Allows(Capability.ExactSolution) ? SirRecogniser.Recognise(System.Required) : null
        );
        ManyStarts = new(() => new ManyStarts(System.Required, cancellation));
        thresholds = new(() => new ThresholdAnalysis(study, this));
        inProportions = new(PutInProportions);
        OfGroups = model.Groups is null
            ? null
            : new GroupAnalysis(model, study.Roles, run, Disagreements, cancellation);
    }

    public ScenarioModel Model { get; }

    public Timeline Timeline => study.Timeline;

    /// <summary>The scenario's run; null if there is none.</summary>
    public Solution? Solution { get; }

    /// <summary>What the checks have withheld from the parts that were asked for so far.</summary>
    public DisagreementLog Disagreements { get; }

    /// <summary>The model's equations, written out in compartments and parameters.</summary>
    public AnalysisPart<AutonomousSystem> System { get; }

    /// <summary>R0 with the model written out. For a model with groups, only its equilibria use this.</summary>
    public AnalysisPart<R0Analysis> R0 { get; }

    /// <summary>The periodic R0, which is null unless the rates repeat in time.</summary>
    public AnalysisPart<SeasonalR0?> Seasonal { get; }

    /// <summary>What takes the place of <see cref="R0"/> for a model with groups; null for any other.</summary>
    public GroupAnalysis? OfGroups { get; }

    /// <summary>The value of R0, constant or periodic; null if the model has neither.</summary>
    public double? R0Number => (OfGroups is null ? R0.Value?.Value : OfGroups.R0.Value?.Value) ?? Seasonal.Value?.Value;

    /// <summary>Why it has neither.</summary>
    public LocalizedText? NoR0Reason =>
        R0Number is null ? Seasonal.Reason ?? (OfGroups is null ? R0.Reason : OfGroups.R0.Reason) : null;

    /// <summary>R0 in the starting population; null if there is none.</summary>
    public double? R0AtStart => OfGroups is null ? R0.Value?.AtStart?.Value : OfGroups.R0AtStart;

    /// <summary>Whether that must be given beside R0.</summary>
    public bool DiffersAtStart =>
        R0Number is { } settled && R0AtStart is { } atStart && R0Analysis.Differ(settled, atStart);

    /// <summary>Reff along the run of either kind of model; null if it has none.</summary>
    public IReffOverTime? Reff => OfGroups is null ? OverTime.Value : OfGroups.OverTime.Value;

    /// <summary>Why it has none.</summary>
    public LocalizedText? NoReffReason => OfGroups is null ? OverTime.Reason : OfGroups.OverTime.Reason;

    public AnalysisPart<Equilibria> Equilibria { get; }

    /// <summary>R0 and the effective reproduction number along the run.</summary>
    public AnalysisPart<ReproductionOverTime> OverTime { get; }

    /// <summary>The exact solution, which is null unless the model is a plain SIR.</summary>
    public AnalysisPart<ExactSir?> ExactSolution { get; }

    /// <summary>Tests a claim of stability by solving the equations.</summary>
    public AnalysisPart<ManyStarts> ManyStarts { get; }

    /// <summary>What each parameter does to R0, and to the equilibria.</summary>
    public ThresholdAnalysis Thresholds => thresholds.Value;

    /// <summary>The analysis of the proportions, if the population grows for ever and so has no R0 itself.</summary>
    public ProportionalAnalysis? InProportions => inProportions.Value;

    /// <summary>The parameter of the first bifurcation diagram; null to let the analysis choose.</summary>
    public string? BifurcationParameter { get; init; }

    /// <summary>R0 in each period of the run; empty if it never changes.</summary>
    public List<R0Period> FindR0Periods() =>
        R0.Value is { } r0 && OverTime.Value is { } overTime ? overTime.FindPeriods(r0) : [];

    /// <summary>The phase plane; null if the model has none.</summary>
    public PhasePlane? CreatePhasePlane()
    {
        if (!Model.Allows(Capability.PhasePortrait) || R0.Value is not { } r0 || Equilibria.Value is not { } equilibria)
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

    /// <summary>The warnings that some outcomes need, since as bare numbers they would mislead.</summary>
    public List<Diagnostic> FindOutcomeWarnings(IEnumerable<Outcome> outcomes)
    {
        var measures = outcomes.SelectMany(outcome => outcome.Formula.Nodes()).OfType<Measure>().ToList();
        var warnings = FindingChecks.WarnOfEndLevel(Model, study.Roles, measures);
        if (measures.TrueForAll(measure => measure.Kind != MeasureKind.R0))
        {
            return warnings;
        }

        if (DiffersAtStart)
        {
            warnings.AddRange(FindingChecks.WarnOfR0Outcome(Model, R0Number!.Value, R0AtStart!.Value));
        }

        return [.. warnings, .. Disagreements.Warnings];
    }

    /// <summary>Warns if the study has a parameter named R0 that is no R0 of its model.</summary>
    public void CheckStatedR0(DiagnosticBag diagnostics)
    {
        if (FindStatedR0() is not { } definition || R0Number is not { } r0)
        {
            return;
        }

        var name = definition.Name;
        var stated = Model.StartValues[name];
        bool IsStated(double computed) => Math.Abs(stated - computed) <= StatedR0Tolerance * computed;

        // With seasons, a study's own R0 is as a rule that of the mean rates.
        var alternative = Seasonal.Value?.Averaged ?? R0AtStart ?? double.NaN;
        if (!IsStated(r0) && !IsStated(alternative))
        {
            var derived = OfGroups is null ? R0.Value?.Formula : null;
            var help = derived?.ToString() is { Length: < MaxQuotedFormulaLength } formula
                ? LocalizedText.Of($"check the rates that use it; by the next-generation matrix,  R0 = {formula}")
                : LocalizedText.Of("check the rates that use it; the report shows how the model's own R0 is found");
            diagnostics.Warn(
                DiagnosticCode.DifferentR0,
                definition.Place,
                LocalizedText.Of(
                    $"{name} is {stated} here{Model.MessageSuffix}, but the model's equations give R0 = {r0}"
                ),
                help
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

    /// <summary>It has no formula, so a study without values gets none.</summary>
    private SeasonalR0? FindSeasonalR0()
    {
        if (!Model.Is(ModelKind.Seasons) || R0.Value is not null || Model.LacksValues)
        {
            return null;
        }

        if (OfGroups is not null && System.Value is null)
        {
            throw new NotApplicableException(
                LocalizedText.Of($"with seasons, each group must be written out, and then {System.Reason!.Value}")
            );
        }

        return new SeasonalCalculator(System.Required).Describe();
    }

    private ProportionalAnalysis? PutInProportions() =>
        Model.Allows(Capability.Proportions) && R0.Value is null && System.Value is { } system
            ? ProportionalModel.TryCreate(study, system, BifurcationParameter, cancellation)
            : null;

    private ReproductionOverTime FollowRun()
    {
        var system = System.Required;
        if (Solution is null)
        {
            throw new NotApplicableException(LocalizedText.Of("the simulation fails"));
        }

        return new ReproductionOverTime(system, Solution, Disagreements, cancellation);
    }
}
