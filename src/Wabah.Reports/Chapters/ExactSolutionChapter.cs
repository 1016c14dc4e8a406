using Wabah.Algebra;
using Wabah.Analysis;
using Wabah.Model;
using Wabah.Reports.Text;

namespace Wabah.Reports.Chapters;

/// <summary>The exact solution of an SIR model, and the numerical methods against it.</summary>
internal sealed class ExactSolutionChapter(ReportBuilder report, ModelAnalysis analysis)
{
    private readonly ReportText reportText = report.Text;
    private readonly EquationBuilder equationBuilder = new(report.Text);

    public IEnumerable<Block> Compose()
    {
        if (analysis.ExactSolution.Value is not { } sir)
        {
            yield break;
        }

        var system = analysis.System.Required;
        var s = system.SymbolOf(sir.SusceptibleIndex);
        var i = system.SymbolOf(sir.InfectiousIndex);
        var b = new Symbol("b");
        var g = new Symbol("g");
        var u = new Symbol("u");
        var s0 = new InitialValue(s.Name);
        var i0 = new InitialValue(i.Name);
        yield return new Paragraph(
            reportText.Say(
                $"""
                This is an SIR model: infection at the rate {b
                    * s
                    * i} with {b} = {sir.InfectionRate:6}, and removal at the rate
                {g * i} with {g} = {sir.RemovalRate:6}. In terms of {u}, the integral of {i} over time, its solution is
                """
            )
        );
        yield return new Equations([
            equationBuilder.Equation(s, s0 * Function.Exp.Of(-(b * u))),
            equationBuilder.Equation(i, i0 + s0 - s - (g * u)),
        ]);
        yield return new Paragraph(
            reportText.Say(
                $"""
                and the time is the integral of 1/{i} over {u}, found by quadrature. With {reportText.Name("W")} the
                principal branch of Lambert's function, the peak and the final size are
                """
            )
        );
        var rises = sir.Peak > analysis.Model.StartValues[i.Name];
        var argument = -(b * s0 / g * Function.Exp.Of(-(b * (s0 + i0) / g)));
        yield return new Equations([
            equationBuilder.Equation(
                new Symbol($"{i.Name}_max"),
                rises ? i0 + s0 - new Product([g / b, 1 + Function.Log.Of(b * s0 / g)]) : i0,
                sir.Peak,
                9
            ),
            equationBuilder.Equation(
                new Symbol($"{s.Name}_∞"),
                -new Product([g / b, Function.LambertW.Of(argument)]),
                sir.FinalSusceptible,
                9
            ),
        ]);
        if (analysis.RunSolverTrials() is { Count: > 0 } trials)
        {
            Column[] columns =
            [
                report.TextColumn("Method"),
                report.TextColumn("Setting"),
                report.NumberColumn("Steps"),
                report.NumberColumn("Largest error"),
                report.NumberColumn("Observed order"),
            ];
            yield return report.CreateTable(
                reportText.Word("Numerical methods against the exact solution."),
                columns,
                trials.Select(Row)
            ) with
            {
                Note = reportText.Say(
                    $"""
                    The error is in {s} or {i} at any step, as a share of {s0 + i0}. The order is the power of the
                    number of steps by which it falls from the row above; in theory 1, 4 and 5.
                    """
                ),
            };
        }
    }

    private RichText[] Row(SolverTrial solverTrial) =>
        [
            solverTrial.Settings.Method switch
            {
                SolverMethod.Euler => "Euler",
                SolverMethod.Rk4 => "Runge–Kutta 4",
                _ => "Dormand–Prince",
            },
            solverTrial.Settings.IsFixedStep
                ? reportText.Say($"step {solverTrial.Settings.Step:8}")
                : reportText.Say($"tolerance {solverTrial.Settings.RelativeTolerance}"),
            reportText.Number(solverTrial.StepCount),
            reportText.Number(solverTrial.Error, 3),
            solverTrial.Order is { } order ? reportText.Locale.FormatFixed(order, 2) : ReportText.NoValue,
        ];
}
