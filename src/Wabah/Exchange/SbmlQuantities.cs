using System.Xml.Linq;
using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;

namespace Wabah.Exchange;

/// <summary>
/// Imports the species, parameters, compartment sizes and named stoichiometries of an SBML model. One with an
/// assignment rule becomes a derived quantity. One that a rate rule or a reaction changes becomes a compartment of
/// the study. Any other becomes a parameter.
/// </summary>
internal sealed class SbmlQuantities(
    SbmlFile file,
    SbmlSymbols symbols,
    StudyTextBuilder text,
    DiagnosticBag diagnostics
)
{
    /// <param name="speciesWithEquations">
    /// The ids of the species whose flows or equations the reactions have given.
    /// </param>
    public void AddStatements(IReadOnlySet<string> speciesWithEquations)
    {
        foreach (var element in symbols.Declared.Where(element => element.Tag() != "reaction"))
        {
            try
            {
                AddQuantity(element, speciesWithEquations.Contains(element.Id()));
            }
            catch (StudyException error)
            {
                // Going on lets one import report the faults of all the elements.
                diagnostics.AddRange(error.Diagnostics);
            }
        }
    }

    private void AddQuantity(XElement element, bool hasEquation)
    {
        var id = element.Id();
        var name = symbols.NameOf(id);
        var amountFactor = symbols.AmountFactor(element);
        if (symbols.ReadFormula(symbols.AssignmentRule(id), amountFactor) is { } formula)
        {
            text.Add(StudySection.DerivedQuantities, $"{name} = {formula}", element.Description(name));
        }
        else if (InitialValueOf(element) is not { } initialValue)
        {
            AddUnusedParameter(element);
        }
        else if (symbols.RateRule(id) is not null || hasEquation)
        {
            text.Add(StudySection.InitialValues, $"{name}(0) = {initialValue}", element.Description(name));
            if (!hasEquation)
            {
                var rate = symbols.ReadFormula(symbols.RateRule(id), amountFactor) ?? 0;
                text.Add(StudySection.Equations, $"{name}' = {rate}");
            }
        }
        else
        {
            AddParameter(element, initialValue);
        }

        if (element.Tag() == "species")
        {
            AddConcentration(element);
        }
    }

    /// <summary>Only a parameter that nothing uses may be without a value. It is mentioned in a comment.</summary>
    private void AddUnusedParameter(XElement element)
    {
        var id = element.Id();
        if (element.Tag() != "parameter" || symbols.IsUsedInFormula(id) || symbols.RateRule(id) is not null)
        {
            throw file.MissingValue(element);
        }

        text.Add(StudySection.Parameters, $"# {symbols.NameOf(id)} has no value, and nothing uses it");
    }

    private void AddParameter(XElement element, Expr value)
    {
        var name = symbols.NameOf(element.Id());
        var statement = $"{name} = {value}";
        var description = element.Description(name);
        if (element.Tag() != "compartment")
        {
            text.Add(StudySection.Parameters, statement, description);
            return;
        }

        var prefix = description is null ? "" : description + ": ";
        if (symbols.IsUnitCompartment(element))
        {
            // Only the concentrations use this size, so it stands with them.
            var comment = prefix + "a compartment's size; being 1, it is left out of the rates";
            text.Add(StudySection.Concentrations, statement, comment);
        }
        else
        {
            text.Add(StudySection.Parameters, statement, prefix + "a compartment's size");
        }
    }

    private void AddConcentration(XElement species)
    {
        var amount = symbols.NameOf(species.Id());
        var size = symbols.NameOf(symbols.Resolve(species, "compartment").Id());
        var concentration = symbols.AllocateName(amount + Definition.ConcentrationSuffix);
        text.Add(StudySection.Concentrations, $"{concentration} = {amount}/{size}");
    }

    /// <summary>
    /// The value from an initial assignment, or else from the element's attributes; null if it has none.
    /// </summary>
    private Expr? InitialValueOf(XElement element)
    {
        var assignment = symbols.InitialAssignment(element.Id());
        if (symbols.ReadFormula(assignment, symbols.AmountFactor(element)) is { } assigned)
        {
            return symbols.AtStart(assigned);
        }

        return element.Tag() switch
        {
            "species" => InitialAmountOf(element),
            "compartment" => ReadConstant(element, "size") ?? AssumeUnitSize(element),
            "parameter" => ReadConstant(element, "value"),
            _ => SbmlReactions.StoichiometryAttribute(file, element),
        };
    }

    private Expr? InitialAmountOf(XElement species)
    {
        if (ReadConstant(species, "initialAmount") is { } amount)
        {
            return amount;
        }

        var concentration = ReadConstant(species, "initialConcentration");
        return concentration is null ? null : concentration * symbols.CompartmentSize(species);
    }

    private Expr? ReadConstant(XElement element, string attribute) =>
        file.NumberAttribute(element, attribute) is { } value ? MathMLReader.Constant(value) : null;

    /// <summary>
    /// Takes a missing size as 1. It warns of that, unless the compartment has no dimensions and so needs no size.
    /// </summary>
    private Number AssumeUnitSize(XElement compartment)
    {
        if (compartment.TextAttribute("spatialDimensions") != "0")
        {
            diagnostics.Warn(
                DiagnosticCode.Assumption,
                file.PlaceOf(compartment),
                LocalizedText.Of($"{compartment.Id()} has no size, so it is taken as 1"),
                LocalizedText.Of("if that is wrong, give it one in the SBML file")
            );
        }

        return Expr.One;
    }
}
