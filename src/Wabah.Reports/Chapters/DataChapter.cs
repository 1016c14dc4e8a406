using Wabah.Reports.Drawing;
using Wabah.Reports.Figures;
using Wabah.Reports.Text;
using Wabah.Results;
using Wabah.Simulation;

namespace Wabah.Reports.Chapters;

/// <summary>The model against its data. A long table of rows goes to the appendix.</summary>
internal sealed class DataChapter(RunManuscript report)
{
    private const int MostRowsInline = 30;
    private const int MostRows = 5000;

    private readonly Voice voice = report.Voice;

    public IEnumerable<Block> Blocks()
    {
        var fits = report.Main.Comparisons;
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

    public IEnumerable<Block> Appendix() =>
        report
            .Main.Comparisons.Where(fit => fit.Rows.Count > MostRowsInline)
            .Select(fit => Rows(fit) with { IsLong = true });

    private RichText Pair(DataComparison fit) =>
        voice.Say($"{fit.Observation.Quantity} against {fit.Observation.Columns}");

    private Table Scores()
    {
        var runs = report.Result.Scenarios;
        var rows = runs.SelectMany(run =>
            run.Comparisons.Select(fit =>
                new[]
                {
                    runs.Count > 1 ? voice.Scenario(run.Model) : "",
                    Pair(fit),
                    voice.Number(fit.Used),
                    fit.Band is null ? Voice.None : voice.Locale.Percent(fit.Mape),
                    fit.Band?.In(voice.Locale) ?? Voice.None,
                    voice.Number(fit.Mae),
                    voice.Number(fit.Rmse),
                    double.IsNaN(fit.RSquared) ? Voice.None : voice.Locale.Fixed(fit.RSquared, 3),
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
            new(new RichText([new("R", Face.Italic), new("2", Face.Superscript)]), true),
        ];
        return report.Table(
            voice.Word("Errors of the model against the data")
                + (report.Fit is null ? "." : voice.Word(", in sample but for any rows held out.")),
            columns,
            rows
        ) with
        {
            Note = voice.Word(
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
        var file = Voice.Code(Path.GetFileName(report.Study.DataPath!));
        (int Count, RichText Text)[] omissions =
        [
            (fit.Outside, voice.Say($"{fit.Outside} outside the time span")),
            (
                fit.Unmatched,
                fit.Observation.IsIncidence
                    ? voice.Say($"{fit.Unmatched} whose period begins before the start")
                    : voice.Say($"{fit.Unmatched} for which the model has no value")
            ),
            (fit.Missing, voice.Say($"{fit.Missing} with no value")),
            (fit.Zeros, voice.Say($"{fit.Zeros} with the value 0, which the other measures do include")),
        ];
        var left = voice.List(omissions.Where(omission => omission.Count > 0).Select(omission => omission.Text));
        var periods = fit.Observation.Rows.Select(row => row.Period).Distinct().ToList();
        return left.IsEmpty && !fit.Observation.IsIncidence && fit.Rows.Count <= MostRowsInline
            ? voice.Say($"The comparison uses all {fit.Used} rows from {file}.")
            : voice.Say($"The MAPE uses {fit.Used} of the {fit.Observation.Rows.Count} rows from {file}.")
                + (left.IsEmpty ? "" : voice.Say($" It leaves out {left}."))
                + (
                    !fit.Observation.IsIncidence ? ""
                    : periods.Count == 1
                        ? voice.Say(
                            $" Each row is read as the count for the {voice.Duration(periods[0])} up to its time."
                        )
                    : voice.Word(" The rows are not evenly spaced, so each is read as the count since the one before.")
                )
                + (fit.Rows.Count > MostRowsInline ? voice.Word(" The report's appendix lists the rows.") : "");
    }

    private Figure Picture(DataComparison fit)
    {
        var quantity = fit.Observation.Quantity;
        var (from, until) =
            fit.Rows.Count > 1 ? (fit.Rows[0].Time, fit.Rows[^1].Time) : (voice.Timeline.Start, voice.Timeline.End);
        var curve = report.Main.CurveOf(quantity);
        var model = fit.Observation.IsIncidence
            ? fit.Rows.Select(row => new Point(row.Time, row.Modelled))
            : Enumerable
                .Range(0, 401)
                .Select(i => from + ((until - from) * i / 400))
                .Select(time => new Point(time, curve.At(time)));
        var observed = RunManuscript.Observed(fit, "Data");
        var errors = observed with
        {
            Points = [.. fit.Rows.Where(row => !double.IsNaN(row.Error)).Select(row => new Point(row.Time, row.Error))],
        };
        Chart[] charts =
        [
            new(
                voice.Math(quantity),
                [
                    new Series("Model", [.. model.Where(point => double.IsFinite(point.Value))], Palette.Line(0)),
                    observed,
                ]
            )
            {
                Span = (from, until),
            },
            new(voice.Word("Model − data"), [errors]) { Span = (from, until) },
        ];
        var caption = Pair(fit) + voice.Say($"{report.InMain} (above), and the error of each row (below).");
        return report.Figure("data", caption, ChartPainter.Paint(voice, charts, panelHeight: 240));
    }

    private Table Rows(DataComparison fit)
    {
        // One number of decimals for the whole table keeps its columns in line.
        var largest = fit.Rows.Max(row =>
            Math.Max(Math.Abs(row.Modelled), double.IsNaN(row.Observed) ? 0 : Math.Abs(row.Observed))
        );
        var decimals = largest > 0 ? (int)Math.Clamp(3 - Math.Floor(Math.Log10(largest)), 0, 12) : 0;
        var whole = fit.Rows.All(row => double.IsNaN(row.Observed) || double.IsInteger(row.Observed));
        string Cell(double value, int places) => double.IsNaN(value) ? Voice.None : voice.Locale.Fixed(value, places);
        var rows = fit
            .Rows.Take(MostRows)
            .Select(row =>
                new RichText[]
                {
                    voice.IsDated ? voice.Cell(row.Time) : voice.Number(row.Time, 8),
                    Cell(row.Observed, whole ? 0 : decimals),
                    Cell(row.Modelled, decimals),
                    Cell(row.Error, decimals),
                    Cell(row.PercentageError, 2),
                }
            );
        Column[] columns =
        [
            voice.IsDated ? report.NumberColumn("Date") : report.NumberColumn("Time"),
            new("Data", true),
            new("Model", true),
            report.NumberColumn("Error"),
            report.NumberColumn("|Error|, %"),
        ];
        return report.Table(Pair(fit) + voice.Say($"{report.InMain}, row by row."), columns, rows) with
        {
            Note =
                fit.Rows.Count <= MostRows
                    ? null
                    : voice.Say(
                        $"""
                        Only the first {MostRows} rows are listed; {Voice.Code("wabah simulate --json")} gives them
                        all.
                        """
                    ),
        };
    }
}
