using Wabah.Algebra;
using Wabah.Compiler;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;

namespace Wabah.Forecasting;

/// <summary>
/// An observed series as it is forecast: counts over whole days, or a level. Days are counted from the start.
/// </summary>
internal sealed class ForecastTarget
{
    private readonly Dictionary<int, (int Days, double Value)> rows = [];

    /// <param name="study">The study.</param>
    /// <param name="observation">One of its observe lines.</param>
    /// <param name="until">No later row is kept.</param>
    /// <exception cref="StudyException">Its rows are not whole days apart.</exception>
    public ForecastTarget(Study study, Observation observation, double until)
    {
        Observation = observation;
        IsRunningTotal = observation.IsRunningTotal(study.Structure);
        Unit = PopulationChecks.IsInProportions(study.Baseline, study.Roles) ? 1e-6 : 1;
        var timeline = study.Timeline;
        DataPoint? last = null;
        foreach (
            var row in observation.Rows.Where(row =>
                double.IsFinite(row.Value) && timeline.Contains(row.Time) && row.Time <= until
            )
        )
        {
            var day = row.Time - timeline.Start;
            var days =
                IsRunningTotal ? row.Time - last?.Time
                : observation.IsIncidence ? row.Period
                : 0;
            var value = row.Value - (IsRunningTotal ? last?.Value ?? 0 : 0);
            if (!double.IsInteger(day) || !double.IsInteger(days ?? 0))
            {
                throw DiagnosticBag.Failure(
                    DiagnosticCode.CannotForecast,
                    observation.Statement.Place,
                    LocalizedText.Of("a forecast needs rows that are whole days apart"),
                    LocalizedText.Of("count time in days, and add up the rows by day or by week")
                );
            }

            if (days <= day)
            {
                rows[(int)day] = ((int)days.Value, value);
            }

            last = row;
        }
    }

    public Observation Observation { get; }

    /// <summary>Whether it is a running total, whose steps are then what is forecast.</summary>
    public bool IsRunningTotal { get; }

    public bool IsLevel => !IsRunningTotal && !Observation.IsIncidence;

    /// <summary>Added to a value before its logarithm is taken: 1, unless the model is in proportions.</summary>
    public double Unit { get; }

    public IEnumerable<int> RowDays => rows.Keys;

    public string Name =>
        (
            IsLevel ? ""
            : IsRunningTotal ? "weekly rise in "
            : "weekly "
        ) + Observation.Quantity;

    public Expr Quantity => Observation.Quantity;

    /// <summary>The row that ends on a day, with the days that it covers.</summary>
    public (int Days, double Value)? RowEndingOn(int day) => rows.TryGetValue(day, out var row) ? row : null;

    /// <summary>
    /// The total of the week that ends on a day, or the level then; NaN unless the rows give it exactly.
    /// </summary>
    public double WeeklyValue(int end)
    {
        var sum = 0.0;
        var day = end;
        for (; day > end - 7 && rows.TryGetValue(day, out var row); day -= IsLevel ? 7 : row.Days)
        {
            sum += row.Value;
        }

        return day == end - 7 ? Math.Max(0, sum) : double.NaN;
    }
}
