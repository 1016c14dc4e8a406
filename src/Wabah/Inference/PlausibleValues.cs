namespace Wabah.Inference;

/// <summary>The sets of values with which a model is run to find the interval of an outcome.</summary>
/// <param name="Draws">A sample of them. The interval holds the middle 95 % of what they give.</param>
/// <param name="Alternatives">
/// Values that fit about as well as the estimates; see <see cref="AlternativeFits"/>. The interval holds all that they
/// give.
/// </param>
internal sealed record PlausibleValues(IReadOnlyList<Draw> Draws, IReadOnlyList<double[]> Alternatives);
