using Wabah.Reports.Output;
using Wabah.Sweeps;

namespace Wabah.Cli.Output;

/// <summary>
/// Streams a range of a sweep's runs as CSV or JSON. A file that Ctrl-C cuts short keeps its whole rows.
/// </summary>
internal sealed class SweepTable(
    Ensemble ensemble,
    (long First, long End, bool HasHeader) shard,
    SweepMap? map,
    ProgressBar progressBar
)
{
    private const string Partial = ".partial";

    private readonly FailedRunCounter failedRunCounter = new(ensemble);
    private readonly List<string> names = [.. ensemble.ColumnNames];

    /// <exception cref="OperationCanceledException">The user has asked to stop.</exception>
    public void Deliver(Terminal terminal, string? path, bool asJson, List<Diagnostic> warnings)
    {
        progressBar.Total = shard.End - shard.First;
        if (asJson)
        {
            terminal.Deliver(path, stream => WriteJson(stream, warnings));
        }
        else if (path is null or "-")
        {
            WriteCsv(terminal.Stream, warnings);
        }
        else
        {
            OutputFile.Write(
                path,
                stream => WriteCsv(stream, warnings),
                () => progressBar.Done < progressBar.Total ? Partial : ""
            );
        }

        if (progressBar.Done < progressBar.Total)
        {
            var kept = path is null or "-" ? "" : $"; they are in {path}{Partial}";
            throw new OperationCanceledException(
                $"Stopped after {progressBar.Done} of {progressBar.Total} runs{kept}."
            );
        }
    }

    private void Take(EnsembleSlice ensembleSlice)
    {
        failedRunCounter.Add(ensembleSlice);
        map?.Add(ensembleSlice);
        progressBar.Advance(ensembleSlice.Rows.Length / ensemble.ColumnCount);
    }

    private void WriteCsv(Stream stream, List<Diagnostic> warnings)
    {
        if (shard.HasHeader)
        {
            using var csv = new CsvWriter(stream);
            csv.WriteRow(names);
        }

        try
        {
            foreach (
                var (ensembleSlice, text) in ensemble.Run(shard.First, shard.End, ensembleSlice =>
                    (ensembleSlice, CsvWriter.FormatRows(ensembleSlice.Rows, names.Count))
                )
            )
            {
                stream.Write(text);
                Take(ensembleSlice);
            }

            warnings.AddRange(failedRunCounter.CreateWarnings());
        }
        catch (OperationCanceledException)
        {
            stream.Flush();
        }
    }

    private void WriteJson(Stream stream, List<Diagnostic> warnings) => JsonOutput.Write(stream, warnings, json =>
        {
            json.WriteArray("columns", names, json.WriteStringValue);
            json.WriteArray(
                "rows",
                ensemble.Run(shard.First, shard.End, ensembleSlice => ensembleSlice),
                ensembleSlice =>
                {
                    ensembleSlice.Rows.Chunk(names.Count).ToList().ForEach(json.WriteRow);
                    Take(ensembleSlice);
                }
            );
            warnings.AddRange(failedRunCounter.CreateWarnings());
        });
}
