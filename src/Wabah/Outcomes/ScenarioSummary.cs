using Wabah.Algebra;
using Wabah.Compiler;
using Wabah.Model;
using Wabah.Solvers.Ode;

namespace Wabah.Outcomes;

/// <summary>The few figures by which scenarios are compared.</summary>
/// <param name="Scenario">The scenario.</param>
/// <param name="Quantity">What is followed: the infectious compartments, where the model has any.</param>
/// <param name="Peak">Its highest point.</param>
/// <param name="FinalValue">Its value at the end.</param>
/// <param name="EndLevel">The level below which the outbreak counts as over.</param>
/// <param name="EndTime">When it first falls below that after its peak.</param>
/// <param name="CumulativeInfections">The running total of new infections; null if the model shows none.</param>
/// <param name="TotalInfected">That total at the end.</param>
internal sealed record ScenarioSummary(
    ScenarioResult Scenario,
    Expr Quantity,
    CurvePoint Peak,
    double FinalValue,
    double EndLevel,
    double? EndTime,
    Expr? CumulativeInfections,
    double? TotalInfected
)
{
    /// <summary>In proportions there is no last person to recover, so one in ten thousand stands in.</summary>
    public const double EndLevelInProportions = 1e-4;

    public bool PeaksAtStart => Peak.Time == Scenario.Solution.Timeline.Start;

    /// <summary>If so, the true peak may lie beyond the time span.</summary>
    public bool PeaksAtEnd => Peak.Time == Scenario.Solution.Timeline.End;

    /// <summary>Whether it is still climbing at the end, and has not merely levelled off.</summary>
    public bool IsRising =>
        Scenario.Solution.Timeline is var span
        && FinalValue > 0
        && FinalValue - Scenario.CurveOf(Quantity).At(span.End - (0.01 * (span.End - span.Start))) > 1e-5 * FinalValue;

    /// <summary>Whether it is back above its end level, having once fallen below it.</summary>
    public bool HasResurged => EndTime is not null && FinalValue >= EndLevel;

    public static double EndLevelOf(Study study) =>
        PopulationChecks.IsInProportions(study.Baseline, study.Roles) ? EndLevelInProportions : 1;

    public static Expr? CumulativeInfectionsOf(Study study)
    {
        var structure = study.Structure;
        var people = study.Roles.HostCompartments.ToHashSet();
        var arrows = study
            .Roles.InfectionFlows.Select(i => structure.Flows[i])
            .Where(flow => people.Contains(flow.To!.Value))
            .Select(flow => new FlowTotal(
                isPerPeriod: false,
                structure.NameOf(flow.From),
                structure.NameOf(flow.To),
                fromAnywhere: false
            ))
            .Distinct()
            .ToList();
        return arrows.Count > 0 ? Build.Sum(arrows) : null;
    }

    public static ScenarioSummary Create(Study study, ScenarioResult run)
    {
        var quantity = study.Structure.SumOf(study.Roles.Infectious);
        var level = EndLevelOf(study);
        var infections = CumulativeInfectionsOf(study);
        var curve = run.CurveOf(quantity);
        return new ScenarioSummary(
            run,
            quantity,
            curve.Peak,
            curve.At(study.Timeline.End),
            level,
            OutcomeReader.Read(run, new Measure(MeasureKind.EndTime, quantity, level)).Value,
            infections,
            infections is null ? null : run.CurveOf(infections).At(study.Timeline.End)
        );
    }

    public ScenarioDifference CompareWith(ScenarioSummary baseline) =>
        new(
            Gap(baseline.TotalInfected, TotalInfected),
            Gap(baseline.Peak.Value, Peak.Value)!.Value,
            PeaksAtEnd || baseline.PeaksAtEnd ? null : Gap(Peak.Time, baseline.Peak.Time, 1e-6),
            Gap(EndTime, baseline.EndTime, 1e-6)
        );

    /// <summary>A difference within the solver's error is none.</summary>
    private static double? Gap(double? a, double? b, double precision = 1e-9) =>
        a - b is { } gap
            ? Math.Abs(gap) <= precision * Math.Abs(a!.Value)
                ? 0
                : gap
            : null;
}

/// <summary>What a scenario gains on the baseline. A delay is null if either time is unknown.</summary>
internal sealed record ScenarioDifference(
    double? CasesAverted,
    double PeakReduction,
    double? PeakDelay,
    double? EndDelay
);
