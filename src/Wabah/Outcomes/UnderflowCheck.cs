using MathNet.Numerics.LinearAlgebra;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Numerics;
using Wabah.Solvers.Ode;

namespace Wabah.Outcomes;

/// <summary>Finds compartments that the solver had to take as empty, and that the equations would fill again.</summary>
internal static class UnderflowCheck
{
    private const int Samples = 40;
    private const int MostCompartments = 100;

    public static Diagnostic? FindWarning(Solution solution) =>
        solution.UnderflowTimes.Count == 0 ? null : Search(solution);

    private static Diagnostic? Search(Solution solution)
    {
        var timeline = solution.Timeline;
        var model = solution.System.Model;
        var y = new double[solution.System.StateLength];
        var column = new double[solution.System.StateLength];
        var since = solution.UnderflowTimes.Values.Min();
        for (var k = 1; k <= Samples && since < timeline.End; k++)
        {
            var time = since + ((timeline.End - since) * (k - 0.5) / Samples);
            var step = solution.StepAt(time);
            solution.StateAt(step, time, y);
            var gone = solution
                .UnderflowTimes.Where(pair => pair.Value < time && Math.Abs(y[pair.Key]) < 1e-14)
                .Take(MostCompartments)
                .ToList();
            var slopes = gone.ConvertAll(pair =>
            {
                solution.RegimeOf(step).JacobianColumn(pair.Key, time, y, column);
                return gone.ConvertAll(other => column[other.Key]);
            });
            var jacobian = gone.Count > 0 ? Matrix<double>.Build.DenseOfColumns(slopes) : null;
            if (
                jacobian is not null
                && MatrixMath.IsFinite(jacobian)
                && MatrixMath.Eigenvalues(jacobian)[0].Real > 1e-9 * jacobian.InfinityNorm()
            )
            {
                var name = model.Structure.Compartments[gone[0].Key];
                var when = timeline.Describe(gone[0].Value);
                return new Diagnostic(
                    DiagnosticCode.Underflow,
                    model.Structure.Places[gone[0].Key],
                    LocalizedText.Of(
                        $"""
                        {name} sinks too low to follow at {when}{model.MessageSuffix} and is taken as 0, though it could grow
                        again later, so any later wave is missing
                        """
                    ),
                    LocalizedText.Of(
                        $"""
                        a real infection would have died out by then; for later waves, import cases, as in  -> {name} :
                        0.001
                        """
                    )
                );
            }
        }

        return null;
    }
}
