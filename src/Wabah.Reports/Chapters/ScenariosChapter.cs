using Wabah.Models;
using Wabah.Reports.Figures;
using Wabah.Reports.Text;
using Wabah.Results;

namespace Wabah.Reports.Chapters;

/// <summary>The scenarios side by side.</summary>
internal sealed class ScenariosChapter(RunManuscript report)
{
    private readonly Voice voice = report.Voice;
    private readonly IReadOnlyList<Overview> all = report.Result.Overviews;

    public IEnumerable<Block> Blocks()
    {
        if (all.Count < 2)
        {
            yield break;
        }

        var scenario = report.TextColumn("Scenario");
        yield return report.Table(
            voice.Word("What each scenario changes."),
            [scenario, report.TextColumn("Differs from the baseline in"), report.TextColumn("Meaning")],
            all.Skip(1).Select(other => new[] { other.Run.Name, Changes(other.Run), other.Run.Model.Description ?? "" })
        );
        yield return Picture();
        yield return Outcomes(scenario);
        yield return Differences(scenario);
    }

    private RichText Changes(ScenarioResult run)
    {
        var given = run.Model.Assumptions;
        var baseline = report.Result.Study.Baseline;
        bool Differs(Definition line, string name) =>
            line.InScenario
            && !(
                !line.Value.Names().Any()
                && baseline.Variations.GetValueOrDefault(name) == Variation.None
                && baseline.Start.TryGetValue(name, out var value)
                && value == run.Model.AtStart(line.Value)
            );
        List<RichText> changes =
        [
            .. given
                .Definitions.Where(line => Differs(line, line.Name))
                .Select(line => voice.Name(line.Name) + "\u00A0=\u00A0" + voice.Math(line.Value)),
            .. given
                .Initials.Where(line => Differs(line, StartValue.NameFor(line.Name)))
                .Select(line => voice.Name(StartValue.NameFor(line.Name)) + "\u00A0=\u00A0" + voice.Math(line.Value)),
            .. given
                .Overrides.Where(line => line.InScenario)
                .Select(line => ParametersChapter.Describe(voice, run.Model, line)),
            .. given.Jumps.Where(line => line.InScenario).Select(line => ParametersChapter.Describe(voice, run, line)),
        ];
        return changes.Count > 0 ? RichText.Join("; ", changes) : voice.Word("nothing");
    }

    private Figure Picture()
    {
        List<Chart> charts = [new(report.HeadlineTitle(), report.Overlay(all[0].Quantity))];
        var caption = voice.Say($"{all[0].Quantity} in each scenario");
        if (all[0].Infections is { } infections)
        {
            charts.Add(new Chart(voice.Word("Total infected"), report.Overlay(infections)));
            caption += voice.Word(" (left), and the running total of new infections (right)");
        }

        return report.Figure("scenarios", caption + ".", ChartPainter.Paint(voice, charts, charts.Count, 270));
    }

    private Table Outcomes(Column scenario)
    {
        var quantity = all[0].Quantity;
        var level = all[0].EndLevel;
        Column[] columns =
        [
            scenario,
            report.NumberColumn("Peak"),
            voice.IsDated ? report.NumberColumn("Peak date") : report.NumberColumn("Peak time"),
            report.NumberColumn("Total infected"),
            voice.IsDated ? report.NumberColumn("End date") : report.NumberColumn("End time"),
        ];
        var rows = all.Select(other =>
            new RichText[]
            {
                voice.Scenario(other.Run.Model),
                (other.PeaksAtEnd ? "≥\u00A0" : "") + voice.Number(other.Peak.Value),
                other.PeaksAtEnd ? voice.Word("not yet") : voice.Cell(other.Peak.Time),
                other.TotalInfected is null ? "" : voice.Number(other.TotalInfected),
                other.End is null && other.Peak.Value >= level
                    ? voice.Word("not yet")
                    : voice.Cell(other.End) + (other.Returns ? voice.Word(", but returns") : ""),
            }
        );
        return report.Table(voice.Say($"Outcomes for {quantity} in each scenario."), columns, rows) with
        {
            Note = voice.Say(
                $"""
                The end is when {quantity} first falls below {level} after its peak. The total counts the new
                infections that flow in up to {voice.Moment(voice.Timeline.End)}, without those infected at the start
                or added by a jump.
                """
            ),
        };
    }

    private Table Differences(Column scenario)
    {
        var days = voice.IsDated ? voice.Word(" (days)") : "";
        string WithShare(double cut, double whole) =>
            voice.Number(cut) + (whole > 0 ? $" ({voice.Number(100 * cut / whole, 3)}\u00A0%)" : "");
        Column[] columns =
        [
            scenario,
            report.NumberColumn("Cases averted"),
            report.NumberColumn("Peak cut by"),
            report.NumberColumn($"Peak delay{days}"),
            report.NumberColumn($"End delay{days}"),
        ];
        var rows = all.Skip(1)
            .Select(other => (other.Run.Name, Gain: other.From(all[0])))
            .Select(row =>
                new RichText[]
                {
                    row.Name,
                    row.Gain.CasesAverted is { } averted ? WithShare(averted, all[0].TotalInfected!.Value) : "",
                    WithShare(row.Gain.PeakCut, all[0].Peak.Value),
                    voice.Number(row.Gain.PeakDelay, 3),
                    voice.Number(row.Gain.EndDelay, 3),
                }
            );
        return report.Table(voice.Word("Differences from the baseline."), columns, rows) with
        {
            Note = voice.Word(
                "A negative figure means more cases, a higher peak or an earlier time. A dash means that one "
                    + "of the two times is not reached."
            ),
        };
    }
}
