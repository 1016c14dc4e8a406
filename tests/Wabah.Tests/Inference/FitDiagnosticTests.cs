using Wabah.Inference;
using static Wabah.Tests.Inference.Fits;

namespace Wabah.Tests.Inference;

/// <summary>The warnings of a doubtful fit, and the errors of one that cannot be made.</summary>
public sealed class FitDiagnosticTests
{
    [Theory]
    [InlineData("beta*S", "beta*c*S", "matter only as the product beta*c")]
    [InlineData("gamma*I", "gamma*I/c", "matter only as the ratio gamma/c")]
    [InlineData("gamma*I", "(gamma + c)*I", "matter only as the sum gamma + c")]
    [InlineData("gamma*I", "gamma*I\nR -> D : c*R", "say nothing about c")]
    [InlineData("beta*S", "beta*S*(1 - c/1e3*t)", "of c ")]
    [InlineData("observe I", "observe c*R", "is a running total")]
    [InlineData(
        "\"In bed\"",
        "\"In bed\" - 5 ~ negbin\nS -> R : c #",
        "negative in 2 of its rows (1978-01-22, 1978-02-04)"
    )]
    [InlineData("\"In bed\"", "\"In bed\"/7 ~ poisson\nS -> R : c #", "has fractions")]
    public void A_doubtful_fit_gets_a_warning(string original, string replacement, string words)
    {
        var study = Parse(School.Replace(original, replacement) + "fit c in 0.1 to 3");

        var warnings = study.Fit().Diagnostics;

        Assert.Contains(warnings, warning => warning.Message.Contains(words, StringComparison.Ordinal));
    }

    [Fact]
    public void A_change_after_the_last_row_is_pointed_at()
    {
        const string line = "fit beta in 0.01 to 20 changing at 1978-01-27, 1978-03-01";

        var warnings = Parse(School.Replace("fit beta in 0.01 to 20", line)).Fit().Diagnostics;

        var late = Assert.Single(warnings, warning =>
            warning.Message.StartsWith("no fitted row", StringComparison.Ordinal)
        );
        Assert.Equal(line.IndexOf("1978-03-01", StringComparison.Ordinal) + 1, late.Column);
    }

    [Fact]
    public void Searches_that_agree_but_ran_out_of_steps_are_not_said_to_disagree()
    {
        var fit = Parse(School).FitBy(FitMethod.Likelihood);
        var maxima = MultiStart.Search(fit.Problem, fit.Execution) with { RanOutOfSteps = true };

        var warning = Assert.Single(MaximumLikelihood.Run(fit.Problem, maxima, fit.Settings).MethodWarnings);

        Assert.Contains("ran out of steps", warning.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void An_impossible_likelihood_names_the_date_the_datum_and_the_value()
    {
        var study = Parse(School.Replace("I(0) = 1", "I(0) = 0"));

        var error = Assert.Throws<StudyException>(() => study.Fit());

        Assert.Contains(
            "(1978-01-22) the datum is 3, but the best model found has I = 0",
            error.Message,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("fit bta in 0 to 1", "did you mean  beta")]
    [InlineData("fit beta in 0 to 1", "defined twice")]
    [InlineData("fit I(0) in 5 to 1", "empty")]
    [InlineData("fit I(0) in 1 to 5 changing every 7", "cannot change")]
    [InlineData("fit I in 1 to 5", "I(0)")]
    [InlineData("fit I(0) in 1 to S", "fixed number")]
    [InlineData("fit I(0) ~ lognormal(1)", "lognormal(meanlog, sdlog)")]
    [InlineData("fit I(0)", "expected a range")]
    [InlineData("k = I/9\nS -> R : k\nfit k in 0 to 1", "no one value")]
    [InlineData("S -> R : k\nfit k in 0 to 1 changing at 1979-01-01", "outside the time span")]
    [InlineData("S -> R : k\nfit k in 0 to 1 changing every 1", "16 values cannot be fitted to 14 rows")]
    [InlineData("S -> R : k\nfit k in 0 to 1 changing every 1e-9", "limit")]
    public void A_faulty_fit_line_is_explained(string extraLines, string words)
    {
        var error = Assert.Throws<StudyException>(() => Parse(School + extraLines).Fit());

        Assert.Contains(words, error.Message, StringComparison.Ordinal);
    }
}
