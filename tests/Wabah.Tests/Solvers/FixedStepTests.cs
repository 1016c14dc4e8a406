namespace Wabah.Tests.Solvers;

/// <summary>
/// The fixed-step solvers against the same columns worked out as a spreadsheet would, with no tolerance.
/// </summary>
public sealed class FixedStepTests
{
    [Fact]
    public void Euler_matches_a_spreadsheet_digit_for_digit()
    {
        static double Beta(int day, double infectious)
        {
            if (day <= 10)
            {
                return 0.5;
            }

            return infectious > 50 ? 0.2 : 0.4;
        }

        var susceptible = 999.0;
        var infectious = 1.0;
        var column = new List<double>();
        for (var day = 0; day <= 100; day++)
        {
            column.Add(infectious);
            var infections = Beta(day, infectious) * susceptible * infectious / 1000;
            var recoveries = 0.25 * infectious;
            susceptible -= infections;
            infectious += infections - recoveries;
        }

        var model = Sir.Replace("beta = 0.5", "beta = if(t <= 10, 0.5, if(I > 50, 0.2, 0.4))");
        Assert.Equal(column, Run(model + "solver euler step 1").Series("I"));
    }

    [Fact]
    public void Runge_Kutta_matches_a_spreadsheet_digit_for_digit()
    {
        static double Rate(double t, double x) => t - (x * x);

        const double h = 0.1;
        var column = new List<double> { 1 };
        for (var row = 0; row < 30; row++)
        {
            var t = row / 10.0;
            var x = column[^1];
            var k1 = Rate(t, x);
            var k2 = Rate(t + (h / 2), x + (h / 2 * k1));
            var k3 = Rate(t + (h / 2), x + (h / 2 * k2));
            var k4 = Rate(t + h, x + (h * k3));
            column.Add(x + (h / 6 * (k1 + (2 * k2) + (2 * k3) + k4)));
        }

        var run = Run(
            """
            x' = t - x*x
            x(0) = 1
            time 0 to 3 every 0.1
            solver rk4 step 0.1
            """
        );
        Assert.Equal(column, run.Series("x"));
    }
}
