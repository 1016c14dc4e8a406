using System.Text.RegularExpressions;
using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Data;

/// <summary>
/// An <c>observe</c> line to offer the user, which compares a model's compartment I with a data file. It is a guess
/// from the shapes of the columns, and from their usual names.
/// </summary>
/// <param name="Quantity">The left side of the line: <c>I</c> for active cases, or <c>new(I)</c> for new ones.</param>
/// <param name="ColumnFormula">Its right side.</param>
/// <param name="Values">The value of the right side in each row.</param>
internal sealed partial record SuggestedObservation(string Quantity, string ColumnFormula, IReadOnlyList<double> Values)
{
    private const string ActiveCases = "I";
    private const string NewCases = "new(I)";
    private const int MaxListedRivals = 4;

    /// <summary>Active cases found by subtraction need more than this many positive rows to a negative one.</summary>
    private const int MinPositivesPerNegative = 4;

    public string ObserveLine => $"observe {Quantity} = {ColumnFormula}";

    public bool ObservesActiveCases => Quantity == ActiveCases;

    /// <summary>Whether the values are the differences of a running total.</summary>
    public bool IsFromRunningTotal { get; private init; }

    /// <summary>The columns that it is made of, the cases first.</summary>
    public IReadOnlyList<TimeSeries> Columns { get; private init; } = [];

    /// <summary>The series of cases: its first column, or the sum of its parts.</summary>
    public TimeSeries Cases
    {
        get
        {
            var kind = ObservesActiveCases ? SeriesKind.Level : SeriesKind.Counts;
            if (IsSum)
            {
                var name = string.Join(" + ", Columns.Select(column => column.Name));
                return Columns[0] with { Name = name, Values = Values, KnownKind = kind };
            }

            // Active cases that are found by subtraction begin with the total of all cases.
            var isTotal = IsFromRunningTotal || Columns.Count > 1;
            return Columns[0] with { KnownKind = isTotal ? SeriesKind.RunningTotal : kind };
        }
    }

    /// <summary>Whether its columns are parts of the cases, such as those of each sex, and are added up.</summary>
    public bool IsSum { get; private init; }

    /// <summary>
    /// Active cases if they are given or can be worked out, and otherwise new cases. There is one suggestion if the
    /// table decides, none if no column can be cases, and several if only the user can tell.
    /// </summary>
    public static List<SuggestedObservation> FindAll(DataSet data)
    {
        var columns = CasesColumns.ReadCandidates(data);
        if (CasesColumns.Narrow(columns.FindAll(IsNamedAsActiveCases)) is [_, ..] active)
        {
            return active.ConvertAll(series => Create(series, SeriesKind.Level));
        }

        var totals = CasesColumns.Narrow(
            columns.FindAll(series => ColumnMeaning.IsNamedAsCases(series.Name) && IsRunningTotal(series))
        );
        if (totals is [var totalCases] && SubtractRemovals(totalCases, columns) is { } stillInfected)
        {
            return [stillInfected];
        }

        return FromRivals(data, FindNewCases(columns));
    }

    /// <summary>
    /// A line for each of the likeliest columns, or one for their sum. They are added up if they are those of the two
    /// sexes, or if the user asks for a sum and there are no rows to add up.
    /// </summary>
    public static List<SuggestedObservation> FromRivals(DataSet data, List<TimeSeries> rivals)
    {
        var areSexes = rivals is [var one, var other] && ColumnMeaning.AreOfTheTwoSexes(one.Name, other.Name);
        var isAsked = data.Request.Sums && HasRowForEachTime(data);
        return (areSexes || isAsked) && TrySum(data, rivals) is { } sum
            ? [sum]
            : rivals.ConvertAll(series => Create(series));
    }

    /// <summary>
    /// The sum of several columns, such as those of age groups; null unless they all hold counts or totals.
    /// </summary>
    public static SuggestedObservation? TrySum(DataSet data, List<TimeSeries> rivals)
    {
        if (!CanBeAdded(rivals))
        {
            return null;
        }

        // Equal columns are one rival, but two villages may well have had the same few cases.
        var parts = CasesColumns
            .ReadCandidates(data)
            .FindAll(series =>
                rivals.Exists(rival => rival.Values.SequenceEqual(series.Values))
                && !ColumnMeaning.IsNamedAsRemoved(series.Name)
            );
        var totals = rivals.FindAll(IsRunningTotal);
        var areTotals = totals.Count == rivals.Count;
        if (parts.Count < 2 || (!areTotals && totals.Exists(series => TimeSeries.IsNamedAsRunningTotal(series.Name))))
        {
            return null;
        }

        return Sum(parts, areTotals ? SeriesKind.RunningTotal : SeriesKind.Counts);
    }

    /// <summary>Where only some are named as totals, those probably include the others.</summary>
    private static bool CanBeAdded(List<TimeSeries> rivals)
    {
        var totalCount = rivals.Count(series =>
            ColumnMeaning.IsNamedAsCount(series.Name) || TimeSeries.IsNamedAsRunningTotal(series.Name)
        );
        var areAlike = totalCount == 0 || totalCount == rivals.Count;
        return rivals.Count > 1 && areAlike && !rivals.Exists(series => series.Kind == SeriesKind.Level);
    }

    private static bool HasRowForEachTime(DataSet data) =>
        !data.SheetTable.HasSeriesInRows && data.TimeIndex.PositionsByTime.All(positions => positions.Length == 1);

    /// <summary>The columns of new or total cases that are likeliest, of which there should be one.</summary>
    public static List<TimeSeries> FindNewCases(List<TimeSeries> columns)
    {
        // "Jumlah kunjungan" is named like a count of cases, but must not win over another column for that.
        var favoured = columns.FindAll(series => !ColumnMeaning.IsNamedAsWorkload(series.Name));
        var named = favoured.FindAll(series => ColumnMeaning.IsNamedAsCases(series.Name));

        // Indonesian tables set P, for penderita, beside M, for meninggal.
        var hasDeathsAsM =
            columns.Exists(series => NameWords.LastPart(series.Name) is "m" or "M")
            && !columns.Exists(series => series.Name is "l" or "L");
        List<TimeSeries>[] likeliestFirst =
        [
            named.FindAll(IsNamedCounts),
            named.FindAll(series => series.Kind == SeriesKind.Counts && ColumnMeaning.IsPlainName(series.Name)),
            named.FindAll(series => IsRunningTotal(series) && TimeSeries.IsNamedAsRunningTotal(series.Name)),
            named,
            columns.FindAll(series => hasDeathsAsM && NameWords.LastPart(series.Name) is "p" or "P"),
            favoured.FindAll(series => ColumnMeaning.IsNamedAsCount(series.Name)),
            columns.FindAll(series => !ColumnMeaning.IsNamedAsRemoved(series.Name)),
            columns,
        ];
        return CasesColumns.Narrow(Array.Find(likeliestFirst, rivals => rivals.Count > 0) ?? []);
    }

    /// <summary>The line for the column that the user names, or else for the only one that can be the cases.</summary>
    /// <param name="data">The table.</param>
    /// <param name="column">The column that the user names, if any.</param>
    /// <param name="diagnostics">Takes the notes on how the column is read.</param>
    /// <param name="compartment">What the model calls I, for a remedy that gives a line to type.</param>
    /// <exception cref="StudyException">No column can be, or several can.</exception>
    public static SuggestedObservation Choose(
        DataSet data,
        string? column,
        DiagnosticBag diagnostics,
        string compartment = ActiveCases
    )
    {
        if (column is not null)
        {
            return Create(data.ReadColumn(new UserText(column), diagnostics)).NoteKind(diagnostics, compartment);
        }

        var all = FindAll(data);
        if (all is not [var only])
        {
            var (message, help) = AskForColumn(data, all.ConvertAll(rival => rival.Columns[0].Name));

            // What was left out of the table may be why it has no cases, so those warnings go with the error.
            diagnostics.Error(
                all.Count == 0 ? DiagnosticCode.NoRows : DiagnosticCode.AmbiguousData,
                null,
                message,
                help
            );
            throw new StudyException(diagnostics.Sorted());
        }

        // The columns were only looked at so far. Reading them gives their warnings.
        foreach (var series in only.Columns)
        {
            data.ReadColumn(new UserText(series.Name), diagnostics);
        }

        return only.NoteKind(diagnostics, compartment);
    }

    /// <summary>Says what a column was taken to hold, where only its shape tells.</summary>
    private SuggestedObservation NoteKind(DiagnosticBag diagnostics, string compartment)
    {
        var name = Columns[0].Name;
        if (ObservesActiveCases && Columns.Count == 1 && !TimeSeries.IsNamedAsLevel(name))
        {
            diagnostics.Warn(
                DiagnosticCode.DoubtfulData,
                null,
                LocalizedText.Of(
                    $"""
                    "{name}" has fractions, so it is no count of new cases, and is taken as the number ill at each time
                    """
                ),
                LocalizedText.Of("if it is a rate per 100,000 or the like, turn it into counts first")
            );
        }

        if (IsFromRunningTotal && !TimeSeries.IsNamedAsRunningTotal(name))
        {
            diagnostics.Warn(
                DiagnosticCode.Assumption,
                null,
                LocalizedText.Of($"\"{name}\" is read as a running total, and its steps as the new cases"),
                LocalizedText.Of(
                    $"""
                    if it holds new cases that are still rising, write  observe new({compartment}) =
                    {UserText.Quote(name)}
                    """
                )
            );
        }

        return this;
    }

    /// <summary>What to tell a user whose table has no column of cases, or several.</summary>
    public static (LocalizedText Message, LocalizedText Help) AskForColumn(DataSet data, IReadOnlyList<string> rivals)
    {
        var help = LocalizedText.Of("choose the column that holds the cases");
        if (rivals.Count == 0)
        {
            return (LocalizedText.Of($"{data.Path} has no series of cases to start from"), help);
        }

        var names = string.Join(", ", rivals.Take(MaxListedRivals).Select(UserText.Quote));
        var more = rivals.Count > MaxListedRivals ? ", …" : "";
        if (data.SheetTable is { HasSeriesInRows: true, SumFieldCount: 0 })
        {
            help = LocalizedText.Of($"{help}  or add them up with  {data.Request.FormatSwitch("sum")}");
        }
        else if (
            HasRowForEachTime(data)
            && CanBeAdded(CasesColumns.ReadCandidates(data).FindAll(series => rivals.Contains(series.Name)))
        )
        {
            var sum = data.Request.FormatSwitch("sum");
            help = LocalizedText.Of($"{help}  or, if no case is in two of them, add them up with  {sum}");
        }

        return (LocalizedText.Of($"several series of {data.Path} could be the cases: {names}{more}"), help);
    }

    /// <summary>The line that suits a given column.</summary>
    /// <param name="series">The column.</param>
    /// <param name="kind">What it holds; by default, what it looks like.</param>
    public static SuggestedObservation Create(TimeSeries series, SeriesKind? kind = null)
    {
        var column = UserText.Quote(series.Name);
        kind ??= series.Kind;
        if (kind == SeriesKind.RunningTotal)
        {
            var counts = series.Differences().Select(difference => difference.Count).ToList();
            return new SuggestedObservation(NewCases, $"diff({column})", counts)
            {
                IsFromRunningTotal = true,
                Columns = [series],
            };
        }

        return new SuggestedObservation(kind == SeriesKind.Counts ? NewCases : ActiveCases, column, series.Values)
        {
            Columns = [series],
        };
    }

    /// <summary>The line for the same cases, once the user has said what their columns hold.</summary>
    public SuggestedObservation WithKind(SeriesKind kind) => IsSum ? Sum(Columns, kind) : Create(Columns[0], kind);

    private static SuggestedObservation Sum(IReadOnlyList<TimeSeries> columns, SeriesKind kind)
    {
        var parts = columns.Select(series => Create(series, kind)).ToList();
        return parts[0] with
        {
            ColumnFormula = string.Join(" + ", parts.Select(part => part.ColumnFormula)),
            Values = [.. parts[0].Values.Select((_, row) => parts.Sum(part => part.Values[row]))],
            Columns = columns,
            IsSum = true,
        };
    }

    /// <summary>Active cases as all cases less the recovered and any dead; null if that cannot be done.</summary>
    private static SuggestedObservation? SubtractRemovals(TimeSeries totalCases, List<TimeSeries> columns)
    {
        if (FindRunningTotal(columns, ColumnMeaning.IsNamedAsRecovered) is not { } recovered)
        {
            return null;
        }

        List<TimeSeries> removals = [recovered];
        if (FindRunningTotal(columns, ColumnMeaning.IsNamedAsDeaths) is { } deaths)
        {
            removals.Add(deaths);
        }

        var names = removals.Prepend(totalCases).Select(series => UserText.Quote(series.Name));
        var values = totalCases.Values.Select((total, row) => total - removals.Sum(each => each.Values[row])).ToList();

        // Totals that do not belong together often leave a negative number of cases.
        var isPlausible = values.Count(value => value > 0) > MinPositivesPerNegative * values.Count(value => value < 0);
        return isPlausible
            ? new SuggestedObservation(ActiveCases, string.Join(" - ", names), values)
            {
                Columns = [totalCases, .. removals],
            }
            : null;
    }

    private static TimeSeries? FindRunningTotal(List<TimeSeries> columns, Func<string, bool> isNamed) =>
        columns.Find(series => isNamed(series.Name) && IsRunningTotal(series));

    private static bool IsRunningTotal(TimeSeries series) => series.Kind == SeriesKind.RunningTotal;

    private static bool IsNamedCounts(TimeSeries series) =>
        series.Kind == SeriesKind.Counts
        && TimeSeries.CountNamePattern().IsMatch(series.Name)
        && !ActiveNamePattern().IsMatch(series.Name);

    private static bool IsNamedAsActiveCases(TimeSeries series) =>
        ActiveNamePattern().IsMatch(series.Name) && !TimeSeries.CountNamePattern().IsMatch(series.Name);

    [GeneratedRegex("active|aktif", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex ActiveNamePattern();
}
