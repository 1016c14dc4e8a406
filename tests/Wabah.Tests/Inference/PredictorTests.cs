using Wabah.Inference;
using static Wabah.Tests.Inference.Fits;

namespace Wabah.Tests.Inference;

/// <summary>The means and derivatives that a fit works with, checked against plain simulations of the study.</summary>
public sealed class PredictorTests
{
    private const double Step = 1e-4;

    [Theory]
    [InlineData("", true)]
    [InlineData("observe c*new(I) + total(I -> R)/9 = \"In bed\"\nfit c in 0.1 to 3\nfit I(0) in 1 to 9", true)]
    [InlineData("at 4: S = S*c, gamma = gamma + c/9\nfit c in 0.1 to 3", true)]
    [InlineData("S -> R : c*min(I, 40)*S/763\nfit c in 0.1 to 3 changing at 3.5, 9", true)]
    [InlineData("solver euler step 0.5\nS -> I : c*exp(-c*t)\nfit c in 0.1 to 3", true)]
    [InlineData("when I > 50: beta = beta*c\nfit c in 0.1 to 3", false)]
    [InlineData("beta = beta/2 from 9*c\nfit c in 0.1 to 3", false)]
    public void Derivatives_match_differences_of_the_study_itself(string extraLines, bool hasExactDerivatives)
    {
        var problem = new FitProblem(Parse(School + extraLines), double.PositiveInfinity, CancellationToken.None);
        var values = problem.Parameters.Select(PlausibleValue).ToArray();

        var (means, jacobian) = new Predictor(problem).PredictWithJacobian(values);

        Assert.Equal(hasExactDerivatives, problem.CompiledModel.ForDerivatives is not null);
        foreach (var (simulated, predicted) in SimulateRows(problem, values).Zip(means))
        {
            AssertNear(simulated, predicted, 1e-7);
        }

        for (var j = 0; j < values.Length; j++)
        {
            var above = SimulateRows(problem, Shift(values, j, Step));
            var below = SimulateRows(problem, Shift(values, j, -Step));
            for (var row = 0; row < above.Count; row++)
            {
                var difference = (above[row] - below[row]) / (2 * Step);
                Assert.Equal(difference, jacobian[(row * values.Length) + j], 1e-4 * (1 + means[row]));
            }
        }
    }

    private static double PlausibleValue(FittedParameter parameter, int index)
    {
        if (parameter.Line.Name == "beta")
        {
            return 1.7;
        }

        return parameter.Line.Statement.IsInitial ? 2 : 0.4 + (0.03 * index);
    }

    private static double[] Shift(double[] values, int index, double shift)
    {
        var shifted = values.ToArray();
        shifted[index] += shift;
        return shifted;
    }

    private static List<double> SimulateRows(FitProblem problem, double[] values)
    {
        var baseline = problem.StudyWithEstimates(values, []).Simulate().Scenarios[0];
        return [.. baseline.Comparisons.SelectMany(comparison => comparison.Rows).Select(row => row.Modelled)];
    }
}
