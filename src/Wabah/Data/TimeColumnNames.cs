using System.Text.RegularExpressions;

namespace Wabah.Data;

/// <summary>
/// Recognises the names that people give to a column of times. In a name that joins several rows of a header, such as
/// "Report / Date", the last part counts.
/// </summary>
internal static partial class TimeColumnNames
{
    /// <summary>Whether a name is just the word for "date", which a column of plain numbers is seldom called.</summary>
    public static bool IsDateName(string name) => DateNamePattern().IsMatch(name);

    /// <summary>Whether a name is "t", or begins with the word for a date, a time or a unit of time.</summary>
    public static bool IsTimeName(string name) => TimeNamePattern().IsMatch(name);

    [GeneratedRegex(
        @"(^|/ )(date|tanggal|tgl\.?|fecha|datum)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex DateNamePattern();

    [GeneratedRegex(
        @"(^|/ )(t|(date|tanggal|tgl|time|days?|hari|waktu|"
            + @"weeks?|minggu|pekan|months?|bulan|years?|tahun)([ _(.-].*)?)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex TimeNamePattern();
}
