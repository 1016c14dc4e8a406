using Wabah.Numerics;

namespace Wabah.Solvers.Ode;

/// <summary>
/// Solves (σI − J)x = b by elimination with partial pivoting, in place and skipping zeros, since a compartment model's
/// Jacobian is mostly zeros. No rate reads the totals after the coupled part of the state, so their columns are empty:
/// their rows are eliminated with the rest but never chosen as pivots.
/// </summary>
internal sealed class ShiftedJacobian(int width, int coupled)
{
    private readonly double[][] columns = Vectors.Allocate(coupled, width);
    private readonly int[] pivots = new int[coupled];
    private readonly int[] nonzero = new int[width];
    private double shift;

    /// <summary>The largest column sum of the Jacobian's coupled part: a bound on its fastest rate.</summary>
    public double Norm { get; private set; }

    public void Factor(Regime regime, double t, ReadOnlySpan<double> y, double sigma)
    {
        shift = sigma;
        Norm = 0;
        for (var j = 0; j < coupled; j++)
        {
            var column = columns[j];
            var sum = 0.0;
            regime.JacobianColumn(j, t, y, column);
            for (var i = 0; i < width; i++)
            {
                sum += i < coupled ? Math.Abs(column[i]) : 0;
                column[i] = (i == j ? sigma : 0) - column[i];
            }

            Norm = Math.Max(Norm, sum);
        }

        for (var j = 0; j < coupled; j++)
        {
            Eliminate(j);
        }
    }

    public void Solve(Span<double> b)
    {
        for (var j = 0; j < coupled; j++)
        {
            (b[j], b[pivots[j]]) = (b[pivots[j]], b[j]);
            Vectors.SubtractScaled(b[(j + 1)..], b[j], columns[j].AsSpan(j + 1));
        }

        for (var i = coupled; i < width; i++)
        {
            b[i] /= shift;
        }

        for (var j = coupled - 1; j >= 0; j--)
        {
            b[j] /= columns[j][j];
            Vectors.SubtractScaled(b[..j], b[j], columns[j]);
        }
    }

    private void Eliminate(int j)
    {
        var column = columns[j];
        var pivot = j;
        var count = 0;
        for (var i = j + 1; i < coupled; i++)
        {
            pivot = Math.Abs(column[i]) > Math.Abs(column[pivot]) ? i : pivot;
        }

        pivots[j] = pivot;
        (column[j], column[pivot]) = (column[pivot], column[j]);
        for (var i = j + 1; i < width; i++)
        {
            if (column[i] != 0)
            {
                column[i] /= column[j];
                nonzero[count++] = i;
            }
        }

        foreach (var later in columns.AsSpan(j + 1))
        {
            (later[j], later[pivot]) = (later[pivot], later[j]);
            foreach (var i in nonzero.AsSpan(0, later[j] == 0 ? 0 : count))
            {
                later[i] -= later[j] * column[i];
            }
        }
    }
}
