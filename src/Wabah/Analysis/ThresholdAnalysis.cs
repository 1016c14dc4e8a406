using Wabah.Algebra;
using Wabah.Model;

namespace Wabah.Analysis;

/// <summary>
/// What each parameter does to R0, the values at which R0 = 1, and the bifurcations there. Each part is worked out when
/// it is first asked for.
/// </summary>
internal sealed class ThresholdAnalysis
{
    // A bifurcation diagram takes hundreds of eigenvalue problems, so the size of the model limits their number. If the
    // first few parameters have no endemic branch, no more are tried.
    private const int MaxCompartmentsForOneDiagram = 60;
    private const int MaxCompartmentsForManyDiagrams = 15;
    private const int MaxDiagramCount = 12;
    private const int MaxAttemptsAtFirstDiagram = 3;

    /// <summary>Sensitivity indices that agree to this many decimals are equally strong.</summary>
    private const int IndexDecimals = 6;

    /// <summary>An R0 that is no further above 1 than this misses it only by rounding.</summary>
    private const double ShortfallTolerance = 1e-6;

    /// <summary>
    /// Where the two R0s were as good as equal, the one at the start must stay this far above 1 to be told.
    /// </summary>
    private const double NotableShortfall = 0.1;

    /// <summary>The findings suggest this many parameters.</summary>
    private const int AdviceCount = 2;

    private readonly Study study;
    private readonly ModelAnalysis analysis;
    private readonly Lazy<IReadOnlyList<ParameterEffect>> parameterEffects;
    private readonly Lazy<IReadOnlyList<BifurcationDiagram>> bifurcations;
    private readonly Lazy<IReadOnlyList<ParameterEffect>> effectsAtStart;
    private readonly Lazy<List<Lever>> levers;

    public ThresholdAnalysis(Study study, ModelAnalysis analysis)
    {
        this.study = study;
        this.analysis = analysis;
        parameterEffects = new(FindParameterEffects);
        bifurcations = new(TraceBifurcations);
        effectsAtStart = new(FindEffectsAtStart);
        levers = new(() => FindLevers(ParameterEffects));
    }

    /// <summary>What each parameter does to R0, in the order written.</summary>
    public IReadOnlyList<ParameterEffect> ParameterEffects => parameterEffects.Value;

    /// <summary>The same for R0 in the starting population; empty unless that differs.</summary>
    public IReadOnlyList<ParameterEffect> EffectsAtStart => effectsAtStart.Value;

    /// <summary>
    /// The bifurcation diagram to show. If it is backward, those of other parameters follow, for the sake of their
    /// folds.
    /// </summary>
    public IReadOnlyList<BifurcationDiagram> Bifurcations => bifurcations.Value;

    /// <summary>
    /// The parameters that can bring R0 to 1, with the likeliest interventions first: those that the study changes,
    /// those that are 0, those that raise transmission, and then the most influential.
    /// </summary>
    public IEnumerable<ParameterEffect> ThresholdParameters => Rank(ParameterEffects);

    /// <summary>What an intervention would have to change, and by how much.</summary>
    public ControlAdvice Advise()
    {
        if (analysis.R0.Value is not { } r0)
        {
            return ControlAdvice.None;
        }

        var toThreshold = r0.Value > 1 ? levers.Value.Select(TargetAtThreshold).OfType<ControlTarget>() : [];
        var persists = Bifurcations.Any(diagram => diagram.PersistsBelowThreshold);
        var toElimination = persists ? levers.Value.Select(TargetOfElimination).OfType<ControlTarget>() : [];
        var leversAtStart = r0.SpreadsOnlyAtStart ? FindLevers(EffectsAtStart) : [];
        var advised = toThreshold.Take(AdviceCount).ToList();

        // A rate of vaccination that is 0 leaves the two R0s equal. Once it is raised, only the settled one falls.
        var tolerance = AllowedShortfall(r0.DiffersAtStart);
        bool FallsShort(ControlTarget target) =>
            r0.Calculator.AtStart(r0.System.StartValuesWith(target.Name, target.Target)) > 1 + tolerance;

        return new ControlAdvice(advised, persists, [.. toElimination.Take(AdviceCount)])
        {
            ShortAtStart = advised.FindAll(FallsShort),
            ToThresholdAtStart = [.. leversAtStart.Select(TargetAtThreshold).OfType<ControlTarget>().Take(AdviceCount)],
        };
    }

    /// <summary>How far above 1 a change may leave R0 in the starting population before that is told.</summary>
    public static double AllowedShortfall(bool differsAtStart) =>
        differsAtStart ? ShortfallTolerance : NotableShortfall;

    private static ControlTarget? TargetAtThreshold(Lever lever)
    {
        var effect = lever.Effect;
        var reachable = effect.Thresholds!.Where(value => value <= lever.Highest).ToList();
        if (reachable.Count == 0)
        {
            return null;
        }

        return new ControlTarget(effect.Name, effect.Value, reachable.MinBy(value => Math.Abs(value - effect.Value)));
    }

    /// <summary>The value beyond which the endemic branch does not go; null if there is none that lies ahead.</summary>
    private ControlTarget? TargetOfElimination(Lever lever)
    {
        var effect = lever.Effect;
        if (Bifurcations.FirstOrDefault(traced => traced.Parameter == effect.Name) is not { } diagram)
        {
            return null;
        }

        if (!diagram.PersistsBelowThreshold)
        {
            return analysis.R0.Required.Value > 1 ? TargetAtThreshold(lever) : null;
        }

        if (diagram.LastFold is not { } fold || fold > lever.Highest)
        {
            return null;
        }

        var isStillAhead = (fold - effect.Value) * (fold - diagram.CriticalValue) > 0;
        return isStillAhead ? new ControlTarget(effect.Name, effect.Value, fold) : null;
    }

    private List<Lever> FindLevers(IEnumerable<ParameterEffect> effects)
    {
        var candidates = Rank(effects).ToList();
        if (candidates.Count == 0)
        {
            return [];
        }

        var r0 = analysis.R0.Required;
        var kinds = new ParameterKinds(r0.System);
        var demography = new HostDemography(r0, kinds);
        Lever CreateLever(ParameterEffect effect)
        {
            var highest = kinds.MayBeShare(effect.Name) ? 1 : double.PositiveInfinity;
            var control = study.Controls.FirstOrDefault(control => control.Name == effect.Name);
            return new Lever(effect, control is null ? highest : study.Baseline.EvaluateAtStart(control.High));
        }

        return
        [
            .. candidates
                .Where(effect => !demography.Includes(effect.Name) && !analysis.Model.OrderUses([effect.Name]))
                .Select(CreateLever),
        ];
    }

    private List<ParameterEffect> FindParameterEffects()
    {
        if (analysis.R0.Value is not { } r0)
        {
            return [];
        }

        var hasRivalStates = analysis.Equilibria.Value is { HasRivalDiseaseFreeStates: true };
        return new R0Sensitivity(r0, hasRivalStates, analysis.Disagreements).FindEffects();
    }

    private List<ParameterEffect> FindEffectsAtStart()
    {
        if (analysis.R0.Value is not { DiffersAtStart: true } r0)
        {
            return [];
        }

        return new R0Sensitivity(r0, hasRivalStates: false, analysis.Disagreements, isAtStart: true).FindEffects();
    }

    private IEnumerable<ParameterEffect> Rank(IEnumerable<ParameterEffect> effects)
    {
        var changed = ParametersChangedByStudy();
        var transmission = ParametersOfTransmission();
        return effects
            .Where(effect => effect.NearestThreshold is not null)
            .OrderByDescending(effect => changed.Contains(effect.Name))
            .ThenByDescending(effect => effect.Value == 0)
            .ThenByDescending(effect => effect.SensitivityIndex > 0 && transmission.Contains(effect.Name))
            .ThenByDescending(effect => Math.Round(Math.Abs(effect.SensitivityIndex), IndexDecimals));
    }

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
        analysis.R0.Value is { } r0 ? [.. r0.NextGeneration.F.Cast<Expr>().SelectMany(entry => entry.Names())] : [];

    private List<BifurcationDiagram> TraceBifurcations()
    {
        // With a continuum of disease-free states, there is no single branch for an endemic one to leave.
        if (
            analysis.R0.Value is not { } r0
            || analysis.Equilibria.Value is not { IsDiseaseFreeIsolated: true } equilibria
        )
        {
            return [];
        }

        var diagrams = new List<BifurcationDiagram>();
        foreach (var (attempt, parameter) in ChooseBifurcationParameters(r0.System.CompartmentCount).Index())
        {
            var wantsAnother =
                diagrams.Count == 0 ? attempt < MaxAttemptsAtFirstDiagram : diagrams[0].PersistsBelowThreshold;
            if (!wantsAnother)
            {
                break;
            }

            if (new Continuation(r0, equilibria, parameter).Trace() is { } diagram)
            {
                diagrams.Add(diagram with { IsAskedFor = parameter.Name == analysis.BifurcationParameter });
            }
        }

        // One parameter's bifurcation can be forward and another's backward, so each that is advised is tried.
        var isSmall = r0.System.CompartmentCount <= MaxCompartmentsForManyDiagrams;
        if (diagrams is [{ PersistsBelowThreshold: false }] && r0.Value > 1 && isSmall)
        {
            var advised = levers.Value.Where(lever => TargetAtThreshold(lever) is not null).Take(AdviceCount);
            foreach (var effect in advised.Select(lever => lever.Effect))
            {
                if (effect.Name == diagrams[0].Parameter || effect.NearestThreshold == 0)
                {
                    continue;
                }

                var continuation = new Continuation(r0, equilibria, effect);
                if (continuation.StartsBackward() && continuation.Trace() is { } diagram)
                {
                    diagrams.Add(diagram);
                }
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
            .Where(effect => effect.NearestThreshold != 0 && !analysis.Model.OrderUses([effect.Name]))
            .OrderByDescending(effect => effect.Name == analysis.BifurcationParameter)
            .Take(compartmentCount > MaxCompartmentsForManyDiagrams ? 1 : MaxDiagramCount);
    }

    /// <summary>A parameter that an intervention could change, and the highest value that it can have.</summary>
    private sealed record Lever(ParameterEffect Effect, double Highest);
}
