using Wabah.Analysis;
using Wabah.Reports.Drawing;
using Wabah.Reports.Figures;
using Wabah.Reports.Text;
using Wabah.Simulation;

namespace Wabah.Reports.Chapters;

/// <summary>Which parameters move R0, how far each must go, and what the equilibria do on the way.</summary>
internal sealed class LeversChapter(Manuscript report, ModelAnalysis analysis)
{
    private const int MostBars = 16;

    private readonly Voice voice = report.Voice;

    public IEnumerable<Block> Blocks()
    {
        var levers = analysis.Levers.OrderByDescending(lever => Math.Round(Math.Abs(lever.Index), 6)).ToList();
        if (levers.Count == 0)
        {
            yield break;
        }

        yield return new Paragraph(
            voice.Say(
                $"""
                A parameter's normalised sensitivity index is the percentage by which {Display.R0} changes for each 1
                % more of it. Its threshold is the value at which {Display.R0} = 1, with the others as they are and no
                rate negative.
                """
            )
        );
        Column[] columns =
        [
            report.TextColumn("Parameter"),
            report.NumberColumn("Value"),
            report.NumberColumn("Index"),
            report.NumberColumn("Threshold"),
            report.NumberColumn("Fold"),
        ];
        yield return report.Table(
            voice.Say($"Sensitivity of {Display.R0}, and thresholds."),
            columns,
            levers.Select(Row)
        ) with
        {
            Note = levers.Exists(lever => lever.Thresholds is [])
                ? voice.Say(
                    $"""
                    “None” means that no value from 0 to {Levers.Reach} times the present one gives {Display.R0} = 1.
                    """
                )
                : null,
        };
        if (
            levers
                .Where(lever => lever.Index != 0 && double.IsFinite(lever.Index))
                .Take(MostBars)
                .Select(lever => (voice.Name(lever.Name), lever.Index))
                .ToList() is
            { Count: > 0 } bars
        )
        {
            yield return report.Figure(
                "sensitivity",
                voice.Say($"The strongest influences on {Display.R0}. A bar to the right raises it."),
                BarChart.Paint(voice, voice.Word("Sensitivity index"), bars)
            );
        }

        if (analysis.Bifurcations is [var shown, ..])
        {
            yield return Diagram(shown);
        }
    }

    private RichText[] Row(Lever lever)
    {
        string Several(IEnumerable<double> values) => string.Join("; ", values.Select(value => voice.Number(value, 6)));
        var thresholds =
            lever.Thresholds is null ? voice.Word("not sought")
            : lever.Thresholds is [] ? voice.Word("none")
            : Several(lever.Thresholds);
        var folds = analysis
            .Bifurcations.Where(diagram => diagram.Parameter == lever.Name)
            .SelectMany(diagram => diagram.Folds)
            .Select(fold => fold.Parameter);
        return
        [
            voice.Name(lever.Name),
            voice.Number(lever.Value, 6),
            double.IsFinite(lever.Index) ? voice.Locale.Fixed(lever.Index, 4) : Voice.None,
            thresholds,
            Several(folds),
        ];
    }

    private Figure Diagram(Bifurcation diagram)
    {
        var name = voice.Name(diagram.Parameter);
        var quantity = analysis.Model.Structure.Total(analysis.System.Required.Roles.Headline);
        var from = Math.Min(0, diagram.DiseaseFree[0].Parameter);
        var until = Math.Max(0, diagram.DiseaseFree[^1].Parameter);
        var chart = new Chart(voice.Math(quantity), [.. Branches(diagram.Endemic), .. Branches(diagram.DiseaseFree)])
        {
            Across = name,
            Span = (from, until),
            Callouts =
            [
                .. diagram.Folds.Select(fold => new Callout(
                    new Point(fold.Parameter, fold.Infectious),
                    voice.Word("Fold"),
                    Palette.Ink
                )),
            ],
            Marks = [new Mark(new Point(diagram.Critical, 0), false)],
        };
        var kind = diagram.IsBackward
            ? voice.Say($"It is backward: endemic states exist where {Display.R0} < 1")
                + (
                    diagram.Folds is [var fold, ..]
                        ? voice.Say($", as far as the fold at {name} = {fold.Parameter:6}.")
                        : "."
                )
            : voice.Say($"It is forward: the endemic branch sets out where {Display.R0} > 1.");
        var caption = voice.Say(
            $"""
            Bifurcation diagram: {quantity} at equilibrium as {name} varies. The ring marks {Display.R0} = 1, at
            {name} = {diagram.Critical:6}.
            """
        );
        return report.Figure(
            "bifurcation",
            caption + " " + kind,
            ChartPainter.Paint(voice, [chart], panelHeight: 300)
        ) with
        {
            CaptionStandsAlone = true,
        };
    }

    /// <summary>Cuts a branch wherever its stability changes.</summary>
    private IEnumerable<Series> Branches(IReadOnlyList<BranchPoint> points)
    {
        for (var start = 0; start < points.Count; )
        {
            var stable = points[start].IsStable;
            var count = points.Skip(start).TakeWhile(point => point.IsStable == stable).Count();
            yield return new Series(
                stable ? voice.Word("Stable") : voice.Word("Unstable"),
                [.. points.Skip(start).Take(count + 1).Select(point => new Point(point.Parameter, point.Infectious))],
                Palette.Line(stable ? 0 : 1) with
                {
                    Width = 2.4,
                }
            );
            start += count;
        }
    }
}
