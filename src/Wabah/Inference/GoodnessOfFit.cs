using Wabah.Diagnostics;
using Wabah.Model;

namespace Wabah.Inference;

/// <summary>
/// How well a fit meets one series: on the rows that it saw, and on those that were held out. MAPEs are in per cent.
/// </summary>
internal sealed record GoodnessOfFit(
    ObservedSeries Series,
    double Dispersion,
    double Mape,
    double SumOfSquares,
    double RSquared,
    int HeldOutRowCount,
    double HeldOutMape,
    double NaiveMape
)
{
    /// <summary>The naive forecast repeats the last row; for a running total, it repeats the last step.</summary>
    public static GoodnessOfFit FromFit(Fit fit, int s)
    {
        var series = fit.Problem.Series[s];
        var later = fit.Problem.HeldOutSeries[s];
        static double Mape(DataPoint[] rows, Func<int, double> forecast) =>
            rows.Select((row, i) => 100 * Math.Abs((forecast(i) - row.Value) / row.Value))
                .Where((_, i) => rows[i].Value != 0)
                .DefaultIfEmpty(double.NaN)
                .Average();
        double Naive(DataPoint row) =>
            series.Rows switch
            {
                [.., var before, var last] when series.Observation.IsRunningTotal(fit.Problem.Study.Structure) =>
                    last.Value + ((last.Value - before.Value) * (row.Time - last.Time) / (last.Time - before.Time)),
                [.., var last] => last.Value * (series.Observation.IsIncidence ? row.Period / last.Period : 1),
                _ => double.NaN,
            };
        var mean = series.Rows.Select(row => row.Value).DefaultIfEmpty().Average();
        var squares = series
            .Rows.Select((row, i) => Math.Pow(row.Value - fit.Means[series.FirstRowIndex + i], 2))
            .Sum();
        return new(
            series,
            fit.Dispersions[s],
            Mape(series.Rows, i => fit.Means[series.FirstRowIndex + i]),
            squares,
            1 - (squares / series.Rows.Sum(row => Math.Pow(row.Value - mean, 2))),
            later.Rows.Length,
            Mape(later.Rows, i => fit.Means[later.FirstRowIndex + i]),
            Mape(later.Rows, i => Naive(later.Rows[i]))
        );
    }

    public static List<GoodnessOfFit> FromFit(Fit fit) => [.. fit.Problem.Series.Select((_, s) => FromFit(fit, s))];
}

/// <summary>A model's place among others fitted to the same data, with Akaike's weight.</summary>
internal sealed record AicRank(Fit Fit, double DeltaAic, double Weight)
{
    /// <exception cref="StudyException">The fits are not to the same rows.</exception>
    public static List<AicRank> RankFits(IReadOnlyList<Fit> fits)
    {
        static IEnumerable<(double, double)> Rows(Fit fit) =>
            fit
                .Problem.Series.SelectMany(series => series.Rows)
                .Select(row => (row.Time + (fit.Problem.Study.Timeline.ZeroDate?.DayNumber ?? 0), row.Value))
                .Order();
        if (fits.FirstOrDefault(fit => !Rows(fit).SequenceEqual(Rows(fits[0]))) is { } other)
        {
            throw DiagnosticBag.Failure(
                DiagnosticCode.DifferentData,
                other.Problem.Series[0].Observation.Statement.Place,
                $"{other.Problem.Study.Source.Name} is fitted to other data ({other.Problem.FittedRowCount} rows) than "
                    + $"{fits[0].Problem.Study.Source.Name} ({fits[0].Problem.FittedRowCount} rows), so they cannot be ranked",
                "give both the same columns and the same span of rows"
            );
        }

        var best = fits.Min(fit => fit.Aic);
        return
        [
            .. fits.OrderBy(fit => fit.Aic)
                .Select(fit => new AicRank(
                    fit,
                    fit.Aic - best,
                    Math.Exp((best - fit.Aic) / 2) / fits.Sum(any => Math.Exp((best - any.Aic) / 2))
                )),
        ];
    }
}
