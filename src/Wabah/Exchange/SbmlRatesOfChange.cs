using System.Xml.Linq;
using Wabah.Algebra;
using Wabah.Localization;
using Wabah.Model;

namespace Wabah.Exchange;

/// <summary>
/// Imports <c>rateOf(X)</c>, the rate of change of a quantity. A study has no such function, so it becomes a derived
/// quantity, <c>X_rate</c>, whose formula is the right-hand side of X's equation. That is known only once all the
/// reactions and rules are read. So the names are handed out first, and their formulas are written afterwards.
/// </summary>
/// <param name="file">The file to import.</param>
/// <param name="allocateName">Gives a free name for a quantity that changes during a run.</param>
internal sealed class SbmlRatesOfChange(SbmlFile file, Func<string, string> allocateName)
{
    /// <summary>
    /// Level 2 has no <c>rateOf</c>. COPASI and libSBML write an empty function in its place, and give this address as
    /// its meaning.
    /// </summary>
    private const string DerivativeAddress = "wikipedia.org/wiki/Derivative";

    /// <summary>For each quantity whose rate of change is used, the name of that rate.</summary>
    private readonly OrderedDictionary<string, string> rateNames = [];

    public bool AreUsed => rateNames.Count > 0;

    /// <summary>
    /// Definitions with which the rest of the study can be compiled, until the true ones are known. Any formula will do
    /// that changes with time and is never 0.
    /// </summary>
    public string ProvisionalDefinitions => string.Concat(rateNames.Values.Select(name => $"\n{name} = 1 + t^2"));

    public static bool IsStandInForRateOf(XElement functionDefinition)
    {
        var meaning = functionDefinition.Annotation("symbols")?.TextAttribute("definition") ?? "";
        return meaning.EndsWith(DerivativeAddress, StringComparison.Ordinal);
    }

    /// <summary>The rate of change of an expression, in terms of those of the quantities in it.</summary>
    /// <param name="expression">The argument of <c>rateOf</c>.</param>
    /// <param name="moves">Whether a quantity can change between events.</param>
    public Expr RateOf(Expr expression, Func<string, bool> moves)
    {
        Expr RateOfName(string name)
        {
            if (name == Symbol.Time.Name)
            {
                return 1;
            }

            return moves(name) ? new Symbol(NameOfRate(name)) : 0;
        }

        return expression.Differential(RateOfName);
    }

    /// <summary>Defines each rate that has been named.</summary>
    /// <param name="text">The study so far.</param>
    /// <param name="model">The same, compiled with the <see cref="ProvisionalDefinitions"/>.</param>
    public void AddStatements(StudyTextBuilder text, ScenarioModel model)
    {
        var structure = model.Structure;
        var formulas = model.AlgebraicFormulas;
        bool Moves(string name) => !model.IsConstant(new Symbol(name));

        // The rate of a derived quantity needs those of the quantities in its formula, so the list may grow.
        for (var i = 0; i < rateNames.Count; i++)
        {
            var (name, rateName) = rateNames.GetAt(i);
            if (rateNames.ContainsValue(name))
            {
                throw file.Unsupported(file.Model, LocalizedText.Of("the rate of change of a rate of change"));
            }

            var rate = structure.IsCompartment(name)
                ? structure.Derivatives[structure.IndexOf(name)]
                : RateOf(formulas.GetValueOrDefault(name, 0), Moves);
            text.Add(StudySection.DerivedQuantities, $"{rateName} = {rate}", $"the rate of change of {name}");
        }
    }

    private string NameOfRate(string name)
    {
        if (!rateNames.TryGetValue(name, out var rateName))
        {
            rateName = allocateName(name + "_rate");
            rateNames[name] = rateName;
        }

        return rateName;
    }
}
