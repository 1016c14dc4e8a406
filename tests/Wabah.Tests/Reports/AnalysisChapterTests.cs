using System.Text.RegularExpressions;
using Wabah.Algebra;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Reports;
using Wabah.Reports.Drawing;
using Wabah.Reports.Text;
using static Wabah.Tests.Analysis.FormulaStudies;

namespace Wabah.Tests.Reports;

/// <summary>
/// The analysis reads as a paper does: each symbol is defined once, and each number and source is there.
/// </summary>
public sealed class AnalysisChapterTests
{
    private static readonly Lazy<(StudyResults Results, Document Document)> Nine = new(() => Compose(NineCompartments));

    [Fact]
    public void Each_abbreviation_that_is_used_is_defined_once()
    {
        var (results, document) = Nine.Value;
        var lines = BlocksOf<Equations>(document).SelectMany(equations => equations.Lines).ToList();
        var used = lines.SelectMany(line => line.Right).OfType<FormulaSide>().SelectMany(side => side.Formula.Names());
        var needed = results
            .Analysis.Abbreviations!.NeededBy(used)
            .FindAll(abbreviation => abbreviation.Name is ['k' or 'c', ..]);

        Assert.NotEmpty(needed);
        Assert.All(needed, abbreviation =>
            Assert.Single(lines, line => line.Left == new FormulaSide(abbreviation.Symbol))
        );
    }

    [Fact]
    public void Equations_are_numbered_in_order()
    {
        var labels = BlocksOf<Equations>(Nine.Value.Document)
            .Select(equations => equations.Label)
            .OfType<string>()
            .ToList();

        Assert.Equal(Enumerable.Range(1, labels.Count).Select(number => $"({number})"), labels);
        Assert.True(labels.Count > 4);
    }

    [Fact]
    public void Every_source_that_is_cited_is_listed()
    {
        var document = Nine.Value.Document;
        var references = Assert
            .Single(BlocksOf<ReferenceList>(document))
            .Items.Select(item => item.ToString())
            .ToList();
        var prose = string.Join(' ', BlocksOf<Paragraph>(document).Select(paragraph => paragraph.Text));
        var citations = Regex.Matches(prose, @"(\w+)(?: et al\.)? \((\d{4})\)");

        Assert.NotEmpty(citations);
        Assert.All(citations, citation =>
            Assert.Contains(references, entry =>
                entry.Contains(citation.Groups[1].Value, StringComparison.Ordinal)
                && entry.Contains(citation.Groups[2].Value, StringComparison.Ordinal)
            )
        );
    }

    [Fact]
    public void A_formula_that_is_too_wide_is_cut_without_losing_a_name()
    {
        Expr LongSum(string stem) =>
            Build.Sum(Enumerable.Range(1, 30).Select(i => new Symbol($"{stem}{i}") * new Symbol("x")));
        var formula = Function.Sqrt.Of(LongSum("a") * LongSum("b") / LongSum("c")) - (LongSum("d") / new Symbol("y"));

        var pieces = LineBreaker.Cut(new Equation(new Symbol("z"), [formula]));
        var shown = pieces
            .SelectMany(piece => piece.Items)
            .OfType<SideItem>()
            .SelectMany(item => ((FormulaSide)item.Side).Formula.Names());
        var marks = pieces.SelectMany(piece => piece.Items).OfType<MarkItem>().ToList();

        Assert.All(pieces, piece => Assert.InRange(piece.Width, 0, FormulaWidth.Page));
        Assert.Equal(formula.Names().Order(), shown.Distinct().Order());
        Assert.Equal(marks.Count(mark => mark.Mark == Mark.Open), marks.Count(mark => mark.Mark == Mark.Close));
    }

    [Fact]
    public void A_wide_matrix_stays_a_matrix_with_its_widest_entry_named()
    {
        var wide = Build.Sum(Enumerable.Range(1, 30).Select(i => new Symbol($"a{i}")));
        Expr[,] entries =
        {
            { 1, wide },
            { 0, new Symbol("b") },
        };
        var builder = new EquationBuilder(new ReportText(Locale.English, Study.Parse(Sir).Timeline));

        var printed = builder
            .SymbolicMatrix(new Symbol("J"), entries)
            .ConvertAll(line => PlainEquation.Print(line, Locale.English));

        Assert.Equal(["J = [ 1  J_1,2 ]\n    [ 0      b ]", $"J_1,2 = {wide}"], printed);
    }

    [Theory]
    [InlineData(SirWithBirths, "I: S -> I")]
    [InlineData(HostAndVector, "Ih: Sv -> Iv", "Iv: Sh -> Ih")]
    [InlineData(LogisticCells, "I: -> V", "V: T -> I")]
    public void The_flow_diagram_has_a_dashed_arrow_for_each_who_infects(string text, params string[] expected)
    {
        var study = Study.Parse(text);
        var names = study.Structure;
        var found = new ModelOutline(study.Baseline, study.Roles)
            .FindTransmissions()
            .Select(one =>
                $"{names.NameOf(one.Source)}: {FlowTotal.FormatArrow(names.NameOf(one.From), names.NameOf(one.To))}"
            );
        var scene = Wabah
            .Reports.Figures.FlowDiagram.Draw(
                new ReportText(Locale.English, study.Timeline),
                new ModelOutline(study.Baseline, study.Roles)
            )!
            .Value.Scene;
        var dashed = scene.Shapes.OfType<Polyline>().Where(line => line.Pen?.Dashes is not null).ToList();
        var boxes = scene.Shapes.OfType<Box>().ToList();

        Assert.Equal(expected, found);
        Assert.Equal(expected.Length, dashed.Count);
        Assert.DoesNotContain(dashed.SelectMany(line => line.Points.Skip(1)), point =>
            boxes.Exists(box => box.Bounds.StrictlyContains(point))
        );
    }

    private static IEnumerable<T> BlocksOf<T>(Document document) =>
        document.Chapters.SelectMany(chapter => chapter.Blocks).OfType<T>();

    private static (StudyResults Results, Document Document) Compose(string text)
    {
        var results = StudyResults.Compute(Study.Parse(text), ResultRequest.Deterministic, CancellationToken.None);
        return (results, ReportComposer.Compose(results, Locale.English));
    }
}
