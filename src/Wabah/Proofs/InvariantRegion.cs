using Wabah.Algebra;
using Wabah.Dynamics;
using Wabah.Localization;

namespace Wabah.Proofs;

/// <summary>The argument by which a sum of compartments stays below its limit.</summary>
internal enum BoundKind
{
    /// <summary>Its rate is 0, so it equals its limit.</summary>
    Conserved,

    /// <summary>Its rate is never positive, so its first value is the limit.</summary>
    NeverGrows,

    /// <summary>Its rate is at most Λ − μN, so the limit is Λ/μ.</summary>
    Balanced,

    /// <summary>Its rate is not positive where it equals its limit.</summary>
    TurnsBack,

    /// <summary>Its limit is a head count with an equation of its own, which it cannot overtake.</summary>
    Counted,
}

/// <summary>How the terms that add to a balanced sum are estimated by a constant Λ.</summary>
internal enum GainEstimate
{
    /// <summary>They are constant.</summary>
    Constant,

    /// <summary>Each compartment in them is replaced by its limit.</summary>
    ByBounds,

    /// <summary>Logistic growth is replaced by the top of its parabola.</summary>
    ByParabola,
}

/// <summary>One side of the invariant region, such as S + I + R ≤ Λ/μ.</summary>
internal sealed record Bound
{
    public required BoundKind Kind { get; init; }

    /// <summary>The weight of each compartment in the sum, which as a rule is 1.</summary>
    public required IReadOnlyDictionary<int, Fraction> Weights { get; init; }

    /// <summary>The compartment that is the limit of a counted sum.</summary>
    public int? HeadCount { get; init; }

    public required Fraction ExactLimit { get; init; }

    /// <summary>The limit less the sum, which is non-negative in the region.</summary>
    public required Fraction Slack { get; init; }

    public required Expr Sum { get; init; }

    /// <summary>The name of the sum, or of the slack if it is counted; null if it is conserved.</summary>
    public required Symbol? Name { get; init; }

    public required Expr Limit { get; init; }

    /// <summary>The rate of change of what has that name.</summary>
    public required Expr Rate { get; init; }

    /// <summary>
    /// For a balanced sum, the Λ − μN that its rate does not exceed. For any other, the rate at the limit.
    /// </summary>
    public Expr? Estimate { get; init; }

    public GainEstimate Gains { get; init; }

    /// <summary>The μ of a balanced sum.</summary>
    public Expr? Decay { get; init; }

    /// <summary>Whether its rate equals Λ − μN, so that every solution tends to the limit itself.</summary>
    public bool TendsToLimit { get; init; }
}

/// <summary>The theorem that solutions stay non-negative and bounded, as far as it is proved.</summary>
internal sealed record InvariantRegion
{
    /// <summary>Why nothing is claimed; null if the compartments are proved to stay non-negative.</summary>
    public LocalizedText? Obstacle { get; init; }

    /// <summary>The compartment whose rate at 0 is not shown to be non-negative, if that is the obstacle.</summary>
    public int? DoubtfulCompartment { get; init; }

    /// <summary>Each compartment's rate where it is empty.</summary>
    public IReadOnlyList<Expr> RatesWhenEmpty { get; init; } = [];

    /// <summary>Whether those rates are non-negative only within the bounds and conditions, as μ(1 − νC) is.</summary>
    public bool PositivityNeedsBounds { get; init; }

    /// <summary>In the order of their proofs: each may use those before it.</summary>
    public IReadOnlyList<Bound> Bounds { get; init; } = [];

    /// <summary>The compartments that no rate depends on, and that are in no bound. They may grow for ever.</summary>
    public IReadOnlyList<int> Counters { get; init; } = [];

    /// <summary>The other compartments for which no bound was found.</summary>
    public IReadOnlyList<int> Unbounded { get; init; } = [];

    /// <summary>The shares whose total is taken to be 1.</summary>
    public IReadOnlyList<KeptShares> KeptShares { get; init; } = [];

    public IReadOnlyList<Condition> Conditions { get; init; } = [];

    /// <summary>Whether the study's own initial values lie outside the bounds.</summary>
    public bool StartsOutside { get; init; }

    public bool IsProved => Obstacle is null && DoubtfulCompartment is null;
}
