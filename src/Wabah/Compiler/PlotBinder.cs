using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Syntax;

namespace Wabah.Compiler;

/// <summary>Binds <c>plot</c> lines: tells their kind, and checks what they draw and what they vary.</summary>
/// <param name="binder">Binds expressions in the baseline's scope.</param>
/// <param name="outcomes">Binds outcomes there.</param>
/// <param name="model">The baseline; or null after earlier errors, and then only the names are checked.</param>
/// <param name="diagnostics">Takes the errors.</param>
internal sealed class PlotBinder(
    ExpressionBinder binder,
    OutcomeBinder outcomes,
    ScenarioModel? model,
    DiagnosticBag diagnostics
)
{
    private const int MaxFactors = 40;

    public PlotLine Bind(PlotStatement line)
    {
        var index = line.Subjects.OfType<CallSyntax>().FirstOrDefault(AsksForIndices);
        var kind = KindOf(line, index);
        var drawn = index?.Arguments ?? line.Subjects;
        if (!CheckForm(line, kind, index))
        {
            return new PlotLine(kind, [], [], line);
        }

        var factors = line.Factors.Select(BindFactor).ToList();
        CheckDistinct(line, factors);
        var subjects = new List<PlotSubject>();
        foreach (var syntax in drawn)
        {
            var formula = line.HasRanges ? BindOutcome(syntax, factors) : BindQuantity(syntax);
            subjects.Add(new PlotSubject(syntax.Place.Text, formula));
        }

        return new PlotLine(kind, [.. subjects.DistinctBy(subject => subject.Formula)], factors, line);
    }

    /// <summary>Whether a call asks for sensitivity indices. <c>prcc(30)</c> is a quantity's value instead.</summary>
    private static bool AsksForIndices(CallSyntax call) =>
        call.Head.Name is "prcc" or "sobol" && call.Arguments is not [NumberSyntax or DateSyntax];

    private static PlotKind KindOf(PlotStatement line, CallSyntax? index)
    {
        if (index is not null)
        {
            return index.Head.Name == "prcc" ? PlotKind.Prcc : PlotKind.Sobol;
        }

        if (line.HasRanges)
        {
            return line.Factors.Count == 1 ? PlotKind.Range : PlotKind.Contours;
        }

        return line.Factors.Count == 0 ? PlotKind.Scenarios : PlotKind.Values;
    }

    private bool CheckForm(PlotStatement line, PlotKind kind, CallSyntax? index)
    {
        var errorsBefore = diagnostics.ErrorCount;
        if (index is not null && (!line.HasRanges || line.Subjects.Count > 1 || index.Arguments.Count > 1))
        {
            var name = index.Head.Name;
            diagnostics.Error(
                DiagnosticCode.BadCall,
                index.Place,
                LocalizedText.Of($"{name} takes one outcome, stands alone, and needs ranges"),
                LocalizedText.Of($"write  plot {name}(peak(I)) over beta in 0.1 to 1, gamma in 0.05 to 0.5")
            );
        }

        if (kind == PlotKind.Contours && line.Factors.Count > 2)
        {
            diagnostics.Error(
                DiagnosticCode.NotAllowedHere,
                line.Factors[2].Name.Place,
                LocalizedText.Of("a figure has axes for only two parameters"),
                LocalizedText.Of($"for more, write  plot prcc({line.Subjects[0].Place.Excerpt}) over …")
            );
        }

        var help = LocalizedText.Of("share them out among several plot lines");
        var subject = LocalizedText.Of("this figure has more than");
        var hasTooManyValues = line.Factors.Any(factor => factor.Values.Count > PlotLine.MaxCurves);
        if (line.Subjects.Count > PlotLine.MaxCurves || hasTooManyValues)
        {
            diagnostics.LimitError(line.Place, subject, PlotLine.MaxCurves, LocalizedText.Of("curves"), help);
        }

        if (line.Factors.Count > MaxFactors)
        {
            diagnostics.LimitError(line.Place, subject, MaxFactors, LocalizedText.Of("ranges"), help);
        }

        return diagnostics.ErrorCount == errorsBefore;
    }

    private Expr BindQuantity(SyntaxNode syntax)
    {
        if (syntax is NameSyntax { Name: "Reff" } && binder.Scope.Find("Reff") is null)
        {
            return PlotSubject.Reff;
        }

        if (syntax.DescendantsAndSelf().FirstOrDefault(IsOneNumber) is { } number)
        {
            return binder.ReportError(
                DiagnosticCode.BadOutcome,
                number,
                LocalizedText.Of($"{number.Place.Excerpt} is one number, so it has no curve over time"),
                LocalizedText.Of($"draw it against a parameter:  plot {syntax.Place.Excerpt} over beta in 0.1 to 1")
            );
        }

        return binder.Bind(syntax, BindingContext.WithIncidence);
    }

    private bool IsOneNumber(SyntaxNode syntax) =>
        syntax switch
        {
            NameSyntax { Name: "R0" } => binder.Scope.Find("R0") is null,
            CallSyntax call => Measure.Functions.ContainsKey(call.Head.Name) && call.Arguments is not [NumberSyntax],
            _ => false,
        };

    /// <summary>The time in <c>I(T)</c> becomes a bare number, which would not follow T as that is varied.</summary>
    private Expr BindOutcome(SyntaxNode syntax, List<PlotFactor> factors)
    {
        var formula = outcomes.Bind(syntax).Formula;
        if (model is null || ExpressionBinder.IsFaulty(formula))
        {
            return formula;
        }

        foreach (var argument in syntax.DescendantsAndSelf().Select(FindFixedArgument).OfType<SyntaxNode>())
        {
            var used = model.NamesUsedBy([binder.BindTime(argument, BindingContext.Plain)]);
            if (factors.Find(factor => used.Contains(factor.Name)) is { } varied)
            {
                return binder.ReportError(
                    DiagnosticCode.BadOutcome,
                    argument,
                    LocalizedText.Of($"this must be the same in every run, but {varied.Name} is varied"),
                    LocalizedText.Of("give a number")
                );
            }
        }

        return formula;
    }

    /// <summary>The time or the level of a measure; null for anything else.</summary>
    private SyntaxNode? FindFixedArgument(SyntaxNode syntax) =>
        syntax switch
        {
            CallSyntax { Head.Name: "end_time", Arguments: [_, var level] } => level,
            CallSyntax { Head.Name: "total" or "new" } => null,
            CallSyntax call when Measure.Functions.ContainsKey(call.Head.Name) => null,
            CallSyntax { Head.Name: "Reff", Arguments: [var time] } => time,
            CallSyntax { Arguments: [var time] } call when binder.Scope.Find(call.Head.Name) is not null => time,
            _ => null,
        };

    private PlotFactor BindFactor(PlotFactorSyntax factor)
    {
        var values = factor.Values.Select(BindValue).ToList();
        if (!factor.IsInitial)
        {
            return new PlotFactor(BindParameter(factor.Name), values);
        }

        var compartment = binder.BindCompartment(factor.Name) ?? factor.Name.Name;
        return new PlotFactor(InitialValue.NameFor(compartment), values);
    }

    private string BindParameter(NameSyntax syntax)
    {
        var bound = binder.BindName(syntax);
        if (model is null || ExpressionBinder.IsFaulty(bound))
        {
            return syntax.Name;
        }

        var name = binder.Scope.Find(syntax.Name)?.Name ?? syntax.Name;
        if (!model.Assumptions.Definitions.Any(line => line.Name == name && model.IsConstant(line.Value)))
        {
            var help = model.Structure.IsCompartment(name)
                ? LocalizedText.Of($"for its initial value, write  {name}(0)")
                : LocalizedText.Of("vary one that is defined as a fixed number");
            var message = LocalizedText.Of($"{name} is not a parameter or an initial value");
            binder.ReportError(DiagnosticCode.WrongKind, syntax, message, help);
        }

        return name;
    }

    private Expr BindValue(SyntaxNode syntax)
    {
        var value = binder.Bind(syntax, BindingContext.Plain);
        if (model is null || ExpressionBinder.IsFaulty(value))
        {
            return value;
        }

        var isFixed = model.DependenceOf(value) is Dependence.None or Dependence.Events;
        if (isFixed && ValueChecks.IsOfUsableSize(model.EvaluateAtStart(value)))
        {
            return value;
        }

        return binder.ReportError(
            DiagnosticCode.NotANumber,
            syntax,
            LocalizedText.Of("this must be a fixed number"),
            LocalizedText.Of("write a number, a date or a parameter")
        );
    }

    private void CheckDistinct(PlotStatement line, List<PlotFactor> factors)
    {
        foreach (var (i, factor) in factors.Index())
        {
            var place = line.Factors[i].Name.Place;
            if (factors.FindIndex(other => other.Name == factor.Name) < i)
            {
                var message = LocalizedText.Of($"{factor.Name} is varied twice");
                diagnostics.Error(
                    DiagnosticCode.DefinedTwice,
                    place,
                    message,
                    LocalizedText.Of("keep one of its ranges")
                );
            }

            if (line.HasRanges && factor.Values is [Number low, Number high] && low.Value == high.Value)
            {
                var message = LocalizedText.Of("a range has the same value at both ends");
                diagnostics.Error(
                    DiagnosticCode.NotANumber,
                    place,
                    message,
                    LocalizedText.Of("give two different ones")
                );
            }
        }
    }
}
