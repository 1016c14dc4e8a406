using Wabah.Algebra;
using Wabah.Models;
using Wabah.Reports.Figures;
using Wabah.Reports.Text;
using Wabah.Results;

namespace Wabah.Reports.Chapters;

/// <summary>Every compartment over time, and its outcomes.</summary>
internal sealed class CurvesChapter(RunManuscript report)
{
    private const int MostTogether = 7;
    private const int PanelsPerFigure = 8;
    private const int MostPanels = 64;

    private readonly Voice voice = report.Voice;
    private readonly ScenarioResult run = report.Main;
    private readonly List<Symbol> compartments = [.. report.Study.Compartments.Select(name => new Symbol(name))];

    public IEnumerable<Block> Blocks()
    {
        if (compartments.Count is > 1 and <= MostTogether)
        {
            var title =
                report.Study.Roles.Infected.Count == 0 ? voice.Word("Value")
                : report.Result.Overviews[0].EndLevel < 1 ? voice.Word("Proportion")
                : voice.Word("Number");
            var chart = new Chart(
                title,
                [.. compartments.Select((name, i) => RunManuscript.Line(run, name, voice.Math(name), i))]
            );
            yield return report.Figure(
                "compartments",
                voice.Say($"All compartments{report.InMain}, on one scale."),
                ChartPainter.Paint(voice, [chart], panelHeight: 290)
            );
        }

        var shown = compartments.Concat(Changing()).ToList();
        foreach (var (page, names) in shown.Take(MostPanels).Chunk(PanelsPerFigure).Index())
        {
            var charts = names
                .Select((name, i) => Panel(name, compartments.Count <= MostTogether ? (page * PanelsPerFigure) + i : 0))
                .ToList();
            var caption = voice.Say(
                $"""
                {voice.List(names.Select(voice.Math))}{report.InMain}, each on its own scale, which need not start at
                zero.
                """
            );
            yield return report.Figure(
                "curves",
                caption,
                ChartPainter.Paint(voice, charts, Math.Min(2, shown.Count), 200)
            );
        }

        if (shown.Count > MostPanels)
        {
            yield return new Paragraph(voice.Say($"Only the first {MostPanels} curves are drawn."));
        }

        yield return OutcomeTable();
    }

    private Chart Panel(Symbol name, int index)
    {
        var line = RunManuscript.Line(run, name, "", index);
        return new Chart(voice.Math(name), [line with { Pen = line.Pen! with { Dashes = null } }]);
    }

    /// <summary>
    /// Derived quantities and changing parameters, unless they turn out to stay the same, as a closed population does.
    /// </summary>
    private IEnumerable<Symbol> Changing() =>
        run
            .Model.Scope.All.Where(name =>
                name.Kind == NameKind.Quantity
                && run.Model.Variations[name.Name] != Variation.None
                && !run.Model.IsIdle(name.Name)
            )
            .Take(MostPanels)
            .Select(name => new Symbol(name.Name))
            .Where(name =>
                run.CurveOf(name).Outline(50).Select(point => point.Value).DefaultIfEmpty().ToList() is var values
                && values.Max() - values.Min() > 1e-8 * Math.Abs(values.Max())
            );

    private Table OutcomeTable()
    {
        RichText[] Row(Symbol name)
        {
            double? Read(MeasureKind kind, Expr quantity) => Outcomes.Read(run, new Measure(kind, quantity)).Value;
            return
            [
                voice.Math(name),
                voice.Number(run.CurveOf(name).At(voice.Timeline.Start)),
                voice.Number(Read(MeasureKind.Peak, name)),
                voice.Cell(Read(MeasureKind.PeakTime, name)),
                voice.Number(Read(MeasureKind.Final, name)),
                voice.Number(Read(MeasureKind.Final, Tally.Into(name.Name))),
            ];
        }

        return report.Table(
            voice.Say($"Outcomes{report.InMain}."),
            [
                report.TextColumn("Compartment"),
                report.NumberColumn("At the start"),
                report.NumberColumn("Highest"),
                voice.IsDated ? report.NumberColumn("Highest on") : report.NumberColumn("Highest at"),
                report.NumberColumn("At the end"),
                report.NumberColumn("Total inflow"),
            ],
            compartments.Select(Row)
        );
    }
}
