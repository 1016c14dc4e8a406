using Wabah.Algebra;
using Wabah.Interactive;
using Wabah.Model;
using Wabah.Outcomes;
using Wabah.Reports.Drawing;
using Wabah.Reports.Figures;
using Wabah.Reports.Grouped;
using Wabah.Reports.Text;

namespace Wabah.Reports.Interactive;

/// <summary>A curve that the page can draw.</summary>
/// <param name="Name">Its name in the legend.</param>
/// <param name="Reading">Its place among the <see cref="InteractiveStudy.Readings"/>.</param>
/// <param name="Pen">Its line.</param>
internal sealed record PageCurve(RichText Name, int Reading, Pen Pen)
{
    /// <summary>The data that are drawn with it.</summary>
    public IReadOnlyList<DataPoint> Rows { get; init; } = [];

    /// <summary>Whether it counts what is new in each row's period, and so has a value only at the rows.</summary>
    public bool IsIncidence { get; init; }
}

/// <summary>Some curves that share an axis, by their places among all the curves.</summary>
internal sealed record PageView(RichText Title, IReadOnlyList<int> Curves);

/// <summary>
/// Chooses what the page offers to draw: all compartments, the infectious alone, each series of data, and the
/// further figures.
/// </summary>
internal sealed class InteractiveViews
{
    /// <summary>The infectious and the total of infections come before the curves among the readings.</summary>
    private const int FirstCompartmentReading = 2;

    public InteractiveViews(InteractiveStudy interactive, ReportText text)
    {
        var results = interactive.Results;
        var names = InteractiveStudy.NameCurves(results.Study);
        var comparisons = results.MainScenario.Comparisons;
        foreach (var (i, name) in names.Index())
        {
            var own = comparisons.FirstOrDefault(comparison =>
                comparison.Observation.Quantity.Equals(new Symbol(name))
            );
            Curves.Add(
                new PageCurve(text.Name(name), FirstCompartmentReading + i, Palette.SeriesPen(i)) { Rows = RowsOf(own) }
            );
        }

        Views.Add(new PageView(text.Word("All compartments"), [.. Enumerable.Range(0, names.Count)]));

        // Beside the susceptible, the infectious are often too few to be seen.
        var infectious = results.MainSummary.Quantity;
        if (names.Count > 1 && !comparisons.Any(comparison => comparison.Observation.Quantity.Equals(infectious)))
        {
            var title = new RunCharts(text, results).MainQuantityTitle();
            AddView(
                title,
                new PageCurve(text.Formula(infectious), Reading: 0, Palette.SeriesPen(1) with { Dashes = null })
            );
        }

        foreach (var (i, comparison) in comparisons.Index())
        {
            var observation = comparison.Observation;
            var name = CountCharts.Title(observation, CountPeriods.Of(results.Study, observation), text);
            var curve = new PageCurve(name, FirstCompartmentReading + names.Count + i, Palette.SeriesPen(0))
            {
                Rows = RowsOf(comparison),
                IsIncidence = observation.IsIncidence,
            };
            AddView(text.Say($"{name}, with the data"), curve);
        }

        var reading = FirstCompartmentReading + names.Count + results.Study.Observations.Count;
        foreach (var figure in interactive.Figures)
        {
            AddFigure(figure, reading, text);
            reading += figure.Subjects.Count;
        }
    }

    public List<PageCurve> Curves { get; } = [];

    public List<PageView> Views { get; } = [];

    /// <summary>The first view that holds some data and nothing else; without data, that of all compartments.</summary>
    public int FirstView =>
        Math.Max(0, Views.FindIndex(view => view.Curves is [var only] && Curves[only].Rows.Count > 0));

    private static List<DataPoint> RowsOf(DataComparison? comparison)
    {
        var times = comparison?.Rows.Select(row => row.Time).ToHashSet() ?? [];
        return [.. comparison?.Observation.Rows.Where(row => times.Contains(row.Time)) ?? []];
    }

    private void AddFigure(PageFigure figure, int firstReading, ReportText text)
    {
        var title = figure.Set is { } groups
            ? text.Say($"The infectious by group ({groups.Name})")
            : string.Join(", ", figure.Subjects.Select(subject => subject.Text).Distinct());
        Views.Add(new PageView(title, [.. Enumerable.Range(Curves.Count, figure.Subjects.Count)]));
        foreach (var (i, subject) in figure.Subjects.Index())
        {
            var name = figure.Set is { } set ? text.NameGroup(set, subject.Text) : text.Formula(subject.Formula);
            Curves.Add(new PageCurve(name, firstReading + i, Palette.SeriesPen(i)));
        }
    }

    private void AddView(RichText title, PageCurve curve)
    {
        Views.Add(new PageView(title, [Curves.Count]));
        Curves.Add(curve);
    }
}
