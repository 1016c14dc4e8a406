using Wabah.Language;
using Wabah.Reports.Drawing;
using Wabah.Reports.Text;

namespace Wabah.Reports.Chapters;

/// <summary>What the chapters share while a report is written: the study, the language and the numbering.</summary>
internal class Manuscript(Study study, Voice voice)
{
    private int figures;
    private int tables;

    public Study Study => study;

    public Voice Voice => voice;

    public Figure Figure(string name, RichText caption, Scene scene) =>
        new($"{++figures:00}-{name}", $"{voice.Word("Figure")} {figures}", caption, scene);

    public Table Table(RichText caption, IEnumerable<Column> columns, IEnumerable<RichText[]> rows)
    {
        // A column in which no row has anything to say is left out.
        var all = columns.ToList();
        var cells = rows.ToList();
        var kept = Enumerable.Range(0, all.Count).Where(i => cells.Exists(row => !row[i].IsEmpty)).ToList();
        return new Table(
            $"{voice.Word("Table")} {++tables}",
            caption,
            [.. kept.Select(i => all[i])],
            [.. cells.Select(row => kept.Select(i => row[i]).ToArray())]
        );
    }

    public Column TextColumn(MessageTemplate english, string? context = null) => new(voice.Word(english, context));

    public Column NumberColumn(MessageTemplate english, string? context = null) =>
        new(voice.Word(english, context), IsNumeric: true);
}
