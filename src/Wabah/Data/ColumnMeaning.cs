using System.Text.RegularExpressions;

namespace Wabah.Data;

/// <summary>
/// Tells from a column's name what it holds: cases, something that only identifies a row, or some other measure. The
/// names are the usual ones, chiefly in Indonesian and English.
/// </summary>
internal static partial class ColumnMeaning
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;
    private const int SampledCellCount = 60;
    private const int MinRowNumberCount = 3;

    /// <summary>What else a user may call a series that has no name in the file.</summary>
    private static readonly string[] CasesAliases =
    [
        "value",
        "values",
        "cases",
        "confirmed",
        "count",
        "total",
        "sum",
        "kasus",
        "jumlah",
        "nilai",
    ];

    /// <summary>Words that say no more of a column than that it counts cases.</summary>
    private static readonly HashSet<string> PlainWords =
    [
        .. "case cases casi casos kasus positif positive positivi confirmed konfirmasi terkonfirmasi infected".Split(
            ' '
        ),
        .. "total totale jumlah jml number no of count data new baru daily harian weekly mingguan monthly".Split(' '),
        .. "bulan minggu ini this week month".Split(' '),
        .. "bulanan cumulative kumulatif active aktif penderita pasien reported covid 19".Split(' '),
    ];

    public static bool IsAliasOfCases(string name) => CasesAliases.Any(NameMatcher.CreateMatcher(name));

    /// <summary>Whether a name speaks of cases or of a disease, and not of the dead or the recovered.</summary>
    public static bool IsNamedAsCases(string name) =>
        (CasesPattern().IsMatch(name) || DiseasePattern().IsMatch(NameWords.Spaced(name))) && !IsNamedAsRemoved(name);

    /// <summary>Whether a name says only that something is counted, as "Jumlah" and "value" do.</summary>
    public static bool IsNamedAsCount(string name) =>
        CountPattern().IsMatch(NameWords.Spaced(name)) && !IsNamedAsRemoved(name);

    /// <summary>Whether a name has no word, such as a place or a sex, that makes its cases only some of them.</summary>
    public static bool IsPlainName(string name) => NameWords.Of(name).TrueForAll(PlainWords.Contains);

    /// <summary>Whether two names differ only in that one is of men and the other of women.</summary>
    public static bool AreOfTheTwoSexes(string one, string other)
    {
        var oneWords = NameWords.Of(one);
        var otherWords = NameWords.Of(other);
        var differing = string.Join(
            ' ',
            oneWords.Except(otherWords).Concat(otherWords.Except(oneWords)).Order(StringComparer.Ordinal)
        );
        return differing
            is "l p"
                or "lk pr"
                or "laki perempuan"
                or "pria wanita"
                or "female male"
                or "females males"
                or "f m"
                or "men women";
    }

    /// <summary>Whether a name is that of what the cases are set against, such as last year's or a threshold.</summary>
    public static bool IsNamedAsComparison(string name) => ComparisonPattern().IsMatch(NameWords.Spaced(name));

    /// <summary>Whether a name is that of all who came or were examined, or of houses, whatever the disease.</summary>
    public static bool IsNamedAsWorkload(string name)
    {
        var words = NameWords.Spaced(name);
        return WorkloadPattern().IsMatch(words) && !DiseasePattern().IsMatch(words);
    }

    public static bool IsNamedAsRecovered(string name) => RecoveredPattern().IsMatch(name);

    public static bool IsNamedAsDeaths(string name) => DeathsPattern().IsMatch(name);

    public static bool IsNamedAsRemoved(string name) => IsNamedAsRecovered(name) || IsNamedAsDeaths(name);

    /// <summary>Whether a name is that of a row number, a code, a part of a date, an age or a coordinate.</summary>
    public static bool IsNamedAsIdentifier(string name)
    {
        var words = NameWords.Spaced(NameWords.LastPart(name));
        var countsPeople = IsNamedAsCases(name) || IsNamedAsCount(name) || AgeGroupPattern().IsMatch(name);
        var describesPerson = AgeOrSexPattern().IsMatch(words) && !countsPeople;
        return IdentifierPattern().IsMatch(words) || describesPerson || TimeColumnNames.PartNamedBy(name) is not null;
    }

    /// <summary>Whether a name is that of a rate, a population, the weather, or a number of tests or doses.</summary>
    public static bool IsNamedAsOtherMeasure(string name) =>
        IsNamedAsIntensity(name) || OtherCountPattern().IsMatch(NameWords.Spaced(name));

    /// <summary>
    /// Whether a name is that of something that cannot be added up over places, such as a rate or the rainfall.
    /// </summary>
    public static bool IsNamedAsIntensity(string name) => IntensityPattern().IsMatch(NameWords.Spaced(name));

    /// <summary>
    /// Whether a name is that of something that only a list of people has, such as a name or an address.
    /// </summary>
    public static bool IsNamedAsPersonal(string name) => PersonalPattern().IsMatch(NameWords.Spaced(name));

    public static bool IsNamedAsPopulation(string name) =>
        NameWords.Spaced(name)
            is "population"
                or "pop"
                or "populasi"
                or "penduduk"
                or "jumlah penduduk"
                or "jml penduduk";

    /// <summary>Whether a name is that of a person's age.</summary>
    public static bool IsNamedAsAge(string name) =>
        NameWords.Spaced(name) is "age" or "umur" or "usia" or "edad" or "idade";

    /// <summary>
    /// Whether a column of labels says what is counted, such as a disease or an indicator, and not where.
    /// </summary>
    public static bool IsNamedAsKindOfCount(string name) => KindOfCountPattern().IsMatch(name);

    /// <summary>Whether some numbers go up by one from 0 or 1.</summary>
    public static bool AreRowNumbers(IReadOnlyList<double> values) =>
        values is [0 or 1, ..]
        && values.Count >= MinRowNumberCount
        && values.Index().All(row => row.Item == values[0] + row.Index);

    /// <summary>Whether a field says whose row it is: it holds words, or is named as a code or an age.</summary>
    public static bool HoldsLabels(SheetTable table, DataField field)
    {
        if (field.IsLabel)
        {
            return true;
        }

        var stride = 1 + (table.TimeCells.Count / SampledCellCount);
        var positions = Enumerable.Range(0, table.TimeCells.Count / stride).Select(step => step * stride);
        var cells = positions.Select(field.CellAt).Where(cell => !WrittenNumber.Parse(cell.Value).IsMissing).ToList();
        var hasWords = 2 * cells.Count(cell => !cell.IsNumber && !DateParser.IsDate(cell.Value)) > cells.Count;
        var isCode = IsNamedAsIdentifier(field.Name) && !RowNumberPattern().IsMatch(NameWords.Spaced(field.Name));
        return !table.HasSeriesInRows && (hasWords || isCode);
    }

    [GeneratedRegex("case|casi|casos|kasus|positi|infect|infeksi|confirm|konfirmasi|pasien|penderita", AnyCase)]
    private static partial Regex CasesPattern();

    [GeneratedRegex(
        @"\b(dengue|demam|dbd|dhf|malaria|tb|tbc|tuberculosis|tuberkulosis|hiv|aids|campak|measles|diare|cholera|kolera"
            + @"|influenza|flu|ili|ilitotal|inf|ispa|covid|chikungunya|zika|leptospirosis|difteri|notifications?"
            + @"|pneumonia|tifoid|typhoid|pertusis|pertussis|hepatitis|disentri|tetanus|kusta|rabies|ghpr|hfmd|mpox)\b"
    )]
    private static partial Regex DiseasePattern();

    [GeneratedRegex(@"\b(total|jumlah|jml|jlh|count|counts|value|nilai|n|banyak|banyaknya|freq|frekuensi)\b|^l p$")]
    private static partial Regex CountPattern();

    [GeneratedRegex(
        @"\b((tahun|thn|th|bulan|bln|minggu|periode) (yang )?(lalu|sebelumnya)|(last|previous|prior) (year|month|week)"
            + @"|kemarin|maksimum|maksimal|maximum|minimum|minimal|median|rata rata|rerata|ambang|threshold|expected)\b"
    )]
    private static partial Regex ComparisonPattern();

    [GeneratedRegex(@"\b(kunjungan|visits|consultations|diperiksa|examined|jentik)\b")]
    private static partial Regex WorkloadPattern();

    [GeneratedRegex("penyakit|disease|indi[ck]ator|variab|measure|metric", AnyCase)]
    private static partial Regex KindOfCountPattern();

    [GeneratedRegex("recover|sembuh|guariti", AnyCase)]
    private static partial Regex RecoveredPattern();

    [GeneratedRegex(@"death|dead|died|meninggal|kematian|wafat|decedut|fallecid|\bmati\b", AnyCase)]
    private static partial Regex DeathsPattern();

    [GeneratedRegex(
        @"^(no|nomor|nr|num|number|row|index|indeks|unnamed|urut|urutan)( (urut|[0-9]+))?$"
            + @"|^(no|nomor) (?!of\b)|\bke$|^(rt|rw|rt rw|hp|long)$"
            + @"|\b(id|uid|fid|gid|objectid|geoid|sort|kode|kd|code|codice|fips|zip|postcode|nik|phone|telp|ubigeo|cod"
            + @"|lat|lon|lng|latitude|longitude|lintang|bujur|koordinat|coord|coordinate)\b"
    )]
    private static partial Regex IdentifierPattern();

    [GeneratedRegex(
        @"^(no|nomor|nr|num|number|row|index|indeks|unnamed|urut|urutan|id|fid|objectid)( (urut|[0-9]+))?$"
    )]
    private static partial Regex RowNumberPattern();

    [GeneratedRegex(@"\b(age|umur|usia|edad|idade|sex|sexo|gender|jk|kelamin)\b")]
    private static partial Regex AgeOrSexPattern();

    /// <summary>Matches "Umur 5-14", "Age &lt;1" and "age_65+", which count the people of that age.</summary>
    [GeneratedRegex(@"(age|umur|usia)[ _]*([0-9]+ ?([-–_]|to|s[./]?d\.?) ?[0-9]|[<>≤≥]=? ?[0-9]|[0-9]+ ?\+)", AnyCase)]
    private static partial Regex AgeGroupPattern();

    [GeneratedRegex(
        @"%|\b(rates?|ir|cfr|ratio|rasio|percent\w*|persen\w*|pct|kepadatan|density|hujan|rain\w*|precip\w*|suhu|temp"
            + @"|temperatur\w*|humid\w*|kelemba\w*)\b|\bper (million|thousand|capita|[0-9])"
    )]
    private static partial Regex IntensityPattern();

    [GeneratedRegex(
        @"\b(smooth\w*|popul\w*|pop|penduduk|luas|target|sasaran|test\w*|tes|spesimen|spec|specimens?"
            + @"|tampon\w*|providers|doses?|dosis"
            + @"|vaksin\w*|vaccin\w*)\b"
    )]
    private static partial Regex OtherCountPattern();

    [GeneratedRegex(
        @"^(nama|name|inisial)$|\b(nama (pasien|penderita|lengkap|kasus)|(patient|first|last|full) name"
            + @"|nik|alamat|address"
            + @"|(case|patient) (id|no|number)|(id|no|kode) (kasus|pasien|rm|reg\w*|epid)|lahir|birth|dob|nascimento)\b"
    )]
    private static partial Regex PersonalPattern();
}
