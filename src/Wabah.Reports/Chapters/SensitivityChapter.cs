using Wabah.Analysis;
using Wabah.Reports.Drawing;
using Wabah.Reports.Figures;
using Wabah.Reports.Text;
using Wabah.Solvers.Ode;

namespace Wabah.Reports.Chapters;

/// <summary>Which parameters move R0, how far each must go, and what the equilibria do on the way.</summary>
internal sealed class SensitivityChapter(ReportBuilder report, ModelAnalysis analysis)
{
    private const int MostBars = 16;

    private readonly ReportText reportText = report.Text;

    public IEnumerable<Block> Compose()
    {
        var levers = analysis
            .ParameterEffects.OrderByDescending(parameterEffect =>
                Math.Round(Math.Abs(parameterEffect.SensitivityIndex), 6)
            )
            .ToList();
        if (levers.Count == 0)
        {
            yield break;
        }

        yield return new Paragraph(
            reportText.Say(
                $"""
                A parameter's normalised sensitivity index is the percentage by which {EquationBuilder.R0} changes for each 1
                % more of it. Its threshold is the value at which {EquationBuilder.R0} = 1, with the others as they are and no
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
        yield return report.CreateTable(
            reportText.Say($"Sensitivity of {EquationBuilder.R0}, and thresholds."),
            columns,
            levers.Select(Row)
        ) with
        {
            Note = levers.Exists(parameterEffect => parameterEffect.Thresholds is [])
                ? reportText.Say(
                    $"""
                    “None” means that no value from 0 to {R0Sensitivity.SearchRangeFactor} times the present one gives {EquationBuilder.R0} = 1.
                    """
                )
                : null,
        };
        if (
            levers
                .Where(parameterEffect =>
                    parameterEffect.SensitivityIndex != 0 && double.IsFinite(parameterEffect.SensitivityIndex)
                )
                .Take(MostBars)
                .Select(parameterEffect => (reportText.Name(parameterEffect.Name), parameterEffect.SensitivityIndex))
                .ToList() is
            { Count: > 0 } bars
        )
        {
            yield return report.CreateFigure(
                "sensitivity",
                reportText.Say($"The strongest influences on {EquationBuilder.R0}. A bar to the right raises it."),
                BarChart.Paint(reportText, reportText.Word("Sensitivity index"), bars)
            );
        }

        if (analysis.Bifurcations is [var shown, ..])
        {
            yield return Diagram(shown);
        }
    }

    private RichText[] Row(ParameterEffect parameterEffect)
    {
        string Several(IEnumerable<double> values) =>
            string.Join("; ", values.Select(value => reportText.Number(value, 6)));
        var thresholds =
            parameterEffect.Thresholds is null ? reportText.Word("not sought")
            : parameterEffect.Thresholds is [] ? reportText.Word("none")
            : Several(parameterEffect.Thresholds);
        var folds = analysis
            .Bifurcations.Where(diagram => diagram.Parameter == parameterEffect.Name)
            .SelectMany(diagram => diagram.Folds)
            .Select(fold => fold.ParameterValue);
        return
        [
            reportText.Name(parameterEffect.Name),
            reportText.Number(parameterEffect.Value, 6),
            double.IsFinite(parameterEffect.SensitivityIndex)
                ? reportText.Locale.FormatFixed(parameterEffect.SensitivityIndex, 4)
                : ReportText.NoValue,
            thresholds,
            Several(folds),
        ];
    }

    private Figure Diagram(BifurcationDiagram diagram)
    {
        var name = reportText.Name(diagram.Parameter);
        var quantity = analysis.Model.Structure.SumOf(analysis.System.Required.Roles.Infectious);
        var from = Math.Min(0, diagram.DiseaseFreeBranch[0].ParameterValue);
        var until = Math.Max(0, diagram.DiseaseFreeBranch[^1].ParameterValue);
        var chart = new Chart(
            reportText.Formula(quantity),
            [.. Branches(diagram.EndemicBranch), .. Branches(diagram.DiseaseFreeBranch)]
        )
        {
            XTitle = name,
            XRange = (from, until),
            Callouts =
            [
                .. diagram.Folds.Select(fold => new Callout(
                    new CurvePoint(fold.ParameterValue, fold.Infectious),
                    reportText.Word("Fold"),
                    Palette.Foreground
                )),
            ],
            Markers = [new Marker(new CurvePoint(diagram.CriticalValue, 0), false)],
        };
        var kind = diagram.IsBackward
            ? reportText.Say($"It is backward: endemic states exist where {EquationBuilder.R0} < 1")
                + (
                    diagram.Folds is [var fold, ..]
                        ? reportText.Say($", as far as the fold at {name} = {fold.ParameterValue:6}.")
                        : "."
                )
            : reportText.Say($"It is forward: the endemic branch sets out where {EquationBuilder.R0} > 1.");
        var caption = reportText.Say(
            $"""
            Bifurcation diagram: {quantity} at equilibrium as {name} varies. The ring marks {EquationBuilder.R0} = 1, at
            {name} = {diagram.CriticalValue:6}.
            """
        );
        return report.CreateFigure(
            "bifurcation",
            caption + " " + kind,
            ChartPainter.Paint(reportText, [chart], panelHeight: 300)
        ) with
        {
            CaptionStandsAlone = true,
        };
    }

    /// <summary>Cuts a branch wherever its stability changes.</summary>
    private IEnumerable<ChartSeries> Branches(IReadOnlyList<BifurcationDiagramPoint> points)
    {
        for (var start = 0; start < points.Count; )
        {
            var stable = points[start].IsStable;
            var count = points.Skip(start).TakeWhile(point => point.IsStable == stable).Count();
            yield return new ChartSeries(
                stable ? reportText.Word("Stable") : reportText.Word("Unstable"),
                [
                    .. points
                        .Skip(start)
                        .Take(count + 1)
                        .Select(point => new CurvePoint(point.ParameterValue, point.Infectious)),
                ],
                Palette.SeriesPen(stable ? 0 : 1) with
                {
                    Width = 2.4,
                }
            );
            start += count;
        }
    }
}
