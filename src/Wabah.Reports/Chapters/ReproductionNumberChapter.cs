using Wabah.Analysis;
using Wabah.Dynamics;
using Wabah.Reports.Drawing;
using Wabah.Reports.Figures;
using Wabah.Reports.Findings;
using Wabah.Reports.Grouped;
using Wabah.Reports.Memory;
using Wabah.Reports.Text;
using Wabah.Solvers.Ode;
using static Wabah.Reports.Text.ReportSymbols;

namespace Wabah.Reports.Chapters;

/// <summary>
/// The chapter on R0. It shows each step of the next-generation method, then R0 in each scenario and period, and then
/// the effective reproduction number along the run.
/// </summary>
internal sealed class ReproductionNumberChapter(ReportBuilder report, AnalysisDetails analysis)
{
    /// <summary>The smallest difference that shows in a percentage with one decimal.</summary>
    private const double VisibleShare = 0.001;

    private const int ScenarioR0Digits = 6;
    private const double ReffPanelHeight = 240;

    private static readonly Pen ThresholdPen = new(Palette.Muted, Width: 1, Dashes: [5, 4]);

    private readonly ReportText text = report.Text;

    private RoleConventions Conventions =>
        new(text, analysis.Model.Structure, report.Study.Roles)
        {
            StudyNames = analysis.Proportions?.Originals,
            Groups = analysis.Model.Groups,
            Prey = Feeding.FindPrey(analysis.Model, report.Study.Roles),
        };

    public IEnumerable<Block> Compose()
    {
        var blocks = new List<Block>();
        if (analysis.R0 is { } r0)
        {
            blocks.AddRange(
                analysis.Model.Groups is null
                    ? new R0DerivationSection(report, analysis, r0).Compose()
                    : new IndexedR0Section(report, analysis, r0).Compose()
            );
            if (r0.UncountedSources.Count > 0)
            {
                blocks.Add(new Paragraph(Conventions.NoteUncounted(r0.UncountedSources)));
            }

            blocks.AddRange(new MemoryR0Text(text, analysis.Model, report.Study.Roles).Explain());
            if (!text.HidesValues)
            {
                blocks.AddRange(DescribeConsequences(r0));
            }

            blocks.AddRange(Conventions.Compose().Select(sentence => new Paragraph(sentence)));
            if (!text.HidesValues)
            {
                blocks.AddRange(ShowVariation());
            }
        }
        else if (analysis.Seasonal is { } seasonal)
        {
            blocks.AddRange(new SeasonalSection(text, analysis, seasonal).Compose(report));
            blocks.AddRange(Conventions.Compose().Select(sentence => new Paragraph(sentence)));
            blocks.AddRange(ShowVariation());
        }
        else if (analysis.NoR0Reason is { } reason)
        {
            blocks.Add(new Paragraph(new SpecialCaseFindings(text, analysis).DescribeMissingR0(reason)));
        }

        if (analysis.Reff is not null)
        {
            blocks.Add(DrawReff(analysis.Reff));
        }

        return blocks;
    }

    private IEnumerable<Block> DescribeConsequences(R0Details r0)
    {
        var steady = analysis.Proportions is null
            ? text.Word("A few cases neither grow nor shrink in number.")
            : text.Word("A small infected share neither grows nor falls.");
        var growth = r0.IsAtThreshold ? steady : DescribeGrowth(r0.GrowthRate);
        var consequences = growth + DescribeHerdImmunity(r0);
        var run = new R0Findings(text, analysis).DescribeRun(r0.Run);
        if (r0 is { DiffersAtStart: true, AtStart: { } atStart })
        {
            var whose = analysis.Model.Groups is null
                ? text.Word("What follows holds in the disease-free state above.")
                : text.Word("What follows holds in the disease-free state.");
            yield return new Paragraph(whose + " " + consequences);
            yield return new Paragraph(DescribeStart(atStart) + run);
        }
        else
        {
            yield return new Paragraph(consequences + run);
        }
    }

    private RichText DescribeStart(R0AtStart atStart)
    {
        var value = ReportText.Equality(text.Formula(R0), text.Number(atStart.Value));
        var sentence = text.Say(
            $"""
            The study starts with another population. With its infected put back among the susceptible, the same
            calculation gives {value} at the start.
            """
        );
        if (atStart.GrowthRate != 0)
        {
            sentence += " " + DescribeGrowth(atStart.GrowthRate);
        }

        if (atStart.HerdImmunityThreshold is { } share)
        {
            sentence += " " + new AdviceFindings(text, analysis).DescribeHerdImmunityAtStart(share);
        }

        return sentence;
    }

    private RichText DescribeGrowth(double growthRate)
    {
        if (new MemoryR0Text(text, analysis.Model, report.Study.Roles).DescribeGrowth(growthRate) is { } withMemory)
        {
            return withMemory;
        }

        if (double.IsNaN(growthRate))
        {
            return text.Word("The rate of growth could not be found.");
        }

        var rate = Math.Abs(growthRate);
        var unit = text.UnitName;
        var time = text.Duration(R0Details.TimeToDoubleOrHalve(growthRate));
        if (analysis.Proportions is not null)
        {
            return growthRate > 0
                ? text.Say($"A small infected share grows at the rate {rate} per {unit}, doubling every {time}.")
                : text.Say($"A small infected share falls at the rate {rate} per {unit}, halving every {time}.");
        }

        return growthRate > 0
            ? text.Say($"A new outbreak grows at the rate {rate} per {unit}, doubling every {time}.")
            : text.Say($"A few cases die out at the rate {rate} per {unit}, halving every {time}.");
    }

    private RichText DescribeHerdImmunity(R0Details r0)
    {
        if (r0.HerdImmunityThreshold is not { } share)
        {
            return "";
        }

        var percentage = 100 * share;
        var sentence = text.Say(
            $"""
            The herd-immunity threshold is {percentage:%1}: with that share of the susceptible immune, it could not
            grow.
            """
        );
        var isOfOnePopulation = report.Study.Roles.InfectedPopulations.Count == 1;
        if (isOfOnePopulation && Math.Abs(share - (1 - (1 / r0.Value))) > VisibleShare)
        {
            sentence += text.Say(
                $" That is not 1 − 1/{R0}, since {R0} is not in proportion to the susceptible in this model."
            );
        }

        return " " + sentence + (Conventions.NameImmunised() ?? "") + Conventions.NoteProtection(r0.DiseaseFreeState);
    }

    /// <summary>The tables of R0 in each scenario and in each period, where there is more than one value.</summary>
    private IEnumerable<Block> ShowVariation()
    {
        if (analysis.ScenarioR0s.Count > 1)
        {
            yield return TabulateScenarios();
        }

        if (analysis.R0Periods.Count > 0)
        {
            yield return TabulatePeriods();
        }
    }

    private Table TabulateScenarios()
    {
        var showsBoth = analysis.ScenarioR0s.Any(r0 => r0.DiffersAtStart);
        List<Column> columns =
        [
            report.TextColumn("Scenario"),
            Column.Numeric(showsBoth ? text.Say($"{R0} with the first rates") : text.Say($"{R0} at the start")),
            report.NumberColumn("Growth rate"),
            report.NumberColumn("Herd immunity"),
            Column.Numeric(text.Say($"{R0} after the last change")),
        ];
        var caption = text.Say($"{R0} in each scenario.");
        if (showsBoth)
        {
            columns.Add(Column.Numeric(text.Say($"{R0} in the starting population")));
            caption += " " + text.Word("All but the last column belong to the disease-free state.");
        }

        if (analysis.ScenarioR0s.Any(r0 => r0.IsPeriodic))
        {
            caption +=
                " "
                + text.Say($"Where the rates repeat, it is the periodic {R0}, with the mean growth rate over a cycle.");
        }

        RichText[] Row(ScenarioR0 r0)
        {
            RichText[] cells =
            [
                text.ScenarioName(r0.Scenario),
                text.Number(r0.Value, ScenarioR0Digits),
                text.Number(r0.GrowthRate),
                r0.HerdImmunityThreshold is { } share ? text.Share(share, decimals: 1) : ReportText.NoValue,
                r0.AfterLastChange is null ? "" : text.Number(r0.AfterLastChange, ScenarioR0Digits),
            ];
            return showsBoth ? [.. cells, text.Number(r0.InStartingPopulation, ScenarioR0Digits)] : cells;
        }

        return report.CreateTable(caption, [.. columns], analysis.ScenarioR0s.Select(Row));
    }

    private Table TabulatePeriods()
    {
        var showsBoth = analysis.R0Periods.Any(period => period.DiffersInStartingPopulation);
        List<Column> columns =
        [
            report.TimeColumn("From"),
            report.TimeColumn("Until"),
            Column.Numeric(text.Formula(R0)),
        ];
        if (showsBoth)
        {
            columns.Add(Column.Numeric(text.Say($"{R0} in the starting population")));
        }

        columns.Add(report.TextColumn("Remark"));
        RichText[] Row(R0Period period)
        {
            List<RichText> cells = [text.TimeCell(period.From), text.TimeCell(period.Until), text.Number(period.R0)];
            if (showsBoth)
            {
                cells.Add(text.Number(period.InStartingPopulation));
            }

            cells.Add(period.IsConstant ? "" : text.Word("at the period's start; it then varies"));
            return [.. cells];
        }

        var caption = text.Say($"{R0} with the rates of each period.");
        return report.CreateTable(caption, [.. columns], analysis.R0Periods.Select(Row));
    }

    private Figure DrawReff(ReffCurve reff)
    {
        var caption = text.Say(
            $"""
            The effective reproduction number {Reff}: the infections that one case would cause if every rate per head
            stayed as it is at that moment.
            """
        );
        if (reff.FirstTimeBelowOne is { } time)
        {
            var atTime = text.AtTime(time);
            var fall = reff.IsBelowOneEarly
                ? text.Say($"It is below 1 early in the run, then rises above 1, and falls below it again {atTime}.")
                : text.Say($"It first falls below 1 {atTime}.");
            caption += " " + fall;
        }

        CurvePoint[] threshold = [new(text.Timeline.Start, 1), new(text.Timeline.End, 1)];
        ChartSeries[] series = [new("", threshold, ThresholdPen), new("", reff.Points, Palette.SeriesPen(0))];
        var scene = ChartPainter.Paint(text, [new Chart(text.Formula(Reff), series)], panelHeight: ReffPanelHeight);
        return report.CreateFigure("reff", caption, scene) with { CaptionStandsAlone = true };
    }
}
