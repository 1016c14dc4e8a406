using Wabah.Algebra;
using Wabah.Data;
using Wabah.Language;

namespace Wabah.Models;

/// <summary>A study's data on the study's own clock: columns at the start, and <c>observe</c> lines.</summary>
internal sealed class CaseData
{
    private static readonly string[] Distributions = ["normal", "poisson", "negbin"];

    private readonly DataSet? set;
    private readonly bool isNamed;
    private readonly Timeline timeline;
    private readonly DiagnosticBag diagnostics;
    private readonly double[] times = [];

    /// <param name="set">The data, or null if there is none or it could not be read.</param>
    /// <param name="citedAt">The study's data line, if it has one.</param>
    /// <param name="isNamed">Whether a file was named, so that its absence has been reported.</param>
    /// <param name="timeline">The study's clock.</param>
    /// <param name="diagnostics">Takes the faults.</param>
    public CaseData(DataSet? set, Place? citedAt, bool isNamed, Timeline timeline, DiagnosticBag diagnostics)
    {
        (this.isNamed, this.timeline, this.diagnostics) = (isNamed, timeline, diagnostics);
        if (set is { IsDated: true } && timeline.Origin is null)
        {
            var (first, last) = (DateOnly.FromDayNumber((int)set.Times[0]), DateOnly.FromDayNumber((int)set.Times[^1]));
            var help = $"give the time line dates too:  time {Locale.Iso(first)} to {Locale.Iso(last)}";
            diagnostics.Error(
                Code.BadTime,
                timeline.Place ?? citedAt,
                $"{set.Path} has dates, but the study's time is in plain numbers",
                help
            );
        }
        else if (set is not null && !ReferenceEquals(timeline, RunSettings.Unknown))
        {
            this.set = set;
            times = [.. set.Times.Select(time => time - (set.IsDated ? timeline.Origin!.Value.DayNumber : 0))];
        }
    }

    /// <summary>The names of the data's columns.</summary>
    public IReadOnlyList<string> Names => set?.Names ?? [];

    public static DataSet? Read(DataStatement? line, string studyPath, string? replacement, DiagnosticBag diagnostics)
    {
        if (line?.Sheet is { } sheet)
        {
            var help = "save that sheet as CSV, and remove  sheet  from this line";
            diagnostics.Error(
                Code.Unsupported,
                sheet.Place,
                "this version of Wabah reads CSV files only, which have no sheets",
                help
            );
            return null;
        }

        // A study written on Windows may have backslashes; slashes work everywhere.
        var path = replacement
            ?? (
                line is null
                    ? null
                    : Path.Combine(Path.GetDirectoryName(studyPath) ?? "", line.File.Text.Replace('\\', '/'))
            );
        return
            path is not null
            && CsvFile.Read(path, replacement is null ? line!.File.Place : null, diagnostics) is { } table
            ? DataSet.From(table, line?.Filters ?? [], diagnostics)
            : null;
    }

    /// <summary>A column's value at the start time.</summary>
    public Expr AtStart(QuotedSyntax column)
    {
        if (Column(column) is not { } values)
        {
            return Binder.Faulty;
        }

        var row = Array.FindIndex(times, time => Math.Abs(time - timeline.Start) <= timeline.Resolution);
        if (row >= 0 && !double.IsNaN(values[row]))
        {
            return new Literal(column.Place.Text, values[row]);
        }

        var known = times.Where((_, i) => !double.IsNaN(values[i])).ToList();
        var help =
            known.Count == 0
                ? "fill the column, or write the number here"
                : "start at a time that has one, such as "
                    + $"{timeline.Describe(known.MinBy(time => Math.Abs(time - timeline.Start)))}, or write the "
                    + "number here";
        diagnostics.Error(
            Code.NoRows,
            column.Place,
            $"{column.Place.Excerpt} has no value at the start, {timeline.Describe(timeline.Start)}",
            help
        );
        return Binder.Faulty;
    }

    /// <summary>The observation, or null if it has faults. Without a baseline it is only checked.</summary>
    public Observation? Observe(ObserveStatement line, Binder binder, Model? baseline)
    {
        var errors = diagnostics.ErrorCount;
        var columns = new Dictionary<string, IReadOnlyList<double>>();
        var quantity = binder.Bind(line.Model, new Setting(Incidence: true));
        var formula = binder.Bind(
            line.Data,
            new Setting(column =>
            {
                var values = Column(column);
                columns[column.Place.Text] = values ?? [];
                return values is null ? Binder.Faulty : new Symbol(column.Place.Text);
            })
        );
        if (line.Distribution is { } named && !Distributions.Contains(named.Name))
        {
            binder.Error(
                Code.UnknownName,
                named,
                $"there is no distribution {named.Name}",
                "use normal, poisson or negbin"
            );
        }

        if (
            baseline is null
            || diagnostics.ErrorCount > errors
            || Binder.IsFaulty(formula)
            || Binder.IsFaulty(quantity)
        )
        {
            return null;
        }

        if (columns.Count == 0 || baseline.VariationOf(formula) != Variation.None)
        {
            var help = "put a column's name in quotes, as in  observe I = \"Active\"; move what changes to the left";
            binder.Error(
                Code.NotAllowedHere,
                line.Data,
                "the right side of observe holds data columns and fixed numbers only",
                help
            );
            return null;
        }

        var periods = Cadence.Periods(set!.Times, set.IsDated);
        var plain = Rule.Plain(formula);
        var rows = times.Select(
            (time, i) =>
            {
                var value = plain.Evaluate(name =>
                    columns.TryGetValue(name, out var values) ? values[i] : baseline.Start[name]
                );
                var present = double.IsFinite(value) && columns.Values.All(values => !double.IsNaN(values[i]));
                return new Datum(time, periods[i], present ? value : double.NaN);
            }
        );
        return Checked(new Observation(quantity, formula, line.Distribution?.Name ?? "normal", [.. rows], line));
    }

    private Observation Checked(Observation observation)
    {
        if (!observation.Rows.Any(row => timeline.Contains(row.Time) && !double.IsNaN(row.Value)))
        {
            var (first, last) = (timeline.Describe(times[0]), timeline.Describe(times[^1]));
            diagnostics.Warn(
                Code.NoEffect,
                observation.Statement.Data.Place,
                new Phrase(
                    "these data have no value inside the time span",
                    "data ini tidak memiliki nilai di dalam rentang waktu"
                ),
                Phrase.Of(
                    $"the rows run from {first} to {last}; change the time line to meet them",
                    $"barisnya berjalan dari {first} sampai {last}; sesuaikan baris time"
                )
            );
        }

        return observation;
    }

    private IReadOnlyList<double>? Column(QuotedSyntax column)
    {
        if (!isNamed)
        {
            var message = $"{column.Place.Excerpt} means a data column, but the study names no data";
            diagnostics.Error(Code.UnknownColumn, column.Place, message, "add a line  data \"cases.csv\"");
        }

        return set?.Column(column, diagnostics);
    }
}
