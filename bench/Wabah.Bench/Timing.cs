using System.Diagnostics;
using MathNet.Numerics.Statistics;

namespace Wabah.Bench;

/// <summary>Measures how long work takes by the clock on the wall.</summary>
internal static class Timing
{
    public static double Seconds(Action work)
    {
        var clock = Stopwatch.StartNew();
        work();
        return clock.Elapsed.TotalSeconds;
    }

    /// <summary>The medians of two measurements, taken in turns so that a busy moment falls on both.</summary>
    public static TimePair InTurns(int roundCount, Func<double> measureOurs, Func<double> measurePeer)
    {
        var ours = new List<double>();
        var peer = new List<double>();
        for (var round = 0; round < roundCount; round++)
        {
            ours.Add(measureOurs());
            peer.Add(measurePeer());
        }

        return new TimePair(ours.Median(), peer.Median());
    }
}

/// <summary>The time that Wabah takes for some work, and the time of what it is compared with.</summary>
internal readonly record struct TimePair(double Ours, double Peer)
{
    public double SpeedUp => Peer / Ours;

    /// <summary>From the seconds for all runs to the microseconds for each.</summary>
    public TimePair ToMicrosecondsPerRun(int runCount) => new(1e6 * Ours / runCount, 1e6 * Peer / runCount);
}
