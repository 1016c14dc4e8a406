using Wabah.Data;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Syntax;

namespace Wabah.Compiler;

/// <summary>
/// Looks for the slips that feed a model the wrong numbers from a column: a bare <c>"Doses"</c> that stays at its first
/// value, and counts over a month that are taken for counts in a day.
/// </summary>
internal sealed class DriverChecks(Study study, DataBinder data, DiagnosticBag diagnostics)
{
    /// <summary>A period whose length is within this of 1 is one unit of time.</summary>
    private const double UnitPeriodTolerance = 0.05;

    public void Run(IReadOnlyList<Statement> statements)
    {
        foreach (var statement in DriverBinder.WithScenarioBodies(statements))
        {
            var columns = DriverBinder.ModelExpressionsOf(statement).SelectMany(BareColumnsIn).ToList();
            if (columns.Count == 0 || OnlyGivesInitialValues(statement))
            {
                continue;
            }

            foreach (var column in columns)
            {
                CheckBareColumn(column);
            }
        }

        foreach (var driver in study.Baseline.Scope.Drivers)
        {
            CheckUseAsFlow(driver);
        }
    }

    private static IEnumerable<QuotedSyntax> BareColumnsIn(SyntaxNode syntax) =>
        syntax switch
        {
            QuotedSyntax column => [column],
            CallSyntax call when Driver.Functions.Contains(call.Head.Name) => [],
            _ => syntax.Children.SelectMany(BareColumnsIn),
        };

    /// <summary>Whether a line is like <c>I0 = "Active"</c>, where the value at the start is what is wanted.</summary>
    private bool OnlyGivesInitialValues(Statement statement)
    {
        if (statement is not DefinitionStatement definition)
        {
            return false;
        }

        var isInInitialValue = false;
        foreach (var model in study.Scenarios)
        {
            if (model.Scope.Find(definition.Name.Name) is not { } declared)
            {
                continue;
            }

            var jumpFormulas = model.Assumptions.Jumps.SelectMany(jump => jump.Formulas);
            var inRun = model.Structure.Derivatives.Concat(jumpFormulas);
            if (DependencyGraph.NamesUsedBy(inRun, model.AlgebraicFormulas.GetValueOrDefault).Contains(declared.Name))
            {
                return false;
            }

            var initialValues = model.Assumptions.InitialValues.Select(line => line.Value);
            isInInitialValue |= model.NamesUsedBy(initialValues).Contains(declared.Name);
        }

        return isInInitialValue;
    }

    private DriverRows ReadRows(QuotedSyntax column) => new(data.ReadColumn(column)!, data, study.Timeline);

    private void CheckBareColumn(QuotedSyntax column)
    {
        if (ReadRows(column).RangeInSpan() is not var (lowest, highest) || lowest == highest)
        {
            return;
        }

        var written = column.Place.Excerpt;
        var atStart = study.Baseline.EvaluateAtStart(data.BindColumnAtStart(column));
        var message = LocalizedText.Of(
            $"""
            {written} stays at its value at the start, {atStart}, though the column varies between {lowest} and
            {highest}
            """
        );
        var help = LocalizedText.Of(
            $"to follow the column over time, write  series({written}); to keep that one value, write the number"
        );
        diagnostics.Warn(DiagnosticCode.FrozenColumn, column.Place, message, help);
    }

    private void CheckUseAsFlow(Driver driver)
    {
        var rows = ReadRows(new QuotedSyntax(driver.Place, driver.Column));
        foreach (var model in study.Scenarios)
        {
            var finder = new DriverShare(model, driver);
            foreach (var flow in model.Structure.Flows)
            {
                if (finder.FindIn(flow.Rate) is { } share && WarnOfWrongCounts(driver, rows, share, flow))
                {
                    return;
                }
            }
        }
    }

    /// <summary>Warns if a flow that is a share of a driver cannot be meant so. True if it has warned.</summary>
    private bool WarnOfWrongCounts(Driver driver, DriverRows rows, double share, Flow flow)
    {
        var column = UserText.Quote(driver.Column);
        if (rows.Kind == SeriesKind.RunningTotal && TimeSeries.IsNamedAsRunningTotal(driver.Column))
        {
            diagnostics.Warn(
                DiagnosticCode.RunningTotal,
                flow.Place,
                LocalizedText.Of(
                    $"{column} looks like a running total, but this flow moves all of it again in each period"
                ),
                LocalizedText.Of("use a column with the new counts of each row")
            );
            return true;
        }

        // A factor such as 0.033 for months in days is nearer to the right conversion than to none, on a log scale.
        var period = rows.UsualPeriod;
        var isUnconverted = Math.Abs(Math.Log(share)) < Math.Abs(Math.Log(period)) / 2;
        var isUnitPeriod = Math.Abs(period - 1) < UnitPeriodTolerance;
        if (driver.IsRate || rows.Kind == SeriesKind.Level || isUnitPeriod || !isUnconverted)
        {
            return false;
        }

        var units = study.Timeline.Unit?.Plural() ?? LocalizedText.Of("units of time");
        var unit = study.Timeline.Unit?.Singular() ?? LocalizedText.Of("unit of time");
        var message = LocalizedText.Of(
            $"""
            a row of {column} usually covers {period:3} {units}, but this flow takes its value as a count per {unit},
            and so counts it {period:3} times
            """
        );
        var help = LocalizedText.Of(
            $"if each cell counts its whole period, write  {Driver.RateFunction}({column}), which divides by the period"
        );
        diagnostics.Warn(DiagnosticCode.CountAsRate, flow.Place, message, help);
        return true;
    }
}
