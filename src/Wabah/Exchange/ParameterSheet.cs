using Wabah.Localization;

namespace Wabah.Exchange;

/// <summary>
/// The first sheet of a workbook. It has a row for each constant, with its name, value and meaning, then one for the
/// step of the Euler sheet, and some notes below. The reader may change the shaded values.
/// </summary>
internal sealed class ParameterSheet
{
    /// <summary>The width of the column of meanings, in characters.</summary>
    public const int MeaningColumnWidth = 70;

    /// <summary>Rows are numbered from 1, and the first holds the headings.</summary>
    private const int FirstRowNumber = 2;

    private readonly FlatModel model;
    private readonly Locale locale;
    private readonly Dictionary<string, int> rowNumbers = [];

    public ParameterSheet(FlatModel model, Locale locale)
    {
        this.model = model;
        this.locale = locale;
        Name = locale.Word("Parameters");
        foreach (var (index, constant) in model.Constants.Index())
        {
            rowNumbers[constant.Name] = FirstRowNumber + index;
        }

        rowNumbers[EulerColumns.StepName] = FirstRowNumber + model.Constants.Count;
    }

    public string Name { get; }

    public string[] Headings => [locale.Word("name"), locale.Word("value"), locale.Word("meaning")];

    /// <summary>How another sheet refers to the value of a constant, or of the step.</summary>
    public string AbsoluteAddressOf(string name) => $"{Name}!$B${rowNumbers[name]}";

    /// <param name="step">The step of the Euler sheet; null if its rows are not evenly spaced.</param>
    /// <param name="warning">A warning to show at the bottom.</param>
    public List<WorkbookCell[]> Rows(double? step, Diagnostic? warning)
    {
        List<WorkbookCell[]> rows = [];
        foreach (var constant in model.Constants)
        {
            rows.Add([FlatModel.ReadableName(constant.Name), ValueCell(constant), constant.Description]);
        }

        var instructions = locale.Word(
            "Change a shaded cell, and the Euler sheet follows. The other sheets hold Wabah's results "
                + "for the values above."
        );
        rows.Add(StepRow(step));
        rows.Add([]);
        rows.Add([model.Title]);
        rows.Add([instructions]);
        rows.Add([WarningText(warning)]);
        return rows;
    }

    /// <summary>A constant is shaded as an input, unless it is worked out from other constants.</summary>
    private WorkbookCell ValueCell(NamedFormula constant)
    {
        if (constant.LiteralValue is { } number)
        {
            return new NumberCell(number, CellStyle.Input);
        }

        var formula = new SpreadsheetFormula(constant.Formula).Write(name => $"B{rowNumbers[name]}");
        var style = constant.Formula.Names().Any() ? CellStyle.Plain : CellStyle.Input;
        return new FormulaCell(formula, model.ConstantValues[constant.Name], style);
    }

    private WorkbookCell[] StepRow(double? step)
    {
        if (step is not { } value)
        {
            return [];
        }

        return [locale.Word("step"), new NumberCell(value, CellStyle.Input), locale.Word("of the Euler sheet")];
    }

    private string? WarningText(Diagnostic? warning)
    {
        if (warning is null)
        {
            return null;
        }

        var label = locale.Word("Warning");
        var message = warning.LocalizedMessage.In(locale);
        return $"{label}: {message}.";
    }
}
