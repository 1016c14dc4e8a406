using Wabah.Model;

namespace Wabah.Solvers;

/// <summary>
/// A quantity's peak, and the end that follows it, kept up as a run goes by. The rules are those of a stored run.
/// </summary>
internal struct PeakTracker
{
    private const double Tie = 1e-9;

    private double first;
    private double firstTime;
    private double peakTime;
    private double endTime;

    public double Peak { get; private set; }

    public double Last { get; private set; }

    /// <summary>Whether the quantity has yet to fall below its level since its peak.</summary>
    public readonly bool IsOpen => double.IsNaN(endTime);

    public void Start(double time, double value)
    {
        first = value;
        firstTime = time;
        Peak = value;
        peakTime = time;
        endTime = double.NaN;
        Last = value;
    }

    public void Visit(double time, double value, double level)
    {
        Last = value;
        if (value > Peak)
        {
            Peak = value;
            peakTime = time;
            endTime = double.NaN;
        }
        else if (IsOpen && value < level)
        {
            endTime = time;
        }
    }

    /// <summary>A measure's value, given the time at which the run ended.</summary>
    /// <param name="measure">What to read.</param>
    /// <param name="end">The end of the time span.</param>
    /// <param name="levelsOff">Whether a smooth curve that ends at its highest counts as peaking at the end.</param>
    public readonly double Read(Measure measure, double end, bool levelsOff) =>
        measure.Kind switch
        {
            MeasureKind.Peak => Peak,
            MeasureKind.PeakTime => Ties(first) ? firstTime
            : levelsOff && Ties(Last) ? end
            : peakTime,
            MeasureKind.EndTime => Peak < measure.Argument ? double.NaN : endTime,
            _ => Last,
        };

    private readonly bool Ties(double value) => value >= Peak - (Tie * Math.Abs(Peak));
}
