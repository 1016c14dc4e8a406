namespace Wabah.Numerics;

/// <summary>
/// The Cholesky factor of a symmetric, positive definite matrix A: the lower triangular L for which A = LLᵀ.
/// </summary>
/// <remarks>
/// Math.NET has one too, but throws an exception if the factor does not exist. A search factors thousands of small
/// matrices, and needs to learn that cheaply.
/// </remarks>
internal sealed class Cholesky
{
    private readonly int size;

    /// <summary>L, in row-major order.</summary>
    private readonly double[] lower;

    private Cholesky(int size)
    {
        this.size = size;
        lower = new double[size * size];
    }

    /// <summary>The factor of a matrix whose diagonal has been raised; null if that is not positive definite.</summary>
    /// <param name="matrix">The matrix, in row-major order. It is not changed.</param>
    /// <param name="size">Its number of rows.</param>
    /// <param name="addToDiagonal">Gives the amount to add to the diagonal in each row.</param>
    public static Cholesky? TryFactor(double[] matrix, int size, Func<int, double> addToDiagonal)
    {
        var factor = new Cholesky(size);
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j < i; j++)
            {
                var known = Vectors.Dot(factor.Row(i, j), factor.Row(j, j));
                factor.lower[(i * size) + j] = (matrix[(i * size) + j] - known) / factor.Diagonal(j);
            }

            var row = factor.Row(i, i);
            var diagonal = Math.Sqrt(matrix[(i * size) + i] + addToDiagonal(i) - Vectors.Dot(row, row));
            if (diagonal == 0 || !double.IsFinite(diagonal))
            {
                return null;
            }

            factor.lower[(i * size) + i] = diagonal;
        }

        return factor;
    }

    /// <summary>The factor of a matrix that has one positive number all along its diagonal, and 0 elsewhere.</summary>
    public static Cholesky OfDiagonal(int size, double value) => TryFactor(new double[size * size], size, _ => value)!;

    /// <summary>A⁻¹b.</summary>
    public double[] Solve(ReadOnlySpan<double> b) => SolveUpper(SolveLower(b));

    /// <summary>L⁻¹b, by forward substitution. Its squared length is bᵀA⁻¹b.</summary>
    public double[] SolveLower(ReadOnlySpan<double> b)
    {
        var x = b.ToArray();
        for (var i = 0; i < size; i++)
        {
            x[i] = (x[i] - Vectors.Dot(Row(i, i), x)) / Diagonal(i);
        }

        return x;
    }

    /// <summary>
    /// L⁻ᵀb, by back substitution. It turns independent normal draws into ones with the covariance A⁻¹.
    /// </summary>
    public double[] SolveUpper(ReadOnlySpan<double> b)
    {
        var x = b.ToArray();
        for (var i = size - 1; i >= 0; i--)
        {
            x[i] /= Diagonal(i);
            Vectors.SubtractScaled(x.AsSpan(0, i), x[i], Row(i, i));
        }

        return x;
    }

    /// <summary>Lb. It turns independent normal draws into ones with the covariance A.</summary>
    public double[] MultiplyLower(ReadOnlySpan<double> b)
    {
        var x = new double[size];
        for (var i = 0; i < size; i++)
        {
            x[i] = Vectors.Dot(Row(i, i + 1), b);
        }

        return x;
    }

    /// <summary>The first entries of a row of L.</summary>
    private ReadOnlySpan<double> Row(int row, int length) => lower.AsSpan(row * size, length);

    private double Diagonal(int row) => lower[(row * size) + row];
}
