using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;
using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Outcomes;

namespace Wabah.Exchange;

/// <summary>
/// Writes a simulation as an xlsx workbook. Only a <see cref="FormulaCell"/> cell is a formula, so text stays text.
/// </summary>
internal sealed class WorkbookExport
{
    private const int LongestText = 32_000;

    private readonly SimulationResult result;
    private readonly Locale locale;
    private readonly Spreadsheet book;
    private readonly StyleId heading;
    private readonly StyleId date;
    private readonly StyleId input;

    private WorkbookExport(SimulationResult result, Locale locale, Spreadsheet book)
    {
        this.result = result;
        this.locale = locale;
        this.book = book;
        heading = book.AddStyle(
            new Style { Font = { Bold = true }, Fill = { Color = System.Drawing.Color.FromArgb(0xE6, 0xF1, 0xF8) } }
        );
        input = book.AddStyle(new Style { Fill = { Color = System.Drawing.Color.FromArgb(0xFF, 0xF6, 0xD5) } });
        date = book.AddStyle(new Style { Format = NumberFormat.Custom("yyyy-mm-dd") });
    }

    private Study Study => result.Study;

    private string[] Clock => [Word("time"), .. Study.Timeline.ZeroDate is null ? [] : new[] { Word("date") }];

    /// <summary>Gives a warning if the sheet of formulas strays from the simulation.</summary>
    /// <exception cref="StudyException">It would be too large.</exception>
    public static async Task<Diagnostic?> WriteAsync(Stream stream, SimulationResult result, Locale locale)
    {
        var model = new FlatModel(result.Study, result.Scenarios[0].Model);
        var (euler, steps) = Stepped(model, result.Scenarios[0], locale);
        if (
            (long)
                result.Scenarios.Sum(run =>
                    (run.Time.Count * model.States.Count) + run.Comparisons.Sum(fit => fit.Rows.Count)
                ) > Limits.ExportCells
        )
        {
            throw TooLarge();
        }

        await using var book = await Spreadsheet.CreateNewAsync(stream, new() { DocumentProperties = null });
        var export = new WorkbookExport(result, locale, book);

        var warning = Straying(euler);
        await export.Sheet(
            euler.ParameterSheetName,
            [export.Word("name"), export.Word("value"), export.Word("meaning")],
            export.Parameters(model, euler, warning),
            70
        );
        await export.Sheet("Euler", [.. export.Clock, .. euler.Headings], steps);
        await export.Results();
        await book.FinishAsync();
        return warning;
    }

    public static StudyException TooLarge() =>
        DiagnosticBag.LimitFailure(
            null,
            LocalizedText.Of("a sheet would have more than"),
            Limits.ExportCells,
            LocalizedText.Of("values"),
            LocalizedText.Of("take a longer step, or a shorter time span")
        );

    /// <summary>
    /// The study's own fixed step; or else that of its output, cut by tens while the sheet is over a tenth out and
    /// short.
    /// </summary>
    private static (EulerSheet, List<object?[]>) Stepped(FlatModel model, ScenarioResult run, Locale locale)
    {
        var solver = model.Study.Solver;
        for (var parts = 1; ; parts *= 10)
        {
            var sheet = new EulerSheet(
                model,
                solver.IsFixedStep ? solver.Step : model.Study.Timeline.OutputStep / parts,
                locale
            );
            var rows = sheet.Rows(run).ToList();
            if (
                solver.IsFixedStep
                || sheet.LargestRelativeError <= 0.1
                || rows.Count > 500
                || 10L * rows.Count * rows[0].Length > Limits.ExportCells
            )
            {
                return (sheet, rows);
            }
        }
    }

    private static Diagnostic? Straying(EulerSheet euler) =>
        euler.LargestRelativeError <= 0.001
            ? null
            : new(
                DiagnosticCode.CoarseStep,
                null,
                euler.LargestRelativeError < 10
                    ? LocalizedText.Of(
                        $"""
                        with a step of {euler.Step}, the Euler sheet differs from the simulation by up to
                        {100 * euler.LargestRelativeError:2} % of a curve's height
                        """
                    )
                    : LocalizedText.Of($"with a step of {euler.Step}, the Euler sheet blows up"),
                LocalizedText.Of("quote the simulation, or take a shorter step, as in  solver euler step 0.01")
            );

    private string Word(MessageTemplate english) => locale.Word(english);

    private object?[] Moment(double? time) =>
        [
            time,
            .. Study.Timeline.ZeroDate is null
                ? []
                : new object?[] { time is { } known ? Study.Timeline.DateOf(known) : null },
        ];

    private IEnumerable<object?[]> Parameters(FlatModel model, EulerSheet euler, Diagnostic? warning)
    {
        object Marked(object value) => value is double number ? new Cell(number, input) : value;
        return
        [
            .. model.Constants.Select(item =>
                new[] { FlatModel.ReadableName(item.Name), Marked(euler.ConstantCell(item)), item.Description }
            ),
            euler.HasUniformSteps ? [Word("step"), Marked(euler.Step), Word("of the Euler sheet")] : [],
            [],
            [model.Title],
            [
                Word(
                    "Change a shaded cell, and the Euler sheet follows. The other sheets hold Wabah's results "
                        + "for the values above."
                ),
            ],
            [warning is null ? null : $"{Word("Warning")}: {warning.LocalizedMessage.In(locale)}."],
        ];
    }

    private async Task Results()
    {
        var scenario = Word("scenario");
        await Sheet(
            Word("Simulation"),
            [scenario, .. Clock, .. Study.Compartments],
            result.Scenarios.SelectMany(Course)
        );
        var fits = result.Scenarios[0].Comparisons;
        if (fits.Count > 0)
        {
            var series = Word("series");
            await Sheet(
                "Data",
                [series, .. Clock, "data", "model", Word("error"), Word("error, %")],
                fits.SelectMany(fit =>
                    fit.Rows.Select(row =>
                        (object?[])
                            [
                                $"{fit.Observation.Quantity}",
                                .. Moment(row.Time),
                                row.Observed,
                                row.Modelled,
                                row.Error,
                                row.PercentageError,
                            ]
                    )
                )
            );
            await Sheet(
                Word("Errors"),
                [series, "data", Word("rows"), "MAPE, %", Word("band"), "MAE", "RMSE", "R²"],
                fits.Select(fit =>
                    (object?[])
                        [
                            $"{fit.Observation.Quantity}",
                            $"{fit.Observation.DataFormula}",
                            (double)fit.MapeRowCount,
                            fit.Mape,
                            fit.MapeRating?.In(locale),
                            fit.Mae,
                            fit.Rmse,
                            fit.RSquared,
                        ]
                )
            );
        }

        var followed = result.Summaries[0].Quantity;
        await Sheet(
            Word("Scenarios"),
            [
                scenario,
                "R0",
                Word($"peak of {followed}"),
                .. Clock.Select(unit => Word($"peak {unit}")),
                .. Clock.Select(unit => Word($"end {unit}")),
                Word("total infected"),
                Word("cases averted"),
                Word("note"),
            ],
            result.Summaries.Select(Summary)
        );
    }

    private IEnumerable<object?[]> Course(ScenarioResult run)
    {
        var series = Study.Compartments.Select(name => run.Series(new Symbol(name))).ToList();
        return run.Time.Select(
            (time, row) => (object?[])[run.Name, .. Moment(time), .. series.Select(values => values[row])]
        );
    }

    private object?[] Summary(ScenarioSummary own) =>
        [
            own.Scenario.Name,
            own.Scenario.Analysis.R0.Value?.Value,
            own.Peak.Value,
            .. Moment(own.Peak.Time),
            .. Moment(own.EndTime),
            own.TotalInfected,
            own.CompareWith(result.Summaries[0]).CasesAverted,
            own.PeaksAtEnd ? Word("highest at the end of the span") : null,
        ];

    private async Task Sheet(string name, string[] headings, IEnumerable<object?[]> rows, int lastWidth = 0)
    {
        var options = new WorksheetOptions { FrozenRows = 1 };
        foreach (var (i, text) in headings.Index())
        {
            options.Column(i + 1).Width =
                i == headings.Length - 1 && lastWidth > 0 ? lastWidth : Math.Clamp(text.Length + 2, 16, 40);
        }

        await book.StartWorksheetAsync(name, options);
        await book.AddHeaderRowAsync(Array.ConvertAll(headings, Legal), heading);
        foreach (var row in rows)
        {
            await book.AddRowAsync(Array.ConvertAll(row, CellOf));
        }
    }

    private static string Legal(string text) =>
        IdentifierAllocator.ToSingleLine(text[..Math.Min(text.Length, LongestText)]);

    /// <summary>Spreadsheets have no dates before March 1900 that they agree on.</summary>
    private Cell CellOf(object? value) =>
        value switch
        {
            Cell cell => cell,
            string text => new(Legal(text)),
            double number when double.IsFinite(number) => new(number),
            DateOnly day => day.Year > 1900 ? new(day.ToDateTime(default), date) : new(Locale.FormatIsoDate(day)),
            FormulaCell formulaCell => new(
                new Formula(formulaCell.Formula),
                double.IsFinite(formulaCell.Value) ? formulaCell.Value : (double?)null,
                formulaCell.Style switch
                {
                    CellStyle.Date => date,
                    CellStyle.Input => input,
                    _ => null,
                }
            ),
            _ => default,
        };
}
