using Wabah.Algebra;
using Wabah.Localization;
using Wabah.Proofs;

namespace Wabah.Analysis;

/// <summary>What is proved of a model's endemic states, as finished formulas.</summary>
internal sealed record EndemicProofs
{
    /// <summary>The symbols that the formulas use.</summary>
    public required Abbreviations Abbreviations { get; init; }

    /// <summary>The compartments that the theorems are about. The others only add up what flows in.</summary>
    public required IReadOnlyList<int> Compartments { get; init; }

    /// <summary>The endemic states that there are with the study's values.</summary>
    public required IReadOnlyList<Equilibrium> Found { get; init; }

    /// <summary>The number of stable equilibria with those values, the disease-free ones among them.</summary>
    public required int StableCount { get; init; }

    /// <summary>Whether it is proved that there are no other equilibria with those values.</summary>
    public required bool IsComplete { get; init; }

    /// <summary>Whether the run follows the equations that are analysed, with no changing rate and no jump.</summary>
    public required bool AreRatesConstant { get; init; }

    /// <summary>The algebra of each pattern of occupied compartments for which it succeeded.</summary>
    public IReadOnlyList<EndemicState> States { get; init; } = [];

    /// <summary>Whether there is a pattern for which it did not.</summary>
    public bool HasUnsolvedStates { get; init; }

    public IReadOnlyList<FixedTotal> Totals { get; init; } = [];

    /// <summary>What all the theorems take for granted beyond positive parameters, such as b = μ.</summary>
    public IReadOnlyList<(Expr Left, Expr Right)> Equalities { get; init; } = [];

    /// <summary>The factors of R0 that they take as positive.</summary>
    public IReadOnlyList<Expr> Conditions { get; init; } = [];

    /// <summary>What is 0 in the study and positive in the theorems, unless one says otherwise.</summary>
    public IReadOnlyList<Expr> Zeros { get; init; } = [];

    /// <summary>The compartments that those zeros leave empty, and that nothing depends on.</summary>
    public IReadOnlyList<int> Idle { get; init; } = [];

    /// <summary>
    /// Whether a proof of stability was sought. That takes smooth rates, and a state with no empty compartment.
    /// </summary>
    public bool TriesStability { get; init; }

    /// <summary>
    /// Whether such a state is known to be unstable for some values, so that no theorem can hold for all.
    /// </summary>
    public bool HasUnstableState { get; init; }

    public EndemicTheorem<EndemicLocalProof>? Local { get; init; }

    /// <summary>The conditions for local stability, if no theorem holds for all values.</summary>
    public EndemicLocalProof? LocalConditions { get; init; }

    public EndemicTheorem<VolterraFunction>? Global { get; init; }

    /// <summary>What became of many solutions, if there is one stable equilibrium and it is endemic.</summary>
    public StartsTest? Test { get; init; }

    public CentreManifold? CentreManifold { get; init; }

    /// <summary>Null if there is a centre manifold, or no R0.</summary>
    public LocalizedText? WhyNoCentreManifold { get; init; }

    /// <summary>The bifurcation diagram to show: that of the centre manifold's parameter, if it has one.</summary>
    public BifurcationDiagram? Diagram { get; init; }

    /// <summary>The algebra of the states with no empty compartment.</summary>
    public EndemicState? Interior => States.FirstOrDefault(state => state.Empty.Count == 0);

    /// <summary>The polynomial of the states that the study has, or else of the simplest.</summary>
    public EndemicPolynomial? Polynomial =>
        States.Where(state => state.Plain is not null).MaxBy(state => state.HasStableRoot)?.Plain;

    /// <summary>The study's endemic states in which no compartment is empty, but for the idle.</summary>
    public IEnumerable<Equilibrium> FoundInterior =>
        Found.Where(found => Compartments.Except(Idle).All(i => found.State[i] > 0));

    /// <summary>
    /// Whether the study has endemic states, and all are unstable. One strain may give way to a state that was missed.
    /// </summary>
    public bool AreAllUnstable =>
        Found.Count > 0
        && (IsComplete || FoundInterior.Any())
        && Found.All(found => found.Stability.Kind == StabilityKind.Unstable);

    /// <summary>Whether some solution with no empty compartment stays away from any one endemic state.</summary>
    public bool HasRival =>
        Found.Count > 0 && (StableCount > 1 || FoundInterior.Count() > 1 || Test?.Counterexample is not null);

    public IReadOnlyList<StabilityClaim> Claims
    {
        get
        {
            var isGlobal = Global is { CoversValues: true } && FoundInterior.Any();
            var isLocal = isGlobal || (Local is { CoversValues: true } && FoundInterior.Any());

            // A global theorem proves local stability too.
            var isLocalGeneral = Local is { NeedsZeros: false } || Global is { NeedsZeros: false };
            var localCondition = Local is null && Global is null ? null : WriteCondition(needsZeros: !isLocalGeneral);
            return
            [
                new(IsEndemic: true, IsGlobal: false, Verdict(isLocal, AreAllUnstable), localCondition),
                new(
                    IsEndemic: true,
                    IsGlobal: true,
                    AreRatesConstant ? Verdict(isGlobal, AreAllUnstable || HasRival) : null,
                    Global is null ? null : WriteCondition(Global.NeedsZeros)
                ),
            ];
        }
    }

    /// <summary>Whether the values are stand-ins, of which nothing is to be said.</summary>
    public required bool LacksValues { get; init; }

    /// <summary>The condition for a state with no empty compartment, in the study language.</summary>
    public string Condition { get; init; } = "";

    /// <summary>All that a theorem supposes, in the study language.</summary>
    private string WriteCondition(bool needsZeros)
    {
        List<string> parts = [Condition];
        parts.AddRange(Conditions.Select(factor => $"{Abbreviations.Expand(factor)} > 0"));
        parts.AddRange(Equalities.Select(equality => $"{equality.Left} == {equality.Right}"));
        if (needsZeros)
        {
            parts.AddRange(Zeros.Select(zero => $"{zero} == 0"));
        }

        return string.Join(" and ", parts);
    }

    private bool? Verdict(bool isProved, bool isDisproved) => LacksValues || isProved == isDisproved ? null : isProved;
}

/// <summary>A proof that the endemic state is stable.</summary>
/// <param name="Proof">Its steps.</param>
/// <param name="NeedsZeros">Whether it holds only where the parameters that are 0 in the study are 0.</param>
/// <param name="CoversValues">Whether it holds for the study's own values.</param>
internal sealed record EndemicTheorem<T>(T Proof, bool NeedsZeros, bool CoversValues);
