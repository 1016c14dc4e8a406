using Wabah.IO;
using Wabah.Reports.Output;

namespace Wabah.Cli.Output;

/// <summary>
/// Writes a sweep's rows as they are made. Each method gives the sweep's result without those rows, for its warnings
/// and its figure.
/// </summary>
/// <param name="sweep">The sweep, not yet run.</param>
/// <param name="terminal">The terminal.</param>
/// <param name="path">The file to write, or null for standard output.</param>
internal sealed class SweepOutput(SweepRunner sweep, Terminal terminal, string? path)
{
    private const string PartialEnding = ".partial";

    /// <summary>Null until every run is done.</summary>
    private SweepResult? result;

    /// <summary>
    /// A file that Ctrl-C cuts short keeps its whole rows, under a name that says that it is partial.
    /// </summary>
    /// <exception cref="OperationCanceledException">The user has asked to stop.</exception>
    public SweepResult DeliverCsv(bool withHeader)
    {
        var isToFile = path is not (null or Terminal.StandardOutput);
        if (isToFile)
        {
            OutputFile.Write(
                path!,
                stream => WriteCsv(stream, withHeader),
                suffix: () => result is null ? PartialEnding : ""
            );
        }
        else
        {
            WriteCsv(terminal.Stream, withHeader);
        }

        if (result is null)
        {
            var whereKept = isToFile ? $"; they are in {path}{PartialEnding}" : "";
            throw new OperationCanceledException(
                $"Stopped after {sweep.FinishedCount} of {sweep.RunCount} runs{whereKept}."
            );
        }

        return result;
    }

    /// <exception cref="OperationCanceledException">The user has asked to stop.</exception>
    public SweepResult DeliverJson()
    {
        // The diagnostics are written last, by when this list has been filled.
        var warnings = new List<Diagnostic>();
        terminal.DeliverJson(path, warnings, json =>
        {
            json.WriteStrings("columns", sweep.Columns);
            json.WriteArray("rows", sweep.Run(slice => slice), slice =>
            {
                for (var run = 0; run < slice.RunCount; run++)
                {
                    json.WriteRow(slice.Row(run));
                }
            });
            result = new SweepResult(sweep, rows: []);
            warnings.AddRange(result.Diagnostics);
        });
        return result!;
    }

    private void WriteCsv(Stream stream, bool withHeader)
    {
        if (withHeader)
        {
            using var csv = new CsvWriter(stream);
            csv.WriteRow(sweep.Columns);
        }

        try
        {
            foreach (var rows in sweep.Run(slice => CsvWriter.FormatRows(slice.Rows, slice.ColumnCount)))
            {
                stream.Write(rows);
            }
        }
        catch (OperationCanceledException)
        {
            stream.Flush();
        }

        if (sweep.FinishedCount == sweep.RunCount)
        {
            result = new SweepResult(sweep, rows: []);
        }
    }
}
