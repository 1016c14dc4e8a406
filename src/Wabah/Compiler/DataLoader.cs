using System.Globalization;
using Wabah.Data;
using Wabah.Diagnostics;
using Wabah.IO;
using Wabah.Localization;
using Wabah.Syntax;

namespace Wabah.Compiler;

/// <summary>What came of reading a study's data.</summary>
/// <param name="DataSet">The data; null if no file is named, or if it could not be read.</param>
/// <param name="IsNamed">Whether a file is named. If so and there is no data set, the reason has been reported.</param>
/// <param name="Line">The study's <c>data</c> line, if it has one.</param>
internal sealed record LoadedData(DataSet? DataSet, bool IsNamed, Place? Line)
{
    /// <summary>Whether the rows that one group has for the same time are added up too.</summary>
    public bool SumsWithinGroups { get; init; }
}

/// <summary>
/// Reads the file that a study's <c>data</c> line names, or the one that an option gives in its place.
/// </summary>
internal static class DataLoader
{
    public static LoadedData Load(
        IReadOnlyList<Statement> statements,
        string studyPath,
        StudyOptions options,
        DiagnosticBag diagnostics
    )
    {
        var line = statements.OfType<DataStatement>().FirstOrDefault();
        if (line is null && statements.Any(statement => statement is FaultyStatement { Names: ["data", ..] }))
        {
            return new LoadedData(DataSet: null, IsNamed: true, Line: null);
        }

        if (line is null && options.DataName is null)
        {
            return new LoadedData(DataSet: null, IsNamed: false, Line: null);
        }

        var path = options.DataName ?? PathBeside(studyPath, line!.File.Text);
        var dataSet = diagnostics.TryRun(() =>
            Read(CreateRequest(path, line, statements, options), HasDates(statements, options), diagnostics)
        );
        return new LoadedData(dataSet, IsNamed: true, line?.Place)
        {
            SumsWithinGroups = line?.Options.ContainsKey("sum") == true,
        };
    }

    /// <summary>
    /// Weeks or months whose years are known become dates. A study with no dates gets their own numbers instead, if
    /// those make one series.
    /// </summary>
    private static DataSet Read(DataRequest request, bool studyHasDates, DiagnosticBag diagnostics)
    {
        if (studyHasDates)
        {
            return DataFile.Read(request, diagnostics);
        }

        var withDates = new DiagnosticBag();
        var data = withDates.TryRun(() => DataFile.Read(request, withDates));
        if (data is null or { TimeIndex.Reading.IsAssembled: true })
        {
            var withNumbers = new DiagnosticBag();
            var numbered = withNumbers.TryRun(() => DataFile.Read(request with { KeepsNumbers = true }, withNumbers));
            if (numbered is { IsDated: false } && IsOneSeries(numbered, data))
            {
                diagnostics.AddRange(withNumbers.Sorted());
                return numbered;
            }
        }

        withDates.ThrowIfErrors();
        diagnostics.AddRange(withDates.Sorted());
        return data!;
    }

    /// <summary>
    /// Whether the numbers tell the rows apart as well as their dates do, and have the columns that are wanted.
    /// </summary>
    private static bool IsOneSeries(DataSet numbered, DataSet? dated)
    {
        var hasFewerTimes =
            dated is { SheetTable: { Sheets.Count: 1, IsWide: false } } && numbered.Times.Count < dated.Times.Count;
        var skipsAtNewYear =
            dated is not null
            && numbered.Times[0] > PeriodLabel.MaxYear
            && numbered.Times[^1] - numbered.Times[0] > PeriodLabel.MaxWeek;
        return !hasFewerTimes && !skipsAtNewYear && numbered.Request.ExpectedColumns.All(numbered.HasColumn);
    }

    /// <summary>A table with rows for each group is read whole as their sum.</summary>
    private static bool HasGroupFilters(IReadOnlyList<Statement> statements) =>
        statements.OfType<ObserveStatement>().Any(line => line.Filters.Count > 0);

    private static bool HasDates(IReadOnlyList<Statement> statements, StudyOptions options)
    {
        var timeLines = statements.OfType<TimeStatement>();

        // The option is not parsed yet. A date such as 2021-10-01 has a dash after its year.
        var optionBeginsWithDate = options.Time is [_, _, _, _, '-', ..];
        return optionBeginsWithDate || timeLines.Any(line => line.Start is DateSyntax || line.ZeroDate is not null);
    }

    public static string PathBeside(string studyPath, string writtenPath)
    {
        // A study written on Windows may have backslashes; slashes work everywhere.
        var relativePath = writtenPath.Replace('\\', '/');
        return Path.Combine(Path.GetDirectoryName(studyPath) ?? "", relativePath);
    }

    /// <exception cref="StudyException">The path may not be read, or an option of the line is wrong.</exception>
    private static DataRequest CreateRequest(
        string path,
        DataStatement? line,
        IReadOnlyList<Statement> statements,
        StudyOptions options
    )
    {
        QuotedSyntax? Option(string word) => line?.Options.GetValueOrDefault(word);

        var filePlace = line?.File.Place;
        var filters = line?.Filters ?? [];
        return new DataRequest(path)
        {
            Contents = options.Data?.Contents,
            ResolvedPath = options.Folder is null ? path : Paths.ResolveWithin(options.Folder, path, filePlace),
            DataLinePlace = filePlace ?? new SourceText(options.Names.DataFile, path).GetLine(1),
            Filters = [.. filters.Select(filter => ReadFilter(filter.Column, filter.Value))],
            ExpectedColumns = [.. ObservedColumns(statements)],
            SheetName = UserText.FromSyntax(Option("sheet")),
            TimeColumns = [.. (line?.TimeColumns ?? []).Select(column => UserText.FromSyntax(column)!)],
            Year = ReadYear(Option("year")),
            DateInterpretation = ReadChoice(Option("dates"), DataRequest.DateInterpretations),
            DecimalMark = ReadChoice(Option("decimal"), DataRequest.DecimalMarks),
            PeriodAnchor = ReadChoice(Option("period"), DataRequest.PeriodAnchors),
            Sums = Option("sum") is not null || (HasGroupFilters(statements) && Option("count") is null),
            Counts = Option("count") is not null,
            Per = DataRequest.PeriodNamed(ReadChoice(Option("per"), DataRequest.PeriodWords)),
            AddsTotals = ReadChoice(Option("totals"), DataRequest.TotalsChoices) is not null,
            ReadsRepeatsOnce = ReadChoice(Option("repeats"), DataRequest.RepeatsChoices) is not null,
            Labels = ReadChoice(Option("labels"), DataRequest.LabelsChoices),
            IncompleteRows = ReadRowCount(Option("incomplete")),
        };
    }

    private static (UserText Column, UserText Value) ReadFilter(QuotedSyntax column, QuotedSyntax value) =>
        (UserText.FromSyntax(column)!, UserText.FromSyntax(value)!);

    private static IEnumerable<string> ObservedColumns(IReadOnlyList<Statement> statements)
    {
        var rightSides = statements.OfType<ObserveStatement>().Select(line => line.Data);
        return rightSides
            .SelectMany(side => side.DescendantsAndSelf())
            .OfType<QuotedSyntax>()
            .Select(column => column.Text);
    }

    private static int? ReadYear(QuotedSyntax? option)
    {
        if (option is null)
        {
            return null;
        }

        var isWholeNumber = int.TryParse(option.Text, NumberStyles.None, CultureInfo.InvariantCulture, out var year);
        if (isWholeNumber && year is >= 1000 and <= 9999)
        {
            return year;
        }

        throw DiagnosticBag.Failure(
            DiagnosticCode.BadDate,
            option.Place,
            LocalizedText.Of($"{option.Place.Excerpt} is not a year"),
            LocalizedText.Of("write all four digits:  year 2020")
        );
    }

    private static int? ReadRowCount(QuotedSyntax? option)
    {
        if (option is null)
        {
            return null;
        }

        if (int.TryParse(option.Text, NumberStyles.None, CultureInfo.InvariantCulture, out var count))
        {
            return count;
        }

        throw DiagnosticBag.Failure(
            DiagnosticCode.BadNumber,
            option.Place,
            LocalizedText.Of($"{option.Place.Excerpt} is not a number of rows"),
            LocalizedText.Of("write a whole number:  incomplete 3")
        );
    }

    private static string? ReadChoice(QuotedSyntax? option, string[] choices)
    {
        if (option is null || choices.Contains(option.Text))
        {
            return option?.Text;
        }

        throw DiagnosticBag.Failure(
            DiagnosticCode.UnknownName,
            option.Place,
            LocalizedText.Of($"{option.Place.Excerpt} is not one of the choices"),
            UserText.SuggestOneOf(choices)
        );
    }
}
