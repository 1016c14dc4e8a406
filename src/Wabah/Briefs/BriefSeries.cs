using Wabah.Data;
using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Briefs;

/// <summary>
/// Chooses the series of a table that a brief is about. New cases come before active ones, which also depend on when
/// people are counted as recovered.
/// </summary>
internal static class BriefSeries
{
    /// <summary>The likeliest series: one if the table decides, and several if only the user can tell.</summary>
    public static List<SuggestedObservation> FindAll(DataSet data)
    {
        var candidates = ImportedCases.PreferLocal(CasesColumns.ReadCandidates(data));
        var counts = SuggestedObservation.FindNewCases(candidates.FindAll(series => series.Kind != SeriesKind.Level));
        if (counts.Count > 0 && counts.TrueForAll(series => ColumnMeaning.IsNamedAsCases(series.Name)))
        {
            return SuggestedObservation.FromRivals(data, counts);
        }

        return candidates.Count > 0 ? SuggestedObservation.FindAll(data) : FindWithoutCases(data);
    }

    /// <summary>The column that the user names, or else the only one that can be the cases.</summary>
    /// <param name="data">The table.</param>
    /// <param name="column">The column that the user names, if any.</param>
    /// <param name="kind">What the user says that it holds, if they do.</param>
    /// <param name="diagnostics">Takes the notes on how it is read.</param>
    /// <exception cref="StudyException">No column can be, or several can.</exception>
    public static SuggestedObservation Choose(DataSet data, string? column, SeriesKind? kind, DiagnosticBag diagnostics)
    {
        if (kind is { } given)
        {
            return column is null
                ? FindOnly(data).WithKind(given)
                : SuggestedObservation.Create(data.ReadColumn(new UserText(column), diagnostics), given);
        }

        var chosen = column is null
            ? FindOnly(data)
            : SuggestedObservation.Create(data.ReadColumn(new UserText(column), diagnostics));
        if (!chosen.IsFromRunningTotal)
        {
            return column is null ? chosen : SuggestedObservation.Choose(data, column, diagnostics);
        }

        var name = chosen.Cases.Name;
        if (!TimeSeries.IsNamedAsRunningTotal(name))
        {
            diagnostics.Warn(
                DiagnosticCode.Assumption,
                null,
                LocalizedText.Of($"\"{name}\" is read as a running total, and its steps as the new cases"),
                LocalizedText.Of("if it holds new cases, give its kind as counts")
            );
        }

        return chosen;
    }

    /// <summary>
    /// Why the column that may be the cases is not among the likeliest series; empty if nothing is amiss.
    /// </summary>
    public static IReadOnlyList<Diagnostic> FindReadingErrors(DataSet data, List<SuggestedObservation> likeliest) =>
        CasesColumns.FindReadingErrors(data, [.. likeliest.SelectMany(series => series.Columns)]);

    /// <summary>Gives the warnings about a table that the study of its cases would not give.</summary>
    public static void Warn(DataSet data, SuggestedObservation cases, DiagnosticBag diagnostics)
    {
        UnreadColumns.WarnOfMonthsToTheRight(data, diagnostics);
        if (!cases.ObservesActiveCases)
        {
            data.NoteUnanchoredWeeks(diagnostics);
            ReportingCompleteness.WarnOfShortfall(data, diagnostics);
            UnfilledRows.Warn(data, cases, diagnostics);
        }

        if (cases.IsSum)
        {
            WarnOfBlankParts(data, cases.Columns, diagnostics);
        }
    }

    private static void WarnOfBlankParts(DataSet data, IReadOnlyList<TimeSeries> parts, DiagnosticBag diagnostics)
    {
        var blanks = new List<SheetCell>();
        for (var row = 0; row < data.Times.Count; row++)
        {
            var blank = parts.FirstOrDefault(part => double.IsNaN(part.Values[row]));
            if (blank is not null && parts.Any(part => double.IsFinite(part.Values[row])))
            {
                blanks.Add(blank.CellOf(row));
            }
        }

        if (blanks.Count > 0)
        {
            diagnostics.Warn(
                DiagnosticCode.DataLeftOut,
                blanks[0].Place,
                LocalizedText.Of(
                    $"""
                    {blanks.Count} of the rows cannot be used, since one of the columns that are added up has no number
                    there ({SheetCell.ListNames(blanks)})
                    """
                ),
                LocalizedText.Of("write 0 where there were no cases")
            );
        }
    }

    private static SuggestedObservation FindOnly(DataSet data)
    {
        var all = FindAll(data);
        if (FindReadingErrors(data, all) is [_, ..] errors)
        {
            throw new StudyException(errors);
        }

        if (all is [var only])
        {
            return only;
        }

        var (message, help) = SuggestedObservation.AskForColumn(data, all.ConvertAll(rival => rival.Columns[0].Name));
        var code = all.Count == 0 ? DiagnosticCode.NoRows : DiagnosticCode.AmbiguousData;
        throw DiagnosticBag.Failure(code, null, message, help);
    }

    /// <summary>A column of nothing but zeros is still a report of cases.</summary>
    private static List<SuggestedObservation> FindWithoutCases(DataSet data)
    {
        var columns = DataSurvey.ReadNumericColumns(data, new DiagnosticBag());
        var empty = columns.Where(series => !series.Values.Any(value => value > 0)).ToList();
        var likeliest = SuggestedObservation.FindNewCases(
            empty.FindAll(series => CasesColumns.MayBeCases(data, series))
        );
        return likeliest.ConvertAll(series => SuggestedObservation.Create(series, SeriesKind.Counts));
    }
}
