using Wabah.Models;
using Wabah.Reports.Text;
using Wabah.Simulation;

namespace Wabah.Reports.Chapters;

/// <summary>How the results were got, with the study's whole text, so that a reader can get them again.</summary>
internal sealed class MethodChapter(RunManuscript report)
{
    private readonly Voice voice = report.Voice;
    private readonly Study study = report.Study;

    public IEnumerable<Block> Blocks()
    {
        yield return new Paragraph(
            (
                study.Solver.IsFixed ? FixedStep()
                : study.Solver.Method == SolverMethod.Exact ? Exact()
                : Adaptive()
            )
                + " "
                + Stops()
        );
        var file = Voice.Code(Path.GetFileName(study.Source.Name));
        var options = Options().Select(Voice.Code).ToList();
        var changed = options.Count == 0 ? "" : voice.Say($", run with {voice.List(options)}");
        yield return new Paragraph(
            voice.Say($"Everything in this report comes from Wabah {Report.Version} and the study {file}{changed}:")
        );
        yield return new Listing(study.Source.Text.TrimEnd().Split('\n'));
    }

    private RichText FixedStep()
    {
        var method =
            study.Solver.Method == SolverMethod.Euler
                ? voice.Word("Euler's method")
                : voice.Word("the classical Runge–Kutta method of order 4");
        return voice.Say(
            $"""
            The equations were solved by {method} with a fixed step of {study.Solver.Step:8}, as in a spreadsheet, and
            the result was checked against an accurate adaptive solution. Peaks and ends are read from the steps.
            """
        );
    }

    private string Exact() =>
        voice.Word(
            "The curves are the exact solution of the SIR model, with its time found by Gauss–Legendre quadrature."
        );

    private RichText Adaptive()
    {
        var efforts = report.Result.Scenarios.Select(run => run.Solution.Effort).ToList();
        var tolerance = Tolerance.RelativeFor(study.Solver, study.Structure.Count);
        var steps = efforts[0].Steps;
        return voice.Say(
                $"""
                The equations were solved by the adaptive Runge–Kutta method of Dormand and Prince, to a relative
                tolerance of {tolerance} ({steps} steps{report.InMain}).
                """
            )
            + (
                efforts.Exists(effort => effort.StiffSteps > 0)
                    ? voice.Word(
                        " Where the model was stiff, the Rosenbrock method RODAS took over, with the symbolic "
                            + "Jacobian."
                    )
                    : ""
            )
            + (
                efforts.Exists(effort => effort.Slid)
                    ? voice.Word(
                        " Where both sides of a condition pushed towards its threshold, the solution follows "
                            + "the threshold, as Filippov defines it."
                    )
                    : ""
            )
            + voice.Word(" Peaks and ends are located on the continuous solution.");
    }

    private string Stops() =>
        report.Result.Scenarios.Any(run => run.Solution.Effort.Stops > 0)
            ? voice.Word("The solver stopped at each time when a rate switched or a jump was made.")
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
