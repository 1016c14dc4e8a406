using Wabah.Algebra;
using Wabah.Model;

namespace Wabah.Workbench;

/// <summary>
/// A number in the baseline that a slider can move. It is known by its line, since the text alone holds it.
/// </summary>
internal sealed record Slider(string Name, int Line, double Value, double Low, double High, string? Description)
{
    private const int MaxCount = 200;

    /// <summary>A round step of which the range holds a few hundred, or whole numbers for a count.</summary>
    public double Step =>
        Math.Max(
            Math.Pow(10, Math.Floor(Math.Log10((High - Low) / 100))),
            High >= 10 && double.IsInteger(Value) && Name.EndsWith("(0)", StringComparison.Ordinal) ? 1 : 0
        );

    /// <summary>A slider keeps its range for as long as its value stays within it.</summary>
    public static List<Slider> CreateAll(Study study, IReadOnlyList<Slider> before)
    {
        var given = study.Baseline.Assumptions;
        var lines = given.Definitions.Concat(
            given.InitialValues.Select(line => line with { Name = InitialValue.NameFor(line.Name) })
        );
        return
        [
            .. from line in lines
                .Where(line =>
                    !line.Value.Names().Any()
                    && !line.Place.Text.Contains('\n', StringComparison.Ordinal)
                    && study.FitLines.All(fit => fit.Statement.Place != line.Place)
                )
                .Take(MaxCount)
            let value = line.Value.Evaluate(_ => 0)
            let old = before.FirstOrDefault(slider =>
                slider.Name == line.Name && slider.Low <= value && value <= slider.High
            )
            let fitted = study.FitLines.FirstOrDefault(fit => fit.Name == line.Name && fit.High <= 50 * value)?.High
            let reach = Math.Max(RoundUpperBound(value), fitted ?? 0)
            select new Slider(
                line.Name,
                line.Place.Line,
                value,
                old?.Low ?? (value < 0 ? -reach : 0),
                old?.High ?? reach,
                line.Description
            ),
        ];
    }

    /// <summary>A round number of twice the value or more; but 1 for what may be a share.</summary>
    private static double RoundUpperBound(double value)
    {
        var size = Math.Abs(value);
        var power = Math.Pow(10, Math.Floor(Math.Log10(Math.Clamp(size, 1e-200, 1e200))));
        return size is 0 or (>= 0.25 and < 1)
            ? 1
            : power * ((double[])[2, 5, 10, 20]).FirstOrDefault(multiple => multiple * power >= 2 * size, 20);
    }
}
