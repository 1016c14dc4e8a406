using Wabah.Analysis;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Outcomes;
using Wabah.Solvers;
using Wabah.Solvers.Ode;

namespace Wabah;

/// <summary>Runs studies.</summary>
public static class Simulator
{
    /// <summary>Simulates the baseline and every scenario.</summary>
    /// <exception cref="StudyException">A run blows up or passes a limit.</exception>
    public static SimulationResult Simulate(this Study study)
    {
        ArgumentNullException.ThrowIfNull(study);
        return study.Simulate(CancellationToken.None);
    }

    internal static SimulationResult Simulate(this Study study, CancellationToken cancellation) =>
        study.Simulate(study.Scenarios, cancellation);

    internal static SimulationResult Simulate(
        this Study study,
        IEnumerable<ScenarioModel> scenarios,
        CancellationToken cancellation
    )
    {
        if (study.FitLines.FirstOrDefault(line => !line.HasWrittenValue) is { } open)
        {
            throw DiagnosticBag.Failure(
                DiagnosticCode.BadFit,
                open.Statement.Place,
                LocalizedText.Of($"{open.Name} has no value until it is fitted"),
                LocalizedText.Of("fit the study first")
            );
        }

        var diagnostics = new DiagnosticBag();
        var runs = new List<ScenarioResult>();
        diagnostics.AddRange(study.Diagnostics);
        try
        {
            foreach (var model in scenarios)
            {
                runs.Add(new ScenarioResult(study, Solve(study, model, cancellation), cancellation));
                new RunChecks(study, runs[^1], diagnostics).Run();
                runs[^1].Analysis.CheckStatedR0(diagnostics);
            }
        }
        catch (StudyException failure)
        {
            // A warning about the text, such as a missing /N, often explains the failure.
            diagnostics.AddRange(failure.Diagnostics);
            diagnostics.ThrowIfErrors();
        }

        RunChecks.WarnIfNobodyIsInfected(study, runs, diagnostics);
        return new SimulationResult(study, runs, diagnostics.Sorted());
    }

    internal static Solution Solve(Study study, ScenarioModel model, CancellationToken cancellation) =>
        SolverChooser.ChooseOdeSolver(study, model).Solve(new OdeSystem(model), study.Timeline, [], cancellation);
}
