using System.Text;
using Wabah.Exchange;
using Wabah.Language;

namespace Wabah.Reports.Output;

/// <summary>A format that a study can be carried to.</summary>
internal sealed record Export(string Name, string Ending, Phrase Title)
{
    public static readonly Export Workbook = new("xlsx", ".xlsx", new("Excel workbook", "Buku kerja Excel"));
    public static readonly Export Latex = new("latex", ".tex", new("LaTeX document", "Dokumen LaTeX"));

    public static readonly Export[] All =
    [
        Workbook,
        Latex,
        new("python", ".py", new("Python script", "Skrip Python")),
        new("r", ".R", new("R script", "Skrip R")),
        new("matlab", ".m", new("MATLAB script", "Skrip MATLAB")),
        new("sbml", ".xml", new("SBML model", "Model SBML")),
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
                    new(
                        "this model slides along a threshold, where other solvers crawl or fail",
                        "model ini meluncur di sepanjang suatu ambang, yang membuat pemecah lain lambat atau gagal"
                    ),
                    new(
                        "soften the switch with  tanh  or take a fixed step",
                        "haluskan peralihannya dengan  tanh  atau pakai langkah tetap"
                    )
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
