using Wabah.Algebra;
using Wabah.Dynamics;
using Wabah.Model;

namespace Wabah.Analysis;

/// <summary>
/// Tells from the form of the formulas what kind of number a parameter is: a share, which cannot pass 1, or a number of
/// individuals.
/// </summary>
internal sealed class ParameterKinds
{
    /// <summary>Words by which a parameter's comment says that it is a share, in English and Indonesian.</summary>
    private static readonly string[] ShareWords =
    [
        "probab",
        "propor",
        "fraction",
        "share",
        "coverage",
        "efficacy",
        "peluang",
        "fraksi",
        "cakupan",
        "efikasi",
    ];

    private readonly AutonomousSystem system;

    /// <summary>Every part of the rates, and of the definitions behind them.</summary>
    private readonly List<Expr> nodes;

    public ParameterKinds(AutonomousSystem system)
    {
        this.system = system;
        var definitions = system.Model.Rules.Select(rule => rule.Formula);
        nodes = [.. system.Rates.Concat(system.FlowRates).Concat(definitions).SelectMany(formula => formula.Nodes())];
    }

    /// <summary>Whether the parameter is taken from 1 somewhere, as p is in (1 − p) or (1 − pε).</summary>
    public bool HasComplement(string name)
    {
        bool IsTakenAway(Expr term) => term is Negation { Operand: var taken } && HasFactor(taken, name);
        return nodes
            .OfType<Sum>()
            .Where(sum => sum.Operands.Any(term => term is Number { Value: 1 }) && !system.DependsOnState(sum))
            .Any(sum => sum.Operands.Any(IsTakenAway));
    }

    /// <summary>
    /// Whether the parameter may be a probability or a share. Of two constants that multiply each other, as in p·τ·I,
    /// only one can be a rate, and nothing tells which.
    /// </summary>
    public bool MayBeShare(string name)
    {
        if (system.Model.StartValues[name] is < 0 or > 1)
        {
            return false;
        }

        bool ScalesAnotherConstant(Product product) =>
            HasFactor(product, name) && product.Operands.Count(factor => !system.DependsOnState(factor)) > 1;
        return HasComplement(name) || IsCalledShare(name) || nodes.OfType<Product>().Any(ScalesAnotherConstant);
    }

    /// <summary>Whether one of some compartments is added to the parameter or taken from it, as in N − I.</summary>
    public bool IsCountOf(string name, IEnumerable<int> compartments)
    {
        var names = compartments.Select(i => system.Compartments[i]).ToHashSet();
        bool IsCompartment(Expr term) => Build.WithoutSign(term) is Symbol symbol && names.Contains(symbol.Name);
        bool IsParameter(Expr term) => Build.WithoutSign(term) is Symbol symbol && symbol.Name == name;
        return nodes.OfType<Sum>().Any(sum => sum.Operands.Any(IsParameter) && sum.Operands.Any(IsCompartment));
    }

    private static bool HasFactor(Expr term, string name) =>
        term switch
        {
            Symbol symbol => symbol.Name == name,
            Product product => product.Operands.Any(factor => HasFactor(factor, name)),
            _ => false,
        };

    private bool IsCalledShare(string name)
    {
        bool SaysShare(Definition line) =>
            ShareWords.Any(word => line.Description?.Contains(word, StringComparison.OrdinalIgnoreCase) == true);
        return system.Model.Assumptions.Definitions.Where(line => line.Name == name).Any(SaysShare);
    }
}
