using Wabah.Ensembles;

namespace Wabah.Inference;

/// <summary>The likelihood near its summit as a normal distribution, by Fisher's information.</summary>
internal sealed class Curvature
{
    private readonly Problem problem;
    private readonly double[] summit;
    private readonly Cholesky factor;

    public Curvature(Likelihood likelihood, Evaluation at)
    {
        problem = likelihood.Problem;
        summit = at.U;
        Information = likelihood.Shape(at, isFisher: true).Curvature;

        // A direction in which the likelihood is flat gets a deviation far wider than its range.
        factor = Factor(
            (unknown, value) => 1e-4 * Math.Pow(unknown.Stretch(value) / (unknown.Line.High - unknown.Line.Low), 2)
        );
    }

    /// <summary>On the unknowns' scales.</summary>
    public double[] Information { get; }

    /// <summary>The standard error of a function of the unknowns' scales, by the delta method.</summary>
    public double Deviation(Func<double[], double> function) =>
        Math.Sqrt(factor.Forward(Tether.Gradient(function, summit, problem.Unknowns)).Sum(x => x * x));

    public Estimate Interval(Func<double[], double> function) => Estimate.Around(function(summit), Deviation(function));

    /// <summary>The information, with as much again as the ranges themselves hold.</summary>
    public Cholesky WithinRanges() => Factor((unknown, _) => 12 / Math.Pow(unknown.Most - unknown.Least, 2));

    private Cholesky Factor(Func<Unknown, double, double> more)
    {
        var n = summit.Length;
        var theta = problem.ToValues(summit);
        return Enumerable
            .Range(0, 14)
            .Select(k =>
                Cholesky.Of(Information, n, j =>
                    more(problem.Unknowns[j], theta[j]) + (Math.Pow(10, k - 13) * Information[(j * n) + j])
                )
            )
            .FirstOrDefault(found => found is not null)
            ?? Cholesky.Of(new double[n * n], n, _ => 1e-6)!;
    }
}
