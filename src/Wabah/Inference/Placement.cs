using Wabah.Algebra;
using Wabah.Models;

namespace Wabah.Inference;

/// <summary>Puts unknowns, or their estimates, in the places of the definitions that a study fits.</summary>
internal static class Placement
{
    /// <summary>The study with an input for each unknown.</summary>
    public static Study Open(Study study, IReadOnlyList<Unknown> unknowns)
    {
        // The inputs' own values have no coincidence among them, so that R0's formula holds for all.
        var inputs = unknowns.Select(
            (unknown, j) =>
                new Definition(
                    unknown.Input,
                    unknown.ToValue(unknown.Least + ((unknown.Most - unknown.Least) * (0.6142 + (0.1732 / (j + 1))))),
                    unknown.Line.Statement.Place,
                    null,
                    false
                )
        );
        return study.With(given =>
            Assume(given with { Definitions = [.. inputs, .. given.Definitions] }, unknowns, j => new Symbol(
                unknowns[j].Input
            ))
        );
    }

    /// <summary>A scenario of an open study, ready to be given its inputs.</summary>
    public static Model Varying(Model open, IReadOnlyList<Unknown> unknowns) =>
        open.Varying([.. unknowns.Select(unknown => (unknown.Input, open.Start[unknown.Input]))]);

    public static Assumptions Assume(Assumptions given, IReadOnlyList<Unknown> unknowns, Func<int, Expr> valueOf)
    {
        Definition Replace(Definition line, string name) =>
            !line.InScenario
            && unknowns.Index().Where(pair => pair.Item.Line.Name == name).ToList() is [var first, .. var later]
                ? line with
                {
                    Value = valueOf(first.Index),
                    Steps = [.. later.Select(pair => (pair.Item.From, valueOf(pair.Index)))],
                    IsFitted = true,
                }
                : line;
        return given with
        {
            Definitions = [.. given.Definitions.Select(line => Replace(line, line.Name))],
            Initials = [.. given.Initials.Select(line => Replace(line, StartValue.NameFor(line.Name)))],
        };
    }
}
