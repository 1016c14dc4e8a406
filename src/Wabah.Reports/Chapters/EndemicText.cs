using Wabah.Algebra;
using Wabah.Analysis;
using Wabah.Reports.Text;

namespace Wabah.Reports.Chapters;

/// <summary>The words and the equations that the sections on the endemic state share.</summary>
internal sealed class EndemicText(ReportBuilder report, AnalysisDetails analysis, EndemicProofs proofs)
{
    /// <summary>A formula with no more nodes than this fits on the left of an equation.</summary>
    private const int MaxLeftSize = 32;

    private readonly ReportText text = report.Text;
    private readonly EquationBuilder equations = new(report.Text);

    public ReportBuilder Report => report;

    public EndemicProofs Proofs => proofs;

    public Abbreviations Table => proofs.Abbreviations;

    /// <summary>E*.</summary>
    public Symbol Point => Table.EndemicPoint;

    public Symbol SymbolOf(int compartment) => new(analysis.Model.Structure.Compartments[compartment]);

    public Symbol StarOf(int compartment) => Table.Endemic(SymbolOf(compartment).Name);

    public RichText List(IEnumerable<Expr> formulas) => text.List(formulas.Select(text.Formula));

    public RichText ListCompartments(IEnumerable<int> compartments) => List(compartments.Select(SymbolOf));

    public RichText Equality(Expr left, Expr right) => ReportText.Equality(text.Formula(left), text.Formula(right));

    /// <summary>Such as S + I + R = Λ/μ.</summary>
    public RichText DescribeSize(FixedTotal total) =>
        Equality(Build.Sum(total.Members.Select(SymbolOf)), Table.Shorten(total.Size));

    /// <summary>The sentence that puts a population's size in place of one of its compartments.</summary>
    public RichText DescribeChange(VaryingTotal total)
    {
        var size = Equality(total.Symbol, Build.Sum(total.Members.Select(SymbolOf)));
        return text.Say($"Take {size} as a variable, in place of {SymbolOf(total.Replaced)}.");
    }

    /// <summary>"symbol = formula", and then its value if the study has values.</summary>
    public Equation Show(SolvedFor solved) =>
        equations.Equation(solved.Symbol, solved.Formula, proofs.LacksValues ? null : solved.Value);

    /// <summary>"formula = 0". A line can break only on the right, so a long formula stands there.</summary>
    public Equation IsZero(Expr formula) =>
        formula.Size <= MaxLeftSize ? new Equation(formula, [Expr.Zero]) : equations.Equation(Expr.Zero, formula);

    /// <summary>The opening of a theorem on stability: what it supposes, as a whole sentence.</summary>
    public RichText Suppose(bool needsZeros)
    {
        var existence = proofs.Interior switch
        {
            { IsUniqueAbove: true, Threshold: { } threshold } when !needsZeros => text.Say($"Let {threshold} > 1."),
            { IsUniqueAbove: true } when !needsZeros => "",
            _ => text.Say($"Let {Point} be an endemic equilibrium in which every compartment is positive."),
        };
        var zeros = text.List(proofs.Zeros.Select(zero => Equality(zero, Expr.Zero)));
        return needsZeros ? text.Say($"Let {zeros}, as in the study.") + " " + existence : existence;
    }
}
