using Wabah.Algebra;
using Wabah.Compiler;
using Wabah.Model;

namespace Wabah.Inference;

/// <summary>
/// Replaces the definitions that a study fits. While it is being fitted they become inputs, which each run of the
/// compiled model can set. Afterwards they become the estimates.
/// </summary>
internal static class ParameterSubstitution
{
    // An input needs a placeholder value until a run sets it. These two arbitrary numbers give each input a different
    // one that is not round, since a coincidence among them could make R0's formula look simpler than it is.
    private const double PlaceholderShare = 0.6142;
    private const double PlaceholderSpread = 0.1732;

    /// <summary>The study with an input in the place of each parameter.</summary>
    public static Study WithInputs(Study study, IReadOnlyList<FittedParameter> parameters)
    {
        var inputs = parameters.Select(DefineInput).ToList();
        return study.WithAssumptions(assumptions =>
        {
            var withInputs = assumptions with { Definitions = [.. inputs, .. assumptions.Definitions] };
            return Substitute(withInputs, parameters, j => new Symbol(parameters[j].InputName));
        });
    }

    /// <summary>
    /// A scenario of a study from <see cref="WithInputs"/>, with those inputs left open for each run to set.
    /// </summary>
    public static ScenarioModel WithVaryingInputs(ScenarioModel scenario, IReadOnlyList<FittedParameter> parameters)
    {
        var names = parameters.Select(parameter => parameter.InputName);
        return scenario.WithInputs([.. names.Select(name => (name, scenario.StartValues[name]))]);
    }

    /// <summary>
    /// Replaces the baseline's definition of each fitted name. A scenario's own definitions are kept.
    /// </summary>
    /// <param name="assumptions">The definitions and initial values of a scenario.</param>
    /// <param name="parameters">The fitted parameters.</param>
    /// <param name="valueOf">Gives what to put in the place of the parameter that has an index.</param>
    public static Assumptions Substitute(
        Assumptions assumptions,
        IReadOnlyList<FittedParameter> parameters,
        Func<int, Expr> valueOf
    )
    {
        Definition Replace(Definition definition, string name)
        {
            var periods = Enumerable.Range(0, parameters.Count).Where(j => parameters[j].Line.Name == name).ToList();
            if (definition.InScenario || periods.Count == 0)
            {
                return definition;
            }

            return definition with
            {
                Value = valueOf(periods[0]),
                LaterPeriods = [.. periods.Skip(1).Select(j => (parameters[j].From, valueOf(j)))],
                IsFitted = true,
            };
        }

        var definitions = assumptions.Definitions.Select(line => Replace(line, line.Name));
        var initialValues = assumptions.InitialValues.Select(line => Replace(line, InitialValue.NameFor(line.Name)));
        return assumptions with { Definitions = [.. definitions], InitialValues = [.. initialValues] };
    }

    private static Definition DefineInput(FittedParameter parameter, int index)
    {
        var share = PlaceholderShare + (PlaceholderSpread / (index + 1));
        var value = parameter.ToValue(parameter.CoordinateAtShare(share));
        var place = parameter.Line.Statement.Place;
        return new Definition(parameter.InputName, value, place, Description: null, InScenario: false);
    }
}
