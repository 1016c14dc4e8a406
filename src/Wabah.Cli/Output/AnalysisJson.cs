using System.Text.Json;

namespace Wabah.Cli.Output;

/// <summary>The JSON of <c>wabah analyze</c>. Scripts rely on its keys: add to them, and rename none.</summary>
internal static class AnalysisJson
{
    public static void Write(Utf8JsonWriter json, AnalysisResult analysis)
    {
        json.WriteString("scenario", analysis.Scenario);
        json.WriteName("time_unit", analysis.TimeUnit);
        json.WriteStrings("infected", analysis.Infected);
        json.WriteMap("proportions", analysis.Proportions, json.WriteString);
        WriteR0(json, analysis.R0);
        if (analysis.Study.Groups is not null)
        {
            json.WriteObjects("groups", analysis.Groups, WriteGroup);
        }

        json.WriteObjects("equilibria", analysis.Equilibria, WriteEquilibrium);
        json.WriteBoolean("equilibria_complete", analysis.EquilibriaComplete);
        json.WriteStrings("family", analysis.Family);
        json.WriteStrings("conserved", analysis.Conserved);
        WriteMatrix(json, "jacobian", analysis.Jacobian);
        json.WriteMap("sensitivity", analysis.Sensitivity, (parameter, index) => json.WriteValue(parameter, index));
        json.WriteMap("sensitivity_formulas", analysis.SensitivityFormulas, json.WriteString);
        json.WriteMap("thresholds", analysis.Thresholds, json.WriteValues);
        json.WriteMap("thresholds_at_start", analysis.ThresholdsAtStart, json.WriteValues);
        json.WriteObjects("bifurcations", analysis.Bifurcations, WriteBifurcation);
        json.WriteObjectOrNull("endemic_polynomial", analysis.EndemicPolynomial, WriteEndemicPolynomial);
        json.WriteObjectOrNull("centre_manifold", analysis.CentreManifold, WriteCentreManifold);
        json.WriteObjects("proofs", analysis.Proofs, WriteProof);
        if (analysis.Memory is { } memory)
        {
            WriteMemory(json, memory);
        }

        json.WriteObjects("scenarios", analysis.Scenarios, (json, scenario) =>
        {
            json.WriteString("name", scenario.Key);
            json.WriteValue("r0", scenario.Value);
            json.WriteValue("r0_at_start", analysis.ScenariosAtStart[scenario.Key]);
        });
    }

    private static void WriteR0(Utf8JsonWriter json, R0Result r0)
    {
        json.WriteStartObject("r0");
        json.WriteValue("value", r0.Value);
        json.WriteValue("at_start", r0.AtStart);
        json.WriteValueIfAny("averaged", r0.Averaged);
        json.WriteValueIfAny("period", r0.Period);
        json.WriteValueIfAny("multiplier", r0.Multiplier);
        json.WriteString("formula", r0.Formula);
        json.WriteString("short", r0.ShortFormula);
        json.WriteMap("abbreviations", r0.Abbreviations, json.WriteString);
        json.WriteString("latex", r0.Latex);
        json.WriteString("mathml", r0.MathML);
        json.WriteString("reason", r0.Reason);
        json.WriteValue("growth_rate", r0.GrowthRate);
        json.WriteValue("growth_rate_at_start", r0.GrowthRateAtStart);
        json.WriteValue("doubling_time", r0.DoublingTime);
        json.WriteValue("herd_immunity", r0.HerdImmunity);
        json.WriteValue("herd_immunity_at_start", r0.HerdImmunityAtStart);
        json.WriteObjects("infections", r0.Infections, (json, infection) =>
        {
            json.WriteStrings("compartments", infection.Compartments);
            json.WriteValue("value", infection.Value);
            json.WriteValue("at_start", infection.AtStart);
        });
        json.WriteObjects("routes", r0.Routes, (json, route) =>
        {
            json.WriteString("compartment", route.Compartment);
            json.WriteString("formula", route.Formula);
            json.WriteValue("share", route.Share);
        });
        json.WriteObjects("periods", r0.Periods, (json, period) =>
        {
            json.WriteValue("from", period.From);
            json.WriteValue("until", period.Until);
            json.WriteValue("value", period.Value);
            json.WriteValue("at_start", period.AtStart);
        });
        WriteMatrix(json, "F", r0.F);
        WriteMatrix(json, "V", r0.V);
        WriteMatrix(json, "K", r0.K);
        if (r0.Indexed.Count > 0)
        {
            json.WriteObjects("indexed", r0.Indexed, WriteIndexedFormula);
        }

        json.WriteEndObject();
    }

    private static void WriteEquilibrium(Utf8JsonWriter json, EquilibriumResult equilibrium)
    {
        var kind = equilibrium switch
        {
            { IsEndemic: true } => "endemic",
            { IsDiseaseFree: true } => "disease-free",
            _ => "unknown",
        };
        json.WriteString("kind", kind);
        json.WriteMap("state", equilibrium.State, (compartment, value) => json.WriteValue(compartment, value));
        json.WriteMap("formulas", equilibrium.Formulas, json.WriteString);
        json.WriteObjects("eigenvalues", equilibrium.Eigenvalues, (json, eigenvalue) =>
        {
            json.WriteValue("re", eigenvalue.Real);
            json.WriteValue("im", eigenvalue.Imaginary);
        });
        json.WriteValues("characteristic_polynomial", equilibrium.CharacteristicPolynomial);
        json.WriteValues("hurwitz", equilibrium.Hurwitz);
        json.WriteName("stability", equilibrium.HasValues ? equilibrium.Stability : null);
        json.WriteValueIfAny("critical_order", equilibrium.CriticalOrder);
    }

    private static void WriteBifurcation(Utf8JsonWriter json, BifurcationResult bifurcation)
    {
        json.WriteString("parameter", bifurcation.Parameter);
        json.WriteValue("threshold", bifurcation.Threshold);
        var direction = bifurcation.IsBackward ? "backward" : "forward";
        json.WriteString("direction", bifurcation.HasDirection ? direction : null);
        json.WriteValues("folds", bifurcation.Folds);
        json.WriteValue("critical_r0", bifurcation.CriticalR0);
        json.WriteValues("hopf", bifurcation.Hopf);
    }

    private static void WriteMemory(Utf8JsonWriter json, MemoryResult memory)
    {
        json.WriteStartObject("memory");
        json.WriteMap("delays", memory.Delays, (delay, value) => json.WriteValue(delay, value));
        json.WriteMap("delayed_jacobians", memory.DelayedJacobians, (delay, rows) => WriteMatrix(json, delay, rows));
        json.WriteValue("order", memory.Order);
        json.WriteBooleanOrNull("rates_raised", memory.RatesRaised);
        json.WriteStrings("left_out", memory.LeftOut);
        json.WriteEndObject();
    }

    private static void WriteProof(Utf8JsonWriter json, ProofResult proof)
    {
        json.WriteString("equilibrium", proof.IsEndemic ? "endemic" : "disease-free");
        json.WriteString("scope", proof.IsGlobal ? "global" : "local");
        json.WriteBooleanOrNull("holds", proof.Holds);
        json.WriteString("condition", proof.Condition);
    }

    private static void WriteEndemicPolynomial(Utf8JsonWriter json, EndemicPolynomialResult polynomial)
    {
        json.WriteString("variable", polynomial.Variable);
        json.WriteString("definition", polynomial.Definition);
        json.WriteString("formula", polynomial.Formula);
        json.WriteValues("coefficients", polynomial.Coefficients);
    }

    private static void WriteCentreManifold(Utf8JsonWriter json, CentreManifoldResult manifold)
    {
        json.WriteString("parameter", manifold.Parameter);
        json.WriteValue("a", manifold.A);
        json.WriteValue("b", manifold.B);
    }

    private static void WriteMatrix(Utf8JsonWriter json, string name, IReadOnlyList<IReadOnlyList<string>> rows) =>
        json.WriteArray(name, rows, row =>
        {
            json.WriteStartArray();
            foreach (var entry in row)
            {
                json.WriteStringValue(entry);
            }

            json.WriteEndArray();
        });

    private static void WriteGroup(Utf8JsonWriter json, GroupShareResult group)
    {
        json.WriteString("index", group.Index);
        json.WriteString("member", group.Member);
        json.WriteValue("share_of_transmission", group.ShareOfTransmission);
        json.WriteValue("share_of_infections", group.ShareOfInfections);
    }

    private static void WriteIndexedFormula(Utf8JsonWriter json, IndexedFormulaResult entry)
    {
        json.WriteString("matrix", entry.Matrix);
        json.WriteString("row", entry.Row);
        json.WriteString("column", entry.Column);
        json.WriteString("formula", entry.Formula);
    }
}
