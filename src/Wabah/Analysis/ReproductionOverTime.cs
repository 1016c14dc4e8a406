using Wabah.Algebra;
using Wabah.Model;
using Wabah.Numerics;
using Wabah.Solvers.Ode;

namespace Wabah.Analysis;

/// <summary>
/// A stretch of a run between two changes of the parameters, with R0 as it is at its start; NaN if it has none.
/// </summary>
internal sealed record ConstantPeriod(double From, double Until, double R0, bool IsConstant);

/// <summary>R0 and the effective reproduction number along a run.</summary>
internal sealed class ReproductionOverTime
{
    private const int MostPeriods = 200;

    private readonly AutonomousSystem system;
    private readonly Solution solution;
    private readonly Lazy<NextGeneration> linear;
    private readonly Dictionary<string, Curve> changing;

    /// <exception cref="NotApplicableException">The model shows no infection.</exception>
    public ReproductionOverTime(AutonomousSystem system, Solution solution)
    {
        R0Analysis.RequireInfection(system);
        this.system = system;
        this.solution = solution;
        linear = new(() => NextGeneration.DuringOutbreak(system));
        changing = system
            .Parameters.Where(name => system.Model.Dependences[name] != Dependence.None)
            .ToDictionary(name => name, name => new Curve(solution, new Symbol(name)));
    }

    /// <summary>
    /// The cases that one case would cause if the uninfected and the parameters stayed as they are at a time.
    /// </summary>
    /// <exception cref="NotApplicableException">There is no such number then.</exception>
    public double EffectiveAt(double time)
    {
        var now = new double[solution.System.StateLength];
        solution.StateAt(solution.StepAt(time), time, now);
        double[] state = [.. now[..system.CompartmentCount], .. now[..system.CompartmentCount]];
        return NextGeneration.SpectralRadius(
            linear.Value.Matrix(state, [.. system.Parameters.Select(name => Value(name, time))])
        );
    }

    /// <summary>Reff through the run, and on both sides of each change, wherever it exists.</summary>
    public List<CurvePoint> SampleEffective(int count)
    {
        var timeline = solution.Timeline;
        var even = Enumerable
            .Range(0, count + 1)
            .Select(i => timeline.Start + ((timeline.End - timeline.Start) * i / count));
        var times = even.Concat(
                Changes().Take(MostPeriods).SelectMany(time => new[] { time - Instant, time + Instant })
            )
            .Where(timeline.Contains)
            .Order();
        return
        [
            .. times
                .Select(time => new CurvePoint(time, OrNaN(time)))
                .Where(curvePoint => double.IsFinite(curvePoint.Value)),
        ];
    }

    /// <summary>The first time at which Reff falls below 1, having been above it.</summary>
    public double? FirstTimeBelowOne(List<CurvePoint> course) =>
        course
            .Zip(course.Skip(1))
            .Where(pair => pair.First.Value > 1 && pair.Second.Value <= 1)
            .Select(pair => (double?)RootFinding.Bisect(pair.First.Time, pair.Second.Time, time => OrNaN(time) <= 1))
            .FirstOrDefault();

    /// <summary>The periods, or none if no parameter of the rates ever changes.</summary>
    public List<ConstantPeriod> FindPeriods(R0Analysis r0Analysis)
    {
        List<double> ends = [solution.Timeline.Start, .. Changes().Take(MostPeriods), solution.Timeline.End];
        var periods = new List<ConstantPeriod>();
        foreach (
            var (from, until) in changing.Count == 0
                ? []
                : ends.Zip(ends.Skip(1)).Where(pair => pair.Second - pair.First > 2 * Instant)
        )
        {
            double At(double time) =>
                r0Analysis.ComputeOrNaN(
                    system.Model.StartValues.ToDictionary(pair => pair.Key, pair => Value(pair.Key, time))
                );
            var first = At(from + Instant);
            var last = At(until - Instant);
            var constantPeriod = new ConstantPeriod(
                from,
                until,
                first,
                first.Equals(last) && first.Equals(At((from + until) / 2))
            );
            if (
                periods is [.., var before]
                && (before.IsConstant, before.R0).Equals((true, first))
                && constantPeriod.IsConstant
            )
            {
                periods[^1] = before with { Until = until };
            }
            else
            {
                periods.Add(constantPeriod);
            }
        }

        return periods is [{ IsConstant: true }] ? [] : periods;
    }

    private double Instant => 10 * solution.Timeline.Resolution;

    private double Value(string name, double time) =>
        changing.TryGetValue(name, out var curve) ? curve.At(time) : system.Model.StartValues[name];

    private double OrNaN(double time)
    {
        try
        {
            return EffectiveAt(time);
        }
        catch (NotApplicableException)
        {
            return double.NaN;
        }
    }

    private IEnumerable<double> Changes() =>
        solution.StopTimes.Where(time => time > solution.Timeline.Start && time < solution.Timeline.End);
}
