namespace Wabah.Model;

/// <summary>
/// What the caller calls the options that hold text. A message about that text cites the name in place of a file.
/// </summary>
internal sealed record OptionNames(string Set, string DataFile, string Time);
