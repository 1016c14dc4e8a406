using Wabah.Algebra;
using Wabah.Exchange;
using Wabah.Model;

namespace Wabah.Interactive;

/// <summary>Writes a scenario's <see cref="R0Region"/>s as a JavaScript function, for the page's r0.js.</summary>
internal sealed class JavaScriptR0(ScenarioModel model, IReadOnlyList<R0Region> regions)
{
    private readonly JavaScriptNotation notation = new();

    /// <summary>
    /// The regions have most of their formulas in common, so each is written once, and given a number.
    /// </summary>
    private readonly OrderedDictionary<Expr, int> terms = [];

    /// <summary>A function of the sliders that gives the value of each term, and the regions in those terms.</summary>
    public string Write()
    {
        var written = regions.Select(WriteRegion).ToList();
        var formulas = terms.Keys.Select(Prepare).ToList();
        string[] lines =
        [
            "sliders => {",
            .. WriteStartValues(model.NamesUsedBy(formulas)),
            $"const terms = [\n{string.Join(",\n", formulas.Select(notation.Write))}\n];",
            $"return {{ terms, regions: [\n{string.Join(",\n", written)}\n] }};",
            "}",
        ];
        return string.Join('\n', lines);
    }

    /// <summary>At the start, a running total is 0.</summary>
    private static Expr Prepare(Expr formula) =>
        ConditionConversion.ToNumeric(formula).Rewrite(node => node is FlowTotal ? Expr.Zero : node);

    /// <summary>A quantity that no slider moves is given as its number.</summary>
    private IEnumerable<string> WriteStartValues(HashSet<string> needed)
    {
        var moved = model.Inputs.ToHashSet();
        foreach (var rule in model.Rules.Where(rule => needed.Contains(rule.Name)))
        {
            var slider = model.Inputs.ToList().IndexOf(rule.Name);
            if (slider >= 0)
            {
                yield return notation.Define(rule.Name, notation.StandIn($"sliders[{slider}]"));
            }
            else if (rule.Formula.Names().Any(moved.Contains))
            {
                moved.Add(rule.Name);
                yield return notation.Define(rule.Name, Prepare(rule.Formula));
            }
            else
            {
                yield return notation.Define(rule.Name, Build.Constant(model.StartValues[rule.Name]));
            }
        }
    }

    private string WriteRegion(R0Region region)
    {
        var watched = JavaScriptNotation.WriteNumbers(region.Watched.Select(watch => NumberOf(watch.Formula)));
        var signs = JavaScriptNotation.WriteNumbers(region.Watched.Select(watch => (double)watch.Sign));
        var settled = WriteMatrices(region.Settled);
        var atStart = WriteMatrices(region.AtStart);
        return $"{{ watched: {watched}, signs: {signs}, settled: {settled}, atStart: {atStart} }}";
    }

    /// <summary>The entries of F and then those of V, row by row. Most are 0, and are left as gaps.</summary>
    private string WriteMatrices(GenerationMatrices? matrices)
    {
        string WriteEntry(Expr entry) => entry.IsZero ? "," : FormattableString.Invariant($"{NumberOf(entry)},");

        return matrices is null ? "null" : $"[{string.Concat(matrices.Entries.Select(WriteEntry))}]";
    }

    private double NumberOf(Expr formula)
    {
        terms.TryAdd(formula, terms.Count);
        return terms[formula];
    }
}
