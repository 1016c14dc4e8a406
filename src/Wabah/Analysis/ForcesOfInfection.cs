using Wabah.Algebra;
using Wabah.Model;

namespace Wabah.Analysis;

/// <summary>
/// A model's equations with a symbol for each force of infection, such as λ = βI/N. Once that is held fixed, the
/// equations are mostly linear, which is why papers solve for λ* where the incidence is βSI/N.
/// </summary>
/// <param name="Forces">Each force with its formula.</param>
/// <param name="Rates">The right-hand side for every compartment, in terms of them.</param>
internal sealed record ForcesOfInfection(IReadOnlyList<Abbreviation> Forces, IReadOnlyList<Expr> Rates)
{
    private const long Budget = 30_000;

    /// <summary>Null if no infection comes from a compartment, or the flows do not add up to the equations.</summary>
    /// <param name="model">The model.</param>
    /// <param name="occupied">The compartments that hold anyone.</param>
    /// <exception cref="AlgebraException">The budget has run out.</exception>
    public static ForcesOfInfection? Find(EndemicModel model, IReadOnlyList<int> occupied)
    {
        var system = model.System;
        var algebra = new EndemicAlgebra(model, Budget);
        var flows = system.Model.Structure.Flows;
        Expr RateOf(IEnumerable<int> some) =>
            model.Within(model.Translate(Build.Sum(some.Select(flow => system.FlowRates[flow]))), occupied);

        var forces = new List<Abbreviation>();
        foreach (var source in system.Roles.Susceptible.Intersect(occupied))
        {
            var infections = RateOf(system.Roles.InfectionFlows.Where(flow => flows[flow].From == source));
            var perHead = infections / system.SymbolOf(source);
            if (!infections.IsZero && InTermsOf(forces, perHead, model, algebra) is null)
            {
                forces.Add(NameForce(model, algebra, occupied, source, infections));
            }
        }

        var rates = system.AllCompartments.Select(Expr (_) => Expr.Zero).ToArray();
        foreach (var route in Enumerable.Range(0, flows.Count).GroupBy(flow => (flows[flow].From, flows[flow].To)))
        {
            var rate = RateOf(route);
            if (route.Key.From is { } from)
            {
                var symbol = system.SymbolOf(from);
                Expr? Rewrite(Expr part) =>
                    InTermsOf(forces, part / symbol, model, algebra) is { } perHead ? perHead * symbol : null;
                rate = Rewrite(rate) ?? Build.Sum(Build.Terms(rate).Select(term => Rewrite(term) ?? term));
                rates[from] -= rate;
            }

            if (route.Key.To is { } to)
            {
                rates[to] += rate;
            }
        }

        Expr WrittenOut(Expr rate) => rate.Substitute(name => forces.Find(force => force.Name == name)?.Formula);
        var addUp = occupied.All(i =>
            ExactValues.AreIdentical(WrittenOut(rates[i]), model.Within(model.Rates[i], occupied))
        );
        return forces.Count > 0 && addUp ? new ForcesOfInfection(forces, rates) : null;
    }

    /// <summary>A rate per head as a constant times a force; null if it is no such multiple.</summary>
    private static Expr? InTermsOf(List<Abbreviation> forces, Expr perHead, EndemicModel model, EndemicAlgebra algebra)
    {
        if (perHead.IsZero)
        {
            return null;
        }

        foreach (var force in forces)
        {
            var ratio = algebra.Write(algebra.FromExpr(perHead) / algebra.FromExpr(force.Formula));
            if (!model.System.DependsOnState(ratio))
            {
                return ratio * force.Symbol;
            }
        }

        return null;
    }

    /// <summary>The study's own name for the force on a compartment, or else a new λ.</summary>
    private static Abbreviation NameForce(
        EndemicModel model,
        EndemicAlgebra algebra,
        IReadOnlyList<int> occupied,
        int source,
        Expr infections
    )
    {
        var system = model.System;
        var symbol = system.SymbolOf(source);
        var dependences = system.Model.Dependences;
        foreach (var rule in system.Model.AlgebraicRules.Where(rule => dependences[rule.Name] == Dependence.State))
        {
            var formula = model.Within(model.Translate(model.Table.ExpandAll(rule.Formula)), occupied);
            if (rule.Hidden is null && ExactValues.AreIdentical(formula * symbol, infections))
            {
                return new Abbreviation(new Symbol(rule.Name), formula, IsOwn: true);
            }
        }

        var whole = algebra.Write(algebra.FromExpr(infections / symbol));
        var byTerms = Build.Sum(Build.Terms(infections).Select(term => algebra.Write(algebra.FromExpr(term / symbol))));
        var meaning = $"the force of infection on {symbol}";
        var sourceCount = system.Roles.Populations.Count(population =>
            population.Any(system.Roles.Susceptible.Contains)
        );
        var name = sourceCount > 1 ? model.Table.ReserveNumbered(meaning, "λ") : model.Table.Reserve(meaning, "λ");
        return new Abbreviation(name, byTerms.Size < whole.Size ? byTerms : whole, IsOwn: false);
    }
}
