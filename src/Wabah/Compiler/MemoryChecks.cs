using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;

namespace Wabah.Compiler;

/// <summary>Reports the errors in a scenario's delays, histories and order.</summary>
internal sealed class MemoryChecks(ScenarioModel model, DiagnosticBag diagnostics)
{
    /// <summary>Reports the lines that ask for what a model with memory cannot give.</summary>
    public static void CheckQuestions(Study study, DiagnosticBag diagnostics)
    {
        if (study.ControlProblem is { } problem && study.Refuses(Capability.OptimalControl) is { } noControl)
        {
            diagnostics.AddRange(noControl.ToFailure(problem.Objective.Place).Diagnostics);
        }

        foreach (var line in study.PlotLines.Where(line => line.Subjects.Any(subject => subject.IsReff)))
        {
            diagnostics.AddRange(study.Refuses(Capability.Reff)?.ToFailure(line.Statement.Place).Diagnostics ?? []);
        }

        foreach (var line in study.FitLines)
        {
            CheckFitLine(study, line, diagnostics);
        }

        if (study.Scenarios.Any(model => model.Is(ModelKind.Delays)))
        {
            return;
        }

        foreach (var history in study.Baseline.Assumptions.Histories)
        {
            diagnostics.Warn(
                DiagnosticCode.NoEffect,
                history.Place,
                LocalizedText.Of("the model has no delay, so nothing reads this history"),
                LocalizedText.Of($"use a delayed value in a rate, as in  {history.Name}(t - 5)")
            );
        }
    }

    public void Run()
    {
        foreach (var (value, place) in model.Scope.DelayedValues)
        {
            CheckDelay(value.Delay, place);
        }

        foreach (var history in model.Assumptions.Histories)
        {
            CheckHistory(history);
        }

        if (model.Is(ModelKind.Delays))
        {
            CheckValuesAtStart();
        }

        if (model.Structure.Order is { } order)
        {
            CheckOrder(order);
        }

        if (!diagnostics.HasErrors)
        {
            diagnostics.AddRange(model.FindClash()?.Diagnostics ?? []);
        }
    }

    private static void CheckFitLine(Study study, FitLine line, DiagnosticBag diagnostics)
    {
        var model = study.Baseline;
        var place = line.Statement.Place;
        if (line.IsTimeVarying && model.NamesUsedBy(model.MemoryFormulas).Contains(line.Name))
        {
            diagnostics.Error(
                DiagnosticCode.BadFit,
                place,
                LocalizedText.Of($"{line.Name} sets a delay or the order, and so cannot change during a run"),
                LocalizedText.Of("fit one value for the whole time span")
            );
        }
        else if (
            model.Structure.Order is { Formula: Symbol symbol } order
            && symbol.Name == line.Name
            && (line.Low < 0 || line.High > 1)
        )
        {
            diagnostics.AddRange(
                (order with { Place = place }).OutOfRange(line.Low < 0 ? line.Low : line.High).Diagnostics
            );
        }
    }

    private void CheckDelay(Expr delay, Place place)
    {
        if (!model.IsFiniteConstant(delay))
        {
            diagnostics.Error(
                DiagnosticCode.BadDelay,
                place,
                LocalizedText.Of($"the delay {delay} is not a fixed time{model.MessageSuffix}"),
                LocalizedText.Of("give a number, or a parameter that never changes")
            );
        }
        else if (model.EvaluateAtStart(delay) < 0)
        {
            diagnostics.AddRange(DelayedValue.NegativeDelay(model.EvaluateAtStart(delay), place).Diagnostics);
        }
    }

    private void CheckHistory(Definition history)
    {
        var names = history.Value.Nodes().OfType<Symbol>().Where(symbol => !symbol.Equals(Symbol.Time));
        if (names.FirstOrDefault(symbol => !model.IsConstant(symbol)) is { } changing)
        {
            diagnostics.Error(
                DiagnosticCode.BadDelay,
                history.Place,
                LocalizedText.Of($"a history cannot use {changing.Name}, which changes during the run"),
                LocalizedText.Of("use t, parameters and initial values, as in  history I = I(0)*exp(0.1*t)")
            );
        }
    }

    /// <summary>A value at the start is worked out before the run, when no history has been read yet.</summary>
    private void CheckValuesAtStart()
    {
        var formulas = model.AlgebraicFormulas;
        var written = model.Assumptions.InitialValues.Concat(model.Assumptions.Definitions).Select(line => line.Value);
        var used = written.Concat(model.Structure.Derivatives).SelectMany(formula => formula.Names()).ToHashSet();
        used.UnionWith(model.Structure.Compartments.Select(InitialValue.NameFor));
        foreach (var rule in model.Rules.Where(rule => rule.Kind == RuleKind.Constant && used.Contains(rule.Name)))
        {
            var names = DependencyGraph.NamesUsedBy([rule.Formula], formulas.GetValueOrDefault);
            if (model.PastValues.FirstOrDefault(past => names.Contains(past.Name)) is { } delayed)
            {
                diagnostics.Error(
                    DiagnosticCode.BadDelay,
                    rule.Place ?? delayed.Place,
                    LocalizedText.Of($"{rule.Name} is a value at the start, and cannot use {delayed.Name}"),
                    LocalizedText.Of("write it in parameters and initial values")
                );
            }
        }
    }

    private void CheckOrder(CaputoOrder order)
    {
        if (!model.IsConstant(order.Formula))
        {
            diagnostics.Error(
                DiagnosticCode.BadOrder,
                order.Place,
                LocalizedText.Of($"the order changes during the run{model.MessageSuffix}, and must not"),
                LocalizedText.Of("give a number, or a parameter that never changes")
            );
            return;
        }

        var value = model.EvaluateAtStart(order.Formula);
        if (!CaputoOrder.IsValid(value))
        {
            diagnostics.AddRange(order.OutOfRange(value).Diagnostics);
        }
        else if (model.IsBaseline && !order.Formula.Names().Any() && FindParameterMeantAsOrder(value) is { } name)
        {
            diagnostics.Warn(
                DiagnosticCode.Assumption,
                order.Place,
                LocalizedText.Of($"the order is a fixed number, so it stays {value} when {name} is changed"),
                LocalizedText.Of($"if {name} is the order, write  order {name}")
            );
        }
    }

    /// <summary>A parameter that has the order's value, and that no rate uses but as an exponent.</summary>
    private string? FindParameterMeantAsOrder(double order)
    {
        var formulas = model.Structure.Derivatives.Concat(model.AlgebraicRules.Select(rule => rule.Formula));
        var nodes = formulas.SelectMany(formula => formula.Nodes()).ToList();
        var exponents = nodes
            .OfType<Call>()
            .Where(call => call.Function == Function.Power)
            .Select(call => call.Operands[1])
            .ToList();
        bool IsOnlyExponent(Symbol name) => nodes.Count(name.Equals) == exponents.Count(name.Equals);

        var equal = model.Assumptions.Definitions.Where(line =>
            model.StartValues.GetValueOrDefault(line.Name) == order
        );
        return equal.FirstOrDefault(line => IsOnlyExponent(new Symbol(line.Name)))?.Name;
    }
}
