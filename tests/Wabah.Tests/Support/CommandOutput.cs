using System.Text.Json;

namespace Wabah.Tests.Support;

/// <summary>How a run of the command ended, and what it wrote to standard output and standard error.</summary>
internal sealed record CommandOutput(int ExitCode, string Out, string Error)
{
    public JsonElement Json => JsonElement.Parse(Out);
}
