using System.Globalization;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Numerics;

namespace Wabah.Sweeps;

/// <summary>
/// A parameter or an initial value to vary, over a range; on a grid of so many points if it has a count.
/// </summary>
internal sealed record SweepFactor(string Name, double Low, double High, int? PointCount = null)
{
    /// <summary>The name as the user wrote it.</summary>
    public string Text { get; init; } = Name;

    public double ValueAt(double share) => Low + ((High - Low) * share);

    /// <exception cref="StudyException">One is faulty, or given twice.</exception>
    public static List<SweepFactor> Parse(IEnumerable<string> texts, ScenarioModel model)
    {
        var factors = texts.Select(text => Parse(text, model)).ToList();
        return factors.GroupBy(sweepFactor => sweepFactor.Name).FirstOrDefault(same => same.Count() > 1) is { } twice
            ? throw DiagnosticBag.Failure(
                DiagnosticCode.BadOption,
                null,
                LocalizedText.Of($"{twice.Key} is varied twice"),
                LocalizedText.Of("keep one of its ranges")
            )
            : factors;
    }

    /// <summary>A point of the grid. Rounding lands it on the decimal meant, such as 0.3.</summary>
    public double GridPoint(long k) =>
        PointCount == 1 ? Low
        : ValueAt((double)k / (PointCount!.Value - 1)) is var value
        && Math.Abs(value) < 1e3
        && Math.Round(value, 12) is var tidy
        && Math.Abs(tidy - value) <= 4e-16 * Math.Max(Math.Abs(Low), Math.Abs(High))
            ? tidy
        : value;

    /// <summary>A number as a study writes it, or a fraction of two such as 1/7; otherwise NaN.</summary>
    public static double ParseNumber(string text) =>
        text.Split('/') is [var top, var bottom] ? ParseNumber(top) / ParseNumber(bottom)
        : double.TryParse(
            text.Replace("_", "", StringComparison.Ordinal),
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out var value
        )
            ? value
        : double.NaN;

    /// <summary>Reads <c>beta=0.1:0.5:21</c>, or the same without its count.</summary>
    /// <exception cref="StudyException">It is malformed, or names nothing that can be varied.</exception>
    private static SweepFactor Parse(string text, ScenarioModel model)
    {
        var parts = text.Split('=', 2, StringSplitOptions.TrimEntries);
        var numbers = Array.ConvertAll(parts[^1].Split(':'), ParseNumber);
        if (
            parts.Length < 2
            || numbers is not ([_, _] or [_, _, >= 1 and <= int.MaxValue])
            || !numbers.All(double.IsFinite)
            || !numbers.Skip(2).All(double.IsInteger)
        )
        {
            throw DiagnosticBag.Failure(
                DiagnosticCode.BadOption,
                null,
                LocalizedText.Of($"{text} is not a range"),
                LocalizedText.Of("give two numbers for its ends, and for a grid a whole number of points")
            );
        }

        var isInitial = parts[0].EndsWith("(0)", StringComparison.Ordinal);
        var name = isInitial ? parts[0][..^3] : parts[0];
        var found = model.Scope.Find(name)
            ?? throw DiagnosticBag.Failure(
                DiagnosticCode.UnknownName,
                null,
                LocalizedText.Of($"the study defines no {name}"),
                model.Scope.Suggest(name, LocalizedText.Of("vary a parameter or an initial value"))
            );
        if (
            isInitial
                ? found.Kind != NameKind.Compartment
                : !model.Assumptions.Definitions.Any(line =>
                    line.Name == found.Name && model.DependenceOf(line.Value) == Dependence.None
                )
        )
        {
            var help =
                found.Kind == NameKind.Compartment
                    ? LocalizedText.Of($"for its initial value, write  {found.Name}(0)")
                    : LocalizedText.Of("vary one that is defined as a fixed number");
            throw DiagnosticBag.Failure(
                DiagnosticCode.WrongKind,
                null,
                LocalizedText.Of($"{parts[0]} is not a parameter or an initial value"),
                help
            );
        }

        return new SweepFactor(
            isInitial ? InitialValue.NameFor(found.Name) : found.Name,
            numbers[0],
            numbers[1],
            numbers.Length > 2 ? (int)numbers[2] : null
        )
        {
            Text = parts[0],
        };
    }
}

/// <summary>Gives the factors' values for a run, from its number alone.</summary>
internal delegate void DesignSampler(long run, Span<double> values);

/// <summary>A list of points to run, which is never stored.</summary>
internal sealed record SweepDesign(IReadOnlyList<SweepFactor> Factors, long RunCount, DesignSampler Sample)
{
    /// <summary>Every combination, with the last factor changing fastest.</summary>
    /// <exception cref="StudyException">There are too many.</exception>
    public static SweepDesign Grid(IReadOnlyList<SweepFactor> factors) =>
        new(
            factors,
            Checked(factors.Aggregate(1.0, (count, sweepFactor) => count * sweepFactor.PointCount!.Value)),
            (run, values) =>
            {
                for (var i = factors.Count - 1; i >= 0; i--)
                {
                    (run, var k) = Math.DivRem(run, factors[i].PointCount!.Value);
                    values[i] = factors[i].GridPoint(k);
                }
            }
        );

    /// <summary>One point in each of so many equal slices of every range.</summary>
    public static SweepDesign LatinHypercube(IReadOnlyList<SweepFactor> factors, long count, ulong seed) =>
        new(factors, Checked(count), (run, values) =>
        {
            var jitter = new RandomStream(seed, (ulong)run);
            for (var i = 0; i < factors.Count; i++)
            {
                values[i] = factors[i]
                    .ValueAt(
                        (
                            Shuffle(run, count, RandomStream.SplitMix(RandomStream.SplitMix(seed) + (ulong)i))
                            + jitter.Uniform()
                        ) / count
                    );
            }
        });

    /// <summary>Each point so many times over.</summary>
    public SweepDesign Repeat(int times) =>
        new(Factors, Checked((double)RunCount * times), (run, values) => Sample(run / times, values));

    private static long Checked(double count) =>
        count <= Limits.Runs
            ? (long)count
            : throw DiagnosticBag.LimitFailure(
                null,
                LocalizedText.Of("this would take more than"),
                Limits.Runs,
                LocalizedText.Of("runs"),
                LocalizedText.Of("ask for fewer points")
            );

    /// <summary>
    /// A random permutation that takes no memory: a Feistel cipher, repeated until it lands within the count.
    /// </summary>
    private static long Shuffle(long index, long count, ulong key)
    {
        var bits = ((int)long.Log2(Math.Max(16, count)) / 2) + 1;
        var mask = (1L << bits) - 1;
        do
        {
            var left = index >> bits;
            var right = index & mask;
            for (var round = 0UL; round < 6; round++)
            {
                (left, right) = (
                    right,
                    left ^ (long)(RandomStream.SplitMix(key + (round << 40) + (ulong)right) & (ulong)mask)
                );
            }

            index = (left << bits) | right;
        } while (index >= count);
        return index;
    }
}
