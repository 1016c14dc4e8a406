using Wabah.Reports;

namespace Wabah.Cli.Output;

/// <summary>A chapter of the report for a terminal. Of a figure, at most the caption shows.</summary>
internal static class PlainText
{
    public static void Write(Terminal terminal, string heading, IReadOnlyList<Block> blocks)
    {
        if (blocks.Count > 0)
        {
            terminal.Out.WriteLine($"\n{heading}\n{new string('=', heading.Length)}");
        }

        foreach (
            var block in blocks.Where(block =>
                block is not (Equations { Lines: [] } or Figure { CaptionStandsAlone: false })
            )
        )
        {
            terminal.Out.WriteLine();
            var (prose, lines) = block switch
            {
                Paragraph paragraph => (paragraph.Text, []),
                Figure figure => (figure.Caption, []),
                Subheading subheading => (subheading.Text + ":", []),
                Equations equations => ("", equations.Lines.SelectMany(line => line.Plain.Split('\n'))),
                _ => (((Table)block).Caption, Lines((Table)block)),
            };
            terminal.List(prose.IsEmpty ? [] : [prose.ToString()], bullet: "");
            lines.ToList().ForEach(line => terminal.Out.WriteLine("    " + Diagnostic.BlankControlCharacters(line)));
        }
    }

    public static IEnumerable<string> Lines(Table table)
    {
        List<string[]> rows =
        [
            [.. table.Columns.Select(column => column.Heading.ToString())],
            .. table.Rows.Select(row => Array.ConvertAll(row, cell => cell.ToString())),
        ];
        var widths = table.Columns.Select((_, j) => rows.Max(row => row[j].Length)).ToList();
        return rows.Select(row =>
            string.Join(
                    "   ",
                    row.Select(
                        (cell, j) => table.Columns[j].IsNumeric ? cell.PadLeft(widths[j]) : cell.PadRight(widths[j])
                    )
                )
                .TrimEnd()
        );
    }
}
