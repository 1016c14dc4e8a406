using MathNet.Numerics.Distributions;

namespace Wabah.Model;

/// <summary>What is believed about a parameter before the data are seen.</summary>
internal sealed record Prior(string Text, Func<double, double> LogDensity, Func<double, double> Quantile)
{
    /// <summary>Each family with the names of its arguments.</summary>
    public static readonly IReadOnlyDictionary<string, string[]> Families = new Dictionary<string, string[]>
    {
        ["lognormal"] = ["meanlog", "sdlog"],
        ["normal"] = ["mean", "sd"],
        ["gamma"] = ["shape", "rate"],
        ["beta"] = ["a", "b"],
        ["exponential"] = ["rate"],
        ["uniform"] = ["low", "high"],
    };

    /// <summary>The prior, or null if its family has none with these arguments.</summary>
    public static Prior? Create(string text, string family, double[] arguments) =>
        (family, arguments) switch
        {
            ("lognormal", [var mu and > -300 and < 300, var sigma and > 0 and < 50]) => new(
                text,
                x => LogNormal.PDFLn(mu, sigma, x),
                p => LogNormal.InvCDF(mu, sigma, p)
            ),
            ("normal", [var mu, var sigma and > 0]) => new(
                text,
                x => Normal.PDFLn(mu, sigma, x),
                p => Normal.InvCDF(mu, sigma, p)
            ),
            ("gamma", [var shape and > 0 and < 1e6, var rate and > 0]) => new(
                text,
                x => Gamma.PDFLn(shape, rate, x),
                p => Gamma.InvCDF(shape, rate, p)
            ),
            ("beta", [var a and > 0 and < 1e6, var b and > 0 and < 1e6]) => new(
                text,
                x => Beta.PDFLn(a, b, x),
                p => Math.Clamp(Beta.InvCDF(a, b, p), 1e-12, 1 - 1e-12)
            ),
            ("exponential", [var rate and > 0]) => new(
                text,
                x => Exponential.PDFLn(rate, x),
                p => Exponential.InvCDF(rate, p)
            ),
            ("uniform", [var low, var high]) when low < high => new(
                text,
                x => ContinuousUniform.PDFLn(low, high, x),
                p => low + (Math.Round(p, 5) * (high - low))
            ),
            _ => null,
        };
}
