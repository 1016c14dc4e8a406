using Wabah.Reports.Text;
using Wabah.Results;

namespace Wabah.Reports.Chapters;

/// <summary>Published figures beside the simulated ones.</summary>
internal sealed class ClaimsChapter(RunManuscript report)
{
    private readonly Voice voice = report.Voice;

    public IEnumerable<Block> Blocks()
    {
        var verdicts = report.Result.Verdicts;
        if (verdicts.Count == 0)
        {
            yield break;
        }

        yield return new Paragraph(
            voice.Word(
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
        yield return report.Table(voice.Word("Published and simulated figures."), columns, verdicts.Select(Row));
    }

    public RichText[] Row(Verdict verdict)
    {
        var claim = verdict.Claim;
        var model = report.Study.Scenarios.First(scenario => scenario.Name == claim.Scenario);
        var remark = claim.Statement.Description is { } text ? RichText.In(Face.Italic, "\n" + text) : "";
        return
        [
            report.Result.Scenarios.Count > 1 ? voice.Scenario(model) : "",
            Voice.Code(claim.Outcome.Text) + remark,
            Published(verdict),
            Simulated(verdict),
            verdict.IsReproduced switch
            {
                true => voice.Word("Reproduced"),
                false => Voice.Strong(voice.Word("Not reproduced")),
                null => voice.Say($"Cannot be checked: {verdict.Reading.Reason}"),
            },
        ];
    }

    public string Published(Verdict verdict) => Write(verdict, verdict.Claim.Figure, 0);

    /// <summary>With up to two more digits than the claim, so that the rounding can be seen.</summary>
    public string Simulated(Verdict verdict) =>
        verdict.Reading.Value is not { } value
            ? Voice.None
            : Write(
                verdict,
                value,
                double.IsInteger(value) || Math.Abs(value) * Math.Pow(10, verdict.Claim.Decimals) > 1e5 ? 0 : 2
            );

    private string Write(Verdict verdict, double value, int extra)
    {
        var claim = verdict.Claim;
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
            ? voice.Cell(value)
            : (
                isTiny
                    ? voice.Number(value, digits)
                    : voice.Locale.Fixed(value, Math.Clamp(claim.Decimals + extra, 0, 14))
            ) + (claim.Statement.IsPercent || claim.Outcome.IsPercentage ? "\u00A0%" : "");
    }
}
