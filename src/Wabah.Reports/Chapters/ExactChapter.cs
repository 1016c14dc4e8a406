using Wabah.Algebra;
using Wabah.Analysis;
using Wabah.Models;
using Wabah.Reports.Text;

namespace Wabah.Reports.Chapters;

/// <summary>The exact solution of an SIR model, and the numerical methods against it.</summary>
internal sealed class ExactChapter(Manuscript report, ModelAnalysis analysis)
{
    private readonly Voice voice = report.Voice;
    private readonly Display display = new(report.Voice);

    public IEnumerable<Block> Blocks()
    {
        if (analysis.Exact.Value is not { } sir)
        {
            yield break;
        }

        var system = analysis.System.Required;
        var s = system.SymbolOf(sir.S);
        var i = system.SymbolOf(sir.I);
        var b = new Symbol("b");
        var g = new Symbol("g");
        var u = new Symbol("u");
        var s0 = new StartValue(s.Name);
        var i0 = new StartValue(i.Name);
        yield return new Paragraph(
            voice.Say(
                $"""
                This is an SIR model: infection at the rate {b * s * i} with {b} = {sir.B:6}, and removal at the rate
                {g * i} with {g} = {sir.G:6}. In terms of {u}, the integral of {i} over time, its solution is
                """
            )
        );
        yield return new Equations([
            display.Equation(s, s0 * Function.Exp.Of(-(b * u))),
            display.Equation(i, i0 + s0 - s - (g * u)),
        ]);
        yield return new Paragraph(
            voice.Say(
                $"""
                and the time is the integral of 1/{i} over {u}, found by quadrature. With {voice.Name("W")} the
                principal branch of Lambert's function, the peak and the final size are
                """
            )
        );
        var rises = sir.Peak > analysis.Model.Start[i.Name];
        var argument = -(b * s0 / g * Function.Exp.Of(-(b * (s0 + i0) / g)));
        yield return new Equations([
            display.Equation(
                new Symbol($"{i.Name}_max"),
                rises ? i0 + s0 - new Product([g / b, 1 + Function.Log.Of(b * s0 / g)]) : i0,
                sir.Peak,
                9
            ),
            display.Equation(
                new Symbol($"{s.Name}_∞"),
                -new Product([g / b, Function.LambertW.Of(argument)]),
                sir.FinalSusceptible,
                9
            ),
        ]);
        if (analysis.Trials() is { Count: > 0 } trials)
        {
            Column[] columns =
            [
                report.TextColumn("Method"),
                report.TextColumn("Setting"),
                report.NumberColumn("Steps"),
                report.NumberColumn("Largest error"),
                report.NumberColumn("Observed order"),
            ];
            yield return report.Table(
                voice.Word("Numerical methods against the exact solution."),
                columns,
                trials.Select(Row)
            ) with
            {
                Note = voice.Say(
                    $"""
                    The error is in {s} or {i} at any step, as a share of {s0 + i0}. The order is the power of the
                    number of steps by which it falls from the row above; in theory 1, 4 and 5.
                    """
                ),
            };
        }
    }

    private RichText[] Row(Trial trial) =>
        [
            trial.Settings.Method switch
            {
                SolverMethod.Euler => "Euler",
                SolverMethod.Rk4 => "Runge–Kutta 4",
                _ => "Dormand–Prince",
            },
            trial.Settings.IsFixed
                ? voice.Say($"step {trial.Settings.Step:8}")
                : voice.Say($"tolerance {trial.Settings.RelativeTolerance}"),
            voice.Number(trial.Steps),
            voice.Number(trial.Error, 3),
            trial.Order is { } order ? voice.Locale.Fixed(order, 2) : Voice.None,
        ];
}
