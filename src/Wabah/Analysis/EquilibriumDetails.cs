using Wabah.Algebra;
using Wabah.Compiler;
using Wabah.Dynamics;

namespace Wabah.Analysis;

/// <summary>A model's equilibria and what is known about them, as finished numbers and formulas.</summary>
internal sealed record EquilibriumDetails
{
    /// <summary>The disease-free state first, and the endemic states last.</summary>
    public required IReadOnlyList<Equilibrium> Found { get; init; }

    /// <summary>The continuum of disease-free equilibria to which the first one belongs, if there is one.</summary>
    public required DiseaseFreeFamily? DiseaseFreeFamily { get; init; }

    /// <summary>Whether exact elimination has shown that there are no others.</summary>
    public required bool IsComplete { get; init; }

    /// <summary>Whether the equations also have a continuum of solutions, which the list leaves out.</summary>
    public required bool HasUnlistedContinuum { get; init; }

    /// <summary>
    /// Whether some rate changes during the run. The equilibria are then those of the rates at the start.
    /// </summary>
    public required bool RatesChange { get; init; }

    /// <summary>The compartments that only add up what flows in, and need not stand still at an equilibrium.</summary>
    public required IReadOnlyList<int> Accumulators { get; init; }

    public required IReadOnlyList<ConservedTotal> ConservedTotals { get; init; }

    /// <summary>The shares whose total is taken to be 1.</summary>
    public required IReadOnlyList<KeptShares> KeptShares { get; init; }

    /// <summary>The Jacobian with its entries simplified, or null for a model too large to show it.</summary>
    public required Expr[,]? Jacobian { get; init; }

    /// <summary>With delays, the Jacobian of each. <see cref="Jacobian"/> is then that of the present values.</summary>
    public required IReadOnlyList<DelayedJacobian> DelayedJacobians { get; init; }

    /// <summary>
    /// Whether a stage keeps for ever a start that does not match the history, and so moves the equilibria.
    /// </summary>
    public required bool KeepsMismatch { get; init; }

    /// <summary>Null if the equilibria cannot be found, as when the rates are periodic.</summary>
    public static EquilibriumDetails? Compute(ModelAnalysis analysis)
    {
        if (analysis.Equilibria.Value is not { } equilibria)
        {
            return null;
        }

        var model = analysis.Model;
        var system = analysis.System.Required;

        // A total keeps the value that it starts with. A study without initial values has only the assumed population.
        var initialState = system.Compartments.Select(name => model.StartValues[name]).ToList();
        var hasInitialValues = initialState.Exists(value => value != 0);
        var referenceState = hasInitialValues
            ? initialState
            : [.. equilibria.ReferenceState.Select(model.EvaluateAtStart)];
        var totals = equilibria.ConservedTotals.Select(law => new ConservedTotal(
            law.TotalFormula(system.SymbolOf),
            law.Total(referenceState)
        ));
        return new EquilibriumDetails
        {
            Found = equilibria.Found,
            DiseaseFreeFamily = equilibria.DiseaseFreeFamily,
            IsComplete = equilibria.IsComplete,
            HasUnlistedContinuum = equilibria.HasUnlistedContinuum,
            RatesChange = system.ChangingParameters.Any(),
            Accumulators = equilibria.Accumulators,
            ConservedTotals = [.. totals],
            KeptShares = system.KeptShares,
            Jacobian = equilibria.SimplifyJacobian(),
            DelayedJacobians = equilibria.SimplifyDelayedJacobians(),
            KeepsMismatch = system.Roles.WaitingStages.Any(stage =>
                stage.LetsAllOut && HistoryChecks.FindMismatch(model, stage) is not null
            ),
        };
    }
}

/// <summary>A sum of compartments that never changes, such as S + I + R, and its value.</summary>
internal sealed record ConservedTotal(Expr Formula, double Value);
