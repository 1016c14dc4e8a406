using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Syntax;

namespace Wabah.Compiler;

/// <summary>
/// Binds the <c>fit</c> lines, such as <c>fit beta in 0.1 to 1 changing every 14</c>. It evaluates a line's range,
/// prior and times of change, and leaves it to <see cref="FitLineChecks"/> to say whether that can be estimated.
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
        var changeTimes = statement.ChangeTimes.Select(BindTime).ToList();

        var declaration = binder.Scope.Find(statement.Name.Name);
        if (baseline is null || declaration is null || diagnostics.ErrorCount > errorsBefore)
        {
            return null;
        }

        var definitions = statement.IsInitial ? baseline.Assumptions.InitialValues : baseline.Assumptions.Definitions;
        var definition = definitions.FirstOrDefault(candidate => candidate.Name == declaration.Name);
        var name = statement.IsInitial ? InitialValue.NameFor(declaration.Name) : declaration.Name;
        var line = new FitLine(name, low, high, prior, statement)
        {
            ChangeInterval = changeInterval,
            ChangeTimes = [.. changeTimes.Order().Distinct()],
            ChangeTimesAsWritten = changeTimes,

            // A definition at the fit line's own place is the placeholder that FitStatementCompleter made.
            HasWrittenValue = definition?.Place != statement.Place,
        };

        var checks = new FitLineChecks(baseline, observations, timeline, diagnostics);
        return checks.Accepts(line, definition) ? line : null;
    }

    /// <summary>How a family is written, as in <c>normal(mean, sd)</c>.</summary>
    private static string FormatFamily(string family)
    {
        var arguments = string.Join(", ", Prior.Families[family]);
        return $"{family}({arguments})";
    }

    /// <summary>The range as it is written, or else that of the prior.</summary>
    private (double Low, double High) BindRange(FitStatement statement, Prior? prior)
    {
        if (statement.Range is { } range)
        {
            return (BindNumber(range.Low), BindNumber(range.High));
        }

        // A line has a range or a prior, so with neither there has been an error, and the line is dropped.
        return prior is null ? (UnknownNumber, UnknownNumber) : prior.Range;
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
}
