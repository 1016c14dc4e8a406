namespace Wabah.Data;

/// <summary>
/// Finds which columns of a long table give its times together: a month with its year, a day with its month and year,
/// or a period's first day with its last.
/// </summary>
/// <param name="layout">The table, with one column of times.</param>
/// <param name="request">The user's options.</param>
internal sealed class TimeColumnSet(TableLayout layout, DataRequest request)
{
    /// <summary>A column holds a part of the time if this share of its filled cells can be one.</summary>
    private const double MinShareOfParts = 0.75;

    private const int MinYearCount = 3;

    private int TimeColumn => layout.TimeColumn!.Value;

    /// <summary>Whether some cells are three years in a row or more, each perhaps repeated.</summary>
    public static bool AreYears(IReadOnlyList<object> cells)
    {
        var numbers = cells.Select(PeriodLabelParser.WholeNumberIn).OfType<int>().Distinct().Order().ToList();
        return numbers is [>= PeriodLabel.MinYear, .., <= PeriodLabel.MaxYear]
            && numbers.Count >= MinYearCount
            && numbers[^1] - numbers[0] == numbers.Count - 1;
    }

    /// <summary>
    /// The part of a date that a column holds, by its name and its cells; null if it holds none. Labels such as
    /// "Januari" need no name.
    /// </summary>
    public static PartColumn? FindPart(string name, int column, IReadOnlyList<SheetRow> rows)
    {
        var cells = rows.Where(row =>
                row.IsFilled(column) && row.FilledColumns.Count() > 1 && !TotalLabels.IsSummary(row.Text(column))
            )
            .Select(row => row[column])
            .ToList();
        var named = TimeColumnNames.PartNamedBy(name);
        var labels = cells.Select(cell => PeriodLabelParser.Parse(cell, named)).OfType<PeriodLabel>().ToList();
        if (labels.Count == 0 || labels.Count < MinShareOfParts * cells.Count)
        {
            return null;
        }

        // A running count of weeks or months goes on past the year's end, and so is no part of a date.
        var numbers = cells.Where(cell => PeriodLabelParser.WholeNumberIn(cell) is not null);
        var isRunningCount = numbers.Count(cell => PeriodLabelParser.Parse(cell, named) is null) > 1;
        var kind = labels.CountBy(label => label.Kind).MaxBy(count => count.Value).Key;
        return isRunningCount ? null : new PartColumn(column, kind == PeriodKind.Other ? null : kind);
    }

    /// <summary>Completes a column of dates with the column of their ends, or with that of their years.</summary>
    public TableLayout AroundDates()
    {
        var dateColumns = Enumerable.Range(0, layout.ColumnNames.Count).Where(HoldsDates).ToList();
        var starts = dateColumns.FindAll(column => TimeColumnNames.IsStartName(layout.ColumnNames[column]));
        var ends = dateColumns.FindAll(column => TimeColumnNames.IsEndName(layout.ColumnNames[column]));
        if (request.PeriodAnchor == "end" || starts is not [var start] || ends is not [var end])
        {
            return WithYears(layout);
        }

        var arePair = start != end && (TimeColumn == start || TimeColumn == end);
        return WithYears(arePair ? layout with { TimeColumn = start, EndColumn = end } : layout);
    }

    /// <summary>
    /// Completes a column of days, weeks or months with those of longer periods; null if it is no such table.
    /// </summary>
    public TableLayout? AroundPart()
    {
        if (PartIn(TimeColumn) is not { Part: not PeriodKind.Year } own)
        {
            return null;
        }

        var longer = LongerParts(own.Part ?? PeriodKind.Week);
        var hasLabels = layout.SampleRows.Count(row => row.HasNumberIn(TimeColumn)) * 2 < layout.SampleRows.Count;
        var needed = own.Part == PeriodKind.Day ? PeriodKind.Month : PeriodKind.Year;
        return hasLabels || longer.Exists(column => column.Part == needed) ? WithParts(own.Part, longer) : null;
    }

    /// <summary>The layout with just these columns as its time. Only labels and dates with no year take more.</summary>
    public TableLayout Named(List<int> columns)
    {
        if (columns is [var only])
        {
            var single = layout with { TimeColumn = only };
            return HoldsDates(only) ? WithYears(single) : new TimeColumnSet(single, request).Alone();
        }

        if (columns is [var first, var last] && HoldsDates(first) && HoldsDates(last))
        {
            var isReversed =
                TimeColumnNames.IsEndName(layout.ColumnNames[first])
                || TimeColumnNames.IsStartName(layout.ColumnNames[last]);
            return WithYears(
                layout with
                {
                    TimeColumn = isReversed ? last : first,
                    EndColumn = isReversed ? first : last,
                }
            );
        }

        var parts = AssignParts(columns);
        var shortest = parts.MinBy(column =>
            HoldsDates(column.Column) ? PeriodKind.Other : column.Part ?? PeriodKind.Week
        )!;
        var around = new TimeColumnSet(layout with { TimeColumn = shortest.Column }, request);
        return around.WithParts(shortest.Part, parts.FindAll(column => column != shortest));
    }

    private TableLayout Alone()
    {
        var own = PartIn(TimeColumn);
        var hasNumbers = layout.SampleRows.Any(row => row.HasNumberIn(TimeColumn));
        if (own is { Part: not PeriodKind.Year } && !hasNumbers && !request.KeepsNumbers)
        {
            return WithParts(own.Part, LongerParts(own.Part ?? PeriodKind.Week));
        }

        var areYears =
            AreYears([.. layout.SampleRows.Select(row => row[TimeColumn])])
            && TimeColumnNames.PeriodMentionedBy(layout.TimeColumnName) is null;
        var part =
            areYears && layout.TimeColumnName is not ("t" or "time")
                ? PeriodKind.Year
                : TimeColumnNames.PartNamedBy(layout.TimeColumnName);
        return layout with { TimePart = part, LacksYears = own is { Part: not (PeriodKind.Year or PeriodKind.Day) } };
    }

    private TableLayout WithParts(PeriodKind? part, List<PartColumn> longer) =>
        layout with
        {
            TimePart = part,
            PartColumns = [.. longer.OrderByDescending(column => column.Part)],
            LacksYears = !longer.Exists(column => column.Part == PeriodKind.Year),
        };

    /// <summary>Dates such as "31 Jan" or "Jan-22" take their years from a column, if there is one.</summary>
    private TableLayout WithYears(TableLayout dated)
    {
        var dates = dated
            .SampleRows.Select(row => DateParser.Parse(row[dated.TimeColumn!.Value]))
            .OfType<WrittenDate>()
            .ToList();
        if (2 * dates.Count(date => date.Year is null) <= dates.Count)
        {
            return dated;
        }

        var years = LongerParts(PeriodKind.Quarter);
        return dated with { PartColumns = years, LacksYears = years.Count == 0 };
    }

    /// <summary>
    /// The first column for each period that is longer than a given one. A week never holds a day here.
    /// </summary>
    private List<PartColumn> LongerParts(PeriodKind shortest) =>
        [
            .. Enumerable
                .Range(0, layout.ColumnNames.Count)
                .Where(column => column != TimeColumn)
                .Select(PartIn)
                .OfType<PartColumn>()
                .Where(column => column.Part > shortest && column.Part is PeriodKind.Month or PeriodKind.Year)
                .DistinctBy(column => column.Part),
        ];

    /// <summary>
    /// Columns whose names do not tell are taken in the order year, month, day, or else by their values.
    /// </summary>
    private List<PartColumn> AssignParts(List<int> columns)
    {
        PartColumn? YearIn(int column) =>
            FindPart("year", column, layout.SampleRows) is { Part: PeriodKind.Year } year ? year : null;

        var known = columns.ConvertAll(column =>
            HoldsDates(column) ? new PartColumn(column, null) : PartIn(column) ?? YearIn(column)
        );
        var unknown = columns.Where((_, i) => known[i] is null).ToList();
        var parts = known.OfType<PartColumn>().ToList();
        foreach (var column in unknown)
        {
            var hasMonth = parts.Exists(part => part.Part == PeriodKind.Month);
            var weeksAreAskedFor = request.NumberedPeriod == PeriodKind.Week;
            var mayBeMonths = FindPart("month", column, layout.SampleRows) is not null;
            var areWeeks = columns.Count == 2 && (weeksAreAskedFor || !mayBeMonths);
            var part = areWeeks ? PeriodKind.Week : PeriodKind.Month;
            parts.Add(new PartColumn(column, hasMonth ? PeriodKind.Day : part));
        }

        return parts;
    }

    private PartColumn? PartIn(int column) => FindPart(layout.ColumnNames[column], column, layout.SampleRows);

    private bool HoldsDates(int column)
    {
        var filled = layout.SampleRows.Where(row => row.IsFilled(column)).ToList();
        return 2 * filled.Count(row => DateParser.IsDate(row[column])) > filled.Count;
    }
}
