using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Sweeps;
using Wabah.Syntax;

namespace Wabah;

/// <summary>A parameter or an initial value to vary.</summary>
/// <param name="Name">Its name, such as <c>beta</c> or <c>I(0)</c>.</param>
/// <param name="Low">The first end of its range.</param>
/// <param name="High">The other end.</param>
/// <param name="Count">The number of evenly spaced values on a grid. Without it, the range is sampled.</param>
public sealed record ParameterRange(string Name, double Low, double High, int? Count = null)
{
    /// <summary>Reads <c>beta=0.1:0.5</c>, or <c>beta=0.1:0.5:21</c> for a grid of 21 values.</summary>
    /// <exception cref="StudyException">The text is not a range.</exception>
    internal static ParameterRange Parse(string text)
    {
        var sides = text.Split('=', 2, StringSplitOptions.TrimEntries);
        var numbers = Array.ConvertAll(sides[^1].Split(':'), TypedNumber.Parse);
        if (sides.Length < 2 || !numbers.All(double.IsFinite))
        {
            throw NotARange(text);
        }

        return numbers switch
        {
            [var low, var high] => new ParameterRange(sides[0], low, high),
            [var low, var high, >= 1 and <= int.MaxValue and var count] when double.IsInteger(count) =>
                new ParameterRange(sides[0], low, high, (int)count),
            _ => throw NotARange(text),
        };
    }

    /// <exception cref="StudyException">
    /// A range is faulty, names nothing that can be varied, or is given twice.
    /// </exception>
    internal static List<SweepFactor> ToFactors(IEnumerable<ParameterRange> ranges, ScenarioModel model)
    {
        var factors = new List<SweepFactor>();
        foreach (var (name, low, high, count) in ranges)
        {
            if (!double.IsFinite(low) || !double.IsFinite(high) || count < 1)
            {
                throw NotARange(FormattableString.Invariant($"{name}={low}:{high}:{count}").TrimEnd(':'));
            }

            factors.Add(SweepFactor.Create(name, low, high, count, model));
        }

        SweepFactor.RequireDistinct(factors);
        return factors;
    }

    private static StudyException NotARange(string text) =>
        DiagnosticBag.Failure(
            DiagnosticCode.BadOption,
            null,
            LocalizedText.Of($"{text} is not a range"),
            LocalizedText.Of("give two numbers for its ends, and for a grid a whole number of points")
        );
}
