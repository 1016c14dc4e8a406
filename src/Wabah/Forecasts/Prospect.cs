using Wabah.Language;

namespace Wabah.Forecasts;

/// <summary>A study's forecasts, with the record of earlier ones made in the same way.</summary>
internal sealed class Prospect
{
    /// <summary>A backtest's first origin has so many weeks before it, for the baselines to learn from.</summary>
    private const int WeeksBefore = 8;

    /// <summary>With fewer origins, a loss to a baseline may well be chance.</summary>
    private const int FewestOrigins = 8;

    private Prospect(Forecaster forecaster, int first, int last, Action<long, long>? progress)
    {
        (Study, RatesChange, Origin) = (forecaster.Study, forecaster.RatesChange, last);
        All = forecaster.Run(first, last, progress);
        Doubts = forecaster.Doubts;
        Backtests =
        [
            .. forecaster
                .Targets.Select(target => new Backtest(target, All))
                .Where(backtest => backtest.Origins.Count > 0),
        ];
    }

    public Study Study { get; }

    public bool RatesChange { get; }

    /// <summary>The warnings of the study, and of its last fit.</summary>
    public IReadOnlyList<Diagnostic> Doubts { get; }

    /// <summary>The last origin, in days since the start.</summary>
    public int Origin { get; }

    public IReadOnlyList<Forecast> All { get; }

    public IEnumerable<Forecast> Latest => All.Where(forecast => forecast.Origin == Origin);

    public IReadOnlyList<Backtest> Backtests { get; }

    /// <summary>A warning for each series on which a baseline has done better.</summary>
    public IEnumerable<Diagnostic> Warnings =>
        from backtest in Backtests
        where backtest.Origins.Count >= FewestOrigins
        from loss in Losses(backtest).Take(1)
        select new Diagnostic(
            Code.Outforecast,
            backtest.Target.Observation.Statement.Place,
            Phrase.Of(
                $"""
                over {backtest.Origins.Count} past weeks, the model's forecasts of {backtest.Target.Quantity} scored
                {100 * (loss.Ratio - 1):%1} worse than {loss.Name}
                """,
                $"""
                selama {backtest.Origins.Count} minggu terakhir, skor ramalan model untuk {backtest.Target.Quantity}
                {100 * (loss.Ratio - 1):%1} lebih buruk daripada {loss.Name}
                """
            ),
            RatesChange
                ? new Phrase(
                    "give the baseline as much weight as the forecast",
                    "pertimbangkan pembanding itu setara dengan ramalan ini"
                )
                : new Phrase("try a rate that is  changing every 14", "coba laju yang  changing every 14")
        );

    /// <summary>From the last day that is known. Where it costs little, the weeks before are scored too.</summary>
    public static Prospect Ahead(Forecaster forecaster, bool withRecord = false, Action<long, long>? progress = null)
    {
        var weeks =
            !forecaster.RatesChange && !withRecord
                ? 0
                : Math.Clamp(
                    ((forecaster.Last - forecaster.First) / 7) - WeeksBefore,
                    0,
                    withRecord && forecaster.RatesChange ? 104 : 26
                );
        return new(forecaster, forecaster.Last - (7 * weeks), forecaster.Last, progress);
    }

    /// <summary>From a first origin, or as early as can be, and then every week.</summary>
    /// <exception cref="StudyException">Nothing can be scored.</exception>
    public static Prospect Past(Forecaster forecaster, int? from, Action<long, long>? progress = null)
    {
        var first = from
            ?? forecaster.Last - (7 * Math.Max(1, ((forecaster.Last - forecaster.First) / 7) - WeeksBefore));
        var prospect =
            first >= forecaster.First + 2 && first + 7 <= forecaster.Last
                ? new Prospect(forecaster, first, first + (7 * ((forecaster.Last - first) / 7)), progress)
                : null;
        return prospect is { Backtests.Count: > 0 }
            ? prospect
            : throw DiagnosticBag.Failure(
                Code.CannotForecast,
                forecaster.Study.Timeline.Place,
                new Phrase(
                    "a backtest needs whole weeks of data: at least four up to an origin, and one after it",
                    "uji mundur memerlukan data berminggu penuh: paling sedikit empat minggu hingga titik "
                        + "awal, dan satu minggu sesudahnya"
                ),
                new Phrase(
                    "check  --from;  with weekly rows, give the date of one",
                    "periksa  --from;  untuk data mingguan, berikan tanggal salah satu barisnya"
                )
            );
    }

    private static IEnumerable<(Phrase Name, double Ratio)> Losses(Backtest backtest)
    {
        var (model, flat, trend) = (
            backtest.Overall(Backtest.Model),
            backtest.Overall(Backtest.Flat),
            backtest.Overall(Backtest.Trend)
        );
        (Phrase Name, double Ratio)[] all =
        [
            (new("the flat baseline", "pembanding datar"), model.LogWis / flat.LogWis),
            (new("a damped trend", "tren teredam"), model.LogWis / trend.LogWis),
            (new("the flat baseline, on counts", "pembanding datar, pada cacahan"), model.Wis / flat.Wis),
            (new("a damped trend, on counts", "tren teredam, pada cacahan"), model.Wis / trend.Wis),
        ];
        return all.Where(baseline => baseline.Ratio > 1);
    }
}
