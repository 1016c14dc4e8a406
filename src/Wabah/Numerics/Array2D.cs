namespace Wabah.Numerics;

internal static class Array2D
{
    public static T[,] Create<T>(int rows, int columns, Func<int, int, T> entry)
    {
        var matrix = new T[rows, columns];
        for (var k = 0; k < rows * columns; k++)
        {
            matrix[k / columns, k % columns] = entry(k / columns, k % columns);
        }

        return matrix;
    }

    public static TResult[,] Map<T, TResult>(T[,] matrix, Func<T, TResult> change) =>
        Create(matrix.GetLength(0), matrix.GetLength(1), (i, j) => change(matrix[i, j]));
}
