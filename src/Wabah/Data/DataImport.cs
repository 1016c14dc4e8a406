using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Data;

/// <summary>
/// A data file that a study is to be written for: how it was read, and what the study could observe in it.
/// </summary>
/// <param name="Data">The file.</param>
/// <param name="Columns">Its columns of numbers.</param>
/// <param name="Warnings">What was left out or assumed in reading it.</param>
/// <param name="Observations">The series of cases that a user can choose from, the likeliest first.</param>
/// <param name="IsCertain">Whether the first of those is the only likely one. If not, the user must be asked.</param>
internal sealed record DataImport(
    DataSet Data,
    IReadOnlyList<TimeSeries> Columns,
    IReadOnlyList<Diagnostic> Warnings,
    IReadOnlyList<SuggestedObservation> Observations,
    bool IsCertain
)
{
    /// <summary>What the first row of a series says, in words.</summary>
    /// <param name="observation">The series; null for the first column.</param>
    public LocalizedText DescribeFirstRow(SuggestedObservation? observation) =>
        RowDescription.OfFirstRow(
            Data,
            observation?.Cases ?? Columns.ElementAtOrDefault(0),
            holdsCases: observation is not null
        );

    /// <exception cref="StudyException">The file cannot be read for certain.</exception>
    public static DataImport Read(DataRequest request)
    {
        var diagnostics = new DiagnosticBag();
        var data = DataFile.Read(request, diagnostics);
        var columns = DataSurvey.ReadNumericColumns(data, diagnostics);
        DataSurvey.WarnOfOddities(data, columns, diagnostics);

        var likeliest = SuggestedObservation.FindAll(data);
        var others = ListObservations([.. columns.Where(series => !CasesColumns.IsIdentifier(data, series))]);
        var observations = likeliest.Concat(ListSums(data, likeliest)).Concat(others).Where(HasCasesBeforeLastRow);
        var distinct = observations.DistinctBy(observation => observation.ObserveLine);
        return new DataImport(
            data,
            columns,
            diagnostics.Sorted(),
            [.. distinct],
            IsCertain: likeliest is [var only] && HasCasesBeforeLastRow(only)
        );
    }

    /// <summary>
    /// Rival columns may be parts of the cases, such as age groups, and their kind is only a guess too.
    /// </summary>
    private static IEnumerable<SuggestedObservation> ListSums(DataSet data, List<SuggestedObservation> likeliest)
    {
        var sum = likeliest.Find(observation => observation.IsSum)
            ?? SuggestedObservation.TrySum(data, likeliest.ConvertAll(rival => rival.Columns[0]));
        return sum is null ? [] : [sum, sum.WithKind(SeriesKind.Counts)];
    }

    private static IEnumerable<SuggestedObservation> ListObservations(IReadOnlyList<TimeSeries> columns)
    {
        foreach (var column in columns)
        {
            yield return SuggestedObservation.Create(column);
        }

        // What a column counts is only a guess, so the user may take any as active cases or as new cases.
        foreach (var column in columns)
        {
            yield return SuggestedObservation.Create(column, SeriesKind.Level);
            yield return SuggestedObservation.Create(column, SeriesKind.Counts);
            if (new RunningTotalCheck(column.Values, isNamedAsTotal: false).Passes())
            {
                yield return SuggestedObservation.Create(column, SeriesKind.RunningTotal);
            }
        }
    }

    /// <summary>A study starts at the first case, and needs a row after that.</summary>
    private static bool HasCasesBeforeLastRow(SuggestedObservation observation) =>
        observation.Values.SkipLast(1).Any(value => value > 0);
}
