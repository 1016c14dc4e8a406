using System.Runtime.CompilerServices;
using Wabah.Model;

namespace Wabah.Solvers.Stochastic;

/// <summary>
/// Finds the time of the next event of an exact run. It comes when the integral of the total rate, the cumulative
/// hazard, has used up an exponential draw. If a stop comes first, the rest of the draw is kept.
/// </summary>
internal static class WaitingTime
{
    /// <summary>A rate that varies is integrated in at least this many pieces over the time span.</summary>
    private const int LeastPieceCount = 2000;

    // A piece is halved while its curvature is more than this share of the rate, unless its effect is negligible.
    private const double LargestRelativeCurvature = 1e-3;
    private const double NegligibleHazard = 1e-12;

    /// <summary>This places an event to within 1e-12 of a piece.</summary>
    private const int Halvings = 40;

    /// <summary>The time of the next event when the total rate is constant, or the stop if that comes first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double AtConstantRate(double t, double stop, double totalRate, ref double hazardLeft)
    {
        var hazardUntilStop = totalRate * (stop - t);
        if (hazardUntilStop > hazardLeft)
        {
            return t + (hazardLeft / totalRate);
        }

        hazardLeft -= hazardUntilStop;
        return stop;
    }

    /// <summary>
    /// The same when the rates change with time. Their sum is integrated piece by piece, by Simpson's rule.
    /// </summary>
    /// <param name="t">The present time.</param>
    /// <param name="stop">The next stop.</param>
    /// <param name="totalRate">The total rate at present.</param>
    /// <param name="rates">Gives the total rate at later times.</param>
    /// <param name="timeline">The time span.</param>
    /// <param name="hazardLeft">What is left of the exponential draw.</param>
    public static double AtVaryingRate(
        double t,
        double stop,
        double totalRate,
        EventRates rates,
        Timeline timeline,
        ref double hazardLeft
    )
    {
        // The first piece is twice as long as the wait would be at the present rate, and so usually holds the event.
        var longestPiece = (timeline.End - timeline.Start) / LeastPieceCount;
        var length = Math.Min(longestPiece, 2 * hazardLeft / totalRate);
        while (t < stop)
        {
            length = Math.Min(length, stop - t);
            var piece = new RatePiece(length, totalRate, rates.Update(t + (length / 2)), rates.Update(t + length));
            if (piece.IsTooCurved)
            {
                length /= 2;
                continue;
            }

            var hazardOfPiece = piece.HazardUpTo(1);
            if (hazardOfPiece > hazardLeft)
            {
                return t + (length * piece.FindFractionWithHazard(hazardLeft));
            }

            hazardLeft -= hazardOfPiece;
            totalRate = piece.Last;
            t = StepControl.TimeAfter(t, length, stop);
            length = Math.Min(longestPiece, 2 * length);
        }

        return stop;
    }

    /// <summary>
    /// The total rate over a piece of time, as the parabola through its first, middle and last values.
    /// </summary>
    private readonly record struct RatePiece(double Length, double First, double Middle, double Last)
    {
        public bool IsTooCurved =>
            Math.Abs(Curvature) > LargestRelativeCurvature * (First + Middle + Last)
            && Math.Abs(Curvature) * Length > NegligibleHazard;

        /// <summary>The coefficient of x², where x is the fraction of the piece.</summary>
        private double Curvature { get; } = 2 * (First - (2 * Middle) + Last);

        /// <summary>The integral of the parabola up to the fraction x of the piece.</summary>
        public double HazardUpTo(double x)
        {
            var slope = Last - First - Curvature;
            return Length * x * (First + (x * ((slope / 2) + (x * Curvature / 3))));
        }

        /// <summary>
        /// A bisection of its own, since RootFinding.Bisect would allocate a delegate for every event.
        /// </summary>
        public double FindFractionWithHazard(double hazard)
        {
            var low = 0.0;
            var high = 1.0;
            for (var i = 0; i < Halvings; i++)
            {
                var middle = (low + high) / 2;
                if (HazardUpTo(middle) < hazard)
                {
                    low = middle;
                }
                else
                {
                    high = middle;
                }
            }

            return high;
        }
    }
}
