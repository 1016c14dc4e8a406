namespace Wabah.Numerics;

/// <summary>
/// The factor L of a symmetric matrix LLᵀ, stored by rows. A search makes thousands of small ones and must learn
/// cheaply that one does not exist, which Math.NET tells by an exception.
/// </summary>
internal sealed class Cholesky
{
    private readonly double[] l;
    private readonly int n;

    private Cholesky(double[] l, int n)
    {
        this.l = l;
        this.n = n;
    }

    /// <summary>
    /// The factor of the matrix with some more on its diagonal, or null if that is not positive definite.
    /// </summary>
    public static Cholesky? TryFactor(double[] matrix, int n, Func<int, double> addToDiagonal)
    {
        var l = new double[n * n];
        for (var i = 0; i < n; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                var sum =
                    matrix[(i * n) + j]
                    + (i == j ? addToDiagonal(i) : 0)
                    - Vectors.Dot(l.AsSpan(i * n, j), l.AsSpan(j * n, j));

                l[(i * n) + j] = i == j ? Math.Sqrt(sum) : sum / l[(j * n) + j];
            }

            if (l[(i * n) + i] is not (> 0 and < double.PositiveInfinity))
            {
                return null;
            }
        }

        return new Cholesky(l, n);
    }

    /// <summary>L⁻¹b, whose squared length is bᵀA⁻¹b.</summary>
    public double[] SolveLower(ReadOnlySpan<double> b)
    {
        var x = b.ToArray();
        for (var i = 0; i < n; i++)
        {
            x[i] = (x[i] - Vectors.Dot(l.AsSpan(i * n, i), x)) / l[(i * n) + i];
        }

        return x;
    }

    /// <summary>L⁻ᵀb, which turns independent normal draws into ones with the covariance A⁻¹.</summary>
    public double[] SolveUpper(ReadOnlySpan<double> b)
    {
        var x = b.ToArray();
        for (var i = n - 1; i >= 0; i--)
        {
            x[i] /= l[(i * n) + i];
            Vectors.SubtractScaled(x.AsSpan(0, i), x[i], l.AsSpan(i * n, i));
        }

        return x;
    }

    public double[] Solve(ReadOnlySpan<double> b) => SolveUpper(SolveLower(b));

    /// <summary>Lb, which turns independent normal draws into ones with the covariance A.</summary>
    public double[] MultiplyLower(ReadOnlySpan<double> b)
    {
        var x = new double[n];
        for (var i = 0; i < n; i++)
        {
            x[i] = Vectors.Dot(l.AsSpan(i * n, i + 1), b);
        }

        return x;
    }
}
