using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Numerics;
using Wabah.Solvers.Ode;

namespace Wabah.Outcomes;

/// <summary>
/// Finds the compartments that go negative in a run, and points to the cause: a jump, an initial value or a flow.
/// </summary>
internal sealed class NegativeValueCheck(ScenarioResult run)
{
    /// <summary>Only the earliest few are reported, since they often cause the others.</summary>
    private const int MaxWarningCount = 3;

    // A value is negative only if it is further below zero than the solver's error can explain. That is the largest of:
    // a share of the largest initial value, a share of the compartment's own peak, and a multiple of the absolute
    // tolerance.
    private const double InitialStateShare = 1e-13;
    private const double PeakShare = 1e-9;
    private const double AbsoluteToleranceFactor = 10;

    /// <summary>
    /// In a model with memory, an error that was made at the peak does not fade with the compartment.
    /// </summary>
    private const double PeakShareWithMemory = 1e-6;

    private readonly Solution solution = run.Solution;
    private readonly ScenarioModel model = run.Model;
    private readonly Structure structure = run.Model.Structure;
    private readonly Timeline timeline = run.Solution.Timeline;

    public List<Diagnostic> FindWarnings()
    {
        var crossings = FindCrossings().OrderBy(crossing => crossing.Time).ToList();
        var causes = crossings.Where((crossing, position) => !FollowsFrom(crossing, crossings.Take(position)));
        return [.. causes.Take(MaxWarningCount).Select(CreateWarning)];
    }

    /// <summary>
    /// Whether an inflow has only turned negative since a compartment in its rate did. That flow is not at fault.
    /// </summary>
    private bool FollowsFrom(ZeroCrossing crossing, IEnumerable<ZeroCrossing> earlier)
    {
        if (crossing.Time <= timeline.Start || FindJumpAt(crossing) is not null)
        {
            return false;
        }

        if (FindLargestDrain(crossing) is not { } drain || drain.To != crossing.Compartment)
        {
            return false;
        }

        var used = model.NamesUsedBy([drain.Rate]);
        return earlier.Any(other => other.Time < crossing.Time && used.Contains(other.Name));
    }

    private List<ZeroCrossing> FindCrossings()
    {
        var roundingError = InitialStateShare * Vectors.MaxNorm(solution.System.InitialState());
        var absoluteError = AbsoluteToleranceFactor * (solution.Settings.AbsoluteTolerance ?? 0);
        var sharedError = Math.Max(roundingError, absoluteError);
        var crossings = new List<ZeroCrossing>();
        foreach (var compartment in solution.FindPossiblyBelow(-sharedError / 2))
        {
            var name = structure.Compartments[compartment];
            var curve = run.CurveOf(new Symbol(name));
            var tolerance = Math.Max(
                sharedError,
                (model.HasMemory() ? PeakShareWithMemory : PeakShare) * Math.Abs(curve.Peak.Value)
            );
            if (curve.FirstTimeBelow(-tolerance, timeline.Start) is { } time)
            {
                crossings.Add(new ZeroCrossing(compartment, name, time));
            }
        }

        return crossings;
    }

    private Diagnostic CreateWarning(ZeroCrossing crossing)
    {
        var cause = FindCause(crossing);
        var when = timeline.Describe(crossing.Time);
        var message = LocalizedText.Of($"{crossing.Name} goes negative at {when}{model.MessageSuffix}, {cause.Text}");
        return new Diagnostic(DiagnosticCode.NegativeCompartment, cause.Place, message, cause.Help);
    }

    private Cause FindCause(ZeroCrossing crossing)
    {
        var name = crossing.Name;
        if (FindJumpAt(crossing) is { } jump)
        {
            return new Cause(
                jump.Place,
                LocalizedText.Of("after this jump"),
                LocalizedText.Of($"move no more than there is, with  min(amount, {name})")
            );
        }

        if (crossing.Time > timeline.Start && FindLargestDrain(crossing) is { } drain)
        {
            var flowText = $"{structure.FormatArrow(drain)} : {drain.Rate}";
            return new Cause(drain.Place, LocalizedText.Of($"drained by the flow {flowText}"), HelpFor(drain, name));
        }

        return new Cause(
            model.Assumptions.InitialValues.LastOrDefault(line => line.Name == name)?.Place,
            LocalizedText.Of("which is its initial value"),
            LocalizedText.Of("check the numbers that it is worked out from")
        );
    }

    /// <summary>The last jump that changed the compartment at the moment when it went negative.</summary>
    private Jump? FindJumpAt(ZeroCrossing crossing)
    {
        var jumpsAtThatTime = solution
            .Jumps.Where(made => Math.Abs(made.Time - crossing.Time) <= timeline.Resolution)
            .Select(made => made.Jump);
        return jumpsAtThatTime.LastOrDefault(jump => jump.Changes.Any(change => change.Name == crossing.Name));
    }

    /// <summary>
    /// The flow that was taking most from the compartment, which may be an inflow with a negative rate. It is null if
    /// the compartment has no flows.
    /// </summary>
    private Flow? FindLargestDrain(ZeroCrossing crossing)
    {
        // With a fixed step, the rates at the start of the step before are those that took too much.
        var time = crossing.Time;
        if (solution.Settings.IsFixedStep)
        {
            time = solution.StartOf(Math.Max(0, solution.StepAt(time) - 1));
        }

        double Outflow(Flow flow)
        {
            var rate = run.CurveOf(flow.Rate).At(time);
            return flow.From == crossing.Compartment ? rate : -rate;
        }

        return structure
            .Flows.Where(flow => flow.From == crossing.Compartment || flow.To == crossing.Compartment)
            .MaxBy(Outflow);
    }

    private LocalizedText HelpFor(Flow drain, string name)
    {
        bool IsNegativeParameter(string used) =>
            model.IsParameter(used) && model.StartValues.GetValueOrDefault(used) < 0;
        if (drain.Rate.Names().FirstOrDefault(IsNegativeParameter) is { } parameter)
        {
            return LocalizedText.Of($"{parameter} is negative; give rates as positive numbers");
        }

        var used = model.NamesUsedBy([drain.Rate]);
        if (model.PastValues.Any(past => used.Contains(past.Name)))
        {
            return LocalizedText.Of(
                $"""
                a delayed flow must take only those who are still in {name}; check {name}(0), the history and the share
                who survive
                """
            );
        }

        if (solution.Settings.IsFixedStep && drain.Rate.Names().Contains(name))
        {
            return LocalizedText.Of("one step takes out more than there is; take a smaller step");
        }

        return LocalizedText.Of(
            $"make that rate fall to 0 as {name} does, as in  rate*{name}  or  if({name} > 0, rate, 0)"
        );
    }

    /// <summary>A compartment, and the first time at which it is negative.</summary>
    private sealed record ZeroCrossing(int Compartment, string Name, double Time);

    /// <summary>The line that made a compartment negative, the words that say how, and the remedy.</summary>
    private sealed record Cause(Place? Place, LocalizedText Text, LocalizedText Help);
}
