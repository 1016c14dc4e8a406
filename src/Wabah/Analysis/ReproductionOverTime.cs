using Wabah.Algebra;
using Wabah.Checks;
using Wabah.Dynamics;
using Wabah.Model;
using Wabah.Numerics;
using Wabah.Solvers.Ode;

namespace Wabah.Analysis;

/// <summary>The part of a run between two sudden changes of the parameters, with its own R0.</summary>
/// <param name="From">The time at which it begins.</param>
/// <param name="Until">The time at which it ends.</param>
/// <param name="R0">R0 with the parameters as they are at its beginning; NaN if there is none.</param>
/// <param name="IsConstant">Whether R0 is the same in its middle and at its end.</param>
/// <param name="InStartingPopulation">R0 with the same rates, in the population as the study starts it.</param>
internal sealed record R0Period(double From, double Until, double R0, bool IsConstant, double InStartingPopulation)
{
    public bool DiffersInStartingPopulation => R0Analysis.Differ(R0, InStartingPopulation);
}

/// <summary>
/// Reproduction numbers along a run: R0 in each period between changes of the parameters, and the effective
/// reproduction number, Reff, which also allows for those who are no longer susceptible.
/// </summary>
internal sealed class ReproductionOverTime : IReffOverTime
{
    private const int MaxChangeCount = 200;

    /// <summary>Drivers that change more often than this make R0 vary within a period, and begin no new ones.</summary>
    private const int MaxDriverChangeCount = 12;

    /// <summary>"Just before" or "just after" a change is this many times the timeline's resolution away.</summary>
    private const double InstantInResolutions = 10;

    /// <summary>
    /// While a run slides along a threshold, a compartment that changes by less than this share is steady.
    /// </summary>
    private const double SteadyShare = 1e-8;

    /// <summary>
    /// Reff tends to 1 as a run settles, and rounding then takes it across. A true crossing goes this far.
    /// </summary>
    public const double CrossingMargin = 1e-6;

    private readonly AutonomousSystem system;
    private readonly Solution solution;
    private readonly Lazy<EffectiveReproduction> effective;

    /// <summary>The first state in which anyone is infected; null if nobody ever is.</summary>
    private readonly Lazy<double[]?> stateOnArrival;

    /// <summary>The course of each parameter that changes during the run.</summary>
    private readonly Dictionary<string, Curve> changingParameters;

    /// <summary>The tables of the drivers, over the time span.</summary>
    private readonly List<StepTable> driverTables;

    /// <exception cref="NotApplicableException">No flow of the model is an infection.</exception>
    public ReproductionOverTime(
        AutonomousSystem system,
        Solution solution,
        DisagreementLog log,
        CancellationToken cancellation
    )
    {
        R0Analysis.RequireInfection(system.Roles);
        this.system = system;
        this.solution = solution;
        effective = new(() => new EffectiveReproduction(system, log));
        stateOnArrival = new(FindStateOnArrival);
        changingParameters = system.ChangingParameters.ToDictionary(
            name => name,
            name => new Curve(solution, new Symbol(name), cancellation)
        );
        driverTables =
        [
            .. system.Model.Scope.Drivers.Select(driver => driver.Table.Between(Timeline.Start, Timeline.End)),
        ];
    }

    private Timeline Timeline => solution.Timeline;

    private double Instant => InstantInResolutions * Timeline.Resolution;

    /// <summary>
    /// Reff at a time: the cases that one case would cause if every rate per head stayed as it is.
    /// </summary>
    /// <exception cref="NotApplicableException">There is no such number at that time.</exception>
    public double EffectiveAt(double time)
    {
        NotApplicableException.ThrowIfRefused(system.Model, Capability.Reff);
        var state = StateAt(time);
        var parameters = system.Parameters.Select(name => ValueAt(name, time)).ToArray();
        if (IsHeldSteadyByThreshold(time) && !effective.Value.Check.HasImports(state, parameters))
        {
            return 1;
        }

        return effective.Value.At(state, parameters, system.IsEndemic(state) ? null : stateOnArrival.Value);
    }

    /// <summary>Reff at a time; NaN if there is none.</summary>
    public double EffectiveOrNaN(double time)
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

    /// <summary>Each compartment's value at a time.</summary>
    public double[] StateAt(double time) => StateAt(solution.StepAt(time), time);

    /// <summary>Every name's value at the start, but each parameter's at a time.</summary>
    public Dictionary<string, double> ValuesAt(double time) =>
        system.Model.StartValues.Keys.ToDictionary(name => name, name => ValueAt(name, time));

    /// <summary>
    /// Reff at evenly spaced times, and on both sides of each change. Times without one are left out.
    /// </summary>
    public List<CurvePoint> SampleEffective(int intervalCount)
    {
        if (!system.Model.Allows(Capability.Reff))
        {
            return [];
        }

        var times = new List<double>();
        for (var i = 0; i <= intervalCount; i++)
        {
            times.Add(Timeline.Start + ((Timeline.End - Timeline.Start) * i / intervalCount));
        }

        foreach (var change in ChangeTimes())
        {
            times.Add(change - Instant);
            times.Add(change + Instant);
        }

        // Reff may pass 1 for a single row of a driver, so each row is sampled.
        times.AddRange(driverTables.SelectMany(table => table.ChangeTimes).Select(change => change + Instant));

        var points = times.Where(Timeline.Contains).Order().Select(time => new CurvePoint(time, EffectiveOrNaN(time)));
        return [.. points.Where(point => double.IsFinite(point.Value))];
    }

    /// <summary>The first time at which Reff falls from above 1 to below it; null if it never does.</summary>
    /// <param name="samples">Values of Reff, between two of which the time is found by bisection.</param>
    /// <param name="reff">Reff at any time.</param>
    public static double? FirstTimeBelowOne(IReadOnlyList<CurvePoint> samples, IReffOverTime reff)
    {
        // Each value of a model with groups takes an iteration, and this many are enough for the digits that are shown.
        const int HalvingsForGroups = 16;

        var clear = samples.Where(sample => Math.Abs(sample.Value - 1) > CrossingMargin).ToList();
        foreach (var (before, after) in clear.Zip(clear.Skip(1)))
        {
            if (before.Value > 1 && after.Value < 1)
            {
                bool IsBelow(double time) => reff.EffectiveOrNaN(time) <= 1;
                return reff is GroupReproductionOverTime
                    ? RootFinding.Bisect(before.Time, after.Time, IsBelow, HalvingsForGroups)
                    : RootFinding.Bisect(before.Time, after.Time, IsBelow);
            }
        }

        return null;
    }

    /// <summary>
    /// The periods between changes. Neighbours with the same R0 are joined. There are none if R0 never changes.
    /// </summary>
    public List<R0Period> FindPeriods(R0Analysis r0)
    {
        if (changingParameters.Count == 0)
        {
            return [];
        }

        List<double> boundaries = [Timeline.Start, .. ChangeTimes(), Timeline.End];
        var periods = new List<R0Period>();
        foreach (var (from, until) in boundaries.Zip(boundaries.Skip(1)))
        {
            if (until - from <= 2 * Instant)
            {
                continue;
            }

            var period = DescribePeriod(r0, from, until);
            if (periods is [.., { IsConstant: true } previous] && period.IsConstant && HaveSameR0(period, previous))
            {
                periods[^1] = previous with { Until = until };
            }
            else
            {
                periods.Add(period);
            }
        }

        // A driver's row at the start ends there, so the whole run may have another R0 than the analysis has.
        var leavesFirstRow = driverTables.Exists(table =>
            table.NextChangeAfter(Timeline.Start) < Timeline.Start + Instant
        );
        var isAsAtStart =
            periods is [{ IsConstant: true } only] && !(leavesFirstRow && R0Analysis.Differ(only.R0, r0.Value));
        return isAsAtStart ? [] : periods;
    }

    /// <summary>Whether the run bears out what R0 says about an outbreak.</summary>
    public RunEvidence CompareWith(R0Analysis r0) =>
        FindingChecks.CompareWithRun(
            new OutbreakEvidence(system.Roles, solution, r0.AtStart?.Value ?? r0.Value)
            {
                StateAt = StateAt,
                ReffAt = EffectiveOrNaN,
                R0InPopulationAt = time => r0.Calculator.InPopulation(StateAt(time), ValuesAt(time)),
                R0WithFirstRatesAt = time => r0.Calculator.InPopulation(StateAt(time), system.Model.StartValues),
            }
        );

    /// <summary>When the infection comes into a run that starts without it; otherwise null.</summary>
    public double? FindLateArrival()
    {
        bool HasInfection(int step) => system.IsEndemic(StateAt(solution.StartOf(step)));
        var first = Enumerable.Range(0, solution.StepCount).FirstOrDefault(HasInfection);
        return first > 0 ? solution.StartOf(first) : null;
    }

    /// <summary>Equals, unlike ==, finds NaN equal to NaN.</summary>
    private static bool HaveSameR0(R0Period one, R0Period other) =>
        one.R0.Equals(other.R0) && one.InStartingPopulation.Equals(other.InStartingPopulation);

    private R0Period DescribePeriod(R0Analysis r0, double from, double until)
    {
        R0Period WithRatesAt(double time)
        {
            var values = ValuesAt(time);
            return new R0Period(from, until, r0.ComputeOrNaN(values), IsConstant: true, r0.Calculator.AtStart(values));
        }

        var period = WithRatesAt(from + Instant);
        List<double> otherTimes = [until - Instant, (from + until) / 2, .. TimesOfDriverExtremes(from, until)];
        return period with { IsConstant = otherTimes.TrueForAll(time => HaveSameR0(period, WithRatesAt(time))) };
    }

    /// <summary>A time within a period at which each driver is lowest, and one at which it is highest.</summary>
    private IEnumerable<double> TimesOfDriverExtremes(double from, double until)
    {
        foreach (var table in driverTables)
        {
            var changes = table.Between(from + Instant, until - Instant).ChangeTimes;
            if (changes.Count > 0)
            {
                yield return changes.MinBy(table.ValueAt) + Instant;
                yield return changes.MaxBy(table.ValueAt) + Instant;
            }
        }
    }

    private double[] StateAt(int step, double time) =>
        [.. system.AllCompartments.Select(i => solution.ValueAt(i, step, time))];

    private double[]? FindStateOnArrival() =>
        Enumerable
            .Range(0, solution.StepCount)
            .Select(step => StateAt(step, solution.StartOf(step)))
            .FirstOrDefault(system.IsEndemic);

    /// <summary>
    /// A control that switches on and off at a threshold can hold the infected there. The run then mixes the rates of
    /// the two sides so that each case causes one other, though the rates of neither side do.
    /// </summary>
    private bool IsHeldSteadyByThreshold(double time)
    {
        // The last step has no length.
        var step = Math.Max(0, Math.Min(solution.StepAt(time), solution.StepCount - 2));
        if (solution.RegimeOf(step) is not SlidingRegime)
        {
            return false;
        }

        var before = StateAt(step, solution.StartOf(step));
        var after = StateAt(step, solution.EndOf(step));
        return system.IsEndemic(before)
            && system.Roles.Infected.All(i => Math.Abs(after[i] - before[i]) <= SteadyShare * before[i]);
    }

    private double ValueAt(string parameter, double time) =>
        changingParameters.TryGetValue(parameter, out var curve) ? curve.At(time) : system.Model.StartValues[parameter];

    /// <summary>
    /// The times inside the run at which the solver stopped, because something could change suddenly. Those of drivers
    /// with many rows are left out.
    /// </summary>
    private IEnumerable<double> ChangeTimes()
    {
        var frequent = driverTables.Where(table => table.ChangeTimes.Count > MaxDriverChangeCount);
        var rowChanges = frequent.SelectMany(table => table.ChangeTimes).ToHashSet();
        bool IsListed(double time) => time > Timeline.Start && time < Timeline.End && !rowChanges.Contains(time);
        return solution.StopTimes.Where(IsListed).Take(MaxChangeCount);
    }
}
