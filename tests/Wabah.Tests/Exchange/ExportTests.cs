using System.Globalization;
using System.IO.Compression;
using System.Xml.Linq;
using ExcelDataReader;

namespace Wabah.Tests.Exchange;

/// <summary>What can be checked of the exports without the programs that they are for.</summary>
public sealed class ExportTests : IDisposable
{
    private readonly Sandbox files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [MemberData(nameof(ExchangeCases.All), MemberType = typeof(ExchangeCases))]
    public void A_study_comes_back_from_SBML_with_the_same_course(string name, int scenario)
    {
        var study = ExchangeCases.ScenarioArguments(files, name, scenario);
        ExchangeCases.RunCommand(["export", .. study, "--to", "sbml", "-o", files["model.xml"]]);
        ExchangeCases.RunCommand("import", files["model.xml"], "-o", files["back.wabah"]);
        ExchangeCases.AssertCsvAgrees(
            ExchangeCases.RunCommand(["simulate", .. study]),
            ExchangeCases.RunCommand("simulate", files["back.wabah"]),
            1e-7
        );
    }

    [Theory]
    [InlineData("bali")]
    [InlineData("changes by Euler")]
    [InlineData("names")]
    public void The_Euler_sheet_holds_the_Euler_solvers_values(string name)
    {
        string[] study = [.. ExchangeCases.ScenarioArguments(files, name, 0), "--solver", "euler", "--step", "1"];
        var commandOutput = Sandbox.RunCommand(["export", .. study, "--to", "xlsx", "-o", files["a.xlsx"]]);
        Assert.DoesNotContain("Euler sheet", commandOutput.Error, StringComparison.Ordinal);
        var ours = ExchangeCases.RunCommand(["simulate", .. study]);
        var rows = Sheet("Euler").Where(row => row[0] is not double time || double.IsInteger(time));
        ExchangeCases.AssertCsvAgrees(
            ours,
            string.Join(
                '\n',
                rows.Select(row =>
                    string.Join(
                        ',',
                        row.Take(ours.Split('\n')[0].Split(',').Length)
                            .Select(cell => Convert.ToString(cell, CultureInfo.InvariantCulture))
                    )
                )
            ),
            1e-13
        );
    }

    [Fact]
    public void The_workbook_has_real_dates_and_numbers_and_formulas_of_the_parameters()
    {
        ExchangeCases.RunCommand("export", ExamplePath("bali"), "--to", "xlsx", "-o", files["a.xlsx"]);
        Assert.Equal([1.0, new DateTime(2021, 10, 2)], Sheet("Euler")[2][..2]);
        Assert.Equal(new DateTime(2021, 10, 1), Sheet("Data")[1][2]);
        AssertRoundsTo("38.8736", (double?)Sheet("Errors")[1][3]);
        Assert.Equal(new DateTime(2021, 12, 22), Sheet("Scenarios")[1][4]);
        Assert.Contains(Formulas(), formula =>
            formula.Contains(
                $"Parameters!$B${1 + Sheet("Parameters").FindIndex(row => row[0] is "beta")}*C2*D2",
                StringComparison.Ordinal
            )
        );
    }

    [Fact]
    public void Text_stays_text_in_a_workbook_and_in_CSV()
    {
        var study = files.Write(
            "a.wabah",
            Sir + "title \"=1+1\"\nw = 0 # @SUM(1)\nR -> S : w\nscenario \"+2\"\n  w = 1"
        );
        ExchangeCases.RunCommand("export", study, "--to", "xlsx");
        Assert.Subset(
            Sheet("Parameters").Concat(Sheet("Scenarios")).SelectMany(row => row).ToHashSet(),
            new HashSet<object?> { "=1+1", "@SUM(1)", "+2" }
        );
        Assert.DoesNotContain(Formulas(), formula =>
            formula.Contains("SUM", StringComparison.Ordinal) || formula is "1+1" or "+2"
        );
        Assert.Contains("\n'+2,", ExchangeCases.RunCommand("simulate", study), StringComparison.Ordinal);
    }

    [Fact]
    public void An_Euler_sheet_that_strays_says_so()
    {
        var commandOutput = Sandbox.RunCommand("export", files.Write("a.wabah", Sir), "--to", "xlsx");
        Assert.Contains("the Euler sheet differs from the simulation", commandOutput.Error, StringComparison.Ordinal);
        Assert.Contains(Sheet("Parameters"), row =>
            row[0] is string text && text.StartsWith("Warning", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("python", "\nin_ = 0.1\n")]
    [InlineData("r", "; I_ <- y[2]")]
    [InlineData("matlab", "\ngamma_ = 0.1;  % =1+1\n")]
    [InlineData("latex", @"\textbackslash{}end\{document\} \$\%\&\_\allowbreak{}\#")]
    public void Names_and_words_are_made_safe(string format, string expected) =>
        Assert.Contains(
            expected,
            ExchangeCases.RunCommand(["export", .. ExchangeCases.ScenarioArguments(files, "names", 0), "--to", format]),
            StringComparison.Ordinal
        );

    private List<string> Formulas()
    {
        using var zip = ZipFile.OpenRead(files["a.xlsx"]);
        return
        [
            .. zip
                .Entries.Where(entry => entry.FullName.Contains("worksheets/", StringComparison.Ordinal))
                .SelectMany(entry => XDocument.Load(entry.Open()).Descendants())
                .Where(node => node.Name.LocalName == "f")
                .Select(node => node.Value),
        ];
    }

    private List<object?[]> Sheet(string name)
    {
        System.Text.Encoding.RegisterProvider(System.Text.CodePagesEncodingProvider.Instance);
        using var reader = ExcelReaderFactory.CreateReader(File.OpenRead(files["a.xlsx"]));
        while (reader.Name != name)
        {
            Assert.True(reader.NextResult());
        }

        List<object?[]> rows = [];
        while (reader.Read())
        {
            rows.Add([.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue)]);
        }

        return rows;
    }
}
