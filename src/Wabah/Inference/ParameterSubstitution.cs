using Wabah.Algebra;
using Wabah.Compiler;
using Wabah.Model;

namespace Wabah.Inference;

/// <summary>Puts unknowns, or their estimates, in the places of the definitions that a study fits.</summary>
internal static class ParameterSubstitution
{
    /// <summary>The study with an input for each unknown.</summary>
    public static Study WithInputs(Study study, IReadOnlyList<FittedParameter> unknowns)
    {
        // The inputs' own values have no coincidence among them, so that R0's formula holds for all.
        var inputs = unknowns.Select(
            (fittedParameter, j) =>
                new Definition(
                    fittedParameter.InputName,
                    fittedParameter.ToValue(
                        fittedParameter.MinCoordinate
                            + (
                                (fittedParameter.MaxCoordinate - fittedParameter.MinCoordinate)
                                * (0.6142 + (0.1732 / (j + 1)))
                            )
                    ),
                    fittedParameter.Line.Statement.Place,
                    null,
                    false
                )
        );
        return study.WithAssumptions(given =>
            Substitute(given with { Definitions = [.. inputs, .. given.Definitions] }, unknowns, j => new Symbol(
                unknowns[j].InputName
            ))
        );
    }

    /// <summary>A scenario of an open study, ready to be given its inputs.</summary>
    public static ScenarioModel WithVaryingInputs(ScenarioModel open, IReadOnlyList<FittedParameter> unknowns) =>
        open.WithInputs([
            .. unknowns.Select(fittedParameter =>
                (fittedParameter.InputName, open.StartValues[fittedParameter.InputName])
            ),
        ]);

    public static Assumptions Substitute(
        Assumptions given,
        IReadOnlyList<FittedParameter> unknowns,
        Func<int, Expr> valueOf
    )
    {
        Definition Replace(Definition line, string name) =>
            !line.InScenario
            && unknowns.Index().Where(pair => pair.Item.Line.Name == name).ToList() is [var first, .. var later]
                ? line with
                {
                    Value = valueOf(first.Index),
                    LaterPeriods = [.. later.Select(pair => (pair.Item.From, valueOf(pair.Index)))],
                    IsFitted = true,
                }
                : line;
        return given with
        {
            Definitions = [.. given.Definitions.Select(line => Replace(line, line.Name))],
            InitialValues = [.. given.InitialValues.Select(line => Replace(line, InitialValue.NameFor(line.Name)))],
        };
    }
}
