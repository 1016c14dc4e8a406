namespace Wabah.Solvers.Ode;

/// <summary>
/// One step of a solver with its interpolant, which every method writes in the form of Hairer, Nørsett and Wanner:
/// y(Start + θ Length) = c0 + θ(c1 + (1 − θ)(c2 + θ(c3 + (1 − θ)c4))). A method of low order has fewer coefficients.
/// </summary>
internal sealed class DenseStep(int width, int terms)
{
    public double Start { get; private set; }

    public double Length { get; private set; }

    /// <summary>The coefficients, each value's together.</summary>
    public double[] Coefficients { get; } = new double[width * terms];

    public static double Interpolate(ReadOnlySpan<double> c, double theta) =>
        c.Length == 2
            ? c[0] + (theta * c[1])
            : c[0]
                + (
                    theta * (c[1] + ((1 - theta) * (c[2] + (theta * (c[3] + (c.Length > 4 ? (1 - theta) * c[4] : 0))))))
                );

    public Span<double> CoefficientsOf(int index) => Coefficients.AsSpan(index * terms, terms);

    /// <summary>Makes the interpolant a straight line.</summary>
    public void SetLine(double start, double length, ReadOnlySpan<double> from, ReadOnlySpan<double> to)
    {
        Start = start;
        Length = length;
        Array.Clear(Coefficients);
        for (var i = 0; i < width; i++)
        {
            CoefficientsOf(i)[0] = from[i];
            CoefficientsOf(i)[1] = to[i] - from[i];
        }
    }

    /// <summary>Bends the straight line into the cubic with these slopes at its ends.</summary>
    public void SetEndSlopes(ReadOnlySpan<double> first, ReadOnlySpan<double> last)
    {
        for (var i = 0; i < width; i++)
        {
            var c = CoefficientsOf(i);
            c[2] = (Length * first[i]) - c[1];
            c[3] = c[1] - (Length * last[i]) - c[2];
        }
    }

    public void StateAt(double theta, Span<double> y)
    {
        for (var i = 0; i < width; i++)
        {
            y[i] = Interpolate(CoefficientsOf(i), theta);
        }
    }
}
