using System.Text;
using Wabah.Diagnostics;

namespace Wabah.Data;

/// <summary>
/// Reads each table of a web page as a sheet. Many reporting systems export such a page under the name xls. A sheet is
/// named by its table's caption, or by the heading above it, or else by its number.
/// </summary>
internal sealed class HtmlReader(WorkbookBuilder workbook)
{
    public const string Description = "a web page";

    /// <summary>A table may stand in a cell of another. The innermost is on top.</summary>
    private readonly Stack<HtmlTable> openTables = [];

    private readonly HashSet<string> sheetNames = new(StringComparer.OrdinalIgnoreCase);
    private readonly StringBuilder heading = new();
    private bool isInHeading;

    /// <summary>
    /// How many hidden spans, or spans within one, are open. They hold such things as keys for sorting.
    /// </summary>
    private int hiddenSpanDepth;

    public void Read(string html)
    {
        var page = new HtmlTokenizer(html);
        while (page.MoveNext())
        {
            if (page.Tag is null)
            {
                AddText(page.Text);
            }
            else if (!ReadTableTag(page))
            {
                ReadTextTag(page);
            }
        }

        while (openTables.Count > 0)
        {
            CloseTable();
        }
    }

    private static bool IsHidden(HtmlTokenizer page)
    {
        var style = page.Attribute("style")?.Replace(" ", "", StringComparison.Ordinal) ?? "";
        return style.Contains("display:none", StringComparison.OrdinalIgnoreCase);
    }

    private void AddText(string text)
    {
        if (hiddenSpanDepth > 0)
        {
            return;
        }

        if (isInHeading)
        {
            heading.Append(text);
        }

        if (openTables.TryPeek(out var table))
        {
            table.AddText(text);
        }
    }

    /// <summary>Acts on a tag that gives a table its shape. The result is false for any other tag.</summary>
    private bool ReadTableTag(HtmlTokenizer page)
    {
        var table = openTables.Count > 0 ? openTables.Peek() : null;
        switch (page.Tag)
        {
            case "table":
                // Between rows, a new table means that the last one was never closed.
                if (table is { IsInCell: false })
                {
                    CloseTable();
                }

                OpenTable();
                break;
            case "/table" when table is not null:
                CloseTable();
                break;
            case "tr":
                (table ?? OpenTable()).BeginRow();
                break;
            case "td" or "th":
                (table ?? OpenTable()).BeginCell(page);
                break;
            case "/td" or "/th" or "/caption":
                table?.EndCell();
                break;
            case "/tr":
                table?.EndRow();
                break;
            case "thead" or "tbody" or "tfoot" or "/thead" or "/tbody" or "/tfoot":
                table?.EndSection();
                break;
            case "caption":
                table?.BeginCaption();
                break;
            default:
                return false;
        }

        hiddenSpanDepth = 0;
        isInHeading = false;
        return true;
    }

    private void ReadTextTag(HtmlTokenizer page)
    {
        openTables.TryPeek(out var table);
        switch (page.Tag)
        {
            case ['h', >= '1' and <= '6']:
                heading.Clear();
                isInHeading = true;
                table?.BreakLine();
                break;
            case ['/', 'h', >= '1' and <= '6']:
                isInHeading = false;
                table?.BreakLine();
                break;
            case "br" or "p" or "/p" or "div" or "/div" or "li":
                if (isInHeading)
                {
                    heading.Append(' ');
                }

                table?.BreakLine();
                break;
            case "sup":
                table?.BeginSuperscript();
                break;
            case "span" when hiddenSpanDepth > 0 || IsHidden(page):
                hiddenSpanDepth++;
                break;
            case "/span" when hiddenSpanDepth > 0:
                hiddenSpanDepth--;
                break;
        }
    }

    private HtmlTable OpenTable()
    {
        if (openTables.Count >= Limits.Nesting)
        {
            throw FormatErrors.NestedTooDeeply(workbook.Request);
        }

        var table = new HtmlTable(workbook, heading.ToString());
        heading.Clear();
        openTables.Push(table);
        return table;
    }

    private void CloseTable()
    {
        var table = openTables.Pop();
        table.EndRow();
        heading.Clear();
        if (table.Sheet.IsEmpty)
        {
            return;
        }

        var name = table.Title;
        var number = sheetNames.Count + 1;
        while (name.Length is 0 or > Limits.NameLength || !sheetNames.Add(name))
        {
            name = FormattableString.Invariant($"Table {number}");
            number++;
        }

        workbook.Add(table.Sheet, name);
    }
}
