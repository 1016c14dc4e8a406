using Wabah.Algebra;
using Wabah.Model;

namespace Wabah.Interactive;

/// <summary>Some curves that the page offers to draw together, besides the compartments and the data.</summary>
/// <param name="Subjects">The curves. With a set, each has the name of its group as its text.</param>
/// <param name="Set">The groups whose infectious they are; null for any other figure.</param>
internal sealed record PageFigure(IReadOnlyList<PlotSubject> Subjects, IndexSet? Set = null)
{
    /// <summary>Each curve is read at every step of every run, which a phone must keep up with.</summary>
    private const int MaxCount = 8;

    /// <summary>The usual contact matrices have this many ages.</summary>
    private const int MaxGroups = 16;

    public IEnumerable<Expr> Formulas => Subjects.Select(subject => subject.Formula);

    /// <summary>The study's <see cref="Tally"/>, its plot lines over time, and the infectious of each group.</summary>
    public static List<PageFigure> ChooseFor(Study study, IEnumerable<GroupResult> groups)
    {
        var candidates = new List<PageFigure>();
        foreach (var line in study.PlotLines.Where(line => line.Kind is PlotKind.Scenarios or PlotKind.Values))
        {
            candidates.Add(new PageFigure([.. line.Subjects.Where(subject => CanRead(subject.Formula, study))]));
        }

        if (Tally.Of(study) is { } tally && CanRead(tally, study))
        {
            candidates.Add(new PageFigure([new PlotSubject(tally.ToString(), tally)]));
        }

        foreach (var kind in groups.GroupBy(group => group.Set).Where(kind => kind.Count() <= MaxGroups))
        {
            var subjects = kind.Select(group => new PlotSubject(group.Member, group.Infectious));
            candidates.Add(new PageFigure([.. subjects], kind.Key));
        }

        // The page has the infectious anyway.
        List<Expr[]> drawn =
        [
            [],
            [study.Structure.SumOf(study.Roles.Infectious)],
        ];
        var figures = new List<PageFigure>();
        foreach (var figure in candidates.Where(figure => !drawn.Exists(figure.Formulas.SequenceEqual)).Take(MaxCount))
        {
            drawn.Add([.. figure.Formulas]);
            figures.Add(figure);
        }

        return figures;
    }

    /// <summary>
    /// The page has no Reff and no factorial, and knows what is new in a period only at rows of data.
    /// </summary>
    private static bool CanRead(Expr quantity, Study study)
    {
        static bool IsOutOfReach(Expr node) =>
            node is FlowTotal { IsPerPeriod: true } || (node is Call call && call.Function == Function.Factorial);

        bool IsReadableIn(ScenarioModel model)
        {
            var used = model.NamesUsedBy([quantity]);
            var formulas = model.Rules.Where(rule => used.Contains(rule.Name)).Select(rule => rule.Formula);
            return !formulas.Append(quantity).SelectMany(formula => formula.Nodes()).Any(IsOutOfReach);
        }

        return !quantity.Equals(PlotSubject.Reff) && study.Scenarios.All(IsReadableIn);
    }
}
