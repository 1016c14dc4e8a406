using Wabah.Analysis;
using Wabah.Reports.Text;
using static Wabah.Reports.Text.ReportSymbols;

namespace Wabah.Reports.Findings;

/// <summary>What a report's opening findings say of R0, and of whether an outbreak can start.</summary>
internal sealed class R0Findings(ReportText text, AnalysisDetails analysis)
{
    // An R0 this near to 1 is given more digits, so that it shows on which side it lies.
    private const double NearThreshold = 1e-3;
    private const int DigitsNearThreshold = 9;

    public RichText Describe(R0Details r0)
    {
        var isNearThreshold = Math.Abs(r0.Value - 1) < NearThreshold;
        var number = isNearThreshold ? text.Number(r0.Value, DigitsNearThreshold) : text.Number(r0.Value);
        var value = ReportText.Bold(ReportText.Equality(text.Formula(R0), number));
        var withRates = analysis.R0Periods.Count > 0 ? text.Word(" with the rates at the start") : "";
        var meaning = r0 switch
        {
            { IsAtThreshold: true } => text.Word("exactly the threshold"),
            { Value: > 1 } => text.Word("so the infection can spread in a susceptible population"),
            _ => text.Word("so a few cases cannot start an outbreak"),
        };
        return text.Say($"The basic reproduction number{withRates} is {value}, {meaning}.");
    }
}
