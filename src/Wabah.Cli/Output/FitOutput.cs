using Wabah.Reports;
using Wabah.Reports.Chapters;
using Wabah.Reports.Output;
using Wabah.Reports.Text;

namespace Wabah.Cli.Output;

/// <summary>What <c>wabah fit</c> prints for a person, and the CSV of its draws. Scripts rely on its columns.</summary>
internal static class FitOutput
{
    public static void Print(Terminal terminal, FitResult fit)
    {
        var report = new ReportBuilder(fit.Study, CommandLocale.English);
        if (fit.Ranking.Count > 1)
        {
            PlainText.Write(terminal, "Ranking", [TabulateRanking(fit.Ranking, report)]);
            terminal.Out.Write("\nThe best: ");
        }

        terminal.PrintLine(fit.Study.Title);
        terminal.PrintList(fit.Findings(CommandLocale.English));
        PlainText.Write(terminal, "Fit", [.. new FitChapter(report, fit.Analysis).Compose(withFigures: false)]);
    }

    public static void WriteDraws(Stream stream, FitDraws draws)
    {
        using var csv = new CsvWriter(stream);
        csv.WriteRow(["chain", "draw", .. draws.Columns]);
        foreach (var draw in draws.Rows)
        {
            csv.Write(draw.Chain);
            csv.Write(draw.Draw);
            csv.WriteAll(draw.Values);
            csv.EndRow();
        }
    }

    private static Table TabulateRanking(IReadOnlyList<FitRankResult> ranking, ReportBuilder report)
    {
        const string caption =
            "A lower AIC is better. A model within 2 of the best does about as well; "
            + "one behind by 10 has almost no support.";
        var locale = report.Text.Locale;
        Column[] columns =
        [
            new("Study"),
            Column.Numeric("Values"),
            Column.Numeric("Log-likelihood"),
            Column.Numeric("AIC"),
            Column.Numeric("Behind"),
            Column.Numeric("Weight"),
        ];
        RichText[] Row(FitRankResult rank) =>
            [
                rank.Study,
                $"{rank.EstimatedValues}",
                locale.FormatFixed(rank.LogLikelihood, 2),
                locale.FormatFixed(rank.Aic, 2),
                locale.FormatFixed(rank.DeltaAic, 2),
                locale.FormatFixed(rank.Weight, 3),
            ];
        return report.CreateTable(caption, columns, ranking.Select(Row));
    }
}
