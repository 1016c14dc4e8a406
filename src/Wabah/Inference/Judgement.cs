using Wabah.Language;
using Wabah.Models;

namespace Wabah.Inference;

/// <summary>
/// How well a fit meets one series: on the rows that it saw, and on those that were held out. MAPEs are in per cent.
/// </summary>
internal sealed record Judgement(
    ObservedSeries Series,
    double Scale,
    double Mape,
    double SumOfSquares,
    double RSquared,
    int HeldOut,
    double HeldOutMape,
    double NaiveMape
)
{
    /// <summary>The naive forecast repeats the last row; for a running total, it repeats the last step.</summary>
    public static Judgement Of(Fit fit, int s)
    {
        var series = fit.Problem.Series[s];
        var later = fit.Problem.HeldOut[s];
        static double Mape(Datum[] rows, Func<int, double> forecast) =>
            rows.Select((row, i) => 100 * Math.Abs((forecast(i) - row.Value) / row.Value))
                .Where((_, i) => rows[i].Value != 0)
                .DefaultIfEmpty(double.NaN)
                .Average();
        double Naive(Datum row) =>
            series.Rows switch
            {
                [.., var before, var last] when series.Observation.IsRunningTotal(fit.Problem.Study.Structure) =>
                    last.Value + ((last.Value - before.Value) * (row.Time - last.Time) / (last.Time - before.Time)),
                [.., var last] => last.Value * (series.Observation.IsIncidence ? row.Period / last.Period : 1),
                _ => double.NaN,
            };
        var mean = series.Rows.Select(row => row.Value).DefaultIfEmpty().Average();
        var squares = series.Rows.Select((row, i) => Math.Pow(row.Value - fit.Means[series.First + i], 2)).Sum();
        return new(
            series,
            fit.Scales[s],
            Mape(series.Rows, i => fit.Means[series.First + i]),
            squares,
            1 - (squares / series.Rows.Sum(row => Math.Pow(row.Value - mean, 2))),
            later.Rows.Length,
            Mape(later.Rows, i => fit.Means[later.First + i]),
            Mape(later.Rows, i => Naive(later.Rows[i]))
        );
    }

    public static List<Judgement> Of(Fit fit) => [.. fit.Problem.Series.Select((_, s) => Of(fit, s))];
}

/// <summary>A model's place among others fitted to the same data, with Akaike's weight.</summary>
internal sealed record Rank(Fit Fit, double Behind, double Weight)
{
    /// <exception cref="StudyException">The fits are not to the same rows.</exception>
    public static List<Rank> Of(IReadOnlyList<Fit> fits)
    {
        static IEnumerable<(double, double)> Rows(Fit fit) =>
            fit
                .Problem.Series.SelectMany(series => series.Rows)
                .Select(row => (row.Time + (fit.Problem.Study.Timeline.Origin?.DayNumber ?? 0), row.Value))
                .Order();
        if (fits.FirstOrDefault(fit => !Rows(fit).SequenceEqual(Rows(fits[0]))) is { } other)
        {
            throw DiagnosticBag.Failure(
                Code.OtherData,
                other.Problem.Series[0].Observation.Statement.Place,
                $"{other.Problem.Study.Source.Name} is fitted to other data ({other.Problem.Count} rows) than "
                    + $"{fits[0].Problem.Study.Source.Name} ({fits[0].Problem.Count} rows), so they cannot be ranked",
                "give both the same columns and the same span of rows"
            );
        }

        var best = fits.Min(fit => fit.Aic);
        return
        [
            .. fits.OrderBy(fit => fit.Aic)
                .Select(fit => new Rank(
                    fit,
                    fit.Aic - best,
                    Math.Exp((best - fit.Aic) / 2) / fits.Sum(any => Math.Exp((best - any.Aic) / 2))
                )),
        ];
    }
}
