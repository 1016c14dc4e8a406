namespace Wabah.Data;

/// <summary>A grid of cells whose meaning is not yet known: a text file, or one sheet of a workbook.</summary>
internal abstract class Sheet
{
    /// <summary>The file, as messages name it.</summary>
    public abstract string Path { get; }

    /// <summary>The sheet's name in its workbook; null for a text file.</summary>
    public abstract string? Name { get; }

    /// <summary>What kind of file it is, in words.</summary>
    public abstract string FormatDescription { get; }

    /// <summary>The character between the cells of a text file; null for a workbook.</summary>
    public abstract char? Separator { get; }

    /// <summary>Reads from the top the rows that hold anything and pass all the filters.</summary>
    /// <exception cref="StudyException">The file is malformed.</exception>
    public abstract IEnumerable<SheetRow> ReadRows(params IReadOnlyList<RowFilter> filters);
}
