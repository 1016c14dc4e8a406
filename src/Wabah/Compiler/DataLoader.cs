using System.Globalization;
using Wabah.Data;
using Wabah.Diagnostics;
using Wabah.IO;
using Wabah.Localization;
using Wabah.Syntax;

namespace Wabah.Compiler;

/// <summary>Reads the file that a study's <c>data</c> line names, or the one given in its place.</summary>
internal static class DataLoader
{
    /// <summary>The data; null if none is named, or after reporting why it cannot be read.</summary>
    public static DataSet? Read(
        IReadOnlyList<Statement> statements,
        string studyPath,
        StudyOptions given,
        DiagnosticBag diagnostics
    )
    {
        var replacement = given.DataFile;
        var line = statements.OfType<DataStatement>().FirstOrDefault();
        if (
            line is null
            && (
                replacement is null || statements.Any(statement => statement is FaultyStatement { Names: ["data", ..] })
            )
        )
        {
            return null;
        }

        // A study written on Windows may have backslashes; slashes work everywhere.
        var path = replacement
            ?? Path.Combine(Path.GetDirectoryName(studyPath) ?? "", line!.File.Text.Replace('\\', '/'));
        var options = line?.Options ?? new Dictionary<string, QuotedSyntax>();
        var observed = statements
            .OfType<ObserveStatement>()
            .SelectMany(observe => observe.Data.DescendantsAndSelf())
            .OfType<QuotedSyntax>();
        return diagnostics.TryRun(() =>
            DataFile.Read(
                new DataRequest(path)
                {
                    ResolvedPath = given.Folder is null
                        ? path
                        : Paths.ResolveWithin(given.Folder, path, line?.File.Place),
                    DataLinePlace = line?.File.Place ?? new SourceText(given.Names.DataFile, path).GetLine(1),
                    Filters =
                    [
                        .. line?.Filters.Select(filter =>
                            (UserText.FromSyntax(filter.Column)!, UserText.FromSyntax(filter.Value)!)
                        )
                            ?? [],
                    ],
                    ExpectedColumns = [.. observed.Select(column => column.Text)],
                    SheetName = UserText.FromSyntax(options.GetValueOrDefault("sheet")),
                    TimeColumn = UserText.FromSyntax(options.GetValueOrDefault("time")),
                    Year = Year(options.GetValueOrDefault("year")),
                    DateInterpretation = OneOf(options.GetValueOrDefault("dates"), DataRequest.DateInterpretations),
                    DecimalMark = OneOf(options.GetValueOrDefault("decimal"), DataRequest.DecimalMarks),
                },
                diagnostics
            )
        );
    }

    private static int? Year(QuotedSyntax? given) =>
        given is null ? null
        : int.TryParse(given.Text, NumberStyles.None, CultureInfo.InvariantCulture, out var year)
        && year is >= 1000 and <= 9999
            ? year
        : throw DiagnosticBag.Failure(
            DiagnosticCode.BadDate,
            given.Place,
            LocalizedText.Of($"{given.Place.Excerpt} is not a year"),
            LocalizedText.Of("write all four digits:  year 2020")
        );

    private static string? OneOf(QuotedSyntax? given, string[] choices) =>
        given is null || choices.Contains(given.Text)
            ? given?.Text
            : throw DiagnosticBag.Failure(
                DiagnosticCode.UnknownName,
                given.Place,
                LocalizedText.Of($"{given.Place.Excerpt} is not one of the choices"),
                UserText.SuggestOneOf(choices)
            );
}
