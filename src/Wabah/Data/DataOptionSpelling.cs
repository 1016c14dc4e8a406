namespace Wabah.Data;

/// <summary>
/// Writes an option of reading for a remedy, as a study's data line has it. The command and the page have their own ways.
/// </summary>
internal class DataOptionSpelling
{
    /// <param name="name">The option's word in a data line, such as <c>sheet</c>.</param>
    /// <param name="value">Its value.</param>
    public virtual string Option(string name, string value) =>
        name == "year" ? $"{name} {value}" : $"{name} {UserText.Quote(value)}";

    public virtual string Filter(string column, string value) =>
        $"where {UserText.Quote(column)} = {UserText.Quote(value)}";
}
