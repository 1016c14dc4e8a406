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
        json.WriteArray("family", equilibria?.Family?.Free.Select(i => names[i]) ?? [], json.WriteStringValue);
        json.WriteArray(
            "conserved",
            equilibria?.Totals.Select(law => law.Sum(i => new Symbol(names[i])).ToString()) ?? [],
            json.WriteStringValue
        );
        Matrix(json, "jacobian", equilibria?.SimplifiedJacobian());
        json.WriteMap("sensitivity", main.Levers, lever => json.WriteValue(lever.Name, lever.Index));
        json.WriteMap("thresholds", main.Levers.Where(lever => lever.Thresholds is not null), lever =>
            json.WriteValues(lever.Name, lever.Thresholds!)
        );
        json.WriteObjects("bifurcations", main.Bifurcations, diagram =>
        {
            json.WriteString("parameter", diagram.Parameter);
            json.WriteValue("threshold", diagram.Critical);
            json.WriteString("direction", diagram.IsBackward ? "backward" : "forward");
            json.WriteValues("folds", diagram.Folds.Select(fold => fold.Parameter));
        });
        json.WriteObjects("scenarios", scenarios, scenario =>
        {
            json.WriteString("name", scenario.Model.Name);
            json.WriteValue("r0", scenario.Reproduction.Value?.Value);
        });
    }

    private static void R0(Utf8JsonWriter json, ModelAnalysis analysis)
    {
        var reproduction = analysis.Reproduction.Value;
        var formula = reproduction?.Formula;
        var working = reproduction?.Derivation;
        var growth = reproduction?.GrowthRate;
        json.WriteValue("value", reproduction?.Value);
        json.WriteString("formula", formula?.ToString());
        json.WriteString("latex", formula is null ? null : LatexNotation.Instance.Print(formula));
        json.WriteString(
            "mathml",
            formula is null ? null : $"<math>{new MathMLNotation(CommandLocale.English).Print(formula)}</math>"
        );
        json.WriteString("reason", analysis.Reproduction.Reason?.English);
        json.WriteValue("growth_rate", growth);
        json.WriteValue("doubling_time", growth > 0 ? Math.Log(2) / growth : null);
        json.WriteValue("herd_immunity", reproduction?.HerdImmunity);
        json.WriteObjects("routes", working?.Routes ?? [], route =>
        {
            json.WriteString("compartment", reproduction!.System.Names[route.Compartment]);
            json.WriteString("formula", route.Formula.ToString());
            json.WriteValue("share", analysis.Model.AtStart(route.Formula) / reproduction.Value);
        });
        json.WriteObjects("periods", analysis.Periods(), period =>
        {
            json.WriteValue("from", period.From);
            json.WriteValue("until", period.Until);
            json.WriteValue("value", period.R0);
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
        json.WriteValues("characteristic_polynomial", found.Stability.Characteristic);
        json.WriteValues("hurwitz", found.Stability.Hurwitz);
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
