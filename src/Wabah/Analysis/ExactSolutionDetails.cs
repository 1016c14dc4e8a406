namespace Wabah.Analysis;

/// <summary>The numbers of an SIR model's exact solution, and the errors of the numerical methods against it.</summary>
internal sealed record ExactSolutionDetails
{
    /// <summary>The name of the compartment that plays the part of S.</summary>
    public required string Susceptible { get; init; }

    /// <summary>The name of the compartment that plays the part of I.</summary>
    public required string Infectious { get; init; }

    /// <summary>The b in the flow of infection, bSI.</summary>
    public required double InfectionRate { get; init; }

    /// <summary>The g in the flow of removal, gI.</summary>
    public required double RemovalRate { get; init; }

    /// <summary>The highest value of I.</summary>
    public required double Peak { get; init; }

    /// <summary>Whether I rises at first. If not, its peak is its initial value.</summary>
    public required bool RisesAtFirst { get; init; }

    /// <summary>The value that S tends to.</summary>
    public required double FinalSusceptible { get; init; }

    /// <summary>Empty if the trials would take too long.</summary>
    public required IReadOnlyList<SolverTrial> SolverTrials { get; init; }

    /// <summary>Null if the model is not an SIR model.</summary>
    public static ExactSolutionDetails? Compute(ModelAnalysis analysis)
    {
        if (analysis.ExactSolution.Value is not { } sir)
        {
            return null;
        }

        var compartments = analysis.Model.Structure.Compartments;
        var infectious = compartments[sir.InfectiousIndex];
        return new ExactSolutionDetails
        {
            Susceptible = compartments[sir.SusceptibleIndex],
            Infectious = infectious,
            InfectionRate = sir.InfectionRate,
            RemovalRate = sir.RemovalRate,
            Peak = sir.Peak,
            RisesAtFirst = sir.Peak > analysis.Model.StartValues[infectious],
            FinalSusceptible = sir.FinalSusceptible,
            SolverTrials = analysis.RunSolverTrials(),
        };
    }
}
