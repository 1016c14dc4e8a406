using Wabah.Reports.Drawing;
using Wabah.Reports.Text;
using Wabah.Solvers.Ode;

namespace Wabah.Reports.Figures;

/// <summary>A line, or with no pen a set of dots.</summary>
internal sealed record ChartSeries(RichText Name, IReadOnlyList<CurvePoint> Points, Pen? Pen);

/// <summary>A ring on a chart: filled for a stable equilibrium.</summary>
internal sealed record Marker(CurvePoint CurvePoint, bool IsFilled);

/// <summary>A point that is picked out and named.</summary>
internal sealed record Callout(CurvePoint CurvePoint, RichText Text, string Colour);

/// <summary>A filled shape under the lines: a band, a bar or a cell. With a name, it is in the key.</summary>
internal sealed record ChartArea(IReadOnlyList<CurvePoint> Outline, string Colour, string? Name = null)
{
    /// <summary>What its colour stands for, in a heat map.</summary>
    public double? Value { get; init; }

    public static ChartArea Band(
        IEnumerable<CurvePoint> lower,
        IEnumerable<CurvePoint> upper,
        string colour,
        string? name = null
    ) => new([.. lower.Concat(upper.Reverse()).Where(curvePoint => double.IsFinite(curvePoint.Value))], colour, name);

    public static ChartArea Rectangle(CurvePoint from, CurvePoint to, string colour) =>
        new([from, new(from.Time, to.Value), to, new(to.Time, from.Value)], colour);
}

/// <summary>What one panel of a figure shows. A point's time is its place on the horizontal axis.</summary>
internal sealed record Chart(RichText YTitle, IReadOnlyList<ChartSeries> Series)
{
    /// <summary>What tells this panel from others of the same kind.</summary>
    public string? Heading { get; init; }

    public IReadOnlyList<Callout> Callouts { get; init; } = [];

    /// <summary>The title of the horizontal axis, if that is not time.</summary>
    public RichText? XTitle { get; init; }

    /// <summary>The top of the vertical axis, if it is not to follow from the series.</summary>
    public double? YMaximum { get; init; }

    /// <summary>Its bottom, if it has a ceiling.</summary>
    public double YMinimum { get; init; }

    /// <summary>Whether the vertical axis keeps to the values, and need not start at zero.</summary>
    public bool MayOmitZero { get; init; }

    /// <summary>If given, the vertical axis is logarithmic, and anything below this lies at its bottom.</summary>
    public double? LogScaleMinimum { get; init; }

    public IReadOnlyList<ChartArea> Areas { get; init; } = [];

    /// <summary>If the areas are a heat map, what their colours stand for.</summary>
    public (RichText Title, Axis Axis)? ColourScale { get; init; }

    public IReadOnlyList<Marker> Markers { get; init; } = [];

    /// <summary>
    /// Small arrows of one length, each at a point and towards a direction in widths and heights of the panel.
    /// </summary>
    public IReadOnlyList<(CurvePoint At, double Right, double Up)> DirectionField { get; init; } = [];

    /// <summary>Stretches of time to shade.</summary>
    public IReadOnlyList<(double From, double Until)> ShadedRanges { get; init; } = [];

    /// <summary>The times to show, if not the study's whole span.</summary>
    public (double From, double Until)? XRange { get; init; }
}
