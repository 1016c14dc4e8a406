using System.Text;
using Wabah.Diagnostics;
using Wabah.Exchange;
using Wabah.Localization;

namespace Wabah;

/// <summary>Carries studies to other programs.</summary>
public static class ExportExtensions
{
    /// <summary>
    /// Runs the study, and writes it for another program. It is fitted first only if it lacks a value.
    /// </summary>
    /// <exception cref="StudyException">The run fails, or the format cannot hold the model.</exception>
    public static ExportResult Export(
        this Study study,
        ExportFormat format,
        ExportOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(study);
        options ??= new ExportOptions();
        var valued = study.WithValues(cancellation);
        var scenarios = valued.SelectScenarios(options.Scenario);
        var simulation = valued.Simulate(format == ExportFormat.Xlsx ? scenarios : [scenarios[0]], cancellation);
        var (contents, warning) =
            format == ExportFormat.Xlsx
                ? WriteWorkbook(simulation, Locale.FromLanguage(options.Language))
                : WriteText(simulation, format);
        var diagnostics = warning is null ? simulation.Diagnostics : simulation.WithWarnings([warning]).Diagnostics;
        return new ExportResult(FileName(study, format), contents, diagnostics) { FormatWarning = warning };
    }

    private static string FileName(Study study, ExportFormat format)
    {
        var stem = Path.GetFileNameWithoutExtension(study.Source.Name);
        return format switch
        {
            ExportFormat.Xlsx => stem + ".xlsx",
            ExportFormat.Python => stem + ".py",
            ExportFormat.R => stem + ".R",

            // MATLAB runs a file by its name, which must be one that a variable could have.
            ExportFormat.Matlab => new IdentifierAllocator([]).Allocate(stem) + ".m",
            ExportFormat.Sbml => stem + ".xml",
            _ => throw new ArgumentOutOfRangeException(nameof(format)),
        };
    }

    private static (byte[] Contents, Diagnostic? Warning) WriteWorkbook(SimulationResult simulation, Locale locale)
    {
        using var bytes = new MemoryStream();
        var warning = WorkbookExport.WriteAsync(bytes, simulation, locale).GetAwaiter().GetResult();
        return (bytes.ToArray(), warning);
    }

    private static (byte[] Contents, Diagnostic? Warning) WriteText(SimulationResult simulation, ExportFormat format)
    {
        var run = simulation.Scenarios[0];
        var model = new FlatModel(simulation.Study, run.Model);
        var text = format switch
        {
            ExportFormat.Python => ScriptExport.Write(model, run, ScriptLanguage.Python),
            ExportFormat.R => ScriptExport.Write(model, run, ScriptLanguage.R),
            ExportFormat.Matlab => ScriptExport.Write(model, run, ScriptLanguage.Matlab),
            _ => SbmlExport.Write(model),
        };
        return (Encoding.UTF8.GetBytes(text), run.Solution.Statistics.HasSlid ? SlidingWarning() : null);
    }

    private static Diagnostic SlidingWarning() =>
        new(
            DiagnosticCode.Assumption,
            null,
            LocalizedText.Of("this model slides along a threshold, where other solvers crawl or fail"),
            LocalizedText.Of("soften the switch with  tanh  or take a fixed step")
        );
}
