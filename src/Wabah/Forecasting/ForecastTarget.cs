using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;

namespace Wabah.Forecasting;

/// <summary>A row of a <see cref="ForecastTarget"/>.</summary>
/// <param name="EndDay">The day on which it ends, counted from the start of the study.</param>
/// <param name="DayCount">The number of days whose cases it counts; 0 for a level.</param>
/// <param name="Value">The count or the level.</param>
internal readonly record struct TargetRow(int EndDay, int DayCount, double Value)
{
    /// <summary>
    /// The number of a model's daily values that add up to the row. For a level it is the last one alone.
    /// </summary>
    public int DaysSummed => Math.Max(1, DayCount);
}

/// <summary>
/// An observed series in the form in which it is forecast. It is either a count over whole days, such as new cases, or
/// a level, such as the number in hospital. A running total is turned into counts: its rises from row to row.
/// </summary>
internal sealed class ForecastTarget
{
    /// <summary>The <see cref="Unit"/> of a model whose compartments are shares of the population.</summary>
    private const double UnitOfShares = 1e-6;

    private readonly Dictionary<int, TargetRow> rowsByEndDay = [];

    /// <param name="study">The study.</param>
    /// <param name="observation">One of its observe lines.</param>
    /// <param name="dataUntil">No row after this time is kept.</param>
    /// <exception cref="StudyException">Its rows are not whole days apart.</exception>
    public ForecastTarget(Study study, Observation observation, double dataUntil)
    {
        Observation = observation;
        IsRunningTotal = observation.IsRunningTotal(study.Structure);
        Unit = study.Roles.IsInProportions(study.Baseline) ? UnitOfShares : 1;

        var timeline = study.Timeline;
        bool IsKnown(DataPoint row) =>
            double.IsFinite(row.Value) && timeline.Contains(row.Time) && row.Time <= dataUntil;

        DataPoint? previous = null;
        foreach (var row in observation.Rows.Where(IsKnown))
        {
            AddRow(row.Time - timeline.Start, row, previous);
            previous = row;
        }
    }

    public Observation Observation { get; }

    public Expr Quantity => Observation.Quantity;

    public bool IsRunningTotal { get; }

    public bool IsLevel => !IsRunningTotal && !Observation.IsIncidence;

    /// <summary>What stands for one case: 1, unless the model is in shares of the population.</summary>
    public double Unit { get; }

    /// <summary>The rows, in order of time.</summary>
    public IEnumerable<TargetRow> Rows => rowsByEndDay.Values;

    /// <summary>Its name in CSV and JSON, such as <c>weekly new(I)</c>.</summary>
    public string Name
    {
        get
        {
            if (IsRunningTotal)
            {
                return $"weekly rise in {Quantity}";
            }

            return IsLevel ? $"{Quantity}" : $"weekly {Quantity}";
        }
    }

    public TargetRow? RowEndingOn(int day) => rowsByEndDay.TryGetValue(day, out var row) ? row : null;

    /// <summary>
    /// The count for the week that ends on a day, or the level on that day; NaN unless the rows give it exactly.
    /// </summary>
    public double WeeklyValue(int endDay)
    {
        var startDay = endDay - Week.Days;
        var sum = 0.0;
        var day = endDay;
        while (day > startDay && RowEndingOn(day) is { } row)
        {
            sum += row.Value;
            day = IsLevel ? startDay : day - row.DayCount;
        }

        return day == startDay ? Math.Max(0, sum) : double.NaN;
    }

    /// <summary>The logarithm of a value plus one case, which is the scale on which forecasts are mixed.</summary>
    public double ToLog(double value) => Math.Log(value + Unit);

    /// <summary>The inverse of <see cref="ToLog"/>. It is rounded, so that a whole number comes back as one.</summary>
    public double FromLog(double logValue)
    {
        const int decimals = 6;
        var cases = Math.Max(0, (Math.Exp(logValue) / Unit) - 1);
        return Unit * Math.Round(cases, decimals);
    }

    private void AddRow(double endDay, DataPoint row, DataPoint? previous)
    {
        ThrowIfNotWholeDays(endDay);
        if (!IsRunningTotal)
        {
            Add(endDay, Observation.IsIncidence ? row.Period : 0, row.Value);
        }
        else if (previous is { } before)
        {
            Add(endDay, row.Time - before.Time, row.Value - before.Value);
        }
    }

    /// <summary>A count that begins before the study does is left out, since the model cannot predict it.</summary>
    private void Add(double endDay, double dayCount, double value)
    {
        ThrowIfNotWholeDays(dayCount);
        if (dayCount <= endDay)
        {
            rowsByEndDay[(int)endDay] = new TargetRow((int)endDay, (int)dayCount, value);
        }
    }

    private void ThrowIfNotWholeDays(double days)
    {
        if (!double.IsInteger(days))
        {
            throw DiagnosticBag.Failure(
                DiagnosticCode.CannotForecast,
                Observation.Statement.Place,
                LocalizedText.Of("a forecast needs rows that are whole days apart"),
                LocalizedText.Of("count time in days, and add up the rows by day or by week")
            );
        }
    }
}
