using Wabah.Algebra;
using Wabah.Syntax;

namespace Wabah.Model;

/// <summary>
/// A row of data: NaN if its value is missing. A count covers the period that ends at the row's time.
/// </summary>
internal readonly record struct DataPoint(double Time, double Period, double Value);

/// <summary>An <c>observe</c> line, with every row of its data, inside the time span or not.</summary>
internal sealed record Observation(
    Expr Quantity,
    Expr DataFormula,
    string Distribution,
    IReadOnlyList<DataPoint> Rows,
    ObserveStatement Statement
)
{
    public bool IsIncidence => Quantity.Nodes().Any(node => node is FlowTotal { IsPerPeriod: true });

    /// <summary>Whether the quantity can only grow: a total, or compartments that nobody leaves.</summary>
    public bool IsRunningTotal(Structure structure)
    {
        var members = Quantity.Names().Select(structure.IndexOf).Where(i => i >= 0).ToList();
        var isKept = !structure.Flows.Any(flow =>
            members.Contains(flow.From ?? -1) && !members.Contains(flow.To ?? -1)
        );
        return !IsIncidence
            && isKept
            && (members.Count > 0 || Quantity.Nodes().Any(node => node is FlowTotal))
            && !Quantity.Nodes().Any(node => node is Negation);
    }

    /// <summary>Whether this observes a compartment or the flow into it.</summary>
    public bool Concerns(string compartment) =>
        Quantity.Nodes().Any(node => node is Symbol symbol && ((node as FlowTotal)?.To ?? symbol.Name) == compartment);

    /// <summary>The observation that <c>mape(…)</c> of a quantity means, or null if there is no single one.</summary>
    public static Observation? FindFor(Expr quantity, IReadOnlyList<Observation> all) =>
        all.FirstOrDefault(observation => observation.Quantity.Equals(quantity))
        ?? (
            quantity is Symbol symbol && all.Where(other => other.Concerns(symbol.Name)).ToList() is [var only]
                ? only
                : null
        );
}

internal enum MeasureKind
{
    At,
    Final,
    Peak,
    PeakTime,
    EndTime,
    Mape,
    R0,
    Reff,
}

/// <summary>
/// One number read off a run. Its argument is the time for <c>At</c> and <c>Reff</c>, and the level for <c>EndTime</c>.
/// </summary>
internal sealed class Measure(MeasureKind kind, Expr quantity, double argument = 1)
    : Symbol(Format(kind, quantity, argument))
{
    public static readonly IReadOnlyDictionary<string, MeasureKind> Functions = new Dictionary<string, MeasureKind>
    {
        ["final"] = MeasureKind.Final,
        ["peak"] = MeasureKind.Peak,
        ["peak_time"] = MeasureKind.PeakTime,
        ["end_time"] = MeasureKind.EndTime,
        ["mape"] = MeasureKind.Mape,
    };

    public MeasureKind Kind { get; } = kind;

    public Expr Quantity { get; } = quantity;

    public double Argument { get; } = argument;

    public bool IsTime => Kind is MeasureKind.PeakTime or MeasureKind.EndTime;

    private static string Format(MeasureKind kind, Expr quantity, double argument) =>
        kind switch
        {
            MeasureKind.R0 => "R0",
            MeasureKind.Reff => $"Reff({(Expr)argument})",
            MeasureKind.At => $"{quantity}({(Expr)argument})",
            MeasureKind.Final when quantity is FlowTotal { IsPerPeriod: false } => quantity.ToString(),
            MeasureKind.EndTime when argument != 1 => $"end_time({quantity}, {(Expr)argument})",
            _ => $"{Functions.First(pair => pair.Value == kind).Key}({quantity})",
        };
}

/// <summary>An outcome as it was typed, and as a formula over measures and parameters.</summary>
internal sealed record Outcome(string Text, Expr Formula)
{
    public bool IsTime => Formula is Measure { IsTime: true };

    public bool IsPercentage => Formula is Measure { Kind: MeasureKind.Mape };
}

/// <summary>A published figure for an outcome of one scenario.</summary>
/// <param name="Scenario">The scenario's name.</param>
/// <param name="Outcome">What the figure is of.</param>
/// <param name="Figure">The figure as printed; for a date, its time.</param>
/// <param name="Decimals">The place of its last digit: 2 for hundredths, -3 for thousands.</param>
/// <param name="Statement">The line that makes the claim.</param>
internal sealed record Claim(string Scenario, Outcome Outcome, double Figure, int Decimals, ClaimStatement Statement)
{
    public bool IsDate => Statement.ClaimedValue.Kind == TokenKind.Date;

    /// <summary>What the outcome is multiplied by to be in the figure's unit.</summary>
    public double Scale => Statement.IsPercent && !Outcome.IsPercentage ? 100 : 1;
}
