using Wabah.Algebra;

namespace Wabah.Model;

/// <summary>
/// The symbol for a data column on the right side of an <c>observe</c> line: <c>"Cases"</c>, or <c>diff("Total")</c>.
/// </summary>
/// <param name="quotedName">The column's name as the study writes it, with its quotes.</param>
/// <param name="isDifference">Whether it stands in <c>diff(…)</c>.</param>
internal sealed class ColumnSymbol(string quotedName, bool isDifference)
    : Symbol(isDifference ? $"diff({quotedName})" : quotedName)
{
    /// <summary>Whether it stands for the column's rise since the last row, and not for its value.</summary>
    public bool IsDifference { get; } = isDifference;
}
