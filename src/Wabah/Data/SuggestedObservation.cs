using System.Text.RegularExpressions;
using Wabah.Diagnostics;

namespace Wabah.Data;

/// <summary>
/// An <c>observe</c> line to offer the user, which compares a model's compartment I with a data file. It is a guess
/// from the shapes of the columns, and from their usual names, chiefly in Indonesian and English.
/// </summary>
/// <param name="Quantity">The left side of the line: <c>I</c> for active cases, or <c>new(I)</c> for new ones.</param>
/// <param name="ColumnFormula">Its right side.</param>
/// <param name="Values">The value of the right side in each row.</param>
internal sealed partial record SuggestedObservation(string Quantity, string ColumnFormula, IReadOnlyList<double> Values)
{
    private const string ActiveCases = "I";
    private const string NewCases = "new(I)";
    private const int MaxFieldsConsidered = 200;

    /// <summary>Active cases found by subtraction need more than this many positive rows to a negative one.</summary>
    private const int MinPositivesPerNegative = 4;

    public string ObserveLine => $"observe {Quantity} = {ColumnFormula}";

    public bool ObservesActiveCases => Quantity == ActiveCases;

    /// <summary>Whether the values are the differences of a running total.</summary>
    public bool IsFromRunningTotal { get; private init; }

    /// <summary>
    /// Active cases if they are given or can be worked out, and otherwise new cases; null if no column has any figures.
    /// </summary>
    public static SuggestedObservation? Create(DataSet data)
    {
        var columns = ReadCandidateColumns(data);
        if (columns.Find(IsNamedAsActiveCases) is { } active)
        {
            return new SuggestedObservation(ActiveCases, UserText.Quote(active.Name), active.Values);
        }

        var caseColumns = columns.FindAll(IsNamedAsCases);
        var totalCases = caseColumns.Find(IsRunningTotal);
        if (totalCases is not null && SubtractRemovals(totalCases, columns) is { } stillInfected)
        {
            return stillInfected;
        }

        var newCases = caseColumns.Find(IsNamedCounts);
        var best = newCases ?? totalCases ?? caseColumns.FirstOrDefault() ?? columns.FirstOrDefault();
        return best is null ? null : Create(best);
    }

    /// <summary>The line that suits a given column.</summary>
    public static SuggestedObservation Create(TimeSeries series)
    {
        var column = UserText.Quote(series.Name);
        var kind = series.Kind;
        if (kind == SeriesKind.RunningTotal)
        {
            var counts = series.Differences().Select(difference => difference.Count).ToList();
            return new SuggestedObservation(NewCases, $"diff({column})", counts) { IsFromRunningTotal = true };
        }

        return new SuggestedObservation(kind == SeriesKind.Counts ? NewCases : ActiveCases, column, series.Values);
    }

    [GeneratedRegex("recover|sembuh|guariti", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    public static partial Regex RecoveredNamePattern();

    [GeneratedRegex(
        "death|dead|died|meninggal|kematian|wafat|decedut|fallecid",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    public static partial Regex DeathsNamePattern();

    /// <summary>The columns that could count people, and that a study could name without ambiguity.</summary>
    private static List<TimeSeries> ReadCandidateColumns(DataSet data)
    {
        var columns = new List<TimeSeries>();
        foreach (var field in data.SheetTable.Fields.Take(MaxFieldsConsidered).Where(data.IsNumeric))
        {
            var series = TryRead(data, field);
            if (series is null || !series.Values.Any(value => value > 0))
            {
                continue;
            }

            var hasUniqueName = NameMatcher.FindCandidates(series.Name, data.ColumnNames).Count == 1;
            if (hasUniqueName && !UnrelatedNamePattern().IsMatch(series.Name))
            {
                columns.Add(series);
            }
        }

        return columns;
    }

    /// <summary>A column that cannot be read is simply not suggested.</summary>
    private static TimeSeries? TryRead(DataSet data, DataField field)
    {
        try
        {
            return data.ReadColumn(field, new DiagnosticBag());
        }
        catch (StudyException)
        {
            return null;
        }
    }

    /// <summary>Active cases as all cases less the recovered and any dead; null if that cannot be done.</summary>
    private static SuggestedObservation? SubtractRemovals(TimeSeries totalCases, List<TimeSeries> columns)
    {
        if (FindRunningTotal(columns, RecoveredNamePattern()) is not { } recovered)
        {
            return null;
        }

        List<TimeSeries> removals = [recovered];
        if (FindRunningTotal(columns, DeathsNamePattern()) is { } deaths)
        {
            removals.Add(deaths);
        }

        var names = removals.Prepend(totalCases).Select(series => UserText.Quote(series.Name));
        var values = totalCases.Values.Select((total, row) => total - removals.Sum(each => each.Values[row])).ToList();

        // Totals that do not belong together often leave a negative number of cases.
        var isPlausible = values.Count(value => value > 0) > MinPositivesPerNegative * values.Count(value => value < 0);
        return isPlausible ? new SuggestedObservation(ActiveCases, string.Join(" - ", names), values) : null;
    }

    private static TimeSeries? FindRunningTotal(List<TimeSeries> columns, Regex namePattern) =>
        columns.Find(series => namePattern.IsMatch(series.Name) && IsRunningTotal(series));

    private static bool IsRunningTotal(TimeSeries series) => series.Kind == SeriesKind.RunningTotal;

    private static bool IsNamedCounts(TimeSeries series) =>
        series.Kind == SeriesKind.Counts && TimeSeries.CountNamePattern().IsMatch(series.Name);

    private static bool IsNamedAsActiveCases(TimeSeries series) =>
        ActiveNamePattern().IsMatch(series.Name) && !TimeSeries.CountNamePattern().IsMatch(series.Name);

    private static bool IsNamedAsCases(TimeSeries series) =>
        CasesNamePattern().IsMatch(series.Name)
        && !RecoveredNamePattern().IsMatch(series.Name)
        && !DeathsNamePattern().IsMatch(series.Name);

    [GeneratedRegex(
        "case|casi|casos|kasus|positi|infect|infeksi|confirm|konfirmasi|pasien",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex CasesNamePattern();

    [GeneratedRegex("active|aktif", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex ActiveNamePattern();

    /// <summary>Matches row numbers, coordinates, rates, smoothed values, populations and numbers of tests.</summary>
    [GeneratedRegex(
        @"^(no\.?|id|hari.ke|day|lat|long)$|rate|per.million|smooth|popul|penduduk|(?<![a-z])test|tampon",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex UnrelatedNamePattern();
}
