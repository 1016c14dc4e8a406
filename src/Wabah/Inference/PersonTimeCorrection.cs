using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Inference;

/// <summary>
/// Corrects counted rates whose rows are too far apart for the trapezoid rule, which joins them by straight lines.
/// </summary>
/// <remarks>
/// The model is run with the counted rates, and its own values at the rows' times are counted in the same way. That
/// should give the same rates back. The factor by which it misses is the rule's error on the model's curve, and the
/// data's person-time is corrected by it. The corrected rates give another curve, so this is repeated until it settles.
/// </remarks>
/// <param name="problem">What is fitted.</param>
/// <param name="counted">The rates by the trapezoid rule.</param>
/// <param name="warnings">Is told if the rule's error matters and cannot be corrected with confidence.</param>
internal sealed class PersonTimeCorrection(FitProblem problem, List<CountedRate> counted, DiagnosticBag warnings)
{
    /// <summary>
    /// An error of this many standard errors still leaves an interval that covers 93.7 % of the time.
    /// </summary>
    private const double NegligibleStandardErrors = 1.0 / 3;

    /// <summary>An error below this share is left too, since it hardly shows in three digits.</summary>
    private const double NegligibleShare = 0.002;

    private const int MaxRounds = 50;
    private const double SettledChange = 1e-6;

    /// <summary>A correction by more than this factor rests on the model more than on the rows.</summary>
    private const double MaxTrustedCorrection = 1.5;

    /// <summary>The model's curve stands for the data's only if their person-times agree within this factor.</summary>
    private const double MaxPersonTimeMismatch = 2;

    private readonly Predictor predictor = new(problem);

    /// <summary>The rates as they were counted if the rule's error is negligible, and otherwise corrected.</summary>
    public List<CountedRate> Apply()
    {
        if (CountInModel(counted) is not { } inModel)
        {
            return counted;
        }

        var corrected = Correct(counted, inModel);
        var affected = Enumerable.Range(0, counted.Count).Where(j => Matters(corrected[j])).ToList();
        if (affected.Count == 0)
        {
            return counted;
        }

        for (var round = 0; round < MaxRounds && CountInModel(corrected) is { } recounted; round++)
        {
            var previous = corrected;
            corrected = Correct(previous, recounted);
            if (corrected.Zip(previous).All(pair => HasSettled(pair.First, pair.Second)))
            {
                WarnOf(affected.FindAll(j => !IsTrusted(corrected[j], recounted[j], counted[j])));
                return corrected;
            }
        }

        WarnOf(affected);
        return counted;
    }

    /// <summary>A count of n events has a relative standard error of 1/√n.</summary>
    private static bool Matters(CountedRate rate) =>
        Math.Abs(rate.Correction - 1) > Math.Max(NegligibleShare, NegligibleStandardErrors / Math.Sqrt(rate.Events));

    private static bool HasSettled(CountedRate rate, CountedRate previous) =>
        Math.Abs(rate.Correction - previous.Correction) < SettledChange;

    private static bool IsWithinFactor(double ratio, double factor) => ratio < factor && ratio > 1 / factor;

    private static bool IsTrusted(CountedRate corrected, CountedRate inModel, CountedRate inData) =>
        IsWithinFactor(corrected.Correction, MaxTrustedCorrection)
        && IsWithinFactor(inModel.PersonTime / inData.PersonTime, MaxPersonTimeMismatch);

    /// <summary>
    /// The rates as they are counted in a run with the given ones; null if that run cannot be counted.
    /// </summary>
    private List<CountedRate>? CountInModel(List<CountedRate> rates)
    {
        var values = rates.Select(rate => rate.Value).ToArray();
        var means = predictor.PredictMeans([values])[0];
        var series = problem.Series.Select(observed => observed.WithMeansAsRows(means));
        return new DiagnosticBag().TryRun(() => new RateCounter(problem, series).CountRates());
    }

    /// <summary>The data's rates, corrected by the error that the rule made in a run.</summary>
    /// <param name="ofRun">The rates with which the model was run.</param>
    /// <param name="inModel">The rates that were counted in that run.</param>
    private List<CountedRate> Correct(List<CountedRate> ofRun, List<CountedRate> inModel)
    {
        var corrected = new List<CountedRate>();
        foreach (var (j, rate) in counted.Index())
        {
            // A run without events shows no error.
            var ratio = inModel[j].Value > 0 && ofRun[j].Value > 0 ? inModel[j].Value / ofRun[j].Value : 1;
            var factor = rate.IsDuration ? 1 / ratio : ratio;
            corrected.Add(rate with { PersonTime = rate.PersonTime * factor, Correction = factor });
        }

        return corrected;
    }

    private void WarnOf(List<int> parameterIndices)
    {
        if (parameterIndices.Count == 0)
        {
            return;
        }

        warnings.Warn(
            DiagnosticCode.DoubtfulInterval,
            problem.Parameters[parameterIndices[0]].Line.Statement.Place,
            LocalizedText.Of(
                $"""
                the rows are too far apart to tell the person-time for {problem.ListNames(parameterIndices)}, so the
                true value may lie outside the interval
                """
            ),
            LocalizedText.Of("fit by maximum likelihood")
        );
    }
}
