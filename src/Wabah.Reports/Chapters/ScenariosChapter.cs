using Wabah.Model;
using Wabah.Outcomes;
using Wabah.Reports.Figures;
using Wabah.Reports.Text;

namespace Wabah.Reports.Chapters;

/// <summary>The scenarios side by side.</summary>
internal sealed class ScenariosChapter(SimulationReportBuilder report)
{
    private readonly ReportText reportText = report.Text;
    private readonly IReadOnlyList<ScenarioSummary> all = report.Simulation.Summaries;

    public IEnumerable<Block> Compose()
    {
        if (all.Count < 2)
        {
            yield break;
        }

        var scenario = report.TextColumn("Scenario");
        yield return report.CreateTable(
            reportText.Word("What each scenario changes."),
            [scenario, report.TextColumn("Differs from the baseline in"), report.TextColumn("Meaning")],
            all.Skip(1)
                .Select(other =>
                    new[] { other.Scenario.Name, Changes(other.Scenario), other.Scenario.Model.Description ?? "" }
                )
        );
        yield return Picture();
        yield return Outcomes(scenario);
        yield return Differences(scenario);
    }

    private RichText Changes(ScenarioResult run)
    {
        var given = run.Model.Assumptions;
        var baseline = report.Simulation.Study.Baseline;
        bool Differs(Definition line, string name) =>
            line.InScenario
            && !(
                !line.Value.Names().Any()
                && baseline.Dependences.GetValueOrDefault(name) == Dependence.None
                && baseline.StartValues.TryGetValue(name, out var value)
                && value == run.Model.EvaluateAtStart(line.Value)
            );
        List<RichText> changes =
        [
            .. given
                .Definitions.Where(line => Differs(line, line.Name))
                .Select(line => reportText.Name(line.Name) + "\u00A0=\u00A0" + reportText.Formula(line.Value)),
            .. given
                .InitialValues.Where(line => Differs(line, InitialValue.NameFor(line.Name)))
                .Select(line =>
                    reportText.Name(InitialValue.NameFor(line.Name)) + "\u00A0=\u00A0" + reportText.Formula(line.Value)
                ),
            .. given
                .Overrides.Where(line => line.InScenario)
                .Select(line => ParametersChapter.Describe(reportText, run.Model, line)),
            .. given
                .Jumps.Where(line => line.InScenario)
                .Select(line => ParametersChapter.Describe(reportText, run, line)),
        ];
        return changes.Count > 0 ? RichText.Join("; ", changes) : reportText.Word("nothing");
    }

    private Figure Picture()
    {
        List<Chart> charts = [new(report.HeadlineAxisTitle(), report.ScenarioSeries(all[0].Quantity))];
        var caption = reportText.Say($"{all[0].Quantity} in each scenario");
        if (all[0].CumulativeInfections is { } infections)
        {
            charts.Add(new Chart(reportText.Word("Total infected"), report.ScenarioSeries(infections)));
            caption += reportText.Word(" (left), and the running total of new infections (right)");
        }

        return report.CreateFigure(
            "scenarios",
            caption + ".",
            ChartPainter.Paint(reportText, charts, charts.Count, 270)
        );
    }

    private Table Outcomes(Column scenario)
    {
        var quantity = all[0].Quantity;
        var level = all[0].EndLevel;
        Column[] columns =
        [
            scenario,
            report.NumberColumn("Peak"),
            reportText.HasDates ? report.NumberColumn("Peak date") : report.NumberColumn("Peak time"),
            report.NumberColumn("Total infected"),
            reportText.HasDates ? report.NumberColumn("End date") : report.NumberColumn("End time"),
        ];
        var rows = all.Select(other =>
            new RichText[]
            {
                reportText.ScenarioName(other.Scenario.Model),
                (other.PeaksAtEnd ? "≥\u00A0" : "") + reportText.Number(other.Peak.Value),
                other.PeaksAtEnd ? reportText.Word("not yet") : reportText.TimeCell(other.Peak.Time),
                other.TotalInfected is null ? "" : reportText.Number(other.TotalInfected),
                other.EndTime is null && other.Peak.Value >= level
                    ? reportText.Word("not yet")
                    : reportText.TimeCell(other.EndTime) + (other.HasResurged ? reportText.Word(", but returns") : ""),
            }
        );
        return report.CreateTable(reportText.Say($"Outcomes for {quantity} in each scenario."), columns, rows) with
        {
            Note = reportText.Say(
                $"""
                The end is when {quantity} first falls below {level} after its peak. The total counts the new
                infections that flow in up to {reportText.Time(
                    reportText.Timeline.End
                )}, without those infected at the start
                or added by a jump.
                """
            ),
        };
    }

    private Table Differences(Column scenario)
    {
        var days = reportText.HasDates ? reportText.Word(" (days)") : "";
        string WithShare(double cut, double whole) =>
            reportText.Number(cut) + (whole > 0 ? $" ({reportText.Number(100 * cut / whole, 3)}\u00A0%)" : "");
        Column[] columns =
        [
            scenario,
            report.NumberColumn("Cases averted"),
            report.NumberColumn("Peak cut by"),
            report.NumberColumn($"Peak delay{days}"),
            report.NumberColumn($"End delay{days}"),
        ];
        var rows = all.Skip(1)
            .Select(other => (other.Scenario.Name, Gain: other.CompareWith(all[0])))
            .Select(row =>
                new RichText[]
                {
                    row.Name,
                    row.Gain.CasesAverted is { } averted ? WithShare(averted, all[0].TotalInfected!.Value) : "",
                    WithShare(row.Gain.PeakReduction, all[0].Peak.Value),
                    reportText.Number(row.Gain.PeakDelay, 3),
                    reportText.Number(row.Gain.EndDelay, 3),
                }
            );
        return report.CreateTable(reportText.Word("Differences from the baseline."), columns, rows) with
        {
            Note = reportText.Word(
                "A negative figure means more cases, a higher peak or an earlier time. A dash means that one "
                    + "of the two times is not reached."
            ),
        };
    }
}
