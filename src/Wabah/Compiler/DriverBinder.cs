using Wabah.Algebra;
using Wabah.Data;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Syntax;

namespace Wabah.Compiler;

/// <summary>
/// Finds every <c>series("Column")</c> of a study before its expressions are bound, and reads the columns. All the
/// scenarios and outcomes can then use each <see cref="Driver"/> by its name.
/// </summary>
internal sealed class DriverBinder(Scope scope, DataBinder data, Timeline timeline, DiagnosticBag diagnostics)
{
    /// <summary>
    /// Whether a call is meant for a driver. A study may have a quantity named series, and <c>series(t)</c> is then its
    /// value.
    /// </summary>
    public static bool IsDriverCall(CallSyntax call, Scope scope) =>
        Driver.Functions.Contains(call.Head.Name)
        && (call.Arguments is [QuotedSyntax, ..] || scope.Find(call.Head.Name) is null);

    /// <summary>The symbol of the driver that a call means.</summary>
    public static Expr Bind(CallSyntax call, ExpressionBinder binder)
    {
        var function = call.Head.Name;
        if (call.Arguments is not [QuotedSyntax column])
        {
            return binder.ReportError(
                DiagnosticCode.BadCall,
                call,
                LocalizedText.Of($"{function} takes one data column, with its name in quotes"),
                LocalizedText.Of($"write  {function}(\"Doses\"), and any arithmetic outside the brackets")
            );
        }

        return binder.Scope.FindDriverCall(function, column.Text)
            ?? binder.ReportError(
                DiagnosticCode.NotAllowedHere,
                call,
                LocalizedText.Of($"{call.Place.Excerpt} cannot stand here"),
                LocalizedText.Of("use it in a rate or a definition of the study")
            );
    }

    /// <summary>The expressions of a statement that are part of the model, and so may change during a run.</summary>
    public static IEnumerable<SyntaxNode> ModelExpressionsOf(Statement statement) =>
        statement switch
        {
            FlowStatement line => [line.Rate],
            ReactionStatement line => [line.Rate],
            EquationStatement line => [line.Rate],
            DefinitionStatement line => [line.Value],
            OverrideStatement line => [line.Value],
            ObjectiveStatement line => [line.Formula],
            CostStatement line => [line.Formula],
            JumpStatement { IsTimed: true } line => line.Changes.Select(change => change.Value),
            JumpStatement line => line.Changes.Select(change => change.Value).Prepend(line.Trigger),
            _ => [],
        };

    /// <summary>The statements of the baseline and of every scenario.</summary>
    public static IEnumerable<Statement> WithScenarioBodies(IEnumerable<Statement> statements) =>
        statements.SelectMany(statement => statement is ScenarioStatement scenario ? scenario.Body : [statement]);

    /// <summary>Reads the drivers, and declares each in the baseline's scope.</summary>
    public void Declare(IReadOnlyList<Statement> statements)
    {
        foreach (var statement in WithScenarioBodies(statements))
        {
            foreach (var (call, column) in ExpressionsOf(statement).SelectMany(CallsIn))
            {
                if (scope.FindDriverCall(call.Head.Name, column.Text) is null)
                {
                    scope.DeclareDriverCall(call.Head.Name, column.Text, Read(call, column));
                }
            }

            CheckPlacement(statement);
        }
    }

    private static IEnumerable<SyntaxNode> ExpressionsOf(Statement statement) =>
        statement switch
        {
            InitialValueStatement line => [line.Value],
            ObserveStatement line => [line.Model, line.Data],
            ClaimStatement line => [line.Outcome],
            PlotStatement line => line.Expressions,
            _ => ModelExpressionsOf(statement),
        };

    /// <summary>The calls of drivers in an expression, each with its column.</summary>
    public static IEnumerable<(CallSyntax Call, QuotedSyntax Column)> CallsIn(SyntaxNode expression)
    {
        foreach (var call in expression.DescendantsAndSelf().OfType<CallSyntax>())
        {
            if (Driver.Functions.Contains(call.Head.Name) && call.Arguments is [QuotedSyntax column])
            {
                yield return (call, column);
            }
        }
    }

    /// <summary>The driver's symbol, or <see cref="ExpressionBinder.Faulty"/> after an error.</summary>
    private Expr Read(CallSyntax call, QuotedSyntax column)
    {
        if (data.ReadColumn(column) is not { } series)
        {
            return ExpressionBinder.Faulty;
        }

        var rows = new DriverRows(series, data, timeline);
        if (!rows.HasValues)
        {
            diagnostics.Error(
                DiagnosticCode.NoRows,
                column.Place,
                LocalizedText.Of($"{UserText.Quote(series.Name)} has no number in any row"),
                LocalizedText.Of("fill the column, or write the number here")
            );
            return ExpressionBinder.Faulty;
        }

        // One column may be spelt in several ways.
        var driver = rows.CreateDriver(call.Head.Name, call.Place);
        if (!scope.Drivers.Any(known => known.Name == driver.Name))
        {
            scope.AddDriver(driver);
            rows.WarnOfHeldValues(driver, column.Place, diagnostics);
        }

        return new Symbol(driver.Name);
    }

    private void CheckPlacement(Statement statement)
    {
        if (statement is InitialValueStatement initial)
        {
            foreach (var (call, column) in CallsIn(initial.Value))
            {
                diagnostics.Error(
                    DiagnosticCode.NotAllowedHere,
                    call.Place,
                    LocalizedText.Of($"{call.Place.Excerpt} changes with time, but an initial value is one number"),
                    LocalizedText.Of($"for the column's value at the start, write  {column.Place.Excerpt}  alone")
                );
            }
        }

        if (statement is ObserveStatement observe)
        {
            foreach (var (call, column) in CallsIn(observe.Data))
            {
                diagnostics.Error(
                    DiagnosticCode.NotAllowedHere,
                    call.Place,
                    LocalizedText.Of($"{call.Place.Excerpt} belongs to the model, and not on the right of observe"),
                    LocalizedText.Of($"to compare with the column row by row, write  {column.Place.Excerpt}  alone")
                );
            }
        }
    }
}
