using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Numerics;

namespace Wabah.Inference;

/// <summary>
/// The sentences that go with a fit's estimates wherever they are shown, if the intervals rest on an assumption that
/// does not hold. The warnings give the details and what to do, but a finding is often read or quoted without them.
/// </summary>
internal static class FitCautions
{
    public static List<LocalizedText> Compose(Fit fit, IReadOnlyList<FittedPeriod> periods)
    {
        LocalizedText?[] cautions =
        [
            OfRidge(fit),
            OfBounds(fit),
            OfErrors(fit),
            OfFractions(fit),
            fit.Method == FitMethod.Rates ? OfCoarseRows(fit) : OfFewRows(fit),
            OfUnknownEnds([
                .. fit.Estimates,
                .. periods.Select(period => period.R0),
                .. periods.Select(period => period.R0AtStart).OfType<Estimate>(),
            ]),
        ];
        return [.. cautions.OfType<LocalizedText>()];
    }

    private static bool Has(IEnumerable<Diagnostic> warnings, string code) =>
        warnings.Any(warning => warning.Code == code);

    private static LocalizedText? OfRidge(Fit fit)
    {
        if (fit.UnidentifiedParameters.Count == 0)
        {
            return null;
        }

        var names = fit.Problem.ListNames(fit.UnidentifiedParameters);
        return LocalizedText.Of(
            $"""
            The data cannot settle {names}: other values fit equally well, so read the intervals and not the estimates.
            """
        );
    }

    private static LocalizedText? OfBounds(Fit fit)
    {
        var cutShort = Enumerable.Range(0, fit.Values.Length).Where(fit.IntervalReachesBound).ToList();
        if (cutShort.Count == 0 || fit.Method == FitMethod.Rates)
        {
            return null;
        }

        var names = fit.Problem.ListNames(cutShort);
        return LocalizedText.Of($"For {names}, an end of the interval is set by the given range, and not by the data.");
    }

    private static LocalizedText? OfErrors(Fit fit)
    {
        var reasons = new List<LocalizedText>();
        if (Has(fit.Study.Diagnostics, DiagnosticCode.Overdispersed))
        {
            reasons.Add(LocalizedText.Of("the counts vary more than Poisson counts would"));
        }

        if (Has(fit.Study.Diagnostics, DiagnosticCode.DependentErrors))
        {
            reasons.Add(LocalizedText.Of("the errors of the rows are not independent"));
        }

        if (reasons.Count == 0)
        {
            return null;
        }

        return LocalizedText.Of($"The intervals are too narrow, because {LocalizedText.List(reasons)}.");
    }

    private static LocalizedText? OfFractions(Fit fit)
    {
        if (!fit.Problem.Series.Any(series => series.IsCountWithFractions))
        {
            return null;
        }

        return LocalizedText.Of("The intervals may be far off, because data with fractions were taken for counts.");
    }

    private static LocalizedText? OfCoarseRows(Fit fit)
    {
        if (Has(fit.MethodWarnings, DiagnosticCode.DoubtfulInterval))
        {
            return LocalizedText.Of(
                "The rows are too far apart for counting, so the true values may lie outside these intervals."
            );
        }

        if (!fit.HasCorrectedPersonTime)
        {
            return null;
        }

        return LocalizedText.Of(
            """
            The rows are too far apart for the trapezoid rule, so the person-time between them follows the model's
            curve.
            """
        );
    }

    private static LocalizedText? OfFewRows(Fit fit)
    {
        if (!Has(fit.MethodWarnings, DiagnosticCode.DoubtfulInterval))
        {
            return null;
        }

        return LocalizedText.Of(
            "The intervals may be far too narrow, because there are too few rows to tell the size of the errors."
        );
    }

    private static LocalizedText? OfUnknownEnds(List<Estimate> estimates)
    {
        static bool LacksEnd(Estimate estimate) =>
            !double.IsNaN(estimate.Value) && (double.IsNaN(estimate.Lower) || double.IsNaN(estimate.Upper));

        if (!estimates.Exists(LacksEnd))
        {
            return null;
        }

        return LocalizedText.Of("An end of an interval could not be found, and is left out.");
    }
}
