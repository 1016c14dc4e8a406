using Wabah.Model;
using Wabah.Reports.Text;
using Wabah.Solvers.Ode;

namespace Wabah.Reports.Chapters;

/// <summary>How the results were got, with the study's whole text, so that a reader can get them again.</summary>
internal sealed class MethodChapter(SimulationReportBuilder report)
{
    private readonly ReportText reportText = report.Text;
    private readonly Study study = report.Study;

    public IEnumerable<Block> Compose()
    {
        yield return new Paragraph(
            (
                study.Solver.IsFixedStep ? FixedStep()
                : study.Solver.Method == SolverMethod.Exact ? Exact()
                : Adaptive()
            )
                + " "
                + Stops()
        );
        var file = ReportText.Code(Path.GetFileName(study.Source.Name));
        var options = Options().Select(ReportText.Code).ToList();
        var changed = options.Count == 0 ? "" : reportText.Say($", run with {reportText.List(options)}");
        yield return new Paragraph(
            reportText.Say(
                $"Everything in this report comes from Wabah {ReportComposer.Version} and the study {file}{changed}:"
            )
        );
        yield return new SourceListing(study.Source.Text.TrimEnd().Split('\n'));
    }

    private RichText FixedStep()
    {
        var method =
            study.Solver.Method == SolverMethod.Euler
                ? reportText.Word("Euler's method")
                : reportText.Word("the classical Runge–Kutta method of order 4");
        return reportText.Say(
            $"""
            The equations were solved by {method} with a fixed step of {study.Solver.Step:8}, as in a spreadsheet, and
            the result was checked against an accurate adaptive solution. Peaks and ends are read from the steps.
            """
        );
    }

    private string Exact() =>
        reportText.Word(
            "The curves are the exact solution of the SIR model, with its time found by Gauss–Legendre quadrature."
        );

    private RichText Adaptive()
    {
        var efforts = report.Simulation.Scenarios.Select(run => run.Solution.Statistics).ToList();
        var tolerance = ErrorTolerance.RelativeFor(study.Solver, study.Structure.CompartmentCount);
        var steps = efforts[0].StepCount;
        return reportText.Say(
                $"""
                The equations were solved by the adaptive Runge–Kutta method of Dormand and Prince, to a relative
                tolerance of {tolerance} ({steps} steps{report.InBaseline}).
                """
            )
            + (
                efforts.Exists(solverStatistics => solverStatistics.StiffStepCount > 0)
                    ? reportText.Word(
                        " Where the model was stiff, the Rosenbrock method RODAS took over, with the symbolic "
                            + "Jacobian."
                    )
                    : ""
            )
            + (
                efforts.Exists(solverStatistics => solverStatistics.HasSlid)
                    ? reportText.Word(
                        " Where both sides of a condition pushed towards its threshold, the solution follows "
                            + "the threshold, as Filippov defines it."
                    )
                    : ""
            )
            + reportText.Word(" Peaks and ends are located on the continuous solution.");
    }

    private string Stops() =>
        report.Simulation.Scenarios.Any(run => run.Solution.Statistics.StopCount > 0)
            ? reportText.Word("The solver stopped at each time when a rate switched or a jump was made.")
            : "";

    private IEnumerable<string> Options()
    {
        var given = study.Options;
        (string Name, object? Value)[] all =
        [
            .. given.Set.Select(setting => ("set", (object?)setting)),
            ("data", Path.GetFileName(given.DataFile)),
            ("time", given.Time),
            ("solver", given.Solver is null ? null : study.Solver.MethodName),
            ("step", given.Step),
            ("rtol", given.RelativeTolerance),
            ("atol", given.AbsoluteTolerance),
        ];
        return all.Where(option => option.Value is not null)
            .Select(option => FormattableString.Invariant($"--{option.Name} {option.Value}"));
    }
}
