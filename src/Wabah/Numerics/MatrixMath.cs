using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Complex = System.Numerics.Complex;

namespace Wabah.Numerics;

/// <summary>Eigenvalues and linear equations, for matrices whose entries differ by many orders of magnitude.</summary>
internal static class MatrixMath
{
    /// <summary>An entry above this counts as infinite, so that a product of two entries cannot overflow.</summary>
    private const double LargestEntry = 1e140;

    private const int BalancingPassCount = 10;

    private const int InverseIterationCount = 3;

    /// <summary>
    /// The eigenvalues, with the largest real part first; a single NaN if the matrix is not finite.
    /// </summary>
    /// <remarks>
    /// They are found for each irreducible diagonal block on its own. That is exact for a chain of equal stages, whose
    /// repeated eigenvalue would be scattered by rounding if the whole matrix were taken at once.
    /// </remarks>
    public static List<Complex> Eigenvalues(Matrix<double> matrix)
    {
        if (!IsFinite(matrix))
        {
            return [double.NaN];
        }

        var eigenvalues = new List<Complex>();
        foreach (var block in Graph.StronglyConnectedComponents(matrix.RowCount, (i, j) => matrix[i, j] != 0))
        {
            if (block is [var only])
            {
                eigenvalues.Add(matrix[only, only]);
                continue;
            }

            var submatrix = Submatrix(matrix, block, block);
            Balance(submatrix);
            eigenvalues.AddRange(EigenvaluesOfBlock(submatrix));
        }

        return [.. eigenvalues.OrderByDescending(value => value.Real).ThenByDescending(value => value.Imaginary)];
    }

    /// <summary>The largest magnitude of any eigenvalue; 0 for an empty matrix.</summary>
    public static double SpectralRadius(Matrix<double> matrix) =>
        Eigenvalues(matrix).Select(value => value.Magnitude).DefaultIfEmpty().Max();

    /// <summary>An eigenvector with no negative entry, by inverse iteration. Its entries add up to 1.</summary>
    /// <param name="shifted">The matrix taken from s times the identity, where s is just above the eigenvalue.</param>
    /// <param name="negligible">An entry below this is what is left of a 0.</param>
    public static double[] InverseIteration(Matrix<double> shifted, double negligible)
    {
        var decomposed = shifted.LU();
        var vector = Vector<double>.Build.Dense(shifted.RowCount, 1);
        for (var iteration = 0; iteration < InverseIterationCount; iteration++)
        {
            vector = decomposed.Solve(vector).Normalize(1);
        }

        return [.. vector.Select(Math.Abs).Select(entry => entry < negligible ? 0 : entry)];
    }

    public static bool IsFinite(Matrix<double> matrix) =>
        matrix.Enumerate().All(value => Math.Abs(value) < LargestEntry);

    public static Matrix<double> Submatrix(
        Matrix<double> matrix,
        IReadOnlyList<int> rows,
        IReadOnlyList<int> columns
    ) => Matrix<double>.Build.Dense(rows.Count, columns.Count, (i, j) => matrix[rows[i], columns[j]]);

    /// <summary>
    /// Solves Ax = b by LU decomposition, or returns null if A is singular. To keep its digits, each unknown is first
    /// measured in units of its expected size, and each equation is divided by its largest coefficient.
    /// </summary>
    public static double[]? SolveScaled(Matrix<double> a, IReadOnlyList<double> b, IReadOnlyList<double> sizes)
    {
        var n = b.Count;
        var scaledA = Matrix<double>.Build.Dense(n, n);
        var scaledB = Vector<double>.Build.Dense(n);
        for (var row = 0; row < n; row++)
        {
            var largest = 0.0;
            for (var column = 0; column < n; column++)
            {
                largest = Math.Max(largest, Math.Abs(a.At(row, column) * sizes[column]));
            }

            for (var column = 0; column < n; column++)
            {
                scaledA.At(row, column, a.At(row, column) * sizes[column] / largest);
            }

            scaledB[row] = b[row] / largest;
        }

        var scaledX = scaledA.LU().Solve(scaledB);
        var x = scaledX.Select((value, i) => value * sizes[i]).ToArray();
        return Array.TrueForAll(x, double.IsFinite) ? x : null;
    }

    /// <summary>
    /// The QR iteration can stall, mostly on a nearly singular matrix. The transpose with a shifted diagonal has the
    /// same eigenvalues but for the shift, and takes another path. If that stalls too, they are unknown.
    /// </summary>
    private static IEnumerable<Complex> EigenvaluesOfBlock(Matrix<double> block)
    {
        if (TryDecompose(block) is { } eigenvalues)
        {
            return eigenvalues;
        }

        var shift = block.InfinityNorm();
        var shifted = block.Transpose() + (shift * Matrix<double>.Build.DenseIdentity(block.RowCount));
        return TryDecompose(shifted)?.Select(value => value - shift) ?? [double.NaN];
    }

    private static Complex[]? TryDecompose(Matrix<double> matrix)
    {
        try
        {
            return [.. matrix.Evd().EigenValues];
        }
        catch (NonConvergenceException)
        {
            return null;
        }
    }

    /// <summary>
    /// Osborne's balancing, in place: scales each row against its column until the two have a similar size. The factors
    /// are powers of two, so the eigenvalues stay exactly the same.
    /// </summary>
    private static void Balance(Matrix<double> matrix)
    {
        for (var pass = 0; pass < BalancingPassCount; pass++)
        {
            for (var i = 0; i < matrix.RowCount; i++)
            {
                var factor = BalancingFactor(matrix, i);
                if (factor == 1)
                {
                    continue;
                }

                for (var j = 0; j < matrix.RowCount; j++)
                {
                    matrix.At(i, j, matrix.At(i, j) / factor);
                    matrix.At(j, i, matrix.At(j, i) * factor);
                }
            }
        }
    }

    /// <summary>The power of two that best evens out a row and its column, leaving the diagonal aside.</summary>
    private static double BalancingFactor(Matrix<double> matrix, int i)
    {
        var rowSum = 0.0;
        var columnSum = 0.0;
        for (var j = 0; j < matrix.RowCount; j++)
        {
            if (j != i)
            {
                rowSum += Math.Abs(matrix.At(i, j));
                columnSum += Math.Abs(matrix.At(j, i));
            }
        }

        var exponent = (int)Math.Round((Math.Log2(rowSum) - Math.Log2(columnSum)) / 2);
        return Math.ScaleB(1, exponent);
    }
}
