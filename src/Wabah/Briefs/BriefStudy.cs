using System.Globalization;
using Wabah.Data;
using Wabah.Diagnostics;
using Wabah.Forecasting;
using Wabah.Localization;
using Wabah.Syntax;
using static System.FormattableString;

namespace Wabah.Briefs;

/// <summary>
/// Writes the study behind a brief: an SEIR model that passes the infection on at the disease's usual pace, and whose
/// transmission is learnt from the cases as it changes.
/// </summary>
internal sealed class BriefStudy
{
    /// <summary>
    /// The comment behind the rate of becoming infectious, by which a brief knows such a study again.
    /// </summary>
    public const string LatencyComment = "becoming infectious, after half of the time from one case to the next";

    /// <summary>The comment behind a time line whose unit the table does not tell.</summary>
    public const string AssumedDaysComment = "the file does not give its unit of time";

    public const string PopulationName = "N";

    /// <summary>The parameter that such a study has if the recovered can be infected again.</summary>
    public const string WaningName = "omega";

    /// <summary>Stands for a population that is not known. No series uses up enough of it to matter.</summary>
    public const double UnlimitedPopulation = 1e12;

    /// <summary>
    /// Rows of more days than this cannot show the passing of an infection from one case to the next.
    /// </summary>
    public const double MaxRowDaysOfTransmission = 32;

    private const string IndonesianCases = "kasus";

    /// <summary>Zeros before the first case are left out, but for those that it takes to have this many rows.</summary>
    private const int RowsKeptBeforeFirstCase = 28;

    /// <summary>
    /// Once more than this share has been ill, over years, the same people must be falling ill again.
    /// </summary>
    private const double MaxShareIllOnce = 0.2;

    // The range of the transmission rate, as values of the reproduction number.
    private const double LowestReproduction = 0.05;
    private const double HighestReproduction = 12;

    /// <summary>The first number of infectious is sought up to this factor above and below its guess.</summary>
    private const double InitialFactor = 100;

    /// <summary>That guess if the first row has no case. With none at all, no outbreak could follow.</summary>
    private const double InfectiousBeforeFirstCase = 0.1;

    /// <summary>As many start in E as in I, and some must be left to infect.</summary>
    private const double MaxShareInfectious = 0.1;

    /// <summary>Fewer rows than this can tell no more than one rate of transmission.</summary>
    private const int MinRowsToFitMore = 5;

    private readonly DataSet data;
    private readonly SuggestedObservation observation;
    private readonly DiseaseProfile disease;
    private readonly StudyLines lines;
    private readonly List<double> counts;
    private readonly int firstRow;
    private readonly int lastRow;
    private readonly double daysPerUnit;
    private readonly double rowDays;

    /// <exception cref="StudyException">The series has no values.</exception>
    public BriefStudy(DataSet data, SuggestedObservation observation, Disease disease)
    {
        this.data = data;
        this.observation = observation;
        this.disease = DiseaseProfile.Of(disease);
        lines = new StudyLines(data, observation);
        lastRow = (UnfilledRows.FindFirst(data, observation) ?? data.Times.Count) - 1;
        var values = observation.Values.Take(lastRow + 1).ToList();
        counts = values.FindAll(double.IsFinite);
        if (counts.Count == 0 || (observation.ObservesActiveCases && counts.Count == 1))
        {
            var (message, help) = SuggestedObservation.AskForColumn(data, []);
            throw DiagnosticBag.Failure(DiagnosticCode.NoRows, null, message, help);
        }

        var firstCase = values.FindIndex(value => value > 0);
        var latestStart = values.FindLastIndex(double.IsFinite) + 1 - RowsKeptBeforeFirstCase;
        firstRow = values.FindIndex(Math.Max(0, Math.Min(firstCase, latestStart)), double.IsFinite);
        daysPerUnit = lines.Unit.InDays();
        rowDays = data.Spacing.UsualPeriod * daysPerUnit;
    }

    /// <summary>The cases that were infected elsewhere, which the observed ones do not include.</summary>
    public TimeSeries? Imported { get; init; }

    /// <summary>The study's title; by default, the file's name.</summary>
    public string? Title { get; init; }

    /// <summary>The language in which to call a series that has no name in the file.</summary>
    public Language Language { get; init; }

    private string PerUnit => "per " + lines.Unit.Singular().In(Locale.English);

    private double DayCount => (data.Times[lastRow] - data.Times[firstRow]) * daysPerUnit;

    /// <summary>The model only follows rows that are too long for the disease's own pace, so it takes theirs.</summary>
    private double SerialDays
    {
        get
        {
            var isUnknown = disease.Disease == Disease.Other;
            var longestRow = isUnknown ? RtInput.MaxDaysPerRow : MaxRowDaysOfTransmission;
            return rowDays > longestRow ? Math.Round(rowDays) : disease.SerialInterval.Mean;
        }
    }

    /// <summary>The study's text.</summary>
    /// <param name="dataPath">The file's path from the study.</param>
    /// <param name="populationText">The population as the user typed it; empty if it is not known.</param>
    /// <exception cref="StudyException">The population is no whole number, or too small for the cases.</exception>
    public string Write(string dataPath, string populationText)
    {
        var population = FitReadyStudy.ParsePopulation(populationText, CountPeopleNeeded());
        var isOverYears = DayCount > TimeUnits.DaysPerYear;
        var hasWaning = isOverYears && counts.Sum() > MaxShareIllOnce * population;
        string[] paragraphs =
        [
            $"title {UserText.Quote(Title ?? ChooseTitle())}",
            WriteModel(hasWaning),
            WriteParameters(population, hasWaning),
            WriteInitialValues(),
            WriteData(dataPath),
            WriteFitLines(population),
        ];
        return string.Join("\n\n", paragraphs) + "\n";
    }

    private string WriteModel(bool hasWaning)
    {
        const string model = """
            # S is susceptible, E infected but not yet infectious, I infectious and R recovered.
            S -> E : beta*S*I/N
            E -> I : sigma*E
            I -> R : gamma*I
            """;
        List<string> flows = [model.ReplaceLineEndings("\n")];
        if (hasWaning)
        {
            flows.Add($"R -> S : {WaningName}*R");
        }

        if (Imported is not null)
        {
            flows.Add($"-> I : series_rate({UserText.Quote(Imported.Name)})   # infected elsewhere");
        }

        return string.Join('\n', flows);
    }

    /// <summary>A number to two significant digits, written out in full.</summary>
    private static string Rounded(double value)
    {
        var rounded = double.Parse(Invariant($"{value:G2}"), CultureInfo.InvariantCulture);
        return Invariant($"{rounded:0.############}");
    }

    /// <summary>The file's name, and the place or the disease that its rows were picked by.</summary>
    private string ChooseTitle()
    {
        var picked = data.Request.Filters.Select(filter => filter.Value.Text);
        return string.Join(", ", picked.Prepend(Path.GetFileNameWithoutExtension(data.Path)));
    }

    /// <summary>The most who are ill at once, or else the most cases within a year.</summary>
    private double CountPeopleNeeded()
    {
        if (observation.ObservesActiveCases)
        {
            return Math.Max(1, counts.Max());
        }

        var rowsPerYear = (int)Math.Clamp(Math.Round(TimeUnits.DaysPerYear / rowDays), 1, counts.Count);
        return Math.Max(1, counts.Chunk(rowsPerYear).Max(year => year.Sum()));
    }

    private string WriteParameters(double? population, bool hasWaning)
    {
        var people = Invariant($"{population ?? UnlimitedPopulation:#,0}").Replace(',', '_');

        // Two months are 60.875 days, which without a fourth decimal could be taken for thousands.
        var twoUnits =
            lines.Unit == TimeUnit.Months ? Invariant($"{2 * daysPerUnit:F4}") : Invariant($"{2 * daysPerUnit}");
        var rate = Invariant($"{twoUnits}/{SerialDays}");
        List<string> definitions =
        [
            population is null
                ? $"{PopulationName} = {people}   # population: not known, "
                    + "so one too large to matter; put your own here"
                : $"{PopulationName} = {people}   # population",
            $"sigma = {rate}   # {LatencyComment}",
            $"gamma = {rate}   # recovery rate, {PerUnit}",
        ];
        if (hasWaning)
        {
            var oncePerYear = Invariant($"{daysPerUnit}/{TimeUnits.DaysPerYear}");
            definitions.Add($"{WaningName} = {oncePerYear}   # loss of immunity, {PerUnit}");
        }

        return string.Join('\n', definitions);
    }

    /// <summary>Someone is infectious for half of the serial interval.</summary>
    private double GuessInfectious()
    {
        var firstCount = observation.Values[firstRow];
        var firstRowDays = data.Spacing.PeriodOf(firstRow) * daysPerUnit;
        var guess = observation.ObservesActiveCases ? firstCount : firstCount * SerialDays / 2 / firstRowDays;
        return guess > 0 ? guess : InfectiousBeforeFirstCase;
    }

    private string WriteInitialValues() =>
        $"S(0) = N - E(0) - I(0)\nE(0) = I(0)\nI(0) = {Rounded(GuessInfectious())}   # a guess from the first row";

    private string WriteData(string dataPath)
    {
        var distribution = counts.TrueForAll(double.IsInteger) ? " ~ negbin" : "";
        var assumedUnit = data is { IsDated: false, Unit: null } ? $" days   # {AssumedDaysComment}" : "";
        var observed = Imported is null ? observation : observation with { Quantity = "new(E -> I)" };
        if (Language == Language.Indonesian && observed.Columns is [var only] && data.IsAliasOf(IndonesianCases, only))
        {
            var formula = observed.ColumnFormula.Replace(only.Name, IndonesianCases, StringComparison.Ordinal);
            observed = observed with { ColumnFormula = formula };
        }

        List<string> written =
        [
            lines.WriteTimeLine(firstRow, lastRow) + assumedUnit,
            lines.WriteDataLine(dataPath),
            observed.ObserveLine + distribution,
        ];
        if (!observation.ObservesActiveCases && rowDays <= RtInput.MaxDaysPerRow && counts.Count > 1)
        {
            var (mean, deviation) = disease.SerialInterval;
            written.Add(Invariant($"serial interval {mean}, {deviation}"));
        }

        return string.Join('\n', written);
    }

    private string WriteFitLines(double? population)
    {
        var recoveryRate = 2 * daysPerUnit / SerialDays;
        var rates = $"{Rounded(LowestReproduction * recoveryRate)} to {Rounded(HighestReproduction * recoveryRate)}";
        var period = FitReadyStudy.ChoosePeriod(data, DayCount, daysPerUnit);
        var span = (DayCount + rowDays) / daysPerUnit;
        var lastPeriodDays = span % period * daysPerUnit;
        if (counts.Count < MinRowsToFitMore)
        {
            period = Math.Max(period, Math.Ceiling(span));
        }
        else if (span > period && lastPeriodDays > 0 && lastPeriodDays < 2 * rowDays)
        {
            // The latest rate matters most, and a last period of under two rows could not tell it.
            period = Math.Ceiling(span / Math.Floor(span / period));
        }

        var transmission = Invariant($"fit beta in {rates} changing every {period}   # transmission rate, {PerUnit}");
        var guess = GuessInfectious();
        var most = Math.Min(guess * InitialFactor, MaxShareInfectious * (population ?? UnlimitedPopulation));
        return counts.Count < MinRowsToFitMore || most <= guess
            ? transmission
            : $"{transmission}\nfit I(0) in {Rounded(guess / InitialFactor)} to {Rounded(most)}";
    }
}
