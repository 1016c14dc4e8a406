using Wabah.Model;

namespace Wabah.Solvers.Ode;

/// <summary>The solver that has been chosen for a model's deterministic runs. Any thread may use it.</summary>
internal interface IOdeSolver
{
    SolverSettings Settings { get; }

    /// <summary>Whether runs may be solved in batches in its place.</summary>
    bool AllowsBatches { get; }

    /// <summary>Whether it can also solve the model together with its derivatives in the inputs.</summary>
    bool AllowsDerivatives { get; }

    /// <summary>Solves one run.</summary>
    /// <param name="system">The model.</param>
    /// <param name="timeline">Its time span.</param>
    /// <param name="inputs">The values of the model's inputs; empty for those that it has.</param>
    /// <param name="cancellation">Stops the run.</param>
    /// <exception cref="StudyException">The run fails or passes a limit.</exception>
    Solution Solve(OdeSystem system, Timeline timeline, ReadOnlySpan<double> inputs, CancellationToken cancellation);
}
