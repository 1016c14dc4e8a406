using System.Text.RegularExpressions;

namespace Wabah.Data;

/// <summary>
/// Recognises the names that people give to a column of times. In a name that joins several rows of a header, such as
/// "Report / Date", the last part counts.
/// </summary>
internal static partial class TimeColumnNames
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    /// <summary>
    /// The words that may stand beside the word for a period, as in "Minggu ke" and "ISO week number".
    /// </summary>
    private static readonly HashSet<string> NeutralWords =
    [
        .. "ke no nomor number num nr nama name of the in kode code id index indeks periode period data time".Split(
            ' '
        ),
        .. "epi epid epidemiologi epidemiological epidemiologic epidemiologica iso mmwr cdc morbidity".Split(' '),
        .. "calendar kalender report reported reporting lapor laporan pelaporan notification".Split(' '),
        .. "onset sakit kejadian diagnosis masuk pengamatan".Split(' '),
    ];

    /// <summary>Whether a name is just the word for "date", which a column of plain numbers is seldom called.</summary>
    public static bool IsDateName(string name) => DateNamePattern().IsMatch(name);

    /// <summary>Whether a name is "t", or begins with the word for a date, a time or a unit of time.</summary>
    public static bool IsTimeName(string name) =>
        TimeNamePattern().IsMatch(name) || (PartNamedBy(name) is not null && !name.StartsWith('('));

    /// <summary>The period that a word names, such as Week for "minggu"; null for any other word.</summary>
    /// <param name="word">In small letters.</param>
    public static PeriodKind? PeriodOfWord(string word) =>
        word switch
        {
            "year" or "years" or "yr" or "yyyy" or "tahun" or "thn" or "th" or "ano" or "año" => PeriodKind.Year,
            "epiyear" or "isoyear" or "mmwryear" => PeriodKind.Year,
            "quarter" or "qtr" or "triwulan" or "tw" or "kuartal" or "trimester" or "trimestre" => PeriodKind.Quarter,
            "monthofyear" or "monthnum" or "monthnumber" or "monthname" or "bulanke" => PeriodKind.Month,
            "weekofyear" or "weeknum" or "weeknumber" or "weekno" or "mingguke" => PeriodKind.Week,
            "month" or "months" or "bulan" or "bln" or "mes" => PeriodKind.Month,
            "week" or "weeks" or "wk" or "minggu" or "mgg" or "mg" or "pekan" or "semana" => PeriodKind.Week,
            "epiweek" or "isoweek" or "mmwrweek" or "ew" => PeriodKind.Week,
            "day" or "days" or "hari" or "tanggal" or "tgl" or "dia" or "día" => PeriodKind.Day,
            _ => null,
        };

    /// <summary>
    /// The one part of a date that a column holds, going by its name: Month for "Bulan ke-", but null for "Umur
    /// (bulan)".
    /// </summary>
    public static PeriodKind? PartNamedBy(string name)
    {
        var words = NameWords.Of(NameWords.LastPart(name)).FindAll(word => !NeutralWords.Contains(word));
        if (name.Contains("MMWR", StringComparison.OrdinalIgnoreCase))
        {
            words.Remove("current");
        }

        // "Week of year" and "day of month" are named for their first word.
        var isOfLongerPeriod = words.Count == 2 && name.Contains("of", StringComparison.OrdinalIgnoreCase);
        return words.Count == 1 || isOfLongerPeriod ? PeriodOfWord(words[0]) : null;
    }

    /// <summary>The shortest period that a name mentions, such as Week for "year_week" or "Time (weeks)".</summary>
    public static PeriodKind? PeriodMentionedBy(string name)
    {
        if (WeekPattern().IsMatch(name))
        {
            return PeriodKind.Week;
        }

        if (MonthPattern().IsMatch(name))
        {
            return PeriodKind.Month;
        }

        return NameWords.Of(name).Select(PeriodOfWord).Min();
    }

    /// <summary>Whether a name says that its dates begin their periods, as "Week starting" and "SDATE" do.</summary>
    public static bool IsStartName(string name) => StartPattern().IsMatch(NameWords.Spaced(name)) && !IsOnsetName(name);

    /// <summary>Whether a name says that its dates end their periods.</summary>
    public static bool IsEndName(string name) => EndPattern().IsMatch(NameWords.Spaced(name));

    /// <summary>Whether a name is that of the day on which a case fell ill.</summary>
    public static bool IsOnsetName(string name) => OnsetPattern().IsMatch(name);

    /// <summary>Whether a name is that of a date of birth, which places no case in an outbreak.</summary>
    public static bool IsBirthName(string name) => BirthPattern().IsMatch(name);

    /// <summary>Whether a name is that of the day on which a table was made or published.</summary>
    public static bool IsReleaseName(string name) => ReleasePattern().IsMatch(name);

    /// <summary>Whether a name is that of the day on which a case ended.</summary>
    public static bool IsOutcomeName(string name) => OutcomePattern().IsMatch(name);

    /// <summary>Whether a name speaks of epidemiological weeks.</summary>
    public static bool IsEpiWeekName(string name) => EpiWeekPattern().IsMatch(NameWords.Spaced(name));

    [GeneratedRegex(@"(^|/ )(date|tanggal|tgl\.?|fecha|datum)$", AnyCase)]
    private static partial Regex DateNamePattern();

    [GeneratedRegex(
        @"(^|/ )(t|(date|tanggal|tgl|time|days?|hari|waktu|"
            + @"weeks?|minggu|pekan|months?|bulan|years?|tahun|periode?|yyyy(mm|ww)|year(month|week))([ _(.-].*)?)$",
        AnyCase
    )]
    private static partial Regex TimeNamePattern();

    [GeneratedRegex("week|minggu|pekan|wk|yww", AnyCase)]
    private static partial Regex WeekPattern();

    [GeneratedRegex("month|bulan|ymm", AnyCase)]
    private static partial Regex MonthPattern();

    [GeneratedRegex(
        @"(\b|week)(start|begin|commenc)|\b(sdate|from|mulai|awal|dari|sejak|inicio|ini se|w c|wc)\b|\bweek of$"
    )]
    private static partial Regex StartPattern();

    [GeneratedRegex(
        @"\b(end|ends|ending|ended|enddate|weekend(ing)?|edate|to|until|akhir|berakhir|selesai|sampai|hingga)\b"
    )]
    private static partial Regex EndPattern();

    [GeneratedRegex("onset|symptom|(?<!rumah.)sakit|gejala|demam|sintoma", AnyCase)]
    private static partial Regex OnsetPattern();

    [GeneratedRegex(@"birth|lahir|\bdob\b|nasc", AnyCase)]
    private static partial Regex BirthPattern();

    [GeneratedRegex("release|rilis|updated?|diperbarui|pembaruan|created|modified|publish|terbit", AnyCase)]
    private static partial Regex ReleasePattern();

    [GeneratedRegex("death|died|meninggal|outcome|discharge|keluar|pulang|sembuh|recover", AnyCase)]
    private static partial Regex OutcomePattern();

    [GeneratedRegex(@"\b(epi|mmwr)")]
    private static partial Regex EpiWeekPattern();
}
