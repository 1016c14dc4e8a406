using System.Text;
using Wabah.Localization;
using Wabah.Reports.Interactive;

namespace Wabah;

/// <summary>Writes a study as a page for a class to play with.</summary>
public static class InteractiveExtensions
{
    /// <summary>A larger file is slow to send in a chat. With 16 ages, each scenario takes 100 kB or more.</summary>
    private const int MaxKilobytes = 500;

    /// <summary>
    /// One HTML file with the model, its sliders and its curves, which a browser solves with no server or network. A
    /// study with fit lines is fitted first. It holds every scenario, unless the options name one.
    /// </summary>
    /// <exception cref="StudyException">The fit or a run fails, or a page cannot run the model.</exception>
    public static ExportResult ExportInteractive(
        this Study study,
        ExportOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(study);
        options ??= new ExportOptions();
        var interactive = InteractiveStudy.Create(study, options.Scenario, cancellation);
        var html = new InteractivePage(interactive, Locale.FromLanguage(options.Language)).Write();
        var contents = Encoding.UTF8.GetBytes(html);
        if (contents.Length >= 1000 * MaxKilobytes)
        {
            throw InteractiveStudy.Refuse(
                LocalizedText.Of($"a study that would take {MaxKilobytes} kB or more"),
                LocalizedText.Of("export one scenario, or use fewer compartments or rows of data")
            );
        }

        var stem = Path.GetFileNameWithoutExtension(study.Source.Name);
        return new ExportResult(stem + "-interactive.html", contents, interactive.Results.Warnings);
    }
}
