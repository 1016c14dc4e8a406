namespace Wabah.Model;

/// <summary>
/// What the caller calls the options that hold text, such as <c>--set</c> on the command line. A message about that
/// text cites the option's name in place of a file.
/// </summary>
internal sealed record OptionNames(string Set, string DataFile, string Time)
{
    /// <summary>The option that asks for outcomes, such as <c>peak(I)</c>.</summary>
    public string Outcome { get; init; } = "outcome";

    /// <summary>The option that asks for quantities over time, such as <c>I/N</c>.</summary>
    public string Quantity { get; init; } = "quantity";
}
