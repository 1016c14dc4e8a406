using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Syntax;

namespace Wabah.Compiler;

/// <summary>
/// Binds the <c>fit</c> lines, such as <c>fit beta in 0.1 to 1 changing every 14</c>. It evaluates a line's range, prior
/// and times of change, and then checks that what the line asks for can be estimated.
/// </summary>
/// <param name="binder">Binds expressions in the baseline's scope.</param>
/// <param name="data">The study's data, whose values at the start a range may use.</param>
/// <param name="baseline">The baseline; or null after earlier errors, and then only a line's names are checked.</param>
/// <param name="observations">The observations, or null after earlier errors.</param>
/// <param name="timeline">The study's clock.</param>
/// <param name="diagnostics">Takes the errors.</param>
internal sealed class FitBinder(
    ExpressionBinder binder,
    DataBinder data,
    ScenarioModel? baseline,
    IReadOnlyList<Observation>? observations,
    Timeline timeline,
    DiagnosticBag diagnostics
)
{
    /// <summary>A prior is taken to end where only this much probability lies beyond.</summary>
    private const double PriorTail = 1e-6;

    /// <summary>Stands for a number that cannot be evaluated because there is no baseline.</summary>
    private const double UnknownNumber = 1;

    private readonly BindingContext context = new() { BindColumn = data.BindColumnAtStart };

    /// <summary>The checked line, or null if there have been errors.</summary>
    public FitLine? Bind(FitStatement statement)
    {
        var errorsBefore = diagnostics.ErrorCount;
        var prior = statement.Prior is null ? null : BindPrior(statement.Prior);
        var (low, high) = BindRange(statement, prior);
        double? changeInterval = statement.ChangeInterval is null ? null : BindNumber(statement.ChangeInterval);
        var changeTimes = statement.ChangeTimes.Select(BindTime).Order().Distinct().ToList();

        var declaration = binder.Scope.Find(statement.Name.Name);
        if (baseline is null || declaration is null || diagnostics.ErrorCount > errorsBefore)
        {
            return null;
        }

        var candidates = statement.IsInitial ? baseline.Assumptions.InitialValues : baseline.Assumptions.Definitions;
        var definition = candidates.FirstOrDefault(candidate => candidate.Name == declaration.Name);
        var name = statement.IsInitial ? InitialValue.NameFor(declaration.Name) : declaration.Name;
        var line = new FitLine(name, low, high, prior, statement)
        {
            ChangeInterval = changeInterval,
            ChangeTimes = changeTimes,

            // A definition at the fit line's own place is a placeholder.
            HasWrittenValue = definition?.Place != statement.Place,
        };

        // Only a line's first fault is reported.
        var fault = CheckIsOneValue(line, definition)
            ?? CheckRange(line)
            ?? CheckChanges(line)
            ?? CheckIsObserved(line);
        if (fault is not null)
        {
            diagnostics.Error(DiagnosticCode.BadFit, statement.Place, fault.Message, fault.Help);
            return null;
        }

        return line;
    }

    private static (double Low, double High) RangeOf(Prior prior) =>
        (prior.Quantile(PriorTail), prior.Quantile(1 - PriorTail));

    /// <summary>How a family is written, as in <c>normal(mean, sd)</c>.</summary>
    private static string FormatFamily(string family)
    {
        var arguments = string.Join(", ", Prior.Families[family]);
        return $"{family}({arguments})";
    }

    private static Fault? CheckRange(FitLine line)
    {
        if (line.Low < line.High && !PriorMissesRange(line))
        {
            return null;
        }

        return new Fault(
            LocalizedText.Of("this range is empty, or its prior lies outside it"),
            LocalizedText.Of("give the lower end first, and a prior that reaches into the range")
        );
    }

    private static bool PriorMissesRange(FitLine line)
    {
        if (line.Prior is null)
        {
            return false;
        }

        var (priorLow, priorHigh) = RangeOf(line.Prior);
        return priorHigh < line.Low || priorLow > line.High;
    }

    /// <summary>The range as it is written, or else that of the prior.</summary>
    private (double Low, double High) BindRange(FitStatement statement, Prior? prior)
    {
        if (statement.Range is { } range)
        {
            return (BindNumber(range.Low), BindNumber(range.High));
        }

        // A line has a range or a prior, so with neither there has been an error, and the line is dropped.
        return prior is null ? (UnknownNumber, UnknownNumber) : RangeOf(prior);
    }

    /// <summary>The prior, or null if there have been errors.</summary>
    private Prior? BindPrior(SyntaxNode syntax)
    {
        if (syntax is not CallSyntax call)
        {
            ReportBadPrior(syntax, family: null);
            return null;
        }

        var arguments = call.Arguments.Select(BindNumber).ToArray();
        var prior = Prior.Create(call.Place.Excerpt, call.Head.Name, arguments);
        if (prior is null)
        {
            ReportBadPrior(call, call.Head.Name);
        }

        return prior;
    }

    /// <summary>Shows how the family is written; or how all of them are, if it is none of them.</summary>
    private void ReportBadPrior(SyntaxNode syntax, string? family)
    {
        // Without a baseline the arguments are not known, and may well be right.
        if (baseline is null)
        {
            return;
        }

        var families = family is not null && Prior.Families.ContainsKey(family) ? [family] : Prior.Families.Keys;
        var forms = string.Join(",  ", families.Select(FormatFamily));
        binder.ReportError(
            DiagnosticCode.BadFit,
            syntax,
            LocalizedText.Of("this is not a prior that Wabah can use"),
            LocalizedText.Of($"write  {forms}")
        );
    }

    private double BindNumber(SyntaxNode syntax) => EvaluateFixed(syntax, binder.Bind(syntax, context));

    private double BindTime(SyntaxNode syntax) => EvaluateFixed(syntax, binder.BindTime(syntax, context));

    /// <summary>An expression's value at the start. It is an error if that is not its value throughout.</summary>
    private double EvaluateFixed(SyntaxNode syntax, Expr expression)
    {
        if (baseline is null)
        {
            return UnknownNumber;
        }

        var value = baseline.EvaluateAtStart(expression);
        var isFixedNumber = baseline.IsConstant(expression) && ValueChecks.IsOfUsableSize(value);
        if (!isFixedNumber && !ExpressionBinder.IsFaulty(expression))
        {
            binder.ReportError(
                DiagnosticCode.BadFit,
                syntax,
                LocalizedText.Of("this must be a fixed number"),
                LocalizedText.Of("write a number, a date or a parameter that never changes")
            );
        }

        return value;
    }

    /// <summary>Only an initial value or a constant can be fitted, and not a quantity such as N = S + I + R.</summary>
    private Fault? CheckIsOneValue(FitLine line, Definition? definition)
    {
        if (definition is not null && (line.Statement.IsInitial || baseline!.IsConstant(definition.Value)))
        {
            return null;
        }

        return new Fault(
            LocalizedText.Of($"{line.Name} is worked out from what changes, so it has no one value to fit"),
            LocalizedText.Of("fit a parameter that its formula uses")
        );
    }

    /// <summary>Checks the part of the line that begins with <c>changing</c>.</summary>
    private Fault? CheckChanges(FitLine line)
    {
        if (line.IsTimeVarying && line.Statement.IsInitial)
        {
            return new Fault(LocalizedText.Of("an initial value cannot change"), LocalizedText.Of("remove  changing"));
        }

        if (line.ChangeInterval <= 0)
        {
            return new Fault(
                LocalizedText.Of("the time between changes must be more than 0"),
                LocalizedText.Of("write  changing every 14")
            );
        }

        if (line.ChangeTimes.Any(time => time <= timeline.Start || time >= timeline.End))
        {
            return new Fault(
                LocalizedText.Of("a change lies outside the time span, or at one of its ends"),
                LocalizedText.Of("give times within it")
            );
        }

        return null;
    }

    /// <summary>Checks that there are data, and that the fitted name can bear on what they are compared with.</summary>
    private Fault? CheckIsObserved(FitLine line)
    {
        if (observations is null)
        {
            return null;
        }

        if (observations.Count == 0)
        {
            return new Fault(
                LocalizedText.Of("there are no data to fit to"),
                LocalizedText.Of("add a data line, and one such as  observe I = \"Active\"")
            );
        }

        var usedNames = NamesUsedByFit(baseline!, observations);
        if (usedNames.Contains(line.Name))
        {
            return null;
        }

        var help = Spelling.Nearest(line.Name, usedNames) is { } meant
            ? Spelling.DidYouMean(meant)
            : LocalizedText.Of("use it in a rate or an observe line");
        return new Fault(LocalizedText.Of($"nothing that is observed depends on {line.Name}"), help);
    }

    /// <summary>The names that the equations, the jumps and the observed quantities use, directly or not.</summary>
    private static HashSet<string> NamesUsedByFit(ScenarioModel model, IReadOnlyList<Observation> observations)
    {
        var jumpFormulas = model.Assumptions.Jumps.SelectMany(jump => jump.Formulas);
        var observed = observations.Select(observation => observation.Quantity);
        return model.NamesUsedBy([.. model.Structure.Derivatives, .. jumpFormulas, .. observed]);
    }

    /// <summary>What is wrong with a line, and how to mend it.</summary>
    private sealed record Fault(LocalizedText Message, LocalizedText Help);
}
