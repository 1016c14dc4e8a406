using System.Collections.ObjectModel;
using Wabah.Algebra;

namespace Wabah.Outcomes;

/// <summary>Puts values in the forms that the public results hold.</summary>
internal static class ResultValues
{
    /// <summary>A dictionary that cannot be changed, and that lists its entries in the order given.</summary>
    public static IReadOnlyDictionary<string, T> Map<T>(IEnumerable<string> names, IEnumerable<T> values)
    {
        var map = new OrderedDictionary<string, T>();
        foreach (var (name, value) in names.Zip(values))
        {
            map[name] = value;
        }

        return new ReadOnlyDictionary<string, T>(map);
    }

    /// <summary>The same, with an entry for each item.</summary>
    public static IReadOnlyDictionary<string, TValue> ToMap<TItem, TValue>(
        this IEnumerable<TItem> items,
        Func<TItem, string> name,
        Func<TItem, TValue> value
    )
    {
        var all = items.ToList();
        return Map(all.Select(name), all.Select(value));
    }

    /// <summary>A matrix of formulas as text, row by row. If there is no matrix, there are no rows.</summary>
    public static IReadOnlyList<IReadOnlyList<string>> Rows(Expr[,]? matrix)
    {
        if (matrix is null || matrix.Length == 0)
        {
            return [];
        }

        var entries = matrix.Cast<Expr>().Select(entry => entry.ToString());
        return [.. entries.Chunk(matrix.GetLength(1)).Select(Array.AsReadOnly)];
    }

    /// <summary>The figure, or null if it is not a finite number.</summary>
    public static double? Finite(double? value) => value is { } known && double.IsFinite(known) ? known : null;
}
