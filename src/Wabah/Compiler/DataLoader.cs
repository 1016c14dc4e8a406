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
internal sealed record LoadedData(DataSet? DataSet, bool IsNamed, Place? Line);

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
            DataFile.Read(CreateRequest(path, line, statements, options), diagnostics)
        );
        return new LoadedData(dataSet, IsNamed: true, line?.Place);
    }

    private static string PathBeside(string studyPath, string writtenPath)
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
            TimeColumn = UserText.FromSyntax(Option("time")),
            Year = ReadYear(Option("year")),
            DateInterpretation = ReadChoice(Option("dates"), DataRequest.DateInterpretations),
            DecimalMark = ReadChoice(Option("decimal"), DataRequest.DecimalMarks),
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
