using Wabah.Algebra;
using Wabah.Analysis;
using Wabah.Reports.Drawing;
using Wabah.Reports.Figures;
using Wabah.Reports.Text;
using Wabah.Solvers.Ode;

namespace Wabah.Reports.Chapters;

/// <summary>R0 by the next-generation matrix, step by step, and Reff.</summary>
internal sealed class ReproductionNumberChapter(ReportBuilder report, ModelAnalysis analysis)
{
    private static readonly Symbol R0 = EquationBuilder.R0;
    private static readonly Symbol Reff = new("R_eff");
    private static readonly Symbol F = new("F");
    private static readonly Symbol V = new("V");

    private readonly ReportText reportText = report.Text;
    private readonly EquationBuilder equationBuilder = new(report.Text);

    public IEnumerable<Block> Compose(IReadOnlyList<ModelAnalysis> scenarios) =>
        analysis.R0.Value is { } r0Analysis
            ? Working(r0Analysis)
                .Concat(Result(r0Analysis))
                .Concat(Scenarios(scenarios))
                .Concat(Periods())
                .Concat(Effective())
            : Effective().Prepend(new Paragraph(reportText.Say($"The model has no {R0}: {analysis.R0.Reason}.")));

    private IEnumerable<Block> Working(R0Analysis r0Analysis)
    {
        var system = r0Analysis.System;
        var working = r0Analysis.Symbolic;
        var infected = system.Roles.Infected.Select(i => reportText.Name(system.Compartments[i])).ToList();
        var listed = infected.Count > 10 ? infected[0] + ", …, " + infected[^1] : reportText.List(infected);
        yield return new Paragraph(
            reportText.Say(
                $"""
                The basic reproduction number {R0} is the number of infections that one case causes in a susceptible
                population. It is found here by the next-generation matrix of van den Driessche and Watmough (2002),
                with the infected in {listed}. New infections are the flows from uninfected into infected
                compartments. Each connected population starts wholly susceptible and settles without the infection,
                to the disease-free state
                """
            )
        );
        var filled = Enumerable
            .Range(0, system.CompartmentCount)
            .Where(i => r0Analysis.DiseaseFreeValues[i] != 0)
            .Take(30)
            .ToList();
        yield return new Equations([
            .. filled.Select(i =>
                equationBuilder.Equation(system.SymbolOf(i), working?.DiseaseFree[i], r0Analysis.DiseaseFreeValues[i])
            ),
        ]);
        var assumed = r0Analysis.DiseaseFree.SizeIsAssumed
            ? reportText.Word(" The study gives no initial values, so the population is taken to start at 1.")
            : "";
        var (f, v) = r0Analysis.NextGeneration.Evaluate(r0Analysis.DiseaseFreeValues, system.ParameterValues);
        List<Equation> Show(string name, Expr[,]? formulas, double[,] numbers) =>
            formulas is not null && equationBuilder.Matrix(name, formulas).ToList() is { Count: > 0 } symbolic
                ? symbolic
                : [.. equationBuilder.Matrix(name, numbers)];
        List<Equation> parts = [.. Show("F", working?.F, f.ToArray()), .. Show("V", working?.V, v.ToArray())];
        yield return new Paragraph(
            reportText.Word("with every other compartment empty.")
                + assumed
                + " "
                + reportText.Say(
                    $"""
                    Near that state the infected change by {F - V}, where {F} holds the new infections and {V} all
                    other movement
                    """
                )
                + (parts.Count > 0 ? ":" : reportText.Word("; they are too large to print."))
        );
        yield return new Equations(parts);
        var product = Show("K", working?.K, r0Analysis.K.ToArray());
        var definition = reportText.Name("K") + " = " + reportText.Formula(F * Build.Power(V, -1));
        yield return new Paragraph(
            reportText.Say($"The next-generation matrix is {definition}") + (product.Count > 0 ? ":" : ".")
        );
        yield return new Equations(product);
        if (working is { Formula: null } && product.Count > 0)
        {
            yield return new Equations([.. equationBuilder.Matrix("K", r0Analysis.K.ToArray())]);
        }
    }

    private IEnumerable<Block> Result(R0Analysis r0Analysis)
    {
        yield return new Paragraph(
            r0Analysis.Formula is not null
                ? reportText.Say($"{R0} is its largest eigenvalue:")
                : reportText.Say(
                    $"""
                    {R0} is its largest eigenvalue. Wabah finds no formula for that of a readable size, and gives the
                    number alone:
                    """
                )
        );
        yield return new Equations([equationBuilder.Equation(R0, r0Analysis.Formula, r0Analysis.Value, 7)]);
        if (r0Analysis.Symbolic?.Routes is { Count: > 1 and <= 20 } routes && r0Analysis.Value > 0)
        {
            yield return report.CreateTable(
                reportText.Say($"The terms of {R0}: infections caused by a case while in each compartment."),
                [
                    report.TextColumn("While in"),
                    report.TextColumn("Term"),
                    report.NumberColumn("Value"),
                    report.NumberColumn("Share"),
                ],
                routes
                    .Select(transmissionRoute =>
                        (transmissionRoute, Value: analysis.Model.EvaluateAtStart(transmissionRoute.Formula))
                    )
                    .Select(row =>
                        new[]
                        {
                            reportText.Name(r0Analysis.System.Compartments[row.transmissionRoute.Compartment]),
                            reportText.Formula(row.transmissionRoute.Formula),
                            reportText.Number(row.Value),
                            reportText.Locale.FormatPercent(100 * row.Value / r0Analysis.Value, 1),
                        }
                    )
            );
        }

        yield return new Paragraph(Growth(r0Analysis));
    }

    private RichText Growth(R0Analysis r0Analysis)
    {
        var rate = r0Analysis.GrowthRate;
        var time = reportText.Duration(Math.Log(2) / Math.Abs(rate));
        var unit = reportText.HasDates ? reportText.Word("day") : reportText.Word("unit of time");
        var growth =
            Math.Abs(r0Analysis.Value - 1) < 1e-9 ? reportText.Word("A few cases neither grow nor shrink in number.")
            : rate > 0 ? reportText.Say($"A new outbreak grows at the rate {rate} per {unit}, doubling every {time}.")
            : reportText.Say($"A few cases die out at the rate {-rate} per {unit}, halving every {time}.");
        return growth
            + (
                r0Analysis.HerdImmunityThreshold is { } share
                    ? " "
                        + reportText.Say(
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
                reportText.ScenarioName(scenario.Model),
                reportText.Number(scenario.R0.Value?.Value, 6),
                scenario.FindR0Periods() is [_, .., var last] ? reportText.Number(last.R0, 6) : "",
                reportText.Number(scenario.R0.Value?.GrowthRate),
                scenario.R0.Value?.HerdImmunityThreshold is { } share
                    ? reportText.Locale.FormatPercent(100 * share, 1)
                    : ReportText.NoValue,
            ];
        Column[] columns =
        [
            report.TextColumn("Scenario"),
            new(reportText.Say($"{R0} at the start"), true),
            new(reportText.Say($"{R0} after the last change"), true),
            report.NumberColumn("Growth rate"),
            report.NumberColumn("Herd immunity"),
        ];
        if (scenarios.Count > 1)
        {
            yield return report.CreateTable(reportText.Say($"{R0} in each scenario."), columns, scenarios.Select(Row));
        }
    }

    private IEnumerable<Block> Periods()
    {
        var periods = analysis.FindR0Periods();
        RichText[] Row(ConstantPeriod constantPeriod) =>
            [
                reportText.TimeCell(constantPeriod.From),
                reportText.TimeCell(constantPeriod.Until),
                reportText.Number(constantPeriod.R0),
                constantPeriod.IsConstant ? "" : reportText.Word("at the period's start; it then varies"),
            ];
        Column[] columns =
        [
            report.NumberColumn("From"),
            report.NumberColumn("Until"),
            new(reportText.Formula(R0), true),
            report.TextColumn("Remark"),
        ];
        if (periods.Count > 0)
        {
            yield return report.CreateTable(
                reportText.Say($"{R0} with the rates of each period."),
                columns,
                periods.Select(Row)
            );
        }
    }

    private IEnumerable<Block> Effective()
    {
        if (analysis.OverTime.Value is not { } overTime || overTime.SampleEffective(300) is not { Count: > 100 } course)
        {
            yield break;
        }

        ChartSeries one = new(
            "",
            [new CurvePoint(reportText.Timeline.Start, 1), new CurvePoint(reportText.Timeline.End, 1)],
            new Pen(Palette.Muted, 1, [5, 4])
        );
        var crossing = overTime.FirstTimeBelowOne(course) is { } time
            ? " " + reportText.Say($"It first falls below 1 {reportText.AtTime(time)}.")
            : "";
        yield return report.CreateFigure(
            "reff",
            reportText.Say(
                $"""
                The effective reproduction number {Reff}: the same calculation with the susceptible and the rates of
                each moment.
                """
            ) + crossing,
            ChartPainter.Paint(
                reportText,
                [new Chart(reportText.Formula(Reff), [one, new ChartSeries("", course, Palette.SeriesPen(0))])],
                panelHeight: 240
            )
        ) with
        {
            CaptionStandsAlone = true,
        };
    }
}
