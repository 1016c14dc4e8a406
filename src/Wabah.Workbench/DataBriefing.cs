using Wabah.Briefs;
using Wabah.Data;
using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Workbench;

/// <summary>
/// What the user has said about a dropped file, from which its brief is made. No file is written for that.
/// </summary>
/// <param name="Import">The file as it was read.</param>
/// <param name="Observation">Its cases.</param>
/// <param name="Disease">The disease.</param>
/// <param name="Population">The population as it was typed; empty if it is not known.</param>
/// <param name="Cut">The cut in transmission that is asked about, if any is.</param>
internal sealed record DataBriefing(
    DataImport Import,
    SuggestedObservation Observation,
    Disease Disease,
    string Population,
    TransmissionCut? Cut
)
{
    /// <exception cref="StudyException">The population or the cut does not suit the data.</exception>
    public BriefResult Write(StudyFolder folder, Locale locale, CancellationToken cancellation)
    {
        var data = Import.Data;

        // The warnings about other columns have no bearing on it, and the study gives those about its own.
        var warnings = new DiagnosticBag();
        var imported = ImportedCases.Find(data, Observation, name: null, warnings);
        var writer = new BriefStudy(data, Observation, Disease) { Imported = imported, Language = locale.Language };
        var text = writer.Write(data.Path, Population);
        var name = Path.ChangeExtension(data.Path, StudyName.Ending);
        var study = Study.Parse(text, name, new StudyOptions { Folder = folder.Root });
        var options = new BriefOptions { Locale = locale, Cut = Cut };

        BriefSeries.Warn(data, Observation, warnings);
        return BriefExtensions.Write(study, warnings.Sorted(), options, progress: null, cancellation);
    }
}
