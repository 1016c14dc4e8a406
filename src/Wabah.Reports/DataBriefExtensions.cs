using Wabah.Briefs;
using Wabah.Data;
using Wabah.Diagnostics;

namespace Wabah;

/// <summary>Writes briefs for users who have cases, and no study yet.</summary>
public static class DataBriefExtensions
{
    /// <summary>The brief of a table of cases. It writes a study for the table, and gives that study's brief.</summary>
    /// <exception cref="StudyException">
    /// The table cannot be read for certain, has no single series of cases, or has more cases than there are people.
    /// </exception>
    public static BriefResult Brief(
        this DataSource source,
        BriefOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(source);
        options ??= new BriefOptions();
        var reading = options.Data ?? new DataOptions();
        var warnings = new DiagnosticBag();
        var table = DataFile.Read(reading.ToRequest(source), warnings);
        var observation = BriefSeries.Choose(table, reading.Column, options.Kind, warnings);
        BriefSeries.Warn(table, observation, warnings);

        var isFile = source.Contents is null;
        var folder = Path.GetDirectoryName(Path.GetFullPath(options.StudyPath))!;
        var dataPath = isFile ? Path.GetRelativePath(folder, source.Name) : source.Name;
        var population = options.PopulationText ?? FormattableString.Invariant($"{options.Population}");
        var writer = new BriefStudy(table, observation, options.Disease)
        {
            Imported = ImportedCases.Find(table, observation, options.ImportedColumn, warnings),
            Language = options.Locale?.Language ?? options.Language,
            Title = options.Title?.ReplaceLineEndings(" "),
        };
        var text = writer.Write(dataPath, population);
        var study = Study.Parse(text, options.StudyPath, new StudyOptions { Data = isFile ? null : source });
        return BriefExtensions.Write(study, warnings.Sorted(), options, progress, cancellation);
    }
}
