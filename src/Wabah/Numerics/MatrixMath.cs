using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Wabah.Model;

namespace Wabah.Numerics;

/// <summary>Eigenvalues and linear equations, for matrices whose entries differ by many orders of magnitude.</summary>
internal static class MatrixMath
{
    /// <summary>
    /// The eigenvalues, by falling real part. They are taken block by block, which is exact for a chain of equal
    /// stages, where rounding would scatter the eigenvalues of the whole matrix.
    /// </summary>
    public static List<Complex> Eigenvalues(Matrix<double> matrix) =>
        !IsFinite(matrix)
            ? [double.NaN]
            :
            [
                .. StronglyConnectedComponents(matrix.RowCount, (i, j) => matrix[i, j] != 0)
                    .SelectMany<List<int>, Complex>(block =>
                        block.Count == 1
                            ? [matrix[block[0], block[0]]]
                            : Balance(Submatrix(matrix, block, block)).Evd().EigenValues
                    )
                    .OrderByDescending(value => value.Real)
                    .ThenByDescending(value => value.Imaginary),
            ];

    public static double SpectralRadius(Matrix<double> matrix) =>
        Eigenvalues(matrix).Select(value => value.Magnitude).DefaultIfEmpty().Max();

    public static bool IsFinite(Matrix<double> matrix) => matrix.Enumerate().All(value => Math.Abs(value) < 1e140);

    public static Matrix<double> Submatrix(
        Matrix<double> matrix,
        IReadOnlyList<int> rows,
        IReadOnlyList<int> columns
    ) => Matrix<double>.Build.Dense(rows.Count, columns.Count, (i, j) => matrix[rows[i], columns[j]]);

    /// <summary>The sets of positions that all lead to one another.</summary>
    public static List<List<int>> StronglyConnectedComponents(int count, Func<int, int, bool> leads)
    {
        var all = Enumerable.Range(0, count).ToList();
        var after = all.ConvertAll(i => all.FindAll(j => leads(i, j)));
        var before = all.ConvertAll(j => all.FindAll(i => leads(i, j)));
        var blocks = new List<List<int>>();
        var placed = new HashSet<int>();
        foreach (var first in all.Where(i => !placed.Contains(i)))
        {
            blocks.Add([
                .. DependencyGraph
                    .Reachable([first], i => after[i])
                    .Intersect(DependencyGraph.Reachable([first], i => before[i]))
                    .Order(),
            ]);
            placed.UnionWith(blocks[^1]);
        }

        return blocks;
    }

    /// <summary>Solves Ax = b for an x of about the given sizes; null if A is singular.</summary>
    public static double[]? SolveScaled(Matrix<double> a, IReadOnlyList<double> b, IReadOnlyList<double> sizes)
    {
        var n = b.Count;
        var scaled = new double[n * n];
        var right = new double[n];
        for (var i = 0; i < n; i++)
        {
            var largest = 0.0;
            for (var j = 0; j < n; j++)
            {
                largest = Math.Max(largest, Math.Abs(scaled[(j * n) + i] = a.At(i, j) * sizes[j]));
            }

            for (var j = 0; j < n; j++)
            {
                scaled[(j * n) + i] /= largest;
            }

            right[i] = b[i] / largest;
        }

        var solved = Matrix<double>
            .Build.Dense(n, n, scaled)
            .LU()
            .Solve(MathNet.Numerics.LinearAlgebra.Vector<double>.Build.Dense(right));
        var x = solved.Select((value, j) => value * sizes[j]).ToArray();
        return Array.TrueForAll(x, double.IsFinite) ? x : null;
    }

    /// <summary>A similar matrix whose rows and columns have like sizes (Osborne's balancing).</summary>
    private static Matrix<double> Balance(Matrix<double> block)
    {
        for (var sweep = 0; sweep < 10; sweep++)
        {
            for (var i = 0; i < block.RowCount; i++)
            {
                var row = 0.0;
                var column = 0.0;
                for (var j = 0; j < block.RowCount; j++)
                {
                    (row, column) =
                        j == i ? (row, column) : (row + Math.Abs(block.At(i, j)), column + Math.Abs(block.At(j, i)));
                }

                var factor = Math.ScaleB(1, (int)Math.Round((Math.Log2(row) - Math.Log2(column)) / 2));
                for (var j = 0; factor != 1 && j < block.RowCount; j++)
                {
                    block.At(i, j, block.At(i, j) / factor);
                    block.At(j, i, block.At(j, i) * factor);
                }
            }
        }

        return block;
    }
}
