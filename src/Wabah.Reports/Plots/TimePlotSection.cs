using Wabah.Model;
using Wabah.Plots;
using Wabah.Reports.Chapters;
using Wabah.Reports.Drawing;
using Wabah.Reports.Figures;
using Wabah.Reports.Text;

namespace Wabah.Reports.Plots;

/// <summary>
/// The figure of some quantities over time, what it shows, and a table of their highest and last values.
/// </summary>
internal sealed class TimePlotSection(ReportBuilder report, StudyResults results, TimePlot plot)
{
    /// <summary>A quantity that stays below this share of another would lie flat on a scale that they share.</summary>
    private const double SmallestVisibleShare = 0.03;

    private const int MaxQuantitiesDescribed = 4;
    private const int MaxTableRows = 24;

    private readonly ReportText text = report.Text;
    private readonly PlotText words = new(report.Text, results);

    private IReadOnlyList<PlotSubject> Subjects => plot.Line.Subjects;

    private bool ComparesRuns => plot.Runs.Count > 1 || plot.Setting is not null;

    public IEnumerable<Block> Compose()
    {
        var figure = report.CreateFigure(PlotText.FileName(plot.Line), WriteCaption(), Paint());
        yield return figure;

        var sentences = new TimePlotSentences(text, words, plot, NameOf);
        var described = Enumerable.Range(0, Subjects.Count).Take(MaxQuantitiesDescribed).SelectMany(sentences.Describe);
        var opening = text.Say($"{figure.Label} shows {ListQuantities()} over time.");
        yield return Paragraph.Of([opening, .. described, .. ListCautions()]);

        var rowCount = plot.Runs.Count * Subjects.Count;
        if (rowCount <= MaxTableRows && (plot.Runs.Count > 1 || Subjects.Count > MaxQuantitiesDescribed))
        {
            yield return Tabulate(figure);
        }
    }

    private RichText ListQuantities() => text.List(Subjects.Select(words.Quantity));

    private RichText NameOf(PlotRun run) =>
        run.Value is { } value ? words.ListedValue(plot.Line, value) : text.ScenarioName(run.Model);

    private RichText WriteCaption()
    {
        var names = ListQuantities();
        if (plot.Setting is not null)
        {
            var name = text.Name(plot.Line.Factors[0].Name);
            return plot.Runs is [var only]
                ? text.Say($"{names} over time{words.InScenario}, with {NameOf(only)}.")
                : text.Say($"{names} over time{words.InScenario}, for {plot.Runs.Count} values of {name}.");
        }

        if (plot.Runs.Count > 1)
        {
            return text.Say($"{names} over time, in each scenario.");
        }

        return ShareOneScale()
            ? text.Say($"{names} over time{words.InScenario}.")
            : text.Say($"{names} over time{words.InScenario}, each on its own scale.");
    }

    private bool ShareOneScale()
    {
        var sizes = plot.Runs[0].Courses.Select(course => course.Points.Max(point => Math.Abs(point.Value))).ToList();
        return !ComparesRuns && sizes.TrueForAll(size => size >= SmallestVisibleShare * sizes.Max() || size == 0);
    }

    private ChartScene Paint()
    {
        if (!ShareOneScale())
        {
            return PlotLayout.Paint(text, [.. Subjects.Select((_, subject) => DrawPanel(subject))]);
        }

        ChartSeries Draw(TimeCourse course, int i) =>
            new(words.Quantity(Subjects[i]), course.Points, Palette.DistinctPen(i)) { IsLabelled = Subjects.Count > 1 };
        var title = Subjects.Count == 1 ? words.Quantity(Subjects[0]) : NameSharedAxis();
        return PlotLayout.Paint(text, [new Chart(title, [.. plot.Runs[0].Courses.Select(Draw)])]);
    }

    private string NameSharedAxis()
    {
        var areCompartments = Subjects.All(subject =>
            results.Study.Structure.IsCompartment(subject.Formula.ToString())
        );
        return areCompartments ? new RunCharts(text, results).NameAxisOfCompartments() : text.Word("Value");
    }

    private Chart DrawPanel(int subject)
    {
        ChartSeries Draw(PlotRun run, int i) =>
            new(ComparesRuns ? NameOf(run) : "", run.Courses[subject].Points, Palette.DistinctPen(i))
            {
                IsLabelled = ComparesRuns && Subjects.Count == 1,
            };
        return new Chart(words.Quantity(Subjects[subject]), [.. plot.Runs.Select(Draw)]);
    }

    private IEnumerable<RichText> ListCautions()
    {
        RichText List(IEnumerable<double> values) =>
            text.List(values.Select(value => words.ListedValue(plot.Line, value)));

        if (plot.FailedValues.Count > 0)
        {
            yield return text.Say($"With {List(plot.FailedValues)}, the run fails, so there is no curve.");
        }

        if (plot.NegativeValues.Count > 0)
        {
            yield return text.Say(
                $"With {List(plot.NegativeValues)}, a compartment or a flow is negative, so the curve has no meaning."
            );
        }

        var scenarioCount = results.Simulation.Scenarios.Count;
        if (plot.Setting is null && scenarioCount > plot.Runs.Count)
        {
            yield return text.Say($"Only the first {plot.Runs.Count} of the {scenarioCount} scenarios are drawn.");
        }

        foreach (var sentence in words.DescribeSetting(plot.Setting))
        {
            yield return sentence;
        }
    }

    private Table Tabulate(Figure figure)
    {
        Column[] columns =
        [
            report.TextColumn("Quantity"),
            plot.Setting is null ? report.TextColumn("Scenario") : report.TextColumn("Value"),
            report.NumberColumn("Highest"),
            text.HasDates ? report.NumberColumn("Highest on") : report.TimeColumn("Highest at"),
            report.NumberColumn("At the end"),
        ];
        RichText[] Row(int subject, PlotRun run)
        {
            var course = run.Courses[subject];
            var hasPeak = double.IsFinite(course.Peak.Value);
            return
            [
                Subjects.Count > 1 ? words.Quantity(Subjects[subject]) : "",
                ComparesRuns ? NameOf(run) : "",
                text.Number(hasPeak ? course.Peak.Value : null),
                text.TimeCell(hasPeak ? course.Peak.Time : null),
                text.Number(course.Final),
            ];
        }

        var rows = Subjects.SelectMany((_, subject) => plot.Runs.Select(run => Row(subject, run)));
        var caption = text.Say($"The highest and the last values of {ListQuantities()} in {figure.Label}.");
        return report.CreateTable(caption, columns, rows);
    }
}
