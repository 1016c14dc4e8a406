using Wabah.Localization;
using Wabah.Reports.Drawing;
using Wabah.Reports.Text;

namespace Wabah.Reports.Chapters;

/// <summary>What the chapters share while a report is written: the study, the language and the numbering.</summary>
internal class ReportBuilder(Study study, ReportText reportText)
{
    private int figures;
    private int tables;

    public Study Study => study;

    public ReportText Text => reportText;

    public Figure CreateFigure(string name, RichText caption, Scene scene) =>
        new($"{++figures:00}-{name}", $"{reportText.Word("Figure")} {figures}", caption, scene);

    public Table CreateTable(RichText caption, IEnumerable<Column> columns, IEnumerable<RichText[]> rows)
    {
        // A column in which no row has anything to say is left out.
        var all = columns.ToList();
        var cells = rows.ToList();
        var kept = Enumerable.Range(0, all.Count).Where(i => cells.Exists(row => !row[i].IsEmpty)).ToList();
        return new Table(
            $"{reportText.Word("Table")} {++tables}",
            caption,
            [.. kept.Select(i => all[i])],
            [.. cells.Select(row => kept.Select(i => row[i]).ToArray())]
        );
    }

    public Column TextColumn(MessageTemplate english, string? context = null) => new(reportText.Word(english, context));

    public Column NumberColumn(MessageTemplate english, string? context = null) =>
        new(reportText.Word(english, context), IsNumeric: true);
}
