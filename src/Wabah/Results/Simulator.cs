using Wabah.Analysis;
using Wabah.Language;
using Wabah.Models;
using Wabah.Results;
using Wabah.Simulation;

namespace Wabah;

/// <summary>Runs studies.</summary>
public static class Simulator
{
    /// <summary>Simulates the baseline and every scenario.</summary>
    /// <exception cref="StudyException">A run blows up or passes a limit.</exception>
    public static SimulationResult Simulate(this Study study)
    {
        ArgumentNullException.ThrowIfNull(study);
        return study.Simulate(study.Scenarios);
    }

    internal static SimulationResult Simulate(this Study study, IEnumerable<Model> scenarios)
    {
        if (study.Fits.FirstOrDefault(line => !line.HasValue) is { } open)
        {
            throw DiagnosticBag.Failure(
                Code.BadFit,
                open.Statement.Place,
                Phrase.Of(
                    $"{open.Name} has no value until it is fitted",
                    $"{open.Name} belum memiliki nilai sebelum diduga"
                ),
                new Phrase("fit the study first", "lakukan pendugaan lebih dahulu")
            );
        }

        var diagnostics = new DiagnosticBag();
        var runs = new List<ScenarioResult>();
        diagnostics.AddRange(study.Diagnostics);
        try
        {
            foreach (var model in scenarios)
            {
                runs.Add(new ScenarioResult(study, Solve(study, model)));
                new RunChecks(study, runs[^1], diagnostics).Run();
                runs[^1].Analysis.CheckOwnR0(diagnostics);
            }
        }
        catch (StudyException failure)
        {
            // A warning about the text, such as a missing /N, often explains the failure.
            diagnostics.AddRange(failure.Diagnostics);
            diagnostics.ThrowIfErrors();
        }

        RunChecks.NobodyInfected(study, runs, diagnostics);
        return new SimulationResult(study, runs, diagnostics.Sorted());
    }

    internal static Solution Solve(Study study, Model model)
    {
        var (system, settings, timeline) = (new OdeSystem(model), study.Solver, study.Timeline);
        if (settings.Method != SolverMethod.Exact)
        {
            return settings.IsFixed
                ? FixedStepSolver.Solve(system, settings, timeline)
                : AdaptiveSolver.Solve(system, settings, timeline);
        }

        return new ModelAnalysis(study, model, null).Exact.Value?.Solve(system, settings, timeline)
            ?? throw DiagnosticBag.Failure(
                Code.NoExactSolution,
                settings.Place,
                Phrase.Of(
                    $"""
                    the model{model.Context} has no exact solution: that needs an SIR with someone infected, constant
                    rates, and no births or jumps
                    """,
                    $"""
                    model{model.Context} tidak memiliki solusi eksak: syaratnya adalah model SIR dengan individu
                    terinfeksi, laju tetap, serta tanpa kelahiran atau lompatan
                    """
                ),
                new Phrase(
                    "use the adaptive solver, which is the default",
                    "pakai metode adaptif, yang merupakan metode bawaan"
                )
            );
    }
}
