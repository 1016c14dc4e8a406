using Wabah.Algebra;
using Wabah.Dynamics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Proofs;

namespace Wabah.Analysis;

/// <summary>
/// Works out the theorems on a model's endemic states. A proof that the eigenvalues or a solution from some start
/// contradict is withheld.
/// </summary>
internal sealed class EndemicProver
{
    /// <summary>The algebra, and the test from many starts, are not begun for a larger model.</summary>
    private const int MaxCompartmentsForAlgebra = 20;

    private const int MaxCompartmentsForNumbers = 60;
    private const int MaxPatternCount = 4;

    /// <summary>This many parameters are tried for the centre manifold.</summary>
    private const int MaxParameterCount = 3;

    private readonly ModelAnalysis analysis;
    private readonly Equilibria equilibria;
    private readonly AutonomousSystem system;
    private readonly R0Analysis? r0;

    /// <summary>
    /// The model with every parameter positive, if it can be taken so, and otherwise as the study has it.
    /// </summary>
    private readonly EndemicModel? model;

    /// <summary>
    /// The model without the terms that the study's values make 0. It is the same one if there are none.
    /// </summary>
    private readonly EndemicModel? studyModel;

    private EndemicProver(ModelAnalysis analysis, Equilibria equilibria)
    {
        this.analysis = analysis;
        this.equilibria = equilibria;
        system = analysis.System.Required;
        r0 = analysis.R0.Value;
        if (system.CompartmentCount <= MaxCompartmentsForAlgebra)
        {
            var general = Attempt(() => new EndemicModel(equilibria, r0?.Formula, dropsZeros: false));
            studyModel = general is { Zeros: [] }
                ? general
                : Attempt(() => new EndemicModel(equilibria, r0?.Formula, dropsZeros: true));
            model = general ?? studyModel;
        }
    }

    /// <summary>Null if the model has no infected, or can have no endemic state.</summary>
    public static EndemicProofs? Prove(ModelAnalysis analysis)
    {
        var isEligible =
            analysis.System.Value is { Roles.Infected.Count: > 0, CompartmentCount: <= MaxCompartmentsForNumbers }
            && analysis.Model.Allows(Capability.Theorems);
        return isEligible && analysis.Equilibria.Value is { } equilibria
            ? new EndemicProver(analysis, equilibria).Prove()
            : null;
    }

    private static T? Attempt<T>(Func<T?> work)
        where T : class
    {
        try
        {
            return work();
        }
        catch (Exception exception) when (exception is AlgebraException or NotApplicableException)
        {
            return null;
        }
    }

    private static bool IsStable(Equilibrium equilibrium) => equilibrium.Stability.Kind == StabilityKind.Stable;

    private EndemicProofs? Prove()
    {
        var found = equilibria.Found.Where(equilibrium => equilibrium.IsEndemic).ToList();
        var patterns = model is null ? [] : FindPatterns(model);
        if (found.Count == 0 && patterns.Count == 0 && (model is not null || equilibria.DiseaseFreeFamily is not null))
        {
            return null;
        }

        var proofs = new EndemicProofs
        {
            Abbreviations = system.Abbreviations,
            Compartments = equilibria.DynamicSubsystem.Compartments,
            Found = found,
            StableCount = equilibria.Found.Count(IsStable),
            IsComplete = equilibria.IsComplete,
            AreRatesConstant = system.AreRatesConstant,
            LacksValues = system.Model.LacksValues,
            HasUnsolvedStates = true,
        };
        if (
            system.CompartmentCount <= MaxCompartmentsForAlgebra
            && proofs is { StableCount: 1, LacksValues: false }
            && found.Find(IsStable) is { } stable
            && analysis.ManyStarts.Value is { } starts
        )
        {
            proofs = proofs with { Test = starts.Test(ChooseStarts(starts, stable), stable.State) };
        }

        if (model is not null)
        {
            proofs = WithStates(proofs, model, patterns);
        }

        var manifold = FindCentreManifold(out var obstacle);
        proofs = proofs with
        {
            CentreManifold = manifold,
            WhyNoCentreManifold = obstacle,
            Diagram = FindDiagram(manifold),
        };
        return model is null ? proofs : WithStability(proofs, model);
    }

    private List<List<int>> FindPatterns(EndemicModel within)
    {
        var susceptible = system.Roles.Susceptible.Intersect(within.Compartments);
        return EndemicPatterns.Find(within, [.. susceptible.Where(i => !equilibria.ReferenceState[i].IsZero)]);
    }

    private List<SolvedFor> ListThresholds(Abbreviations table)
    {
        if (r0?.Short?.Cycles is { Count: > 0 } cycles)
        {
            return [.. cycles.Select(cycle => new SolvedFor(cycle.Symbol, table.Expand(cycle.Symbol)))];
        }

        return r0?.Formula is { } formula ? [new SolvedFor(table.R0, formula)] : [];
    }

    /// <summary>
    /// A population of one compartment has nothing to share out, so each that can change is made smaller.
    /// </summary>
    private List<double[]> ChooseStarts(ManyStarts starts, Equilibrium equilibrium)
    {
        const double Share = 0.9;
        var laws = equilibria.DynamicSubsystem.ConservationLaws;
        var sizes = equilibrium.State.Select(
            (value, i) => laws.Any(law => law.Weights[i] != 0) ? value : Share * value
        );
        return starts.StartsWithin([.. sizes]);
    }

    private EndemicProofs WithStates(EndemicProofs proofs, EndemicModel model, List<List<int>> patterns)
    {
        var derivation = new EndemicDerivation(model, equilibria, ListThresholds(model.Table));
        var states = patterns
            .Take(MaxPatternCount)
            .Select((pattern, i) => Attempt(() => derivation.Derive(pattern, label: $" {i}")))
            .OfType<EndemicState>()
            .ToList();
        var equalities = model.Equalities.ToList();
        var lacksZeros = ReferenceEquals(model, studyModel);
        if (lacksZeros)
        {
            equalities.AddRange(model.Zeros.Select(zero => (zero, (Expr)Expr.Zero)));
        }

        return proofs with
        {
            States = states,
            HasUnsolvedStates = states.Count < Math.Max(1, patterns.Count),
            Idle = lacksZeros ? [] : FindIdle() ?? [],
            Totals = model.Totals,
            Equalities = equalities,
            Conditions = [.. model.Conditions.Select(model.Table.Shorten)],
            Zeros = lacksZeros ? [] : model.Zeros,
            TriesStability = model.IsSmooth && patterns.Exists(pattern => pattern.Count == model.Compartments.Count),
        };
    }

    private EndemicProofs WithStability(EndemicProofs proofs, EndemicModel model)
    {
        // A theorem about a state that may never exist would only mislead.
        if (!proofs.TriesStability || (proofs.Interior is null && !proofs.FoundInterior.Any()))
        {
            return proofs with { TriesStability = false };
        }

        // A state that is unstable for any values, the study's or those of the diagram, leaves nothing to prove.
        var turnsUnstable =
            proofs is { States: [{ Empty: [] }], HasUnsolvedStates: false, Diagram: { } diagram }
            && (diagram.PersistsBelowThreshold || diagram.HopfPoints.Count > 0);
        var hasUnstable =
            turnsUnstable || proofs.FoundInterior.Any(found => found.Stability.Kind == StabilityKind.Unstable);
        var isContradicted = hasUnstable || (proofs.HasRival && proofs.FoundInterior.Any());
        var infectious = model.Table.Endemic(system.Compartments[system.Roles.Infectious[0]]);
        var condition = proofs.Interior switch
        {
            { IsUniqueAbove: true, Threshold: { } threshold } when threshold.Equals(model.Table.R0) => "R0 > 1",
            { IsUniqueAbove: true, Threshold: { } threshold } =>
                $"{model.WithStartingTotals(model.Table.Expand(threshold))} > 1",
            _ => $"{infectious} > 0",
        };
        var local = hasUnstable ? null : ProveForBoth(model, EndemicHurwitz.Prove);
        var global = isContradicted ? null : ProveForBoth(model, within => ProveGlobally(within, proofs));
        var only =
            proofs is { LacksValues: false, Idle: [] } && proofs.FoundInterior.ToList() is [var one] ? one : null;
        return proofs with
        {
            HasUnstableState = hasUnstable,
            Local = local,
            LocalConditions =
                local is null && global is null ? EndemicHurwitz.FindConditions(model, only?.State) : null,
            Global = global,
            Condition = condition,
        };
    }

    /// <summary>
    /// A proof for positive parameters does not cover a study in which one is 0, so that is proved apart.
    /// </summary>
    private EndemicTheorem<T>? ProveForBoth<T>(EndemicModel model, Func<EndemicModel, T?> prove)
        where T : class
    {
        var general = prove(model);
        var forStudy = general;
        if (!ReferenceEquals(model, studyModel))
        {
            forStudy = FindIdle() is null ? null : prove(studyModel!);
        }

        return (general ?? forStudy) is { } proof
            ? new EndemicTheorem<T>(proof, NeedsZeros: general is null, CoversValues: forStudy is not null)
            : null;
    }

    /// <summary>
    /// The compartments that the study's zeros leave empty, as V is with no vaccination. It is null if another
    /// compartment depends on one, since the proofs then do not hold.
    /// </summary>
    private List<int>? FindIdle()
    {
        if (studyModel is null || FindPatterns(studyModel) is not [.., var fullest])
        {
            return null;
        }

        var idle = studyModel.Compartments.Except(fullest).ToList();
        return idle.Exists(i => system.IsInfected(i) || studyModel.IsUsedByOthers(i, studyModel.Compartments))
            ? null
            : idle;
    }

    /// <summary>The derivative's formula is tested against the equations themselves, at many states.</summary>
    private VolterraFunction? ProveGlobally(EndemicModel within, EndemicProofs proofs)
    {
        var function = GohVolterra.Prove(within) ?? QuadraticLyapunov.Prove(within);
        if (
            function is null
            || proofs.FoundInterior.FirstOrDefault() is not { } found
            || analysis.ManyStarts.Value is not { } starts
        )
        {
            return function;
        }

        return ChooseStarts(starts, found).TrueForAll(start => function.FallsAt(within, found.State, start))
            ? function
            : null;
    }

    /// <summary>
    /// The diagram for the parameter of the theorem on the bifurcation, so that the two tell one story.
    /// </summary>
    private BifurcationDiagram? FindDiagram(CentreManifold? manifold)
    {
        var diagrams = analysis.Thresholds.Bifurcations;
        if (manifold is null || model is null || diagrams.Count == 0 || diagrams[0].IsAskedFor)
        {
            return diagrams.ElementAtOrDefault(0);
        }

        var effect = analysis.Thresholds.ParameterEffects.First(effect => effect.Name == manifold.Parameter);
        return diagrams.FirstOrDefault(diagram => diagram.Parameter == effect.Name)
            ?? new Continuation(r0!, equilibria, effect).Trace()
            ?? diagrams[0];
    }

    private CentreManifold? FindCentreManifold(out LocalizedText? obstacle)
    {
        obstacle = null;
        if (r0 is null)
        {
            return null;
        }

        if (!equilibria.IsDiseaseFreeIsolated || model is { IsSmooth: false })
        {
            obstacle = equilibria.IsDiseaseFreeIsolated
                ? CentreManifold.NotSmooth
                : LocalizedText.Of("the disease-free equilibrium is not isolated");
            return null;
        }

        // Papers take a rate of transmission, and solve R0 = 1 for it.
        var transmission = system.Roles.InfectionFlows.SelectMany(flow => system.FlowRates[flow].Names()).ToHashSet();
        bool CanBeSolvedFor(ParameterEffect effect) =>
            model is not null && CentreManifoldDerivation.SolveForParameter(model, r0, effect.Name) is not null;
        var candidates = analysis
            .Thresholds.ThresholdParameters.Where(effect => effect.NearestThreshold != 0)
            .OrderByDescending(effect => effect.Name == analysis.BifurcationParameter)
            .ThenByDescending(effect => effect.SensitivityIndex > 0 && transmission.Contains(effect.Name))
            .ThenByDescending(effect => transmission.Contains(effect.Name) && CanBeSolvedFor(effect));
        foreach (var effect in candidates.Take(MaxParameterCount))
        {
            try
            {
                var critical = effect.NearestThreshold!.Value;
                var manifold = CentreManifold.Compute(r0, equilibria.DynamicSubsystem, effect.Name, critical);
                obstacle = null;
                return manifold with
                {
                    Formulas = model is null ? null : CentreManifoldDerivation.Derive(model, r0, manifold),
                };
            }
            catch (NotApplicableException failure)
            {
                obstacle ??= failure.Reason;
            }
            catch (AlgebraException)
            {
                obstacle ??= LocalizedText.Of("the algebra is too long");
            }
        }

        obstacle ??= LocalizedText.Of("no positive value of one parameter was found at which R0 = 1");
        return null;
    }
}
