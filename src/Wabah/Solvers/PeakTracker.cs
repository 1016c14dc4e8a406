using Wabah.Model;

namespace Wabah.Solvers;

/// <summary>
/// Follows one quantity of a run that is not stored. It keeps the latest value, the peak so far, and the end time: the
/// first time after that peak at which the quantity is below a given level.
/// </summary>
internal struct PeakTracker
{
    private double firstValue;
    private double firstTime;
    private double peakTime;
    private double endTime;

    public double Peak { get; private set; }

    public double LatestValue { get; private set; }

    /// <summary>Whether the quantity has fallen below the level since its peak.</summary>
    public readonly bool HasEnded => !double.IsNaN(endTime);

    /// <summary>Forgets any earlier run, and takes the first value of a new one.</summary>
    public void Start(double time, double value)
    {
        firstValue = value;
        firstTime = time;
        Peak = value;
        peakTime = time;
        endTime = double.NaN;
        LatestValue = value;
    }

    /// <summary>Takes the next value.</summary>
    public void Add(double time, double value, double endLevel)
    {
        LatestValue = value;
        if (value > Peak)
        {
            Peak = value;
            peakTime = time;
            endTime = double.NaN;
        }
        else if (!HasEnded && value < endLevel)
        {
            endTime = time;
        }
    }

    /// <summary>A measure of the finished run; NaN if the run cannot tell.</summary>
    /// <param name="measure">What to read. The argument of an end time is its level.</param>
    /// <param name="timeline">The time span of the run.</param>
    /// <param name="canLevelOff">As for <see cref="PeakRule.Locate"/>.</param>
    public readonly double Read(Measure measure, Timeline timeline, bool canLevelOff) =>
        measure.Kind switch
        {
            MeasureKind.Peak => Peak,
            MeasureKind.PeakTime => FindPeakTime(timeline, canLevelOff),
            MeasureKind.EndTime => Peak < measure.Argument ? double.NaN : endTime,
            MeasureKind.At when !timeline.Contains(measure.Argument) => double.NaN,
            _ => LatestValue,
        };

    private readonly double FindPeakTime(Timeline timeline, bool canLevelOff) =>
        PeakRule.Locate(firstValue, Peak, LatestValue, canLevelOff) switch
        {
            PeakPosition.Start => firstTime,
            PeakPosition.End => timeline.End,
            _ => peakTime,
        };
}
