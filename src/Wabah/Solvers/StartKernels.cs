using Wabah.Algebra;
using Wabah.CodeGen;
using Wabah.Model;

namespace Wabah.Solvers;

/// <summary>
/// Compiles what is known before a run begins, as a function of the model's inputs: the values that a sweep or a fit
/// varies. If N is an input and S(0) = N − 1, each run thus gets its own S(0) without the model being built again.
/// </summary>
internal static class StartKernels
{
    /// <summary>A kernel that fills the held values, and gives the initial compartments as its results.</summary>
    public static Kernel CompileInitialValues(ScenarioModel model, StateLayout layout)
    {
        var compartments = model.Structure.Compartments.Select(name => new Symbol(name));
        var stores = Assignment.StoreResults(compartments).ToList();
        foreach (var name in layout.HeldNames)
        {
            // A switch is no value of the model. It is 0 until the held values are first updated.
            Expr value = model.StartValues.ContainsKey(name) ? new Symbol(name) : Expr.Zero;
            stores.Add(Assignment.Store(value, layout.AddressOf(name)));
        }

        return Compile(model, stores, []);
    }

    /// <summary>A kernel that stores some formulas, after working out the rules that they need.</summary>
    /// <param name="model">The model.</param>
    /// <param name="stores">The formulas, with their targets.</param>
    /// <param name="moreNames">The kernel's state is the model's inputs, and then a value for each of these.</param>
    public static Kernel Compile(ScenarioModel model, IEnumerable<Assignment> stores, IReadOnlyList<string> moreNames)
    {
        List<string> givenNames = [.. model.Inputs, .. moreNames];
        var outputs = stores.Select(store => store with { Formula = AtStart(store.Formula) }).ToList();
        var computedRules = model.Rules.Where(rule => !givenNames.Contains(rule.Name)).ToList();
        var formulas = computedRules.ToDictionary(rule => rule.Name, rule => AtStart(rule.Formula));

        var neededNames = DependencyGraph.NamesUsedBy(outputs.Select(line => line.Formula), formulas.GetValueOrDefault);
        var neededRules = computedRules.Where(rule => neededNames.Contains(rule.Name));
        var definitions = neededRules.Select(rule => new Assignment(rule.Name, formulas[rule.Name]));
        return new Kernel([.. definitions, .. outputs], name => new Address(Storage.State, givenNames.IndexOf(name)));
    }

    /// <summary>A formula as it is at the start, when nothing has flowed yet.</summary>
    private static Expr AtStart(Expr formula) =>
        Rule.InlineConstants(formula).Rewrite(node => node is FlowTotal ? Expr.Zero : node);
}
