using Wabah.Reports.Drawing;
using Wabah.Reports.Text;
using Wabah.Simulation;

namespace Wabah.Reports.Figures;

/// <summary>A line, or with no pen a set of dots.</summary>
internal sealed record Series(RichText Name, IReadOnlyList<Point> Points, Pen? Pen);

/// <summary>A point that is picked out and named.</summary>
internal sealed record Callout(Point Point, RichText Text, string Colour);

/// <summary>What one panel of a figure shows against time.</summary>
internal sealed record Chart(RichText Quantity, IReadOnlyList<Series> Series)
{
    public IReadOnlyList<Callout> Callouts { get; init; } = [];

    /// <summary>Stretches of time to shade.</summary>
    public IReadOnlyList<(double From, double Until)> Shaded { get; init; } = [];

    /// <summary>The times to show, if not the study's whole span.</summary>
    public (double From, double Until)? Span { get; init; }
}
