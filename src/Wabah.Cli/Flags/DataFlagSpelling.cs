using Wabah.Data;

namespace Wabah.Cli.Flags;

/// <summary>Writes an option of reading as the command's flag.</summary>
internal sealed class DataFlagSpelling : DataOptionSpelling
{
    public override string Option(string name, string value) =>
        name == "time" ? $"--time-column {value}" : $"--{name} {value}";

    public override string Filter(string column, string value) => $"--where {UserText.Quote($"{column}={value}")}";
}
