using Wabah.Algebra;
using Wabah.Analysis;
using Wabah.Reports.Drawing;
using Wabah.Reports.Figures;
using Wabah.Reports.Text;
using Wabah.Simulation;

namespace Wabah.Reports.Chapters;

/// <summary>R0 by the next-generation matrix, step by step, and Reff.</summary>
internal sealed class ReproductionChapter(Manuscript report, ModelAnalysis analysis)
{
    private static readonly Symbol R0 = Display.R0;
    private static readonly Symbol Reff = new("R_eff");
    private static readonly Symbol F = new("F");
    private static readonly Symbol V = new("V");

    private readonly Voice voice = report.Voice;
    private readonly Display display = new(report.Voice);

    public IEnumerable<Block> Blocks(IReadOnlyList<ModelAnalysis> scenarios) =>
        analysis.Reproduction.Value is { } reproduction
            ? Working(reproduction)
                .Concat(Result(reproduction))
                .Concat(Scenarios(scenarios))
                .Concat(Periods())
                .Concat(Effective())
            : Effective().Prepend(new Paragraph(voice.Say($"The model has no {R0}: {analysis.Reproduction.Reason}.")));

    private IEnumerable<Block> Working(Reproduction reproduction)
    {
        var system = reproduction.System;
        var working = reproduction.Derivation;
        var infected = system.Roles.Infected.Select(i => voice.Name(system.Names[i])).ToList();
        var listed = infected.Count > 10 ? infected[0] + ", …, " + infected[^1] : voice.List(infected);
        yield return new Paragraph(
            voice.Say(
                $"""
                The basic reproduction number {R0} is the number of infections that one case causes in a susceptible
                population. It is found here by the next-generation matrix of van den Driessche and Watmough (2002),
                with the infected in {listed}. New infections are the flows from uninfected into infected
                compartments. Each connected population starts wholly susceptible and settles without the infection,
                to the disease-free state
                """
            )
        );
        var filled = Enumerable.Range(0, system.Count).Where(i => reproduction.State[i] != 0).Take(30).ToList();
        yield return new Equations([
            .. filled.Select(i => display.Equation(system.SymbolOf(i), working?.DiseaseFree[i], reproduction.State[i])),
        ]);
        var assumed = reproduction.DiseaseFree.SizeIsAssumed
            ? voice.Word(" The study gives no initial values, so the population is taken to start at 1.")
            : "";
        var (f, v) = reproduction.Linear.At(reproduction.State, system.Values);
        List<Equation> Show(string name, Expr[,]? formulas, double[,] numbers) =>
            formulas is not null && display.Matrix(name, formulas).ToList() is { Count: > 0 } symbolic
                ? symbolic
                : [.. display.Matrix(name, numbers)];
        List<Equation> parts = [.. Show("F", working?.F, f.ToArray()), .. Show("V", working?.V, v.ToArray())];
        yield return new Paragraph(
            voice.Word("with every other compartment empty.")
                + assumed
                + " "
                + voice.Say(
                    $"""
                    Near that state the infected change by {F - V}, where {F} holds the new infections and {V} all
                    other movement
                    """
                )
                + (parts.Count > 0 ? ":" : voice.Word("; they are too large to print."))
        );
        yield return new Equations(parts);
        var product = Show("K", working?.K, reproduction.K.ToArray());
        var definition = voice.Name("K") + " = " + voice.Math(F * Build.Power(V, -1));
        yield return new Paragraph(
            voice.Say($"The next-generation matrix is {definition}") + (product.Count > 0 ? ":" : ".")
        );
        yield return new Equations(product);
        if (working is { Formula: null } && product.Count > 0)
        {
            yield return new Equations([.. display.Matrix("K", reproduction.K.ToArray())]);
        }
    }

    private IEnumerable<Block> Result(Reproduction reproduction)
    {
        yield return new Paragraph(
            reproduction.Formula is not null
                ? voice.Say($"{R0} is its largest eigenvalue:")
                : voice.Say(
                    $"""
                    {R0} is its largest eigenvalue. Wabah finds no formula for that of a readable size, and gives the
                    number alone:
                    """
                )
        );
        yield return new Equations([display.Equation(R0, reproduction.Formula, reproduction.Value, 7)]);
        if (reproduction.Derivation?.Routes is { Count: > 1 and <= 20 } routes && reproduction.Value > 0)
        {
            yield return report.Table(
                voice.Say($"The terms of {R0}: infections caused by a case while in each compartment."),
                [
                    report.TextColumn("While in"),
                    report.TextColumn("Term"),
                    report.NumberColumn("Value"),
                    report.NumberColumn("Share"),
                ],
                routes
                    .Select(route => (route, Value: analysis.Model.AtStart(route.Formula)))
                    .Select(row =>
                        new[]
                        {
                            voice.Name(reproduction.System.Names[row.route.Compartment]),
                            voice.Math(row.route.Formula),
                            voice.Number(row.Value),
                            voice.Locale.Percent(100 * row.Value / reproduction.Value, 1),
                        }
                    )
            );
        }

        yield return new Paragraph(Growth(reproduction));
    }

    private RichText Growth(Reproduction reproduction)
    {
        var rate = reproduction.GrowthRate;
        var time = voice.Duration(Math.Log(2) / Math.Abs(rate));
        var unit = voice.IsDated ? voice.Word("day") : voice.Word("unit of time");
        var growth =
            Math.Abs(reproduction.Value - 1) < 1e-9 ? voice.Word("A few cases neither grow nor shrink in number.")
            : rate > 0 ? voice.Say($"A new outbreak grows at the rate {rate} per {unit}, doubling every {time}.")
            : voice.Say($"A few cases die out at the rate {-rate} per {unit}, halving every {time}.");
        return growth
            + (
                reproduction.HerdImmunity is { } share
                    ? " "
                        + voice.Say(
                            $"""
                            The herd-immunity threshold is {100 * share:%1}: with that share of the susceptible
                            immune, it could not grow.
                            """
                        )
                    : ""
            );
    }

    private IEnumerable<Block> Scenarios(IReadOnlyList<ModelAnalysis> scenarios)
    {
        RichText[] Row(ModelAnalysis scenario) =>
            [
                voice.Scenario(scenario.Model),
                voice.Number(scenario.Reproduction.Value?.Value, 6),
                scenario.Periods() is [_, .., var last] ? voice.Number(last.R0, 6) : "",
                voice.Number(scenario.Reproduction.Value?.GrowthRate),
                scenario.Reproduction.Value?.HerdImmunity is { } share
                    ? voice.Locale.Percent(100 * share, 1)
                    : Voice.None,
            ];
        Column[] columns =
        [
            report.TextColumn("Scenario"),
            new(voice.Say($"{R0} at the start"), true),
            new(voice.Say($"{R0} after the last change"), true),
            report.NumberColumn("Growth rate"),
            report.NumberColumn("Herd immunity"),
        ];
        if (scenarios.Count > 1)
        {
            yield return report.Table(voice.Say($"{R0} in each scenario."), columns, scenarios.Select(Row));
        }
    }

    private IEnumerable<Block> Periods()
    {
        var periods = analysis.Periods();
        RichText[] Row(Period period) =>
            [
                voice.Cell(period.From),
                voice.Cell(period.Until),
                voice.Number(period.R0),
                period.IsSteady ? "" : voice.Word("at the period's start; it then varies"),
            ];
        Column[] columns =
        [
            report.NumberColumn("From"),
            report.NumberColumn("Until"),
            new(voice.Math(R0), true),
            report.TextColumn("Remark"),
        ];
        if (periods.Count > 0)
        {
            yield return report.Table(voice.Say($"{R0} with the rates of each period."), columns, periods.Select(Row));
        }
    }

    private IEnumerable<Block> Effective()
    {
        if (analysis.OverTime.Value is not { } overTime || overTime.Course(300) is not { Count: > 100 } course)
        {
            yield break;
        }

        Series one = new(
            "",
            [new Point(voice.Timeline.Start, 1), new Point(voice.Timeline.End, 1)],
            new Pen(Palette.Muted, 1, [5, 4])
        );
        var crossing = overTime.FirstBelowOne(course) is { } time
            ? " " + voice.Say($"It first falls below 1 {voice.On(time)}.")
            : "";
        yield return report.Figure(
            "reff",
            voice.Say(
                $"""
                The effective reproduction number {Reff}: the same calculation with the susceptible and the rates of
                each moment.
                """
            ) + crossing,
            ChartPainter.Paint(
                voice,
                [new Chart(voice.Math(Reff), [one, new Series("", course, Palette.Line(0))])],
                panelHeight: 240
            )
        ) with
        {
            CaptionStandsAlone = true,
        };
    }
}
