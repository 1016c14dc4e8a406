using Wabah.Inference;
using Wabah.Numerics;

namespace Wabah.Tests.Inference;

/// <summary>A study and some shortcuts that the tests of fitting share.</summary>
internal static class Fits
{
    /// <summary>Influenza in an English boarding school in 1978. More lines can be added at its end.</summary>
    public const string School = """
        S -> I : beta*S*I/763
        I -> R : gamma*I
        S(0) = 762
        I(0) = 1
        time 1978-01-21 to 1978-03-18
        data "boarding-school.csv"
        observe I = "In bed" ~ poisson
        fit beta in 0.01 to 20
        fit gamma in 0.001 to 10

        """;

    /// <summary>A study that finds its data among the examples.</summary>
    public static Study Parse(string text) => Study.Parse(text, ExamplePath("fit"));

    public static Fit FitBy(this Study study, FitMethod method, int threadCount = 2) =>
        study.Fit(new FitSettings(method, new() { ThreadCount = threadCount }));

    /// <summary>R0 in the first period, without the cost of the draws that a whole analysis makes.</summary>
    public static Estimate FirstR0(Fit fit) =>
        FittedPeriod.FirstWithInfection(new PeriodEstimator(fit).EstimateAll())!.R0;

    public static void AssertInterval(string lower, string upper, Estimate actual)
    {
        AssertRoundsTo(lower, actual.Lower);
        AssertRoundsTo(upper, actual.Upper);
    }
}
