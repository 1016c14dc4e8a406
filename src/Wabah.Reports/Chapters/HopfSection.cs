using Wabah.Analysis;
using Wabah.Model;
using Wabah.Reports.Text;

namespace Wabah.Reports.Chapters;

/// <summary>Says which endemic branches were searched for Hopf points, and what was found on each.</summary>
internal sealed class HopfSection(ReportBuilder report, AnalysisDetails analysis)
{
    private readonly ReportText text = report.Text;

    /// <param name="diagram">
    /// The diagram that is drawn. Those of other parameters are named if they have such a point.
    /// </param>
    public IEnumerable<Block> Compose(BifurcationDiagram diagram)
    {
        var others = analysis
            .Bifurcations.Where(other => other.Parameter != diagram.Parameter && other.HopfPoints.Count > 0)
            .ToList();
        var definition = text.Say(
            $"""
            At a Hopf point, two complex eigenvalues of the endemic equilibrium cross the imaginary axis, and
            cycles appear or vanish.
            """
        );
        if (analysis.Model.Is(ModelKind.FractionalOrder))
        {
            definition = text.Word(
                """
                At a fractional order, a Hopf point is where two complex eigenvalues pass Matignon's critical angle, so
                that swings begin or cease to grow.
                """
            );
        }

        var name = text.Name(diagram.Parameter);
        var from = diagram
            .EndemicBranch.Concat(diagram.Folds)
            .Select(point => point.ParameterValue)
            .Append(diagram.CriticalValue)
            .MaxBy(value => Math.Abs(value - diagram.SearchEnd));
        var search = text.Say(
            $"""
            The endemic branch of the diagram was followed from {name} = {from:4} to {name} =
            {diagram.SearchEnd:4}.
            """
        );
        yield return Paragraph.Of([definition, search, .. Describe(name, diagram.HopfPoints)]);
        foreach (var branch in diagram.SideBranches)
        {
            var added = text.List(branch.Named.Select(i => text.Name(analysis.Model.Structure.Compartments[i])));
            var opening = text.Say(
                $"""
                The study's endemic equilibrium with {added} lies on another branch, which is not drawn. That was
                followed from {name} = {branch.From:4} to {name} = {branch.To:4}.
                """
            );
            yield return Paragraph.Of([opening, .. Describe(name, branch.HopfPoints)]);
        }

        foreach (var other in others)
        {
            var otherName = text.Name(other.Parameter);
            var opening = text.Say($"If {otherName} varies instead of {name}, there is a Hopf point.");
            yield return Paragraph.Of([opening, .. Describe(otherName, other.HopfPoints)]);
        }
    }

    private IEnumerable<RichText> Describe(RichText name, IReadOnlyList<HopfPoint> points)
    {
        if (points.Count == 0)
        {
            yield return text.Say($"No Hopf point was found on it.");
        }

        foreach (var hopf in points)
        {
            var imaginaryUnit = text.Name("i");
            yield return analysis.Model.Is(ModelKind.FractionalOrder)
                ? text.Say($"At {name} = {hopf.Point.ParameterValue:6} small swings have the period {hopf.Period:6}.")
                : text.Say(
                    $"""
                    At {name} = {hopf.Point.ParameterValue:6} the eigenvalues are ±{hopf.Frequency:6}{imaginaryUnit},
                    so small swings have the period {hopf.Period:6}.
                    """
                );
            yield return hopf switch
            {
                { ChangesStability: false } => text.Say($"The equilibrium is unstable on both sides."),
                { IsUnstableAbove: true } => text.Say(
                    $"The equilibrium is stable just below that value, and unstable just above it."
                ),
                _ => text.Say($"The equilibrium is unstable just below that value, and stable just above it."),
            };
        }
    }
}
