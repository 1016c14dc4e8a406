using Wabah.Forecasting;
using Wabah.Reports.Text;

namespace Wabah.Reports.Findings;

/// <summary>What the estimate of Rt adds to a report's opening findings: whether the outbreak is growing now.</summary>
internal static class RtFindings
{
    public static RichText DescribeLatest(ReportText text, RtAnalysis rt)
    {
        var latest = rt.Windows[^1];
        var end = text.Time(latest.Time);
        var value = ReportText.Bold(text.Estimate(latest.Estimate));
        var meaning = latest switch
        {
            { HasTooFewCases: true } => text.Word("but there are too few cases to tell"),
            { Estimate.Lower: > 1 } => text.Word("so the outbreak is growing"),
            { Estimate.Upper: < 1 } => text.Word("so the outbreak is shrinking"),
            _ => text.Word("so it is not clear whether the outbreak is growing"),
        };
        return text.Say(
            $"In the {rt.WindowDays} days to {end}, the cases give {ReportSymbols.Rt} = {value}, {meaning}."
        );
    }
}
