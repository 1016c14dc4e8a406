using Wabah.Algebra;

namespace Wabah.Reports.Text;

/// <summary>Makes displayed equations and matrices, and chooses the form in which each fits the page.</summary>
/// <param name="text">The report's language.</param>
internal sealed class EquationBuilder(ReportText text)
{
    private const int DefaultDigits = 6;

    /// <summary>A matrix is set in smaller type, so more of its letters fit across the page.</summary>
    private const double MaxMatrixWidth = 1.1 * FormulaWidth.Page;

    // The entries of a matrix that do not fit into it are listed, up to these limits.
    private const int MaxListedEntries = 90;
    private const int MaxListedNodes = 4000;

    // A matrix of numbers loses a digit to fit the page, and then is left out.
    private const int MaxSizeWithFourDigits = 5;
    private const int MaxSizeWithThreeDigits = 8;

    /// <summary>
    /// The equation "name = formula = value". A formula that is just a number is not followed by its value.
    /// </summary>
    public Equation Equation(Expr name, Expr? formula, double? value = null, int digits = DefaultDigits)
    {
        var right = new List<EquationSide>();
        if (formula is not null)
        {
            right.Add(new FormulaSide(formula));
        }

        if (value is not null && formula is not Number && !text.HidesValues)
        {
            right.Add(new NumberSide(value.Value, digits));
        }

        return new Equation(new FormulaSide(name), right);
    }

    /// <summary>
    /// A matrix of formulas. If it is too wide for the page, its widest entries are named in it, such as J₁,₂, and
    /// follow it. If it has too many columns even then, its entries that are not zero are listed alone. The result is
    /// empty if those are too many.
    /// </summary>
    public List<Equation> SymbolicMatrix(Symbol name, Expr[,] entries)
    {
        var rows = RowsOf(entries);
        var shown = rows.ConvertAll(row => row.ToArray());
        var positions = rows.SelectMany((row, i) => row.Select((_, j) => (Row: i, Column: j))).ToList();
        MatrixSide ToSide() => new(shown.ConvertAll(row => Array.ConvertAll(row, entry => (EquationSide)entry)));

        // Entries are named from the widest down, all of one width together.
        var widths = positions.ToLookup(at => Math.Round(FormulaWidth.Of(rows[at.Row][at.Column])));
        foreach (var sameWidth in widths.OrderByDescending(group => group.Key))
        {
            if (
                FormulaWidth.Of(ToSide()) <= MaxMatrixWidth
                || sameWidth.Key <= FormulaWidth.Of(EntryOf(name, 0, 0)) + 1
            )
            {
                break;
            }

            foreach (var (row, column) in sameWidth)
            {
                shown[row][column] = EntryOf(name, row, column);
            }
        }

        var fits = FormulaWidth.Of(ToSide()) <= MaxMatrixWidth;
        var listed = positions.FindAll(at =>
            !rows[at.Row][at.Column].Equals(fits ? shown[at.Row][at.Column] : Expr.Zero)
        );
        if (listed.Count > MaxListedEntries || listed.Sum(at => rows[at.Row][at.Column].Size) > MaxListedNodes)
        {
            return [];
        }

        var definitions = listed.ConvertAll(at => Equation(EntryOf(name, at.Row, at.Column), rows[at.Row][at.Column]));
        return fits ? [new Equation(name, [ToSide()]), .. definitions] : definitions;
    }

    /// <summary>A matrix of numbers. The result is empty if it does not fit the page.</summary>
    public static List<Equation> NumericMatrix(Symbol name, double[,] entries)
    {
        var size = entries.GetLength(0);
        if (size > MaxSizeWithThreeDigits)
        {
            return [];
        }

        var digits = size > MaxSizeWithFourDigits ? 3 : 4;
        var rows = RowsOf(entries)
            .ConvertAll(row => Array.ConvertAll(row, entry => (EquationSide)new NumberSide(entry, digits)));
        return [new Equation(name, [new MatrixSide(rows)])];
    }

    /// <summary>The name of a matrix's entry, such as J₁,₂.</summary>
    public static Symbol EntryOf(Symbol matrix, int row, int column)
    {
        var position = $"{row + 1},{column + 1}";
        string Append(string name)
        {
            var (stem, subscript) = Greek.SplitSubscript(name);
            return subscript.Length == 0 ? $"{name}_{position}" : $"{stem}_{subscript};{position}";
        }

        return matrix is DecoratedSymbol decorated
            ? new DecoratedSymbol($"{matrix.Name}_{position}", Append(decorated.BaseName))
            {
                IsScript = decorated.IsScript,
                Superscript = decorated.Superscript,
            }
            : new Symbol(Append(matrix.Name));
    }

    private static List<T[]> RowsOf<T>(T[,] entries) => [.. entries.Cast<T>().Chunk(Math.Max(1, entries.GetLength(1)))];
}
