using System.Text;
using Wabah.Exchange;
using Wabah.Language;

namespace Wabah.Reports.Output;

/// <summary>A format that a study can be carried to.</summary>
internal sealed record Export(string Name, string Ending, LocalizedText Title)
{
    public static readonly Export Workbook = new("xlsx", ".xlsx", LocalizedText.Of("Excel workbook"));
    public static readonly Export Latex = new("latex", ".tex", LocalizedText.Of("LaTeX document"));

    public static readonly Export[] All =
    [
        Workbook,
        Latex,
        new("python", ".py", LocalizedText.Of("Python script")),
        new("r", ".R", LocalizedText.Of("R script")),
        new("matlab", ".m", LocalizedText.Of("MATLAB script")),
        new("sbml", ".xml", LocalizedText.Of("SBML model")),
    ];

    /// <summary>Whether it holds every scenario, and not only the first.</summary>
    public bool HoldsScenarios => this == Workbook || this == Latex;

    /// <summary>MATLAB runs a file by its name, which must be one that a variable could have.</summary>
    public string FileName(string study)
    {
        var stem = Path.GetFileNameWithoutExtension(study);
        return (Name == "matlab" ? new Identifiers([]).Take(stem) : stem) + Ending;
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
            result.Warn(
                WorkbookExport.WriteAsync(bytes, result, locale).GetAwaiter().GetResult() is { } doubt ? [doubt] : []
            );
            return bytes.ToArray();
        }

        var run = result.Scenarios[0];
        var model = new PlainModel(result.Study, run.Model);
        if (run.Solution.Effort.Slid)
        {
            result.Warn([
                new(
                    Code.Assumed,
                    null,
                    LocalizedText.Of("this model slides along a threshold, where other solvers crawl or fail"),
                    LocalizedText.Of("soften the switch with  tanh  or take a fixed step")
                ),
            ]);
        }

        return Encoding.UTF8.GetBytes(
            Array.Find([Dialect.Python, Dialect.R, Dialect.Matlab], dialect => dialect.Name == Name) is { } script
                ? Script.Write(model, run, script)
                : SbmlExport.Write(model)
        );
    }
}
