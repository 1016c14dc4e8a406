using Wabah.Algebra;
using Wabah.Reports.Drawing;
using Wabah.Reports.Figures;
using Wabah.Reports.Text;
using Wabah.Simulation;

namespace Wabah.Reports.Chapters;

/// <summary>What the chapters share while a report is written: the results, the language and the numbering.</summary>
internal sealed class Manuscript(SimulationResult result, Voice voice)
{
    /// <summary>A figure is about this many pixels wide, so finer detail would not show.</summary>
    private const int Slices = 360;

    private int figures;
    private int tables;

    public SimulationResult Result => result;

    public Study Study => result.Study;

    public Voice Voice => voice;

    /// <summary>The scenario that the report is about: the baseline, unless another was asked for alone.</summary>
    public ScenarioResult Main => result.Scenarios[0];

    /// <summary>Words that say which scenario a figure shows, where there is more than one.</summary>
    public string InMain => result.Scenarios.Count > 1 ? voice.Word(" in the baseline", " pada skenario dasar") : "";

    public Figure Figure(string name, RichText caption, Scene scene) =>
        new($"{++figures:00}-{name}", $"{voice.Word("Figure", "Gambar")} {figures}", caption, scene);

    public Table Table(RichText caption, IEnumerable<Column> columns, IEnumerable<RichText[]> rows)
    {
        // A column in which no row has anything to say is left out.
        var (all, cells) = (columns.ToList(), rows.ToList());
        var kept = Enumerable.Range(0, all.Count).Where(i => cells.Exists(row => !row[i].IsEmpty)).ToList();
        return new Table(
            $"{voice.Word("Table", "Tabel")} {++tables}",
            caption,
            [.. kept.Select(i => all[i])],
            [.. cells.Select(row => kept.Select(i => row[i]).ToArray())]
        );
    }

    public Column Words(string english, string indonesian) => new(voice.Word(english, indonesian));

    public Column Figures(string english, string indonesian) => new(voice.Word(english, indonesian), IsNumeric: true);

    public static Series Line(ScenarioResult run, Expr quantity, RichText name, int index) =>
        new(name, run.CurveOf(quantity).Outline(Slices), Palette.Line(index));

    /// <summary>One quantity in every scenario.</summary>
    public List<Series> Overlay(Expr quantity) =>
        [
            .. result.Scenarios.Select(
                (run, i) => Line(run, quantity, result.Scenarios.Count > 1 ? voice.Scenario(run.Model) : "Model", i)
            ),
        ];

    public static Series Observed(DataComparison comparison, RichText name) =>
        new(
            name,
            [
                .. comparison
                    .Rows.Where(row => !double.IsNaN(row.Observed))
                    .Select(row => new Point(row.Time, row.Observed)),
            ],
            null
        );

    /// <summary>The name of what the report follows, for an axis.</summary>
    public RichText HeadlineTitle() =>
        Study.Roles.Infected.Count > 0
            ? voice.Say($"Infectious, {result.Overviews[0].Quantity}", $"Terinfeksi, {result.Overviews[0].Quantity}")
            : voice.Math(result.Overviews[0].Quantity);
}
