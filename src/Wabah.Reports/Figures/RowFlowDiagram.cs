using Wabah.Reports.Drawing;

namespace Wabah.Reports.Figures;

/// <summary>
/// The form of flow diagram for a model that is too long for layers, such as a chain of many stages. The boxes stand in
/// rows, in the model's order. Every other row runs from right to left, so that each box is beside the next. An arrow
/// to the next box is straight, and any other is curved to pass the boxes in between.
/// </summary>
internal static class RowFlowDiagram
{
    // The grid, in pixels.
    private const double MaxWidth = 900;
    private const double ColumnGap = 34;
    private const double RowGap = 52;

    // Inflows and outflows stand off centre, clear of the arrows that lead from one row to the next.
    private const double ShortArrowLength = 18;
    private const double ShortArrowOffset = 14;

    // A curved arrow bulges sideways by a share of its length, up to a number of pixels.
    private const double BulgeShare = 0.3;
    private const double MaxBulge = 50;
    private const int SegmentsPerArrow = 100;

    public static Scene Draw(FlowCanvas canvas)
    {
        var columnWidth = Enumerable.Range(0, canvas.CompartmentCount).Max(canvas.BoxWidth) + ColumnGap;
        var rowHeight = FlowCanvas.BoxHeight + RowGap;
        var columnCount = Math.Max(1, (int)(MaxWidth / columnWidth));
        List<Rect> boxes = [];
        for (var compartment = 0; compartment < canvas.CompartmentCount; compartment++)
        {
            var row = compartment / columnCount;
            var placeInRow = compartment % columnCount;
            var column = row % 2 == 0 ? placeInRow : columnCount - 1 - placeInRow;
            var centre = new ScenePoint((column + 0.5) * columnWidth, (row + 0.5) * rowHeight);
            boxes.Add(Rect.Around(centre, canvas.BoxWidth(compartment), FlowCanvas.BoxHeight));
        }

        canvas.DrawCompartments(boxes, ShortArrowLength, ShortArrowOffset);
        foreach (var arrow in canvas.FlowArrows)
        {
            var isStraight = arrow.To == arrow.From + 1;
            canvas.DrawArrow(PathBetween(boxes[arrow.From], boxes[arrow.To], isStraight));
        }

        return canvas.ToScene(columnCount * columnWidth, boxes[^1].Centre.Y + (rowHeight / 2));
    }

    /// <summary>
    /// A parabola from the centre of one box to that of another, without the parts that lie inside them.
    /// </summary>
    private static List<ScenePoint> PathBetween(Rect source, Rect target, bool isStraight)
    {
        var chord = target.Centre - source.Centre;
        var bulge = isStraight ? default : Math.Min(BulgeShare, MaxBulge / chord.Length) * chord.Perpendicular;
        List<ScenePoint> path = [];
        for (var i = 0; i <= SegmentsPerArrow; i++)
        {
            // The factor of the bulge is 0 at both ends, and 1 halfway.
            var u = (double)i / SegmentsPerArrow;
            var point = source.Centre + (u * chord) + (4 * u * (1 - u) * bulge);
            if (!source.StrictlyContains(point) && !target.StrictlyContains(point))
            {
                path.Add(point);
            }
        }

        return path;
    }
}
