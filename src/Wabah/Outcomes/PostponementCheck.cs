using Wabah.Analysis;
using Wabah.Model;
using Wabah.Solvers.Ode;

namespace Wabah.Outcomes;

/// <summary>
/// Checks whether what a scenario gains on the baseline survives a longer time span, by running both on. A lockdown
/// that ends just before the span does seems to avert nearly all infections, and may avert none.
/// </summary>
/// <param name="study">The study.</param>
/// <param name="baseline">The scenario with which the others are compared.</param>
internal sealed class PostponementCheck(Study study, ScenarioSummary baseline)
{
    // The longer runs are a check, so they are less accurate than the study's own and give up much sooner.
    private const double RelativeTolerance = 1e-8;
    private const int MaxStepCount = 20_000;
    private const int MaxStepsTimesValues = 1_000_000;

    /// <summary>A difference below this share of the baseline's infections may be the solver's error.</summary>
    private const double NoiseShare = 1e-6;

    /// <summary>The totals are compared at the ends of this many equal steps after the study's end.</summary>
    private const int SampleCount = 200;

    /// <summary>A figure that changes by less than this share is as good as unchanged.</summary>
    private const double NotableShare = 0.02;

    // The runs have not run their course if, in the last tenth of the span, the infectious grow by more than 5 %,
    // or the difference in infections shrinks by more than a thousandth of what it was at the study's end.
    private const double LastShareOfSpan = 0.1;
    private const double OutbreakGrowth = 1.05;
    private const double SettledShare = 1e-3;

    /// <summary>The span is made this many times as long, in turn, until the runs have run their course.</summary>
    private static readonly int[] SpanFactors = [4, 16, 64];

    private readonly Timeline timeline = study.Timeline;
    private readonly Dictionary<double, ExtendedRun?> baselineRuns = [];

    /// <summary>The longer comparison; null if the model has no infections, or cannot be run on.</summary>
    public LongerRun? Compare(ScenarioSummary scenario)
    {
        if (scenario.CompareWith(baseline).InfectionsAverted is not { } avertedInStudy)
        {
            return null;
        }

        var span = Math.Max(LastPlannedTime(baseline), LastPlannedTime(scenario)) - timeline.Start;
        LongerRun? longest = null;
        foreach (var factor in SpanFactors)
        {
            var until = timeline.Start + (factor * span);
            if (ExtendBaseline(until) is not { } without || Extend(scenario, until) is not { } with)
            {
                break;
            }

            // The difference at the study's end is read off the same runs, so that no change of solver shows in it.
            var averted = avertedInStudy == 0 ? 0 : AvertedBy(timeline.End, without, with);
            longest = Summarise(scenario, averted, without, with);
            if (HaveRunTheirCourse(averted, without, with))
            {
                break;
            }
        }

        return longest;
    }

    private static double AvertedBy(double time, ExtendedRun without, ExtendedRun with) =>
        without.Infections.At(time) - with.Infections.At(time);

    /// <summary>The study's end, or a later time at which a measure is to begin or to be lifted.</summary>
    private double LastPlannedTime(ScenarioSummary summary)
    {
        var model = summary.Scenario.Model;
        var windows = model.Assumptions.Overrides.Select(model.WindowOf).ToList();
        var jumps = model.Assumptions.Jumps.Where(jump => jump.IsTimed);
        double[] times =
        [
            timeline.End,
            .. windows.Select(window => window.From),
            .. windows.Select(window => window.Until),
            .. jumps.Select(jump => model.EvaluateAtStart(jump.Trigger)),
        ];

        // A time as far off as 1e9 is a way of writing "never".
        var farthest = timeline.Start + (SpanFactors[^1] * (timeline.End - timeline.Start));
        return times.Where(time => time <= farthest).Max();
    }

    private ExtendedRun? ExtendBaseline(double until)
    {
        if (!baselineRuns.TryGetValue(until, out var run))
        {
            run = Extend(baseline, until);
            baselineRuns[until] = run;
        }

        return run;
    }

    /// <summary>A scenario's run up to a later time; null if it fails, takes too long or makes no sense.</summary>
    private ExtendedRun? Extend(ScenarioSummary summary, double until)
    {
        var run = summary.Scenario;
        var system = run.Solution.System;
        var settings = ChooseSolver(until, system.StateLength);
        try
        {
            var solver = SolverChooser.ChooseOdeSolver(study, run.Model, settings);
            var solution = run.OneAtATime(() =>
                solver.Solve(system, timeline with { End = until }, [], run.Cancellation)
            );
            var extended = new ExtendedRun(
                until,
                new Curve(solution, summary.Quantity, run.Cancellation),
                new Curve(solution, summary.CumulativeInfections!, run.Cancellation)
            );
            return MakesSense(extended) ? extended : null;
        }
        catch (StudyException)
        {
            return null;
        }
    }

    private SolverSettings ChooseSolver(double until, int stateLength)
    {
        var stepLimit = Math.Min(MaxStepCount, MaxStepsTimesValues / stateLength);

        // A long fixed step has errors of its own, which the longer run should share. A short one would take too long.
        if (study.Solver.IsFixedStep && (until - timeline.Start) / study.Solver.Step <= stepLimit)
        {
            return study.Solver;
        }

        return SolverSettings.Default with
        {
            RelativeTolerance = RelativeTolerance,
            AbsoluteTolerance = study.Solver.AbsoluteTolerance,
            StepLimit = stepLimit,
        };
    }

    /// <summary>
    /// A rate that was written for the study's span alone, such as 1 − t/200, may turn negative later.
    /// </summary>
    private bool MakesSense(ExtendedRun run)
    {
        var totals = TimesAfterEnd(run.Until).ConvertAll(time => run.Infections.At(time));
        var noise = NoiseShare * Math.Abs(totals[^1]);
        var everFalls = totals.Zip(totals.Skip(1), (before, after) => before - after).Any(fall => fall > noise);

        // Those who leave quarantine uninfected are taken off the total, so there it may rightly fall.
        return totals.TrueForAll(double.IsFinite) && (!everFalls || study.Roles.ReleaseFlows.Count > 0);
    }

    private List<double> TimesAfterEnd(double until) =>
        [
            .. Enumerable
                .Range(0, SampleCount + 1)
                .Select(i => double.Lerp(timeline.End, until, (double)i / SampleCount)),
        ];

    private double ShortlyBefore(double until) => until - (LastShareOfSpan * (until - timeline.Start));

    private bool IsBreakingOut(ExtendedRun run) =>
        run.Infectious.At(run.Until) > OutbreakGrowth * Math.Abs(run.Infectious.At(ShortlyBefore(run.Until)));

    private bool HaveRunTheirCourse(double averted, ExtendedRun without, ExtendedRun with)
    {
        var until = with.Until;
        var shortlyBefore = ShortlyBefore(until);
        var shrinkage =
            Math.Sign(averted) * (AvertedBy(shortlyBefore, without, with) - AvertedBy(until, without, with));
        var noise = NoiseShare * without.Infections.At(until);
        var isShrinking = shrinkage > (SettledShare * Math.Abs(averted)) + noise;
        return !isShrinking && !IsBreakingOut(without) && !IsBreakingOut(with);
    }

    private LongerRun Summarise(ScenarioSummary scenario, double averted, ExtendedRun without, ExtendedRun with)
    {
        var until = with.Until;
        var baselineInfections = without.Infections.At(until);
        var noise = NoiseShare * baselineInfections;
        var finalAverted = AvertedBy(until, without, with);

        // Where waves recur, the difference at any one time depends on which run had the last. So the test is whether
        // the difference lasts at all times. A scenario that adds infections is treated in the same way.
        var sign = Math.Sign(averted);
        var narrowest = TimesAfterEnd(until)
            .Select(time => new CurvePoint(time, AvertedBy(time, without, with)))
            .MinBy(point => sign * point.Value);
        var loss = sign * (averted - narrowest.Value);
        var notable = (NotableShare * Math.Abs(averted)) + noise;
        var persistence = loss switch
        {
            _ when loss <= notable => Persistence.Lasts,
            _ when loss <= Math.Abs(averted) / 2 => Persistence.Shrinks,
            _ => Persistence.Fades,
        };
        var partsAgain = persistence != Persistence.Lasts && sign * (finalAverted - narrowest.Value) > notable;

        static bool PeaksLater(ExtendedRun run, ScenarioSummary withinSpan) =>
            run.Infectious.Peak.Value > (1 + NotableShare) * withinSpan.Peak.Value;
        return new LongerRun(
            until,
            baselineInfections,
            InfectionsAverted: Math.Abs(finalAverted) > noise ? finalAverted : 0,
            Narrowest: partsAgain ? narrowest : null,
            persistence,
            with.Infectious.Peak,
            without.Infectious.Peak,
            HasLaterPeak: PeaksLater(with, scenario) || PeaksLater(without, baseline),
            LosesShare: averted > noise && finalAverted / baselineInfections < averted / baseline.TotalInfections / 2,
            IsUnfinished: IsBreakingOut(with),
            NearlyDiesOut: PeaksLater(with, scenario) && SinksBeforePeak(with, scenario)
        );
    }

    private static bool SinksBeforePeak(ExtendedRun run, ScenarioSummary withinSpan) =>
        withinSpan.Peak.Value >= withinSpan.EndLevel
        && run.Infectious.FirstTimeBelow(withinSpan.EndLevel, withinSpan.Peak.Time) < run.Infectious.Peak.Time;

    /// <summary>A run that goes on after the study's end: the number infectious, and the total of infections.</summary>
    private sealed record ExtendedRun(double Until, Curve Infectious, Curve Infections);
}
