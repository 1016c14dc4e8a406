using System.Text.Json;
using Wabah.Algebra;
using Wabah.Analysis;
using Wabah.Reports.Text;

namespace Wabah.Cli.Output;

/// <summary>The JSON of <c>wabah analyze</c>. Its keys are promised: add to them, and rename none.</summary>
internal static class AnalysisJson
{
    public static void Write(Utf8JsonWriter json, IReadOnlyList<ModelAnalysis> scenarios)
    {
        var main = scenarios[0];
        var names = scenarios[0].Model.Structure.Compartments;
        var equilibria = main.Equilibria.Value;
        json.WriteString("scenario", main.Model.Name);
        json.WriteArray(
            "infected",
            main.System.Value?.Roles.Infected.Select(i => names[i]) ?? [],
            json.WriteStringValue
        );
        json.WriteMap("r0", [main], analysis => R0(json, analysis));
        json.WriteObjects("equilibria", equilibria?.Found ?? [], found => Equilibrium(json, found, names));
        json.WriteBoolean("equilibria_complete", equilibria?.IsComplete ?? false);
        json.WriteArray(
            "family",
            equilibria?.DiseaseFreeFamily?.FreeCompartments.Select(i => names[i]) ?? [],
            json.WriteStringValue
        );
        json.WriteArray(
            "conserved",
            equilibria?.ConservedTotals.Select(law => law.TotalFormula(i => new Symbol(names[i])).ToString()) ?? [],
            json.WriteStringValue
        );
        Matrix(json, "jacobian", equilibria?.SimplifyJacobian());
        json.WriteMap("sensitivity", main.ParameterEffects, parameterEffect =>
            json.WriteValue(parameterEffect.Name, parameterEffect.SensitivityIndex)
        );
        json.WriteMap(
            "thresholds",
            main.ParameterEffects.Where(parameterEffect => parameterEffect.Thresholds is not null),
            parameterEffect => json.WriteValues(parameterEffect.Name, parameterEffect.Thresholds!)
        );
        json.WriteObjects("bifurcations", main.Bifurcations, diagram =>
        {
            json.WriteString("parameter", diagram.Parameter);
            json.WriteValue("threshold", diagram.CriticalValue);
            json.WriteString("direction", diagram.IsBackward ? "backward" : "forward");
            json.WriteValues("folds", diagram.Folds.Select(fold => fold.ParameterValue));
        });
        json.WriteObjects("scenarios", scenarios, scenario =>
        {
            json.WriteString("name", scenario.Model.Name);
            json.WriteValue("r0", scenario.R0.Value?.Value);
        });
    }

    private static void R0(Utf8JsonWriter json, ModelAnalysis analysis)
    {
        var r0Analysis = analysis.R0.Value;
        var formula = r0Analysis?.Formula;
        var working = r0Analysis?.Symbolic;
        var growth = r0Analysis?.GrowthRate;
        json.WriteValue("value", r0Analysis?.Value);
        json.WriteString("formula", formula?.ToString());
        json.WriteString("latex", formula is null ? null : LatexNotation.Instance.Print(formula));
        json.WriteString(
            "mathml",
            formula is null ? null : $"<math>{new MathMLNotation(CommandLocale.English).Print(formula)}</math>"
        );
        json.WriteString("reason", analysis.R0.Reason?.English);
        json.WriteValue("growth_rate", growth);
        json.WriteValue("doubling_time", growth > 0 ? Math.Log(2) / growth : null);
        json.WriteValue("herd_immunity", r0Analysis?.HerdImmunityThreshold);
        json.WriteObjects("routes", working?.Routes ?? [], transmissionRoute =>
        {
            json.WriteString("compartment", r0Analysis!.System.Compartments[transmissionRoute.Compartment]);
            json.WriteString("formula", transmissionRoute.Formula.ToString());
            json.WriteValue("share", analysis.Model.EvaluateAtStart(transmissionRoute.Formula) / r0Analysis.Value);
        });
        json.WriteObjects("periods", analysis.FindR0Periods(), constantPeriod =>
        {
            json.WriteValue("from", constantPeriod.From);
            json.WriteValue("until", constantPeriod.Until);
            json.WriteValue("value", constantPeriod.R0);
        });
        Matrix(json, "F", working?.F);
        Matrix(json, "V", working?.V);
        Matrix(json, "K", working?.K);
    }

    private static void Equilibrium(Utf8JsonWriter json, Equilibrium found, IReadOnlyList<string> names)
    {
        json.WriteString("kind", found.IsEndemic ? "endemic" : "disease-free");
        json.WriteMap("state", names.Index(), pair => json.WriteValue(pair.Item, found.State[pair.Index]));
        json.WriteMap("formulas", names.Index().Where(pair => found.Formulas?[pair.Index] is not null), pair =>
            json.WriteString(pair.Item, found.Formulas![pair.Index]!.ToString())
        );
        json.WriteObjects("eigenvalues", found.Stability.Eigenvalues, value =>
        {
            json.WriteValue("re", value.Real);
            json.WriteValue("im", value.Imaginary);
        });
        json.WriteValues("characteristic_polynomial", found.Stability.CharacteristicPolynomial);
        json.WriteValues("hurwitz", found.Stability.HurwitzDeterminants);
        json.WriteString("stability", found.Stability.Kind.ToString().ToLowerInvariant());
    }

    private static void Matrix(Utf8JsonWriter json, string name, Expr[,]? entries) =>
        json.WriteArray(name, entries?.Cast<Expr>().Chunk(Math.Max(1, entries.GetLength(1))) ?? [], row =>
        {
            json.WriteStartArray();
            Array.ForEach(row, entry => json.WriteStringValue(entry.ToString()));
            json.WriteEndArray();
        });
}
