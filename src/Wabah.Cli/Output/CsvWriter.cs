using System.Globalization;

namespace Wabah.Cli.Output;

/// <summary>Plain CSV: invariant culture, round-trip precision, and a blank for what is not a number.</summary>
internal sealed class CsvWriter(Stream stream) : IDisposable
{
    private readonly StreamWriter writer = new(stream, Terminal.Utf8, 1 << 16, leaveOpen: true);
    private bool inRow;

    /// <summary>Writes text that stays text: a spreadsheet would run a cell that begins like a formula.</summary>
    public void Write(string text)
    {
        var safe = text.TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" + text : text;
        Separate();
        writer.Write(
            safe.Any(c => c is ',' or ';' or '"' or < ' ')
                ? $"\"{safe.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
                : safe
        );
    }

    public void Write(double value)
    {
        Span<char> digits = stackalloc char[32];
        Separate();
        if (
            double.IsFinite(value)
            && (value + 0.0).TryFormat(digits, out var length, default, CultureInfo.InvariantCulture)
        )
        {
            writer.Write(digits[..length]);
        }
    }

    public void EndRow()
    {
        writer.Write('\n');
        inRow = false;
    }

    public void Dispose() => writer.Dispose();

    private void Separate()
    {
        writer.Write(inRow ? "," : "");
        inRow = true;
    }
}
