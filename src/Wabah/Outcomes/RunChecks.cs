using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Numerics;
using Wabah.Solvers.Ode;

namespace Wabah.Outcomes;

/// <summary>The warnings that only a run can give.</summary>
internal sealed class RunChecks(Study study, ScenarioResult run, DiagnosticBag diagnostics)
{
    /// <summary>An error of this share of a compartment's largest value shows in a figure.</summary>
    private const double MaterialError = 0.01;

    private const int MostStepsCompared = 2000;

    private readonly Structure structure = study.Structure;
    private readonly Timeline timeline = study.Timeline;
    private readonly Solution solution = run.Solution;

    public void Run()
    {
        Negatives();
        UnfiredJumps();
        diagnostics.AddRange(UnderflowCheck.FindWarning(solution) is { } revival ? [revival] : []);
        if (solution.Settings.IsFixedStep)
        {
            StepError();
        }
    }

    public static void WarnIfNobodyIsInfected(
        Study study,
        IReadOnlyList<ScenarioResult> runs,
        DiagnosticBag diagnostics
    )
    {
        var infected = study.Structure.SumOf(study.Roles.Infected);
        if (!infected.IsZero && runs.All(other => other.CurveOf(infected).Peak.Value == 0))
        {
            var first = study.Roles.Infectious[0];
            var remedy = $"{InitialValue.NameFor(study.Compartments[first])} = 1";
            diagnostics.Warn(
                DiagnosticCode.NoEffect,
                study.Structure.Places[first],
                LocalizedText.Of("nobody is infected at the start or later, so there is no outbreak"),
                LocalizedText.Of($"give the first cases:  {remedy}")
            );
        }
    }

    private Curve CurveOf(int compartment) => run.CurveOf(new Symbol(structure.Compartments[compartment]));

    private void Negatives()
    {
        var noise = Math.Max(
            1e-13 * Vectors.MaxNorm(solution.System.InitialState()),
            10 * (solution.Settings.AbsoluteTolerance ?? 0)
        );
        var crossings = Enumerable
            .Range(0, structure.CompartmentCount)
            .Select(i =>
                (
                    Index: i,
                    Time: CurveOf(i)
                        .FirstTimeBelow(-Math.Max(noise, 1e-9 * Math.Abs(CurveOf(i).Peak.Value)), timeline.Start)
                )
            )
            .Where(crossing => crossing.Time is not null)
            .OrderBy(crossing => crossing.Time);
        foreach (var (i, time) in crossings.Take(3))
        {
            var (place, cause, help) = Blame(i, time!.Value);
            var name = structure.Compartments[i];
            var when = timeline.Describe(time.Value);
            diagnostics.Warn(
                DiagnosticCode.NegativeCompartment,
                place,
                LocalizedText.Of($"{name} goes negative at {when}{run.Model.MessageSuffix}, {cause}"),
                help
            );
        }
    }

    private (Place? Place, LocalizedText Cause, LocalizedText Help) Blame(int compartment, double time)
    {
        var name = structure.Compartments[compartment];
        var jump = solution
            .Jumps.FindLast(made =>
                Math.Abs(made.Time - time) <= timeline.Resolution
                && made.Jump.Changes.Any(change => change.Name == name)
            )
            .Jump;
        if (jump is not null)
        {
            return (
                jump.Place,
                LocalizedText.Of("after this jump"),
                LocalizedText.Of($"move no more than there is, with  min(amount, {name})")
            );
        }

        var flows = structure.Flows.Where(flow => flow.From == compartment || flow.To == compartment).ToList();
        if (time == timeline.Start || flows.Count == 0)
        {
            return (
                run.Model.Assumptions.InitialValues.LastOrDefault(initial => initial.Name == name)?.Place,
                LocalizedText.Of("which is its initial value"),
                LocalizedText.Of("check the numbers that it is worked out from")
            );
        }

        // With a fixed step, the damage was done by the rates at the start of the step before.
        var at = solution.Settings.IsFixedStep ? solution.StartOf(Math.Max(0, solution.StepAt(time) - 1)) : time;
        var drain = flows.MaxBy(flow => (flow.From == compartment ? 1 : -1) * run.CurveOf(flow.Rate).At(at))!;
        var negative = drain
            .Rate.Names()
            .FirstOrDefault(used => run.Model.IsParameter(used) && run.Model.StartValues.GetValueOrDefault(used) < 0);
        var flowText = $"{structure.FormatArrow(drain)} : {drain.Rate}";
        return (
            drain.Place,
            LocalizedText.Of($"drained by the flow {flowText}"),
            negative is not null ? LocalizedText.Of($"{negative} is negative; give rates as positive numbers")
            : solution.Settings.IsFixedStep && drain.Rate.Names().Contains(name)
                ? LocalizedText.Of("one step takes out more than there is; take a smaller step")
            : LocalizedText.Of(
                $"make that rate fall to 0 as {name} does, as in  rate*{name}  or  if({name} > 0, rate, 0)"
            )
        );
    }

    private void UnfiredJumps()
    {
        foreach (var jump in solution.JumpsTrueAtStart)
        {
            diagnostics.Warn(
                DiagnosticCode.NoEffect,
                jump.Place,
                LocalizedText.Of(
                    $"""
                    this condition is already true at the start{run.Model.MessageSuffix}, so the jump waits until it turns
                    true again
                    """
                ),
                LocalizedText.Of("if it should apply from the start, give the values there too")
            );
        }
    }

    private void StepError()
    {
        ScenarioResult accurate;
        try
        {
            var solver = Analysis.SolverChooser.ChooseOdeSolver(study, run.Model, SolverSettings.Default);
            accurate = new ScenarioResult(
                study,
                solver.Solve(solution.System, timeline, [], run.Cancellation),
                run.Cancellation
            );
        }
        catch (StudyException failure)
        {
            var reason = failure.Diagnostics[0].AsReason;
            WarnOfStep(LocalizedText.Of($"cannot be checked, as the accurate solver fails: {reason}"));
            return;
        }

        var (name, error) = structure
            .Compartments.Select((name, i) => (name, Error(CurveOf(i), accurate.CurveOf(new Symbol(name)))))
            .MaxBy(pair => pair.Item2);
        var own = ScenarioSummary.Create(study, run);
        var right = ScenarioSummary.Create(study, accurate);
        var size = LocalizedText.Of($"is off by up to {100 * error:%2} of the largest value of {name}");
        if (
            own.EndTime is { } end
            && right.EndTime is { } rightEnd
            && Math.Abs(end - rightEnd) > solution.Settings.Step + 1
        )
        {
            var stepped = timeline.Describe(end);
            var exact = timeline.Describe(rightEnd);
            WarnOfStep(
                LocalizedText.Of($"{size}, and ends the outbreak at {stepped} where the accurate solution has {exact}")
            );
        }
        else if (error > MaterialError)
        {
            WarnOfStep(size);
        }
    }

    private double Error(Curve stepped, Curve accurate)
    {
        var stride = Math.Max(1, solution.StepCount / MostStepsCompared);
        var times = Enumerable
            .Range(0, solution.StepCount)
            .Where(step => step % stride == 0)
            .Select(solution.StartOf)
            .ToList();
        var largest = Math.Max(Math.Abs(accurate.Peak.Value), times.Max(time => Math.Abs(accurate.At(time))));
        return largest > 0 ? times.Max(time => Math.Abs(stepped.At(time) - accurate.At(time))) / largest : 0;
    }

    private void WarnOfStep(LocalizedText fault)
    {
        var method = solution.Settings.Method == SolverMethod.Euler ? "Euler" : "RK4";
        var step = solution.Settings.Step;
        diagnostics.Warn(
            DiagnosticCode.CoarseStep,
            solution.Settings.Place,
            LocalizedText.Of($"{method} with step {step}{run.Model.MessageSuffix} {fault}"),
            LocalizedText.Of("take a smaller step, or remove the solver line for the accurate solution")
        );
    }
}
