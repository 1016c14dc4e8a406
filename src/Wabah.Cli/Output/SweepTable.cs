using Wabah.Ensembles;
using Wabah.Reports.Output;

namespace Wabah.Cli.Output;

/// <summary>
/// Streams a range of a sweep's runs as CSV or JSON. A file that Ctrl-C cuts short keeps its whole rows.
/// </summary>
internal sealed class SweepTable(
    Ensemble ensemble,
    (long First, long End, bool HasHeader) shard,
    SweepMap? map,
    Progress progress
)
{
    private const string Partial = ".partial";

    private readonly Blanks blanks = new(ensemble);
    private readonly List<string> names = [.. ensemble.Names];

    /// <exception cref="OperationCanceledException">The user has asked to stop.</exception>
    public void Deliver(Terminal terminal, string? path, bool asJson, List<Diagnostic> warnings)
    {
        progress.Total = shard.End - shard.First;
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
                () => progress.Done < progress.Total ? Partial : ""
            );
        }

        if (progress.Done < progress.Total)
        {
            var kept = path is null or "-" ? "" : $"; they are in {path}{Partial}";
            throw new OperationCanceledException($"Stopped after {progress.Done} of {progress.Total} runs{kept}.");
        }
    }

    private void Take(Slice slice)
    {
        blanks.Add(slice);
        map?.Add(slice);
        progress.Advance(slice.Rows.Length / ensemble.Columns);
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
                var (slice, text) in ensemble.Run(shard.First, shard.End, slice =>
                    (slice, CsvWriter.Rows(slice.Rows, names.Count))
                )
            )
            {
                stream.Write(text);
                Take(slice);
            }

            warnings.AddRange(blanks.Warnings());
        }
        catch (OperationCanceledException)
        {
            stream.Flush();
        }
    }

    private void WriteJson(Stream stream, List<Diagnostic> warnings) => Json.Write(stream, warnings, json =>
        {
            json.WriteArray("columns", names, json.WriteStringValue);
            json.WriteArray("rows", ensemble.Run(shard.First, shard.End, slice => slice), slice =>
            {
                slice.Rows.Chunk(names.Count).ToList().ForEach(json.WriteRow);
                Take(slice);
            });
            warnings.AddRange(blanks.Warnings());
        });
}
