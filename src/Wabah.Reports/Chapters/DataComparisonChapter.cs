using Wabah.Outcomes;
using Wabah.Reports.Drawing;
using Wabah.Reports.Figures;
using Wabah.Reports.Text;
using Wabah.Solvers.Ode;

namespace Wabah.Reports.Chapters;

/// <summary>The model against its data. A long table of rows goes to the appendix.</summary>
internal sealed class DataComparisonChapter(SimulationReportBuilder report)
{
    private const int MostRowsInline = 30;
    private const int MostRows = 5000;

    private readonly ReportText reportText = report.Text;

    public IEnumerable<Block> Compose()
    {
        var fits = report.MainScenario.Comparisons;
        if (fits.Count == 0)
        {
            yield break;
        }

        yield return Scores();
        foreach (var fit in fits)
        {
            if (fits.Count > 1)
            {
                yield return new Subheading(Pair(fit));
            }

            yield return new Paragraph(Account(fit));
            if (fit.Rows.Count > 0)
            {
                yield return Picture(fit);
            }

            if (fit.Rows.Count is > 0 and <= MostRowsInline)
            {
                yield return Rows(fit);
            }
        }
    }

    public IEnumerable<Block> ComposeAppendix() =>
        report
            .MainScenario.Comparisons.Where(fit => fit.Rows.Count > MostRowsInline)
            .Select(fit => Rows(fit) with { IsLong = true });

    private RichText Pair(DataComparison fit) =>
        reportText.Say($"{fit.Observation.Quantity} against {fit.Observation.DataFormula}");

    private Table Scores()
    {
        var runs = report.Simulation.Scenarios;
        var rows = runs.SelectMany(run =>
            run.Comparisons.Select(fit =>
                new[]
                {
                    runs.Count > 1 ? reportText.ScenarioName(run.Model) : "",
                    Pair(fit),
                    reportText.Number(fit.MapeRowCount),
                    fit.MapeRating is null ? ReportText.NoValue : reportText.Locale.FormatPercent(fit.Mape),
                    fit.MapeRating?.In(reportText.Locale) ?? ReportText.NoValue,
                    reportText.Number(fit.Mae),
                    reportText.Number(fit.Rmse),
                    double.IsNaN(fit.RSquared) ? ReportText.NoValue : reportText.Locale.FormatFixed(fit.RSquared, 3),
                }
            )
        );
        Column[] columns =
        [
            report.TextColumn("Scenario"),
            report.TextColumn("Comparison"),
            report.NumberColumn("Rows"),
            new("MAPE", true),
            report.TextColumn("Band"),
            new("MAE", true),
            new("RMSE", true),
            new(new RichText([new("R", TextStyle.Italic), new("2", TextStyle.Superscript)]), true),
        ];
        return report.CreateTable(
            reportText.Word("Errors of the model against the data")
                + (report.Fit is null ? "." : reportText.Word(", in sample but for any rows held out.")),
            columns,
            rows
        ) with
        {
            Note = reportText.Word(
                "MAPE is the mean absolute percentage error: under 10 % is very good, under 20 % good, up to "
                    + "50 % fair, and above that poor. "
                    + "MAE is the mean absolute error and RMSE the root mean square error. R² is negative if the "
                    + "data's own mean would do better than the model."
            ),
        };
    }

    /// <summary>Says what became of every row.</summary>
    private RichText Account(DataComparison fit)
    {
        var file = ReportText.Code(Path.GetFileName(report.Study.DataPath!));
        (int Count, RichText Text)[] omissions =
        [
            (fit.OutsideCount, reportText.Say($"{fit.OutsideCount} outside the time span")),
            (
                fit.UnmatchedCount,
                fit.Observation.IsIncidence
                    ? reportText.Say($"{fit.UnmatchedCount} whose period begins before the start")
                    : reportText.Say($"{fit.UnmatchedCount} for which the model has no value")
            ),
            (fit.MissingCount, reportText.Say($"{fit.MissingCount} with no value")),
            (fit.ZeroCount, reportText.Say($"{fit.ZeroCount} with the value 0, which the other measures do include")),
        ];
        var left = reportText.List(omissions.Where(omission => omission.Count > 0).Select(omission => omission.Text));
        var periods = fit.Observation.Rows.Select(row => row.Period).Distinct().ToList();
        return left.IsEmpty && !fit.Observation.IsIncidence && fit.Rows.Count <= MostRowsInline
            ? reportText.Say($"The comparison uses all {fit.MapeRowCount} rows from {file}.")
            : reportText.Say($"The MAPE uses {fit.MapeRowCount} of the {fit.Observation.Rows.Count} rows from {file}.")
                + (left.IsEmpty ? "" : reportText.Say($" It leaves out {left}."))
                + (
                    !fit.Observation.IsIncidence ? ""
                    : periods.Count == 1
                        ? reportText.Say(
                            $" Each row is read as the count for the {reportText.Duration(periods[0])} up to its time."
                        )
                    : reportText.Word(
                        " The rows are not evenly spaced, so each is read as the count since the one before."
                    )
                )
                + (fit.Rows.Count > MostRowsInline ? reportText.Word(" The report's appendix lists the rows.") : "");
    }

    private Figure Picture(DataComparison fit)
    {
        var quantity = fit.Observation.Quantity;
        var (from, until) =
            fit.Rows.Count > 1
                ? (fit.Rows[0].Time, fit.Rows[^1].Time)
                : (reportText.Timeline.Start, reportText.Timeline.End);
        var curve = report.MainScenario.CurveOf(quantity);
        var model = fit.Observation.IsIncidence
            ? fit.Rows.Select(row => new CurvePoint(row.Time, row.Modelled))
            : Enumerable
                .Range(0, 401)
                .Select(i => from + ((until - from) * i / 400))
                .Select(time => new CurvePoint(time, curve.At(time)));
        var observed = SimulationReportBuilder.DataSeries(fit, "Data");
        var errors = observed with
        {
            Points =
            [
                .. fit.Rows.Where(row => !double.IsNaN(row.Error)).Select(row => new CurvePoint(row.Time, row.Error)),
            ],
        };
        Chart[] charts =
        [
            new(
                reportText.Formula(quantity),
                [
                    new ChartSeries(
                        "Model",
                        [.. model.Where(curvePoint => double.IsFinite(curvePoint.Value))],
                        Palette.SeriesPen(0)
                    ),
                    observed,
                ]
            )
            {
                XRange = (from, until),
            },
            new(reportText.Word("Model − data"), [errors]) { XRange = (from, until) },
        ];
        var caption = Pair(fit) + reportText.Say($"{report.InBaseline} (above), and the error of each row (below).");
        return report.CreateFigure("data", caption, ChartPainter.Paint(reportText, charts, panelHeight: 240));
    }

    private Table Rows(DataComparison fit)
    {
        // One number of decimals for the whole table keeps its columns in line.
        var largest = fit.Rows.Max(row =>
            Math.Max(Math.Abs(row.Modelled), double.IsNaN(row.Observed) ? 0 : Math.Abs(row.Observed))
        );
        var decimals = largest > 0 ? (int)Math.Clamp(3 - Math.Floor(Math.Log10(largest)), 0, 12) : 0;
        var whole = fit.Rows.All(row => double.IsNaN(row.Observed) || double.IsInteger(row.Observed));
        string Cell(double value, int places) =>
            double.IsNaN(value) ? ReportText.NoValue : reportText.Locale.FormatFixed(value, places);
        var rows = fit
            .Rows.Take(MostRows)
            .Select(row =>
                new RichText[]
                {
                    reportText.HasDates ? reportText.TimeCell(row.Time) : reportText.Number(row.Time, 8),
                    Cell(row.Observed, whole ? 0 : decimals),
                    Cell(row.Modelled, decimals),
                    Cell(row.Error, decimals),
                    Cell(row.PercentageError, 2),
                }
            );
        Column[] columns =
        [
            reportText.HasDates ? report.NumberColumn("Date") : report.NumberColumn("Time"),
            new("Data", true),
            new("Model", true),
            report.NumberColumn("Error"),
            report.NumberColumn("|Error|, %"),
        ];
        return report.CreateTable(Pair(fit) + reportText.Say($"{report.InBaseline}, row by row."), columns, rows) with
        {
            Note =
                fit.Rows.Count <= MostRows
                    ? null
                    : reportText.Say(
                        $"""
                        Only the first {MostRows} rows are listed; {ReportText.Code("wabah simulate --json")} gives them
                        all.
                        """
                    ),
        };
    }
}
