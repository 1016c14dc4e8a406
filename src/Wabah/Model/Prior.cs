using MathNet.Numerics.Distributions;

namespace Wabah.Model;

/// <summary>A prior distribution: what is believed about a parameter before the data are seen.</summary>
/// <param name="Text">The prior as the study writes it, such as <c>normal(5, 1)</c>.</param>
/// <param name="LogDensity">Gives the logarithm of the density at a value.</param>
/// <param name="Quantile">Gives the value below which a given share of the distribution lies.</param>
internal sealed record Prior(string Text, Func<double, double> LogDensity, Func<double, double> Quantile)
{
    /// <summary>The families that a study may name, each with the names of its arguments.</summary>
    public static readonly IReadOnlyDictionary<string, string[]> Families = new Dictionary<string, string[]>
    {
        ["lognormal"] = ["meanlog", "sdlog"],
        ["normal"] = ["mean", "sd"],
        ["gamma"] = ["shape", "rate"],
        ["beta"] = ["a", "b"],
        ["exponential"] = ["rate"],
        ["uniform"] = ["low", "high"],
    };

    // Limits on the arguments. Within the first two, the quantiles that a fit asks of a lognormal do not overflow.
    private const double MaxMeanLog = 300;
    private const double MaxSdLog = 50;
    private const double MaxShape = 1e6;

    /// <summary>A beta's quantiles stay this far from 0 and 1, where its density may be infinite.</summary>
    private const double BetaMargin = 1e-12;

    /// <summary>The probability that is left beyond each end of <see cref="Range"/>.</summary>
    private const double Tail = 1e-6;

    /// <summary>
    /// A uniform prior's quantile rounds the probability to this many decimals. That rounds <see cref="Tail"/> away, so
    /// that its range is exactly its own two ends.
    /// </summary>
    private const int UniformDecimals = 5;

    /// <summary>
    /// The interval that holds nearly all of the prior. A <c>fit</c> line that gives no range searches this.
    /// </summary>
    public (double Low, double High) Range => (Quantile(Tail), Quantile(1 - Tail));

    /// <summary>The prior, or null if there is no such family, or the arguments do not suit it.</summary>
    public static Prior? Create(string text, string family, double[] arguments) =>
        (family, arguments) switch
        {
            ("lognormal", [var mean, var sd]) when IsLogScale(mean, sd) => CreateLogNormal(text, mean, sd),
            ("normal", [var mean, var sd]) when sd > 0 => CreateNormal(text, mean, sd),
            ("gamma", [var shape, var rate]) when IsShape(shape) && rate > 0 => CreateGamma(text, shape, rate),
            ("beta", [var a, var b]) when IsShape(a) && IsShape(b) => CreateBeta(text, a, b),
            ("exponential", [var rate]) when rate > 0 => CreateExponential(text, rate),
            ("uniform", [var low, var high]) when low < high => CreateUniform(text, low, high),
            _ => null,
        };

    private static bool IsShape(double shape) => shape is > 0 and < MaxShape;

    private static bool IsLogScale(double meanLog, double sdLog) =>
        Math.Abs(meanLog) < MaxMeanLog && sdLog is > 0 and < MaxSdLog;

    private static Prior CreateLogNormal(string text, double meanLog, double sdLog) =>
        new(text, x => LogNormal.PDFLn(meanLog, sdLog, x), p => LogNormal.InvCDF(meanLog, sdLog, p));

    private static Prior CreateNormal(string text, double mean, double sd) =>
        new(text, x => Normal.PDFLn(mean, sd, x), p => Normal.InvCDF(mean, sd, p));

    private static Prior CreateGamma(string text, double shape, double rate) =>
        new(text, x => Gamma.PDFLn(shape, rate, x), p => Gamma.InvCDF(shape, rate, p));

    private static Prior CreateBeta(string text, double a, double b) =>
        new(text, x => Beta.PDFLn(a, b, x), p => Math.Clamp(Beta.InvCDF(a, b, p), BetaMargin, 1 - BetaMargin));

    private static Prior CreateExponential(string text, double rate) =>
        new(text, x => Exponential.PDFLn(rate, x), p => Exponential.InvCDF(rate, p));

    private static Prior CreateUniform(string text, double low, double high) =>
        new(
            text,
            x => ContinuousUniform.PDFLn(low, high, x),
            p => low + (Math.Round(p, UniformDecimals) * (high - low))
        );
}
