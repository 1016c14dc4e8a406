using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Numerics;

namespace Wabah.Solvers.Ode;

/// <summary>
/// Takes a run from stop to stop with steps that meet the tolerance, changing method as stiffness comes and goes.
/// </summary>
internal sealed class AdaptiveSolver
{
    private const int Terms = 5;

    /// <summary>This many steps in a row must favour the other method before it takes over.</summary>
    private const int VotesToSwitch = 15;

    private const int RoundingCheckInterval = 100;
    private const int MostStalledSteps = 20_000;
    private const int MostForcedSteps = 100;
    private const int MostFlipsInPlace = 200;

    private readonly OdeSystem system;
    private readonly Timeline timeline;
    private readonly RunState runState;
    private readonly Solution solution;
    private readonly CancellationToken cancellation;
    private readonly StopSchedule stopSchedule;
    private readonly EventLocator eventLocator;
    private readonly ErrorTolerance errorTolerance;
    private readonly DenseStep denseStep;
    private readonly double[] rates;
    private readonly DormandPrince explicitMethod;
    private readonly Lazy<Rosenbrock> stiffMethod;
    private readonly double span;
    private IStepMethod method;
    private bool slid;
    private int steps;
    private int stiffSteps;
    private int votes;
    private int stalledSteps;
    private int forcedSteps;

    private AdaptiveSolver(
        OdeSystem system,
        SolverSettings settings,
        Timeline timeline,
        ReadOnlySpan<double> inputs,
        CancellationToken cancellation
    )
    {
        this.system = system;
        this.timeline = timeline;
        span = timeline.End - timeline.Start;
        this.cancellation = cancellation;
        runState = new RunState(system, timeline, inputs);
        solution = new Solution(system, settings, timeline, Terms);
        stopSchedule = new StopSchedule(system, timeline, withLandmarks: true, cancellation);
        eventLocator = new EventLocator(system, [.. Enumerable.Range(0, system.StateSwitches.Count)]);
        errorTolerance = new ErrorTolerance(settings, runState.Values, system.Model.Structure.CompartmentCount);
        denseStep = new DenseStep(system.StateLength, Terms);
        rates = new double[system.StateLength];
        method = explicitMethod = new DormandPrince(system.StateLength);
        stiffMethod = new(() => new Rosenbrock(system.StateLength, system.StateLayout.CoupledCount));
    }

    /// <summary>A step this short hardly moves the clock.</summary>
    private double Tiny => 1e-14 * Math.Max(Math.Abs(runState.Time), 1e-3 * span);

    /// <exception cref="StudyException">The run fails or passes a limit.</exception>
    public static Solution Solve(
        OdeSystem system,
        SolverSettings settings,
        Timeline timeline,
        ReadOnlySpan<double> inputs,
        CancellationToken cancellation
    ) => new AdaptiveSolver(system, settings, timeline, inputs, cancellation).Solve();

    private Solution Solve()
    {
        var stops = 0;
        var flipsInPlace = 0;
        runState.ApplyJumps();
        var regime = new Regime(system, [.. runState.Held]);
        while (runState.Time < timeline.End)
        {
            var from = runState.Time;
            var flipped = Advance(regime, stopSchedule.NextStop(runState, timeline.End));
            var jumped = runState.ApplyJumps();
            solution.StopTimes.Add(runState.Time);
            var threshold = eventLocator.Difference(regime.Held, runState.Held);
            var place = threshold < 0 ? null : system.StateSwitches[threshold].Place;
            flipsInPlace = flipped && runState.Time - from < 1e-8 * span ? flipsInPlace + 1 : 0;
            if (flipsInPlace > MostFlipsInPlace)
            {
                throw RunFailure.EndlessSwitching(runState, place);
            }

            if (++stops > Limits.SolverStops)
            {
                throw RunFailure.PastLimit(runState, Limits.SolverStops, LocalizedText.Of("stops"), place);
            }

            var maySlide = flipsInPlace > 0 && threshold >= 0 && !jumped && regime is not SlidingRegime;
            regime = (maySlide ? Slide(regime, threshold) : null) ?? new Regime(system, [.. runState.Held]);
        }

        denseStep.SetLine(timeline.End, 1, runState.Values, runState.Values);
        solution.Add(denseStep, regime);
        solution.Statistics = new SolverStatistics(steps, stiffSteps, stops - 1, slid);
        solution.RecordJumps(runState);
        return solution;
    }

    /// <summary>
    /// The slide along a threshold that has just been crossed and at once crossed back, if both sides push towards it.
    /// </summary>
    private SlidingRegime? Slide(Regime left, int threshold)
    {
        var sliding = new SlidingRegime(system, [.. runState.Held], left.Held, threshold);
        var holds = sliding.NearShare(runState.Time, runState.Values) is > 0 and < 1;
        slid |= holds;
        return holds ? sliding : null;
    }

    /// <summary>
    /// Steps to a stop. True if the state flipped a switch on the way, and the run stands there instead.
    /// </summary>
    private bool Advance(Regime regime, double stop)
    {
        var y = runState.Values;
        regime.Rates(runState.Time, y, rates);

        // A rate that holds for one instant, as with if(t == 100, …), moves nobody.
        if (stop == Math.BitIncrement(runState.Time))
        {
            runState.Time = stop;
        }

        for (var h = FirstStep(); runState.Time < stop; )
        {
            var t = runState.Time;
            var (length, proposed) = TakeStep(regime, Math.Min(h, system.DependsOnTime ? span / 100 : span), stop);
            var flip = eventLocator.FirstFlip(denseStep, regime);
            runState.Time = flip is null && length == stop - t ? stop : Math.Min(stop, t + ((flip ?? 1) * length));
            if (runState.Time > t)
            {
                solution.Add(denseStep, regime);
            }

            if (flip is { } theta)
            {
                denseStep.StateAt(theta, y);
                return true;
            }

            method.Next.CopyTo(y, 0);
            method.NextRates.CopyTo(rates, 0);
            ChooseMethod(length);
            if (errorTolerance.Empty(y, runState.Time, solution.UnderflowTimes))
            {
                regime.Rates(runState.Time, y, rates);
            }

            h = proposed;
        }

        return false;
    }

    /// <summary>
    /// A hundredth of the time in which the fastest value would change by its own size. Control soon corrects it.
    /// </summary>
    private double FirstStep()
    {
        var fastest = runState.Values.Zip(rates, (value, rate) => value == 0 ? 0 : Math.Abs(rate / value)).Max();
        return Math.Clamp(fastest > 0 ? 0.01 / fastest : span, 1e-9 * span, 1e-3 * span);
    }

    /// <summary>Makes one step that meets the tolerance, and gives its length and a length for the next.</summary>
    private (double Length, double Proposed) TakeStep(Regime regime, double h, double stop)
    {
        var t = runState.Time;
        var y = runState.Values;
        CountStep();
        errorTolerance.Follow(y, rates);
        if (
            steps % RoundingCheckInterval == 0
            && stop - t > 1000 * h
            && method.Attempt(regime, t, 8 * h, y, rates, errorTolerance) is > 1 and < 20
        )
        {
            // A true error would have grown thousands of times with such a step.
            errorTolerance.AllowForRounding(y);
        }

        for (var growth = 5.0; ; growth = 1)
        {
            // Stepping by a difference of two doubles keeps the clock and the state together.
            h =
                h * 1.01 >= stop - t ? stop - t
                : h > 100 * Tiny ? t + h - t
                : h;
            var error = method.Attempt(regime, t, h, y, rates, errorTolerance);
            var factor = double.IsNaN(error)
                ? 0.2
                : Math.Clamp(0.9 * Math.Pow(error, -1.0 / method.Order), 0.2, growth);
            if (error <= 1)
            {
                stalledSteps = h < Tiny ? stalledSteps + 1 : 0;
                method.Accept(regime, t, h, y, denseStep);
                return (h, h * factor);
            }

            if (h < Tiny && (double.IsNaN(error) || h < 1e-30 * Tiny))
            {
                return Force(regime, Math.Min(10 * Tiny, stop - t));
            }

            h *= h < Tiny && errorTolerance.MakeRoom(y) ? 0.9 : factor;
        }
    }

    /// <summary>
    /// Crosses, by one instant of Euler's method, a point that no step can: a switch or a fault lies just beyond it.
    /// </summary>
    private (double Length, double Proposed) Force(Regime regime, double h)
    {
        Vectors.Combine(method.Next, runState.Values, h, [1], [rates]);
        if (++forcedSteps > MostForcedSteps || !Vectors.AreFinite(method.Next))
        {
            throw RunFailure.BlowUp(runState);
        }

        regime.Rates(runState.Time + h, method.Next, method.NextRates);
        denseStep.SetLine(runState.Time, h, runState.Values, method.Next);
        return (h, h);
    }

    private void CountStep()
    {
        if (!Vectors.AreFinite(rates) || stalledSteps > MostStalledSteps || Vectors.MaxNorm(runState.Values) > 1e250)
        {
            throw RunFailure.BlowUp(runState);
        }

        // A runaway that oscillates ever faster would otherwise use up all the steps before it overflowed.
        if (steps == 200_000 && RunFailure.HasRunAway(runState))
        {
            throw RunFailure.BlowUp(runState);
        }

        cancellation.ThrowIfCancellationRequested();
        stiffSteps += method == explicitMethod ? 0 : 1;
        if (++steps > Limits.SolverSteps)
        {
            throw RunFailure.PastLimit(runState, Limits.SolverSteps, LocalizedText.Of("steps"));
        }
    }

    /// <summary>
    /// At the default tolerance a step that follows a mode has a stiffness near 0.05; near 1, the mode only hinders.
    /// </summary>
    private void ChooseMethod(double h)
    {
        var stiffness = method.Stiffness(h, errorTolerance);
        var isExplicit = method == explicitMethod;

        // A stiff step costs more the larger the model is, so a large one bears with more explicit steps, while they
        // fit.
        var bearable = Math.Min(
            200.0 * system.StateLayout.CoupledCount,
            0.5 * Limits.SolutionValues / denseStep.Coefficients.Length
        );
        var worthwhile = timeline.End - runState.Time > h * Math.Max(2000, bearable);
        var favoursOther = isExplicit ? stiffness > 0.8 && worthwhile : stiffness < 0.3;
        votes = favoursOther ? votes + 1 : Math.Max(0, votes - 1);
        if (votes >= VotesToSwitch)
        {
            method = isExplicit ? stiffMethod.Value : explicitMethod;
            votes = 0;
        }
    }
}
