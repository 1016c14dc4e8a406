using Wabah.Inference;
using Wabah.Numerics;

namespace Wabah.Tests.Inference;

internal static class Fits
{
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

    public static Fit By(this Study study, FitMethod method = FitMethod.Likelihood, int threads = 2) =>
        study.Fit(new FitSettings(method, new() { ThreadCount = threads }));

    public static void HasInterval(string lower, string upper, Estimate actual)
    {
        AssertRoundsTo(lower, actual.Lower);
        AssertRoundsTo(upper, actual.Upper);
    }
}
