using Wabah.Algebra;
using Wabah.Model;
using Wabah.Reports.Drawing;
using Wabah.Reports.Text;

namespace Wabah.Reports.Figures;

/// <summary>
/// Draws compartments as boxes and flows as arrows. Births come in from above, and deaths leave below.
/// </summary>
internal sealed class FlowDiagram
{
    public const int MaxCompartments = 120;

    private const int MaxFlows = 600;
    private const double BoxHeight = 40;
    private const double Stub = 32;
    private const double NameSize = 17;
    private const double RateSize = 14;

    /// <summary>A wider diagram would be shrunk until its labels could not be read.</summary>
    private const double WidestScene = 1100;

    private static readonly Pen Line = new(Palette.Muted, 1.3);

    private readonly ReportText reportText;
    private readonly Study study;
    private readonly Dictionary<(int? From, int? To), RichText> labels;
    private readonly List<(int From, int To)> arrows;
    private readonly List<Shape> shapes = [];

    private FlowDiagram(ReportText reportText, Study study, Func<IEnumerable<(int Index, Flow Item)>, RichText> label)
    {
        this.reportText = reportText;
        this.study = study;
        labels = study
            .Structure.Flows.Index()
            .GroupBy(flow => (flow.Item.From, flow.Item.To))
            .ToDictionary(group => group.Key, group => label(group));
        arrows =
        [
            .. labels
                .Keys.Where(ends => ends is (not null, not null))
                .Select(ends => (ends.From!.Value, ends.To!.Value)),
        ];
    }

    /// <summary>How the arrows are marked: as fully as there is room for.</summary>
    public enum ArrowLabels
    {
        Rates,
        Numbers,
        None,
    }

    /// <summary>The diagram, or null if the model is too large to draw.</summary>
    public static (Scene Scene, ArrowLabels Marking)? Draw(ReportText reportText, Study study)
    {
        if (study.Structure.CompartmentCount > MaxCompartments || study.Structure.Flows.Count > MaxFlows)
        {
            return null;
        }

        var withRates = new FlowDiagram(reportText, study, flows =>
            reportText.Formula(Build.Sum(flows.Select(flow => flow.Item.Rate)))
        );
        var numbered = new FlowDiagram(reportText, study, flows =>
            string.Join(", ", flows.Select(flow => $"{flow.Index + 1}"))
        );
        return withRates.InLayers(WidestScene) is { } full ? (full, ArrowLabels.Rates)
            : numbered.InLayers(1.5 * WidestScene) is { } brief ? (brief, ArrowLabels.Numbers)
            : (new FlowDiagram(reportText, study, _ => "").InRows(), ArrowLabels.None);
    }

    private double BoxWidth(int i) =>
        Math.Max(50, Label.EstimateWidth(reportText.Name(study.Compartments[i]), NameSize) + 22);

    private double StubLabelWidth(int i) =>
        new (int?, int?)[] { (null, i), (i, null) }.Max(ends =>
            Label.EstimateWidth(labels.GetValueOrDefault(ends, ""), RateSize)
        );

    private Scene? InLayers(double widest)
    {
        double Room(int i) =>
            BoxHeight + 22 + (labels.ContainsKey((null, i)) || labels.ContainsKey((i, null)) ? 2 * (Stub + 12) : 0);
        var layout = new FlowLayout(
            [.. Enumerable.Range(0, study.Structure.CompartmentCount).OrderBy(study.Roles.Infected.Contains)],
            arrows,
            Room,
            lane: 34
        );
        var marks = layout.Routes.Select(route => route[1 + (2 * ((route.Count - 3) / 4))]).ToList();
        var widths = layout
            .Compartments.Select((node, i) => (node, Math.Max(BoxWidth(i), StubLabelWidth(i) - 30)))
            .Concat(marks.Select((node, i) => (node, Label.EstimateWidth(labels[arrows[i]], RateSize))))
            .ToDictionary();
        var lefts = new Dictionary<int, (double Left, double Width)>();
        var right = 12.0;
        foreach (var column in layout.Columns)
        {
            lefts[column[0].Column] = (right, column.Max(node => widths.GetValueOrDefault(node)));
            right += lefts[column[0].Column].Width + (layout.Columns.Exists(other => other.Count > 1) ? 40 : 26);
        }

        var nodes = layout.Columns.SelectMany(column => column).ToList();
        var top = nodes.Min(node => node.Y - Reach(layout, node, above: true)) - 6;
        var width = right + 10;
        var height = nodes.Max(node => node.Y + Reach(layout, node, above: false)) - top + 6;
        if (width > widest || height > WidestScene)
        {
            return null;
        }

        Rect Cell(FlowLayout.Node node) => new(lefts[node.Column].Left + 10, node.Y - top, lefts[node.Column].Width, 0);
        var boxes = layout
            .Compartments.Select((node, i) => Rect.Around(Cell(node).Centre, BoxWidth(i), BoxHeight))
            .ToList();
        foreach (var (i, (from, to)) in arrows.Index())
        {
            var route = layout.Routes[i];
            var lanes = route[1..^1]
                .Select(Cell)
                .Prepend(Port(layout, boxes, from, route[1]))
                .Append(Port(layout, boxes, to, route[^2]));
            Arrow(Weave([.. lanes], forwards: route[^1].Column > route[0].Column));
        }

        shapes.AddRange(
            marks.Select(
                (node, i) =>
                    new Label(Cell(node).Centre - new ScenePoint(0, 7), labels[arrows[i]], RateSize, TextAnchor.Middle)
                    {
                        HasHalo = true,
                    }
            )
        );
        Compartments(boxes, Stub);
        return new Scene(width, height, shapes);
    }

    private double Reach(FlowLayout layout, FlowLayout.Node node, bool above)
    {
        var i = layout.Compartments.ToList().IndexOf(node);
        return i < 0
            ? above
                ? 22
                : 4
            : (BoxHeight / 2) + (labels.ContainsKey(above ? (null, i) : (i, null)) ? Stub + 22 : 0);
    }

    /// <summary>
    /// Where an arrow meets a box. The arrows on one side are spread out in the order of their next waypoints.
    /// </summary>
    private static Rect Port(FlowLayout layout, List<Rect> boxes, int compartment, FlowLayout.Node next)
    {
        var node = layout.Compartments[compartment];
        var box = boxes[compartment];
        var side = node
            .Links.Select(link => link.Other)
            .Where(other => other.Column == next.Column)
            .OrderBy(other => other.Y)
            .ToList();
        var level = side.FindIndex(other => Math.Abs(other.Y - node.Y) < 3);
        var middle = level >= 0 ? level : (side.Count - 1) / 2.0;
        var spacing = Math.Min(11, 15 / Math.Max(0.5, Math.Max(middle, side.Count - 1 - middle)));
        return new Rect(
            next.Column > node.Column ? box.Right : box.Left,
            box.Centre.Y + ((side.IndexOf(next) - middle) * spacing),
            0,
            0
        );
    }

    /// <summary>A path that runs level along each lane, and bends smoothly from one to the next.</summary>
    private static List<ScenePoint> Weave(List<Rect> lanes, bool forwards)
    {
        const double head = 8;
        var spots = new List<ScenePoint>();
        var level = new List<Rect>();
        foreach (var lane in lanes)
        {
            // A step of a few pixels would look like a slip of the pen.
            level.Add(
                level.Count > 0 && Math.Abs(lane.Top - level[^1].Top) < 5 ? lane with { Top = level[^1].Top } : lane
            );
        }

        level[^1] = level[^1] with { Left = level[^1].Left - (forwards ? head : -head) };
        foreach (var (a, b) in level.Zip(level.Skip(1)))
        {
            var (from, to) = forwards
                ? (a.Right - (a.Width / 8), b.Left + (b.Width / 8))
                : (a.Left + (a.Width / 8), b.Right - (b.Width / 8));
            spots.AddRange(
                Enumerable
                    .Range(0, 17)
                    .Select(i => i / 16.0)
                    .Select(u => new ScenePoint(
                        from + ((to - from) * u * (1.5 - (1.5 * u) + (u * u))),
                        a.Top + ((b.Top - a.Top) * u * u * (3 - (2 * u)))
                    ))
            );
        }

        return [.. spots, new ScenePoint(lanes[^1].Left, level[^1].Top)];
    }

    /// <summary>
    /// For a model too long for layers: the boxes snake down the page, and longer arrows bow between them.
    /// </summary>
    private Scene InRows()
    {
        var pitch = new ScenePoint(
            Enumerable.Range(0, study.Structure.CompartmentCount).Max(BoxWidth) + 34,
            BoxHeight + 52
        );
        var across = Math.Max(1, (int)(900 / pitch.X));
        var boxes = Enumerable
            .Range(0, study.Structure.CompartmentCount)
            .Select(i => (i, row: i / across, column: i / across % 2 == 0 ? i % across : across - 1 - (i % across)))
            .Select(cell =>
                Rect.Around(
                    new ScenePoint((cell.column + 0.5) * pitch.X, (cell.row + 0.5) * pitch.Y),
                    BoxWidth(cell.i),
                    BoxHeight
                )
            )
            .ToList();
        Compartments(boxes, 18, shift: 14);
        foreach (var (from, to) in arrows)
        {
            var a = boxes[from].Centre;
            var b = boxes[to].Centre;
            var bow =
                to == from + 1 ? default : Math.Min(0.3, 50 / (b - a).Length) * new ScenePoint(a.Y - b.Y, b.X - a.X);
            bool Within(ScenePoint scenePoint, Rect box) =>
                scenePoint.X > box.Left
                && scenePoint.X < box.Right
                && scenePoint.Y > box.Top
                && scenePoint.Y < box.Bottom;
            Arrow([
                .. Enumerable
                    .Range(0, 101)
                    .Select(i => i / 100.0)
                    .Select(u => a + (u * (b - a)) + (4 * u * (1 - u) * bow))
                    .Where(scenePoint => !Within(scenePoint, boxes[from]) && !Within(scenePoint, boxes[to])),
            ]);
        }

        return new Scene(across * pitch.X, boxes[^1].Centre.Y + (pitch.Y / 2), shapes);
    }

    private void Compartments(List<Rect> boxes, double stub, double shift = 0)
    {
        foreach (var (i, box) in boxes.Index())
        {
            var infected = study.Roles.Infected.Contains(i);
            var x = box.Centre.X + shift;
            shapes.Add(
                new Box(
                    box,
                    infected ? Palette.PaleVermilion : Palette.PaleBlue,
                    new Pen(infected ? Palette.Vermilion : Palette.Blue, infected ? 2.2 : 1.3),
                    6
                )
            );
            shapes.Add(
                new Label(
                    box.Centre + new ScenePoint(0, 6),
                    reportText.Name(study.Compartments[i]),
                    NameSize,
                    TextAnchor.Middle
                )
            );
            if (labels.TryGetValue((null, i), out var inflow))
            {
                Arrow([new(x, box.Top - stub), new(x, box.Top)]);
                shapes.Add(
                    new Label(new ScenePoint(x, box.Top - stub - 7), inflow, RateSize, TextAnchor.Middle)
                    {
                        HasHalo = true,
                    }
                );
            }

            if (labels.TryGetValue((i, null), out var outflow))
            {
                Arrow([new(x, box.Bottom), new(x, box.Bottom + stub)]);
                shapes.Add(
                    new Label(new ScenePoint(x, box.Bottom + stub + 15), outflow, RateSize, TextAnchor.Middle)
                    {
                        HasHalo = true,
                    }
                );
            }
        }
    }

    private void Arrow(List<ScenePoint> path) => shapes.AddRange(Arrows.AlongPath(path, Line, 9));
}
