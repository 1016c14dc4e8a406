using Wabah.Data;
using Wabah.Diagnostics;
using Wabah.Forecasting;
using Wabah.Localization;
using Wabah.Model;

namespace Wabah;

/// <summary>Estimates the reproduction number over time from cases alone, with no model.</summary>
public static class RtExtensions
{
    /// <summary>Estimates Rt by the method of Cori et al. (2013).</summary>
    /// <exception cref="StudyException">The table cannot be read, holds no new cases, or is too short.</exception>
    public static RtResult EstimateRt(this DataSource source, RtOptions options)
    {
        ArgumentNullException.ThrowIfNull(source);
        ArgumentNullException.ThrowIfNull(options);
        return EstimateRt(source, options, _ => options);
    }

    /// <param name="source">The table.</param>
    /// <param name="options">The options.</param>
    /// <param name="withSpan">
    /// Gives the options with their first and last time. It is told whether the table has dates, which the command
    /// must know before it can read those times from text.
    /// </param>
    internal static RtResult EstimateRt(this DataSource source, RtOptions options, Func<bool, RtOptions> withSpan)
    {
        var interval = SerialInterval.Create(options.SerialIntervalMean, options.SerialIntervalSd, null);
        var diagnostics = new DiagnosticBag();
        var data = DataFile.Read(options.Data.ToRequest(source), diagnostics);
        var timeline = DataResult.TimelineOf(data) with { Unit = data.Unit };
        var span = withSpan(data.IsDated);
        var first = span.From?.ToTime(timeline) ?? double.NegativeInfinity;
        var last = span.To?.ToTime(timeline) ?? double.PositiveInfinity;

        List<DataPoint> ReadCases(TimeSeries column) =>
            [.. NewCases(data, column, options.Kind ?? GuessKind(column, diagnostics))];
        List<DataPoint> KeepSpan(List<DataPoint> rows) => rows.FindAll(row => row.Time >= first && row.Time <= last);

        var imported = options.ImportedColumn is { } name ? data.ReadColumn(new UserText(name), diagnostics) : null;
        var series = ChooseColumn(data, options.Data.Column, imported, diagnostics);
        var cases = ReadCases(series);
        var periods = new DataCalendar(data.Spacing.Kind, data.Spacing.UsualPeriod, timeline)
        {
            IsCounted = data.SheetTable.IsLineList,
            IncompleteRows = data.Request.IncompleteRows,
        };
        data.NoteUnanchoredWeeks(diagnostics);
        var input = new RtInput($"\"{series.Name}\"", KeepSpan(cases), periods, cases)
        {
            Imported = imported is null ? [] : KeepSpan(ReadCases(imported)),
        };
        var analysis = new RtAnalysis(input, interval, options.Window, diagnostics);
        return new RtResult(analysis, timeline, diagnostics.Sorted());
    }

    private static TimeSeries ChooseColumn(DataSet data, string? name, TimeSeries? imported, DiagnosticBag diagnostics)
    {
        if (name is not null)
        {
            var named = data.ReadColumn(new UserText(name), diagnostics);
            ThrowIfSame(named, imported);
            return named;
        }

        var candidates = CasesColumns.ReadCandidates(data).FindAll(column => column.Name != imported?.Name);
        var likeliest = SuggestedObservation.FindNewCases(candidates);
        if (likeliest is [var only])
        {
            if (candidates.Count > 1)
            {
                diagnostics.Warn(
                    DiagnosticCode.Assumption,
                    null,
                    LocalizedText.Of($"\"{only.Name}\" is taken as the cases"),
                    LocalizedText.Of("if they are in another column, name that")
                );
            }

            return data.ReadColumn(new UserText(only.Name), diagnostics);
        }

        // A lone column is taken whatever its name and its values.
        var numeric = data.SheetTable.Fields.Where(field => data.IsNumeric(field) && field.Name != imported?.Name);
        if (numeric.Take(2).ToList() is [var lone])
        {
            return data.ReadColumn(lone, diagnostics);
        }

        throw DiagnosticBag.Failure(
            DiagnosticCode.BadOption,
            null,
            LocalizedText.Of("the file has more than one series, or none"),
            LocalizedText.Of($"name one of the columns of {data.Path}")
        );
    }

    private static void ThrowIfSame(TimeSeries local, TimeSeries? imported)
    {
        if (local.Name == imported?.Name)
        {
            throw DiagnosticBag.Failure(
                DiagnosticCode.BadOption,
                null,
                LocalizedText.Of($"\"{local.Name}\" is named for both the local and the imported cases"),
                LocalizedText.Of("name one column for each")
            );
        }
    }

    /// <summary>Only its name marks a column as a level here, since new cases can be as smooth as one.</summary>
    private static SeriesKind GuessKind(TimeSeries series, DiagnosticBag diagnostics)
    {
        if (TimeSeries.IsNamedAsLevel(series.Name))
        {
            return SeriesKind.Level;
        }

        if (series.Kind != SeriesKind.RunningTotal)
        {
            return SeriesKind.Counts;
        }

        diagnostics.Warn(
            DiagnosticCode.Assumption,
            null,
            LocalizedText.Of($"\"{series.Name}\" is read as a running total, and its steps as the new cases"),
            LocalizedText.Of("if it holds new cases, give its kind as counts")
        );
        return SeriesKind.RunningTotal;
    }

    private static IEnumerable<DataPoint> NewCases(DataSet data, TimeSeries series, SeriesKind kind) =>
        kind switch
        {
            SeriesKind.Counts => data.Times.Select(
                (time, row) => new DataPoint(time, data.Spacing.PeriodOf(row), series.Values[row])
            ),
            SeriesKind.RunningTotal => StepsOfTotal(data, series),
            _ => throw DiagnosticBag.Failure(
                DiagnosticCode.NoRt,
                null,
                LocalizedText.Of($"\"{series.Name}\" looks like the number ill at each time, and Rt needs new cases"),
                LocalizedText.Of("name a column of new or total cases, or give its kind as counts")
            ),
        };

    /// <summary>Each rise of a running total covers the time since the last row that had a value.</summary>
    private static IEnumerable<DataPoint> StepsOfTotal(DataSet data, TimeSeries series)
    {
        foreach (var (row, step) in series.Differences().Index())
        {
            var ownPeriod = double.IsNaN(step.Count) ? 1 : data.Spacing.PeriodOf(row);
            var period = step.Since < 0 ? ownPeriod : data.TimeOfTotal(row) - data.TimeOfTotal(step.Since);
            yield return new DataPoint(data.TimeOfTotal(row), period, step.Count);
        }
    }
}
