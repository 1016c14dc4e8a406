namespace Wabah.Inference;

/// <summary>One plausible set of values for everything that a fit estimates.</summary>
/// <param name="Values">The value of each parameter.</param>
/// <param name="Dispersions">Each series' σ or k; see <see cref="ObservedSeries"/>.</param>
internal sealed record Draw(double[] Values, double[] Dispersions);
