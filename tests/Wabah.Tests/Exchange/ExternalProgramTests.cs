using System.Diagnostics;
using System.IO.Compression;
using System.Xml.Linq;

namespace Wabah.Tests.Exchange;

/// <summary>Each export in the real program. These run only by tests/outside, which installs those programs.</summary>
public sealed class ExternalProgramTests : IDisposable
{
    private const string Python = "/usr/bin/python3";

    private const string Validate = """
        import libsbml
        document = libsbml.readSBML("model.xml")
        document.checkConsistency()
        faults = [document.getError(k) for k in range(document.getNumErrors())]
        errors = [fault.getMessage() for fault in faults if not fault.isWarning()]
        print(document.getLevel(), document.getVersion(), *errors)
        """;

    private readonly Sandbox files = new();

    public static TheoryData<string, int, string> Scripts =>
        [
            .. from row in ExchangeCases.All
            from format in (string[])["python", "r", "matlab"]
            select (row.Data.Item1, row.Data.Item2, format),
        ];

    public static TheoryData<string> Names => [.. ExchangeCases.All.Select(row => row.Data.Item1).Distinct()];

    public void Dispose() => files.Dispose();

    [Theory(Explicit = true)]
    [MemberData(nameof(Scripts))]
    public void A_script_gives_our_numbers(string name, int scenario, string format)
    {
        var study = ExchangeCases.ScenarioArguments(files, name, scenario);
        var script = files.Write("model.m", ExchangeCases.RunCommand(["export", .. study, "--to", format]));
        ExchangeCases.AssertCsvAgrees(
            ExchangeCases.RunCommand(["simulate", .. study]),
            Execute(
                format switch
                {
                    "python" => Python,
                    "r" => "Rscript",
                    _ => "octave-cli",
                },
                script
            ),
            1e-6
        );
    }

    [Theory(Explicit = true)]
    [MemberData(nameof(ExchangeCases.All), MemberType = typeof(ExchangeCases))]
    public void LibSBML_finds_no_error(string name, int scenario)
    {
        ExchangeCases.RunCommand([
            "export",
            .. ExchangeCases.ScenarioArguments(files, name, scenario),
            "--to",
            "sbml",
            "-o",
            files["model.xml"],
        ]);
        Assert.Equal("3 2\n", Execute(Python, "-c", Validate));
    }

    [Theory(Explicit = true)]
    [MemberData(nameof(Names))]
    public void The_LaTeX_compiles(string name)
    {
        ExchangeCases.RunCommand(
            "export",
            ExchangeCases.ScenarioArguments(files, name, 0)[0],
            "--to",
            "latex",
            "--lang",
            name.Length % 2 == 0 ? "id" : "en",
            "-o",
            files["paper.tex"]
        );
        var log = Execute("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "paper.tex");
        Assert.Contains("Output written on paper.pdf", log, StringComparison.Ordinal);
    }

    [Fact(Explicit = true)]
    public void LibreOffice_recalculates_Bali_to_the_papers_table_and_follows_a_new_beta()
    {
        ExchangeCases.RunCommand("export", ExamplePath("bali"), "--to", "xlsx", "-o", files["book.xlsx"]);
        var rows = Recalculate().Split('\n').Select(line => line.Split(',')).ToList();
        double Cell(string date, int column) =>
            double.Parse(
                rows.Single(row => row.ElementAtOrDefault(1) == date)[column],
                System.Globalization.CultureInfo.InvariantCulture
            );
        AssertRoundsTo("4232951.744218", Cell("2021-10-02", 2));
        AssertRoundsTo("90930.866893", Cell("2021-10-02", 3));
        AssertRoundsTo("91117.388889", Cell("2021-10-02", 4));
        AssertRoundsTo("129302.871956", Cell("2021-12-22", 3));
        AssertRoundsTo("9701.065000", Cell("2022-09-30", 3));

        Edit("xl/worksheets/sheet1.xml", cells =>
            cells.Single(cell => cell.Name.LocalName == "f" && cell.Value == "1/15").Value = "0.1"
        );
        ExchangeCases.AssertCsvAgrees(
            ExchangeCases.RunCommand("simulate", ExamplePath("bali"), "--set", "beta=0.1"),
            Recalculate(),
            1e-12
        );
    }

    [Theory(Explicit = true)]
    [InlineData("functions")]
    [InlineData("changes by Euler")]
    [InlineData("names")]
    [InlineData("pekanbaru")]
    public void LibreOffice_steps_a_model_as_we_do(string name)
    {
        string[] study = [.. ExchangeCases.ScenarioArguments(files, name, 0), "--solver", "euler", "--step", "1"];
        ExchangeCases.RunCommand(["export", .. study, "--to", "xlsx", "-o", files["book.xlsx"]]);
        var ours = ExchangeCases.RunCommand(["simulate", .. study]);
        var rows = Recalculate()
            .Split('\n')
            .Select(line => line.Split(','))
            .Where(row => !row[0].Contains('.', StringComparison.Ordinal));
        ExchangeCases.AssertCsvAgrees(
            ours,
            string.Join('\n', rows.Select(row => string.Join(',', row.Take(ours.Split('\n')[0].Split(',').Length)))),
            1e-12
        );
    }

    /// <summary>
    /// The Euler sheet as CSV. The values that we wrote are taken out first, so each must be worked out.
    /// </summary>
    private string Recalculate()
    {
        foreach (var sheet in (string[])["sheet1", "sheet2"])
        {
            Edit($"xl/worksheets/{sheet}.xml", cells =>
                cells
                    .Where(cell => cell.Name.LocalName == "f")
                    .SelectMany(formula => formula.ElementsAfterSelf())
                    .Remove()
            );
        }

        Execute(
            "soffice",
            $"-env:UserInstallation=file://{files["profile"]}",
            "--headless",
            "--convert-to",
            "csv:Text - txt - csv (StarCalc):44,34,76,1,,1033,false,true,false,false,false,2",
            "book.xlsx"
        );
        return File.ReadAllText(files["book-Euler.csv"]);
    }

    private void Edit(string part, Action<IEnumerable<XElement>> change)
    {
        using var zip = ZipFile.Open(files["book.xlsx"], ZipArchiveMode.Update);
        using var stream = zip.GetEntry(part)!.Open();
        var sheet = XDocument.Load(stream);
        change(sheet.Descendants());
        stream.SetLength(0);
        sheet.Save(stream);
    }

    private string Execute(string program, params string[] arguments)
    {
        using var process = Process.Start(
            new ProcessStartInfo(program, arguments)
            {
                WorkingDirectory = files.Folder,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        var error = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, error.Result + output[^Math.Min(output.Length, 900)..]);
        return output;
    }
}
