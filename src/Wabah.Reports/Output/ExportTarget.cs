using System.Text;
using Wabah.Diagnostics;
using Wabah.Exchange;
using Wabah.Localization;

namespace Wabah.Reports.Output;

/// <summary>A format that a study can be carried to.</summary>
internal sealed record ExportTarget(string Name, string Extension, LocalizedText Title)
{
    public static readonly ExportTarget Workbook = new("xlsx", ".xlsx", LocalizedText.Of("Excel workbook"));
    public static readonly ExportTarget Latex = new("latex", ".tex", LocalizedText.Of("LaTeX document"));

    public static readonly ExportTarget[] All =
    [
        Workbook,
        Latex,
        new("python", ".py", LocalizedText.Of("Python script")),
        new("r", ".R", LocalizedText.Of("R script")),
        new("matlab", ".m", LocalizedText.Of("MATLAB script")),
        new("sbml", ".xml", LocalizedText.Of("SBML model")),
    ];

    /// <summary>Whether it holds every scenario, and not only the first.</summary>
    public bool IncludesAllScenarios => this == Workbook || this == Latex;

    /// <summary>MATLAB runs a file by its name, which must be one that a variable could have.</summary>
    public string FileName(string studyPath)
    {
        var stem = Path.GetFileNameWithoutExtension(studyPath);
        return (Name == "matlab" ? new IdentifierAllocator([]).Allocate(stem) : stem) + Extension;
    }

    /// <summary>
    /// The file, for any format but LaTeX, which is made from a whole report. Doubts join the result's.
    /// </summary>
    /// <exception cref="StudyException">The format cannot hold it.</exception>
    public byte[] Write(SimulationResult result, Locale locale)
    {
        if (this == Workbook)
        {
            using var bytes = new MemoryStream();
            result.AddWarnings(
                WorkbookExport.WriteAsync(bytes, result, locale).GetAwaiter().GetResult() is { } warning
                    ? [warning]
                    : []
            );
            return bytes.ToArray();
        }

        var run = result.Scenarios[0];
        var model = new FlatModel(result.Study, run.Model);
        if (run.Solution.Statistics.HasSlid)
        {
            result.AddWarnings([
                new(
                    DiagnosticCode.Assumption,
                    null,
                    LocalizedText.Of("this model slides along a threshold, where other solvers crawl or fail"),
                    LocalizedText.Of("soften the switch with  tanh  or take a fixed step")
                ),
            ]);
        }

        return Encoding.UTF8.GetBytes(
            Array.Find([ScriptLanguage.Python, ScriptLanguage.R, ScriptLanguage.Matlab], scriptLanguage =>
                scriptLanguage.Name == Name
            )
                is { } script
                ? ScriptExport.Write(model, run, script)
                : SbmlExport.Write(model)
        );
    }
}
