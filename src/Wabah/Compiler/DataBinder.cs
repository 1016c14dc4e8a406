using System.Text.RegularExpressions;
using Wabah.Algebra;
using Wabah.Data;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Syntax;

namespace Wabah.Compiler;

/// <summary>A study's data on the study's own clock: columns at the start, and <c>observe</c> lines.</summary>
internal sealed partial class DataBinder
{
    private static readonly string[] Distributions = ["normal", "poisson", "negbin"];

    private readonly DataSet? set;
    private readonly bool isNamed;
    private readonly Timeline timeline;
    private readonly DiagnosticBag diagnostics;
    private readonly double[] times = [];
    private readonly HashSet<object> reported = new(ReferenceEqualityComparer.Instance);

    /// <param name="set">The data, or null if there is none or it could not be read.</param>
    /// <param name="citedAt">The study's data line, if it has one.</param>
    /// <param name="isNamed">Whether a file was named, so that its absence has been reported.</param>
    /// <param name="timeline">The study's clock.</param>
    /// <param name="diagnostics">Takes the faults.</param>
    public DataBinder(DataSet? set, Place? citedAt, bool isNamed, Timeline timeline, DiagnosticBag diagnostics)
    {
        this.isNamed = isNamed;
        this.timeline = timeline;
        this.diagnostics = diagnostics;
        if (set is { IsDated: true } && timeline.ZeroDate is null)
        {
            var first = DateOnly.FromDayNumber((int)set.Times[0]);
            var last = DateOnly.FromDayNumber((int)set.Times[^1]);
            var help = LocalizedText.Of(
                $"give the time line dates too:  time {Locale.FormatIsoDate(first)} to {Locale.FormatIsoDate(last)}"
            );
            diagnostics.Error(
                DiagnosticCode.BadTime,
                timeline.Place ?? citedAt,
                LocalizedText.Of($"{set.Path} has dates, but the study's time is in plain numbers"),
                help
            );
        }
        else if (
            set is { IsDated: false }
            && timeline.ZeroDate is not null
            && LongerThanDays().IsMatch(set.SheetTable.TimeColumnName)
        )
        {
            diagnostics.Error(
                DiagnosticCode.BadTime,
                citedAt,
                LocalizedText.Of(
                    $"the column \"{set.SheetTable.TimeColumnName}\" holds plain numbers, and a study with dates would read them as days"
                ),
                LocalizedText.Of(
                    "give the file dates, or weeks such as 2021-W43; or write the time line and the rates in that unit"
                )
            );
        }
        else if (set is not null && !ReferenceEquals(timeline, SettingsBinder.FaultyTimeline))
        {
            this.set = set;
            times = [.. set.Times.Select(time => time - (set.IsDated ? timeline.ZeroDate!.Value.DayNumber : 0))];
        }
    }

    /// <summary>The names of the data's columns.</summary>
    public IReadOnlyList<string> ColumnNames => set?.ColumnNames ?? [];

    /// <summary>A column's value at the start time.</summary>
    public Expr BindColumnAtStart(QuotedSyntax column)
    {
        if (Column(column)?.Values is not { } values)
        {
            return ExpressionBinder.Faulty;
        }

        var row = Array.FindIndex(times, time => Math.Abs(time - timeline.Start) <= timeline.Resolution);
        if (row >= 0 && !double.IsNaN(values[row]))
        {
            return new NamedConstant(column.Place.Text, values[row]);
        }

        var known = times.Where((_, i) => !double.IsNaN(values[i])).ToList();
        LocalizedText Nearest() => timeline.Describe(known.MinBy(time => Math.Abs(time - timeline.Start)));
        var help =
            known.Count == 0
                ? LocalizedText.Of("fill the column, or write the number here")
                : LocalizedText.Of($"start at a time that has one, such as {Nearest()}, or write the number here");
        diagnostics.Error(
            DiagnosticCode.NoRows,
            column.Place,
            LocalizedText.Of($"{column.Place.Excerpt} has no value at the start, {timeline.Describe(timeline.Start)}"),
            help
        );
        return ExpressionBinder.Faulty;
    }

    /// <summary>The observation, or null if it has faults. Without a baseline it is only checked.</summary>
    public Observation? BindObservation(
        ObserveStatement line,
        ExpressionBinder expressionBinder,
        ScenarioModel? baseline
    )
    {
        var errors = diagnostics.ErrorCount;
        var columns = new Dictionary<string, (TimeSeries Series, bool IsDifference)>();
        Expr Use(QuotedSyntax column, bool isDifference)
        {
            var name = isDifference ? $"diff({column.Place.Text})" : column.Place.Text;
            if (Column(column) is not { } timeSeries)
            {
                return ExpressionBinder.Faulty;
            }

            columns[name] = (timeSeries, isDifference);
            return new Symbol(name);
        }

        var quantity = expressionBinder.Bind(line.Model, new BindingContext(AllowsIncidence: true));
        var formula = expressionBinder.Bind(
            line.Data,
            new BindingContext(column => Use(column, false)) { BindDifference = column => Use(column, true) }
        );
        if (line.Distribution is { } named && !Distributions.Contains(named.Name))
        {
            expressionBinder.ReportError(
                DiagnosticCode.UnknownName,
                named,
                LocalizedText.Of($"there is no distribution {named.Name}"),
                LocalizedText.Of("use normal, poisson or negbin")
            );
        }

        if (
            baseline is null
            || diagnostics.ErrorCount > errors
            || ExpressionBinder.IsFaulty(formula)
            || ExpressionBinder.IsFaulty(quantity)
        )
        {
            return null;
        }

        if (columns.Count == 0 || baseline.DependenceOf(formula) != Dependence.None)
        {
            var help = LocalizedText.Of(
                "put a column's name in quotes, as in  observe I = \"Active\"; move what changes to the left"
            );
            expressionBinder.ReportError(
                DiagnosticCode.NotAllowedHere,
                line.Data,
                LocalizedText.Of("the right side of observe holds data columns and fixed numbers only"),
                help
            );
            return null;
        }

        var observation = new Observation(
            quantity,
            formula,
            line.Distribution?.Name ?? "normal",
            Rows(Rule.InlineConstants(formula), columns, baseline),
            line
        );
        bool IsInside(int row) => timeline.Contains(times[row]);
        foreach (var timeSeries in columns.Values.Select(column => column.Series).Where(reported.Add))
        {
            timeSeries.WarnOfNegativeCounts(IsInside, diagnostics);
        }

        if (observation.IsIncidence && !columns.Values.Any(column => column.IsDifference) && reported.Add(set!))
        {
            set!.WarnOfGaps(IsInside, diagnostics);
        }

        return Checked(observation);
    }

    /// <summary>
    /// A difference of totals covers all the time since the last total, however many rows are missing.
    /// </summary>
    private List<DataPoint> Rows(
        Expr formula,
        Dictionary<string, (TimeSeries Series, bool IsDifference)> columns,
        ScenarioModel baseline
    )
    {
        var steps = columns
            .Where(pair => pair.Value.IsDifference)
            .ToDictionary(pair => pair.Key, pair => pair.Value.Series.Differences().ToList());
        double Value(string name, int row) =>
            steps.TryGetValue(name, out var step) ? step[row].Count : columns[name].Series.Values[row];
        return
        [
            .. times.Select(
                (time, i) =>
                {
                    var periods = columns
                        .Keys.Select(name =>
                            steps.TryGetValue(name, out var step) && step[i].Since >= 0
                                ? time - times[step[i].Since]
                                : set!.Spacing.PeriodOf(i)
                        )
                        .ToList();
                    var value = formula.Evaluate(name =>
                        columns.ContainsKey(name) ? Value(name, i) : baseline.StartValues[name]
                    );
                    var present =
                        double.IsFinite(value)
                        && columns.Keys.All(name => !double.IsNaN(Value(name, i)))
                        && periods.Max() - periods.Min() < 1e-6;
                    return new DataPoint(time, periods[0], present ? value : double.NaN);
                }
            ),
        ];
    }

    private Observation Checked(Observation observation)
    {
        if (!observation.Rows.Any(row => timeline.Contains(row.Time) && !double.IsNaN(row.Value)))
        {
            var first = timeline.Describe(times[0]);
            var last = timeline.Describe(times[^1]);
            diagnostics.Warn(
                DiagnosticCode.NoEffect,
                observation.Statement.Data.Place,
                LocalizedText.Of("these data have no value inside the time span"),
                LocalizedText.Of($"the rows run from {first} to {last}; change the time line to meet them")
            );
        }

        return observation;
    }

    private TimeSeries? Column(QuotedSyntax column)
    {
        if (!isNamed)
        {
            var message = LocalizedText.Of($"{column.Place.Excerpt} means a data column, but the study names no data");
            diagnostics.Error(
                DiagnosticCode.UnknownColumn,
                column.Place,
                message,
                LocalizedText.Of("add a line  data \"cases.csv\"")
            );
        }

        return diagnostics.TryRun(() => set?.ReadColumn(UserText.FromSyntax(column)!, diagnostics));
    }

    [GeneratedRegex(
        "week|minggu|pekan|month|bulan|year|tahun",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex LongerThanDays();
}
