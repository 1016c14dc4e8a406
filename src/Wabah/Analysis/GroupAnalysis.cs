using Wabah.Algebra;
using Wabah.Checks;
using Wabah.Dynamics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Solvers.Ode;

namespace Wabah.Analysis;

/// <summary>
/// The analysis of one scenario with groups. It gives the same findings about R0 as that of any model, and adds the
/// formulas with indices and each group's share. It proves nothing and traces no bifurcation, since those need each
/// compartment written out. Each part is worked out when it is first asked for.
/// </summary>
internal sealed class GroupAnalysis
{
    private const int MaxInfectionsListed = 40;

    private readonly DisagreementLog log;
    private readonly CancellationToken cancellation;

    public GroupAnalysis(
        ScenarioModel model,
        Roles roles,
        Solution? run,
        DisagreementLog log,
        CancellationToken cancellation
    )
    {
        this.log = log;
        this.cancellation = cancellation;
        Model = model;
        Calculator = new(() => new GroupR0(model, roles));
        R0 = new(() => Calculator.Required.Compute(), log);
        OverTime = new(() =>
            run is null
                ? throw new NotApplicableException(LocalizedText.Of("the simulation fails"))
                : new GroupReproductionOverTime(Calculator.Required, run, cancellation)
        );
    }

    public ScenarioModel Model { get; }

    /// <summary>Works out the reproduction numbers for any values.</summary>
    public AnalysisPart<GroupR0> Calculator { get; }

    public AnalysisPart<GroupR0Value> R0 { get; }

    public AnalysisPart<GroupReproductionOverTime> OverTime { get; }

    /// <summary>R0 in the starting population; null if there is none.</summary>
    public double? R0AtStart => R0.Value is { AtStart: not double.NaN } r0 ? r0.AtStart : null;

    /// <summary>R0 in each period of the run; empty if it never changes.</summary>
    public List<R0Period> Periods => field ??= R0.Value is null ? [] : OverTime.Value?.FindPeriods() ?? [];

    /// <summary>Null if the model has no R0.</summary>
    public R0Details? Details => field ??= R0.Value is { } r0 ? Describe(r0) : null;

    public ScenarioR0 Summarise() =>
        new(
            Model,
            Details?.Value,
            Details?.AtStart?.Value,
            Periods is [_, .., { IsConstant: true } last] ? last.R0 : null,
            Details?.GrowthRate,
            Details?.HerdImmunityThreshold
        );

    /// <summary>Null if the model has no R0.</summary>
    public IndexedGenerations? DeriveFormulas() =>
        R0.Value is { DiseaseFreeState: var state }
            ? Calculator.Required.ReadIn(state, matrices =>
                GroupR0Formulas.Derive(Calculator.Required.System, matrices, state)
            )
            : null;

    /// <summary>
    /// Each group's part in a new outbreak. Where only the starting population has that outbreak, it is taken there.
    /// </summary>
    public GroupShares FindShares()
    {
        if (R0.Value is not { } r0)
        {
            return GroupShares.None;
        }

        var isAtStart = r0 is { DiffersAtStart: true, AtStart: > 1 };
        var state = isAtStart ? Calculator.Required.StartingState() : r0.DiseaseFreeState;
        var value = isAtStart ? r0.AtStart : r0.Value;
        var finder = new GroupShareFinder(Calculator.Required.System);
        return value > 0
            ? Calculator.Required.ReadIn(state, matrices => finder.Find(matrices, value)) with
            {
                AreAtStart = isAtStart,
            }
            : GroupShares.None;
    }

    public (List<ParameterEffect> Effects, ControlAdvice Advice) FindSensitivity()
    {
        if (R0.Value is not { } r0)
        {
            return ([], ControlAdvice.None);
        }

        var sensitivity = new GroupSensitivity(Calculator.Required, r0.Value, log, cancellation);
        var effects = sensitivity.FindEffects();
        var advice = sensitivity.Advise(effects, r0.DiffersAtStart);
        if (!r0.SpreadsOnlyAtStart)
        {
            return (effects, advice);
        }

        var atStart = new GroupSensitivity(Calculator.Required, r0.AtStart, log, cancellation) { IsAtStart = true };
        return (effects, advice with { ToThresholdAtStart = atStart.FindCuts() });
    }

    private R0Details Describe(GroupR0Value r0)
    {
        var calculator = Calculator.Required;
        var growthRate = calculator.GrowthRateIn(r0.DiseaseFreeState, r0.Value);
        var herdImmunity = calculator.FindHerdImmunity(r0.DiseaseFreeState, r0.Value);
        R0AtStart? atStart = null;
        if (!double.IsNaN(r0.AtStart))
        {
            const double Rounding = 1e-10;
            var start = calculator.StartingState();
            atStart = start
                .Zip(r0.DiseaseFreeState)
                .All(both => Math.Abs(both.First - both.Second) <= Rounding * both.Second)
                ? new R0AtStart(r0.Value, growthRate, herdImmunity)
                : new R0AtStart(
                    r0.AtStart,
                    calculator.GrowthRateIn(start, r0.AtStart),
                    calculator.FindHerdImmunity(start, r0.AtStart)
                );
        }

        return new R0Details
        {
            Value = r0.Value,
            AtStart = atStart,
            DiffersAtStart = r0.DiffersAtStart,
            SpreadsOnlyAtStart = r0.SpreadsOnlyAtStart,
            Infections = FindInfectionR0s(r0),
            IsWhollySusceptible = r0.IsWhollySusceptible,
            Run = OverTime.Value?.CompareWith(r0),
            LateArrival = OverTime.Value?.FindLateArrival(),
            DiseaseFreeState = r0.DiseaseFreeState,
            IsPopulationAssumed = false,
            F = new double[0, 0],
            V = new double[0, 0],
            K = new double[0, 0],
            Abbreviations = new Abbreviations([]),
            Symbolic = null,
            Terms = [],
            GrowthRate = growthRate,
            HerdImmunityThreshold = herdImmunity,
        };
    }

    /// <summary>
    /// The R0 of each strain, or of each set of groups that meets no other; none if there is one, or very many.
    /// </summary>
    private List<InfectionR0> FindInfectionR0s(GroupR0Value r0)
    {
        var calculator = Calculator.Required;
        var infections = calculator.System.Roles.SeparateInfections;
        var start = calculator.StartingState();
        double? AtStart(IReadOnlyList<int> cycle) =>
            calculator.OfInfection(cycle, start) is not double.NaN and var value ? value : null;

        return infections.Count is > 1 and <= MaxInfectionsListed
            ?
            [
                .. infections
                    .Select(cycle => new InfectionR0(
                        cycle,
                        calculator.OfInfection(cycle, r0.DiseaseFreeState),
                        AtStart(cycle)
                    ))
                    .Where(own => double.IsFinite(own.Value)),
            ]
            : [];
    }
}
