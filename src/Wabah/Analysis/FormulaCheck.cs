using Wabah.Algebra;

namespace Wabah.Analysis;

/// <summary>Seeded random values at which a formula is checked against numbers before it is shown.</summary>
internal static class FormulaCheck
{
    public const int RandomPointCount = 5;

    /// <summary>
    /// The values at the start, and then others. They are shrunk and not grown, so that shares stay below 1.
    /// </summary>
    public static List<Dictionary<string, double>> CreateTestPoints(AutonomousSystem system)
    {
        var random = new Random(1);
        double Vary(string name, double value) =>
            name.Contains('#', StringComparison.Ordinal) || name == Symbol.Time.Name
                ? value
                : (value == 0 ? 0.01 : value) * (0.7 + (0.3 * random.NextDouble()));
        var start = system.Model.StartValues;
        return
        [
            new(start),
            .. Enumerable
                .Range(0, RandomPointCount)
                .Select(_ => start.ToDictionary(pair => pair.Key, pair => Vary(pair.Key, pair.Value))),
        ];
    }

    public static bool Agree(double formula, double number, double scale = 0) =>
        Math.Abs(formula - number) <= 1e-8 * Math.Max(Math.Abs(number), scale);
}
