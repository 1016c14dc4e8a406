using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using Wabah.Model;

namespace Wabah.Reports.Output;

/// <summary>Plain CSV: invariant culture, round-trip precision, and a blank for what is not a number.</summary>
internal sealed class CsvWriter(Stream stream) : IDisposable
{
    private readonly StreamWriter writer = new(
        stream,
        new UTF8Encoding(encoderShouldEmitUTF8Identifier: false),
        1 << 16,
        leaveOpen: true
    );
    private bool inRow;

    /// <summary>Writes text that stays text: a spreadsheet would run a cell that begins like a formula.</summary>
    public void Write(string text)
    {
        var safe = text.TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" + text : text;
        StartCell();
        writer.Write(
            safe.Any(c => c is ',' or ';' or '"' or < ' ')
                ? $"\"{safe.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
                : safe
        );
    }

    public void Write(double value)
    {
        Span<char> digits = stackalloc char[32];
        StartCell();
        if (
            double.IsFinite(value)
            && (value + 0.0).TryFormat(digits, out var length, default, CultureInfo.InvariantCulture)
        )
        {
            writer.Write(digits[..length]);
        }
    }

    /// <summary>A time as its date, if there are dates.</summary>
    public void Write(Timeline timeline, double time)
    {
        StartCell();
        writer.Write(timeline.Format(time));
    }

    public void WriteRow(IEnumerable<string> texts)
    {
        texts.ToList().ForEach(Write);
        EndRow();
    }

    /// <summary>
    /// Rows of numbers as bytes, for the threads of a sweep. A value that repeats the one above is copied.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static byte[] FormatRows(double[] values, int columnCount)
    {
        var buffer = ArrayPool<byte>.Shared.Rent(26 * values.Length);
        var length = 0;
        var previousRow = new Range[columnCount];
        for (int i = 0, column = 0; i < values.Length; i++, column = column == columnCount - 1 ? 0 : column + 1)
        {
            var written = 0;
            if (i >= columnCount && values[i] == values[i - columnCount])
            {
                buffer.AsSpan(previousRow[column]).CopyTo(buffer.AsSpan(length));
                written = previousRow[column].End.Value - previousRow[column].Start.Value;
            }
            else if (double.IsFinite(values[i]))
            {
                (values[i] + 0.0).TryFormat(buffer.AsSpan(length), out written, default, CultureInfo.InvariantCulture);
            }

            previousRow[column] = length..(length += written);
            buffer[length++] = (byte)(column == columnCount - 1 ? '\n' : ',');
        }

        var bytes = buffer[..length];
        ArrayPool<byte>.Shared.Return(buffer);
        return bytes;
    }

    public void EndRow()
    {
        writer.Write('\n');
        inRow = false;
    }

    public void Dispose() => writer.Dispose();

    private void StartCell()
    {
        writer.Write(inRow ? "," : "");
        inRow = true;
    }
}
