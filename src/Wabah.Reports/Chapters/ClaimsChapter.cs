using Wabah.Model;
using Wabah.Outcomes;
using Wabah.Reports.Text;

namespace Wabah.Reports.Chapters;

/// <summary>
/// The chapter that puts each published value beside the simulated one, and says whether they agree.
/// </summary>
internal sealed class ClaimsChapter(ReportBuilder report, StudyResults results)
{
    // A simulated value is given two more decimals than the claim, so that its rounding can be seen. It needs none if
    // it is whole, or if the claim has more than five digits already.
    private const int ExtraDecimals = 2;
    private const double ManyDigits = 1e5;

    // A value this small, or a claim with more decimals than this, is written by its significant digits.
    private const double SmallestFixedValue = 1e-4;
    private const int MaxClaimDecimals = 12;

    private const int MaxDecimals = 14;
    private const int MaxDigits = 15;
    private const int MinDigitsWithExtra = 4;

    private readonly ReportText text = report.Text;

    public IEnumerable<Block> Compose()
    {
        if (results.ClaimChecks.Count == 0)
        {
            yield break;
        }

        var rule = text.Word(
            """
            A figure counts as reproduced if the simulated value, rounded to the digits that were published, is the
            same. One that is not may rest on other data, other rounding or another method.
            """
        );
        yield return new Paragraph(rule);

        Column[] columns =
        [
            report.TextColumn("Scenario"),
            report.TextColumn("Outcome"),
            report.NumberColumn("Published"),
            report.NumberColumn("Simulated"),
            report.TextColumn("Verdict"),
        ];
        var caption = text.Word("Published and simulated figures.");
        yield return report.CreateTable(caption, columns, results.ClaimChecks.Select(CreateRow));
    }

    /// <summary>A sentence for each claim that is not reproduced.</summary>
    public IEnumerable<RichText> DescribeFailures()
    {
        foreach (var check in results.ClaimChecks.Where(check => check.IsReproduced == false))
        {
            var outcome = check.Claim.Outcome.Text + ScenarioOf(check.Claim).MessageSuffix.In(text.Locale);
            var simulated = FormatSimulated(check);
            var published = FormatPublished(check);
            yield return text.Say($"Not reproduced: {outcome} is {simulated}; published {published}.");
        }
    }

    private ScenarioModel ScenarioOf(Claim claim) =>
        results.Study.Scenarios.First(model => model.Name == claim.Scenario);

    private RichText[] CreateRow(ClaimCheck check)
    {
        var claim = check.Claim;
        var scenario = results.HasSeveralScenarios ? text.ScenarioName(ScenarioOf(claim)) : "";
        var outcome = ReportText.Code(claim.Outcome.Text);
        if (claim.Statement.Description is { } remark)
        {
            outcome += RichText.Styled(TextStyle.Italic, "\n" + remark);
        }

        var verdict = check.IsReproduced switch
        {
            true => text.Word("Reproduced"),
            false => ReportText.Bold(text.Word("Not reproduced")),
            null => text.Say($"Cannot be checked: {check.Simulated.Reason}"),
        };
        return [scenario, outcome, FormatPublished(check), FormatSimulated(check), verdict];
    }

    private string FormatPublished(ClaimCheck check) => FormatLike(check.Claim, check.Claim.Figure, extraDecimals: 0);

    private string FormatSimulated(ClaimCheck check)
    {
        if (check.Simulated.Value is not { } value)
        {
            return ReportText.NoValue;
        }

        var hasManyDigits = Math.Abs(value) * Math.Pow(10, check.Claim.Decimals) > ManyDigits;
        var extraDecimals = double.IsInteger(value) || hasManyDigits ? 0 : ExtraDecimals;
        return FormatLike(check.Claim, value, extraDecimals);
    }

    /// <summary>
    /// Writes a value as a claim is written: as a date, a percentage or a number, with the claim's decimals.
    /// </summary>
    private string FormatLike(Claim claim, double value, int extraDecimals)
    {
        if (claim.IsDate)
        {
            return text.TimeCell(value);
        }

        var decimals = claim.Decimals + extraDecimals;
        var unit = claim.Statement.IsPercent || claim.Outcome.IsPercentage ? "\u00A0%" : "";
        var needsSignificantDigits = Math.Abs(value) < SmallestFixedValue || claim.Decimals > MaxClaimDecimals;
        if (value == 0 || !needsSignificantDigits)
        {
            return text.Locale.FormatFixed(value, Math.Clamp(decimals, 0, MaxDecimals)) + unit;
        }

        var digits = decimals + 1 + Math.Floor(Math.Log10(Math.Abs(value)));
        var minDigits = extraDecimals > 0 ? MinDigitsWithExtra : 1;
        return text.Number(value, (int)Math.Clamp(digits, minDigits, MaxDigits)) + unit;
    }
}
