using Wabah.Outcomes;
using Wabah.Reports.Text;

namespace Wabah.Reports.Chapters;

/// <summary>Published figures beside the simulated ones.</summary>
internal sealed class ClaimsChapter(SimulationReportBuilder report)
{
    private readonly ReportText reportText = report.Text;

    public IEnumerable<Block> Compose()
    {
        var verdicts = report.Simulation.ClaimChecks;
        if (verdicts.Count == 0)
        {
            yield break;
        }

        yield return new Paragraph(
            reportText.Word(
                "A figure counts as reproduced if the simulated value, rounded to the digits that were "
                    + "published, is the same. "
                    + "One that is not may rest on other data, other rounding or another method."
            )
        );
        Column[] columns =
        [
            report.TextColumn("Scenario"),
            report.TextColumn("Outcome"),
            report.NumberColumn("Published"),
            report.NumberColumn("Simulated"),
            report.TextColumn("Verdict"),
        ];
        yield return report.CreateTable(
            reportText.Word("Published and simulated figures."),
            columns,
            verdicts.Select(Row)
        );
    }

    public RichText[] Row(ClaimCheck claimCheck)
    {
        var claim = claimCheck.Claim;
        var model = report.Study.Scenarios.First(scenario => scenario.Name == claim.Scenario);
        var remark = claim.Statement.Description is { } text ? RichText.Styled(TextStyle.Italic, "\n" + text) : "";
        return
        [
            report.Simulation.Scenarios.Count > 1 ? reportText.ScenarioName(model) : "",
            ReportText.Code(claim.Outcome.Text) + remark,
            FormatPublished(claimCheck),
            FormatSimulated(claimCheck),
            claimCheck.IsReproduced switch
            {
                true => reportText.Word("Reproduced"),
                false => ReportText.Bold(reportText.Word("Not reproduced")),
                null => reportText.Say($"Cannot be checked: {claimCheck.Simulated.Reason}"),
            },
        ];
    }

    public string FormatPublished(ClaimCheck claimCheck) => Write(claimCheck, claimCheck.Claim.Figure, 0);

    /// <summary>With up to two more digits than the claim, so that the rounding can be seen.</summary>
    public string FormatSimulated(ClaimCheck claimCheck) =>
        claimCheck.Simulated.Value is not { } value
            ? ReportText.NoValue
            : Write(
                claimCheck,
                value,
                double.IsInteger(value) || Math.Abs(value) * Math.Pow(10, claimCheck.Claim.Decimals) > 1e5 ? 0 : 2
            );

    private string Write(ClaimCheck claimCheck, double value, int extra)
    {
        var claim = claimCheck.Claim;
        var digits =
            value == 0
                ? 1
                : (int)
                    Math.Clamp(
                        claim.Decimals + extra + 1 + Math.Floor(Math.Log10(Math.Abs(value))),
                        extra > 0 ? 4 : 1,
                        15
                    );
        var isTiny = value != 0 && (Math.Abs(value) < 1e-4 || claim.Decimals > 12);
        return claim.IsDate
            ? reportText.TimeCell(value)
            : (
                isTiny
                    ? reportText.Number(value, digits)
                    : reportText.Locale.FormatFixed(value, Math.Clamp(claim.Decimals + extra, 0, 14))
            ) + (claim.Statement.IsPercent || claim.Outcome.IsPercentage ? "\u00A0%" : "");
    }
}
