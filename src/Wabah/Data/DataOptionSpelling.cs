namespace Wabah.Data;

/// <summary>
/// Writes an option for reading data, such as <c>sheet "Cases"</c>, so that a remedy can show the user what to add.
/// This class writes it as a study's data line does. The command and the page have subclasses for their own forms.
/// </summary>
internal class DataOptionSpelling
{
    /// <param name="name">The option's word in a data line, such as <c>sheet</c>.</param>
    /// <param name="value">Its value.</param>
    public virtual string Option(string name, string value) =>
        name == "year" ? $"{name} {value}" : $"{name} {UserText.Quote(value)}";

    /// <summary>The option that keeps only the rows with a value in a column.</summary>
    public virtual string Filter(string column, string value) =>
        $"where {UserText.Quote(column)} = {UserText.Quote(value)}";
}
