using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Syntax;

namespace Wabah.Compiler;

/// <summary>
/// Refuses the control problems to which Pontryagin's principle does not apply. The rates must not jump as the state or
/// a control changes, and the objective must have a derivative.
/// </summary>
internal sealed class ControlChecks(Study study, DiagnosticBag diagnostics)
{
    private readonly IReadOnlyList<ControlLine> controls = study.Controls;
    private readonly ScenarioModel model = study.Baseline;
    private readonly Dictionary<string, Rule> rules = study.Baseline.AlgebraicRules.ToDictionary(rule => rule.Name);

    public void Run(IReadOnlyList<Statement> statements)
    {
        if (controls.Count == 0)
        {
            return;
        }

        CheckUses();
        NoteThatControlsAreOff();
        if (study.ControlProblem is not { } problem)
        {
            return;
        }

        CheckJumps();
        CheckRates();
        CheckObjective(problem.Objective);
        CheckTerminalParts(problem);
        CheckSolver(problem);
        foreach (var scenario in statements.OfType<ScenarioStatement>())
        {
            CheckOptimalScenario(scenario);
        }
    }

    private static bool HasSteps(Call call) =>
        call.Function.Continuity == Continuity.PiecewiseConstant || call.Function == Function.Mod;

    private static bool HasCorner(Call call) => call.Function.Name is "min" or "max" or "abs";

    /// <summary>Whether a corner is rounded off by a power above 1, as in max(I − 500, 0)².</summary>
    private bool IsRoundedOff(Call corner, Expr formula)
    {
        bool IsPowerOfCorner(Expr node) =>
            node is Call { Function.Name: "^", Operands: [var powerBase, var exponent] }
            && ReferenceEquals(powerBase, corner)
            && model.IsConstant(exponent)
            && model.EvaluateAtStart(exponent) > 1;

        var isZeroAtCorner = corner.Function == Function.Abs || corner.Operands.Any(operand => operand.IsZero);
        return isZeroAtCorner && formula.Nodes().Any(IsPowerOfCorner);
    }

    /// <summary>The names that some formulas use at each moment. Those behind an initial value are left out.</summary>
    private HashSet<string> NamesIn(IEnumerable<Expr> formulas) =>
        DependencyGraph.NamesUsedBy(formulas, name => rules.GetValueOrDefault(name)?.Formula);

    private ControlLine? FindControlIn(IEnumerable<Expr> formulas)
    {
        var used = NamesIn(formulas);
        return controls.FirstOrDefault(control => used.Contains(control.Name));
    }

    private bool DependsOnChoice(Expr formula) => model.DependsOnState(formula) || FindControlIn([formula]) is not null;

    /// <summary>Some formulas, and those of the names in them, each with its line.</summary>
    private IEnumerable<(Expr Formula, Place Place)> WithDefinitions(List<(Expr Formula, Place Place)> lines)
    {
        var used = NamesIn(lines.Select(line => line.Formula));
        var definitions = model.AlgebraicRules.Where(rule => used.Contains(rule.Name) && rule.Place is not null);
        return lines.Concat(definitions.Select(rule => (rule.Formula, rule.Place!.Value)));
    }

    private void CheckUses()
    {
        var inRates = NamesIn(study.Structure.Derivatives);
        foreach (var control in controls.Where(control => !inRates.Contains(control.Name)))
        {
            diagnostics.Error(
                DiagnosticCode.BadControl,
                control.Place,
                LocalizedText.Of($"no rate uses the control {control.Name}, so it can change nothing"),
                LocalizedText.Of($"put it in a rate, as in  S -> R : {control.Name}*S")
            );
        }

        var assumptions = model.Assumptions;
        var initialValues = assumptions.InitialValues.Select(line => (line.Value, line.Place));
        var jumps = assumptions.Jumps.SelectMany(jump => jump.Formulas.Select(formula => (formula, jump.Place)));
        var times = assumptions.Overrides.SelectMany(change =>
            new[] { change.From, change.Until }.OfType<Expr>().Select(time => (time, change.Place))
        );
        foreach (var (formula, place) in initialValues.Concat(jumps).Concat(times))
        {
            if (FindControlIn([formula]) is { } control)
            {
                ReportControlAtOneMoment(control, place);
            }
        }

        foreach (var jump in assumptions.Jumps)
        {
            if (controls.FirstOrDefault(control => jump.Changes.Any(change => change.Name == control.Name)) is { } set)
            {
                ReportControlAtOneMoment(set, jump.Place);
            }
        }
    }

    private void ReportControlAtOneMoment(ControlLine control, Place place) =>
        diagnostics.Error(
            DiagnosticCode.BadControl,
            place,
            LocalizedText.Of($"{control.Name} is a control, which acts over time and not at one moment"),
            LocalizedText.Of("use it only in rates, and in what is integrated")
        );

    private void NoteThatControlsAreOff()
    {
        // A problem that is refused has its error, and no best course to point to.
        if (study.ControlProblem is not null && study.Refuses(Capability.OptimalControl) is not null)
        {
            return;
        }

        var values = controls.Select(control =>
            LocalizedText.Verbatim($"{control.Name} = {model.StartValues[control.Name]}")
        );
        var list = values.Aggregate((first, second) => LocalizedText.Verbatim($"{first}; {second}"));
        diagnostics.Warn(
            DiagnosticCode.ControlsOff,
            controls[0].Place,
            model.LacksValues
                ? LocalizedText.Of("outside the optimal control problem, the controls are taken as constants")
                : LocalizedText.Of($"outside the optimal control problem, the controls are off ({list})"),
            study.ControlProblem is null
                ? LocalizedText.Of("to have them chosen, add a line such as  minimize integral(A*I + B/2*u^2)")
                : LocalizedText.Of("their best course is in the report, and is the scenario \"optimal\"")
        );
    }

    private void CheckJumps()
    {
        foreach (var jump in model.Assumptions.Jumps)
        {
            var setsParameterFromState = jump.Changes.Any(change =>
                !study.Structure.IsCompartment(change.Name) && DependsOnChoice(change.Value)
            );
            if (!jump.IsTimed)
            {
                diagnostics.Error(
                    DiagnosticCode.BadControl,
                    jump.Place,
                    LocalizedText.Of(
                        "a model with a when line has no adjoint equations, so its optimal control cannot be found"
                    ),
                    LocalizedText.Of("make the change at a known time with  at  or  from, or leave it to the control")
                );
            }
            else if (setsParameterFromState)
            {
                diagnostics.Error(
                    DiagnosticCode.BadControl,
                    jump.Place,
                    LocalizedText.Of("in a control problem, a jump cannot work a parameter out from the compartments"),
                    LocalizedText.Of("give the parameter a number, or a formula of other parameters")
                );
            }
        }
    }

    private void CheckRates()
    {
        var structure = study.Structure;
        var flows = structure.Flows.Select(flow => (flow.Rate, flow.Place));
        var lines = WithDefinitions([.. flows, .. structure.Derivatives.Zip(structure.Places)]);
        foreach (var (formula, place) in lines)
        {
            if (
                formula.Nodes().OfType<Call>().FirstOrDefault(call => HasSteps(call) && DependsOnChoice(call)) is
                { } step
            )
            {
                diagnostics.Error(
                    DiagnosticCode.BadControl,
                    place,
                    LocalizedText.Of($"{Show(step)} makes a rate jump, so the model has no adjoint equations"),
                    HelpForStep
                );
                return;
            }
        }
    }

    private static LocalizedText HelpForStep =>
        LocalizedText.Of("soften the step: in place of  I > 100  write  (1 + tanh((I - 100)/10))/2");

    private static string Show(Expr formula) =>
        formula.Rewrite(node => node is HiddenSymbol hidden ? new Symbol(hidden.QuantityName) : node).ToString();

    private void CheckObjective(Functional objective)
    {
        var lines = WithDefinitions([.. objective.Formulas.Select(formula => (formula, objective.Place))]);
        foreach (var (formula, place) in lines)
        {
            foreach (var call in formula.Nodes().OfType<Call>().Where(DependsOnChoice))
            {
                if (HasSteps(call) || (HasCorner(call) && !IsRoundedOff(call, formula)))
                {
                    diagnostics.Error(
                        DiagnosticCode.BadObjective,
                        place,
                        LocalizedText.Of($"the objective cannot be differentiated, because of {Show(call)}"),
                        HasSteps(call)
                            ? HelpForStep
                            : LocalizedText.Of(
                                "square it, as in  max(I - 500, 0)^2; for a control that is never negative, drop  abs"
                            )
                    );
                    return;
                }
            }
        }
    }

    private void CheckTerminalParts(ControlProblem problem)
    {
        foreach (var functional in new[] { problem.Objective, problem.Cost }.OfType<Functional>())
        {
            if (FindControlIn([functional.Terminal]) is { } control)
            {
                ReportControlAtOneMoment(control, functional.Place);
            }
        }
    }

    private void CheckSolver(ControlProblem problem)
    {
        if (study.Solver.Method is SolverMethod.Euler or SolverMethod.Exact)
        {
            diagnostics.Error(
                DiagnosticCode.BadControl,
                study.Solver.Place ?? problem.Objective.Place,
                LocalizedText.Of($"the solver {study.Solver.MethodName} cannot follow an optimal control"),
                LocalizedText.Of("leave the solver to Wabah, or choose  rk4")
            );
        }
    }

    private void CheckOptimalScenario(ScenarioStatement scenario)
    {
        if (!ControlProblem.IsScenarioName(scenario.Name.Text))
        {
            return;
        }

        foreach (var line in scenario.Body.Where(line => line is not (ClaimStatement or FaultyStatement)))
        {
            diagnostics.Error(
                DiagnosticCode.NotAllowedInScenario,
                line.Place,
                LocalizedText.Of("the scenario \"optimal\" is the optimal course, and holds only claims"),
                LocalizedText.Of("give this scenario another name")
            );
        }
    }
}
