namespace Wabah.Numerics;

/// <summary>Builds rectangular arrays, such as matrices of formulas. Entries are made row by row.</summary>
internal static class Array2D
{
    public static T[,] Create<T>(int rowCount, int columnCount, Func<int, int, T> entryAt)
    {
        var array = new T[rowCount, columnCount];
        for (var row = 0; row < rowCount; row++)
        {
            for (var column = 0; column < columnCount; column++)
            {
                array[row, column] = entryAt(row, column);
            }
        }

        return array;
    }

    /// <summary>A new array of the same shape, with a function applied to every entry.</summary>
    public static TResult[,] Map<T, TResult>(T[,] array, Func<T, TResult> convert) =>
        Create(array.GetLength(0), array.GetLength(1), (row, column) => convert(array[row, column]));
}
