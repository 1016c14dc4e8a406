using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;

namespace Wabah.Compiler;

/// <summary>
/// Warns of terms that were copied wrongly from one equation to the next: a lost /N, a lost minus sign, or the wrong
/// compartment. A model that is written as flows cannot have these mistakes.
/// </summary>
internal sealed class EquationChecks(Study study, DiagnosticBag diagnostics)
{
    /// <summary>The most contact terms that are compared, which bounds the time taken on a large model.</summary>
    private const int MaxContactTerms = 2000;

    private readonly Structure structure = study.Structure;
    private readonly IReadOnlyList<int> infected = study.Roles.Infected;
    private readonly Expansion expansion = new(_ => null);

    public void Run()
    {
        if (structure.HasDeducedFlows)
        {
            CheckContactTerms();
            CheckSelfFillingCompartments();
        }
    }

    /// <summary>
    /// A contact term has two or more compartments in it, like βSI/N. One that an infected compartment gains should be
    /// lost by another compartment; where none loses it, this looks for a near miss.
    /// </summary>
    private void CheckContactTerms()
    {
        var termsByValue = FindContactTerms().Take(MaxContactTerms).ToLookup(term => expansion.Expand(term.Formula));
        foreach (var equalTerms in termsByValue.Where(terms => !termsByValue.Contains(-terms.Key)))
        {
            foreach (var gain in equalTerms.Where(IsGainOfInfected))
            {
                if (FindLossThatDiffersByN(gain, termsByValue) is { } loss)
                {
                    WarnOfMissingDivision(loss, gain);
                }
                else if (equalTerms.FirstOrDefault(other => ShouldLose(other, gain)) is { } wrongSign)
                {
                    WarnOfMissingMinus(wrongSign, gain);
                }
            }
        }
    }

    private IEnumerable<EquationTerm> FindContactTerms()
    {
        foreach (var (compartment, derivative) in structure.Derivatives.Index())
        {
            foreach (var term in Build.Terms(derivative).Where(term => structure.CompartmentsIn(term).Count > 1))
            {
                yield return new EquationTerm(compartment, term);
            }
        }
    }

    private bool IsGainOfInfected(EquationTerm term) =>
        term.Formula is not Negation && infected.Contains(term.Compartment);

    private EquationTerm? FindLossThatDiffersByN(EquationTerm gain, ILookup<Polynomial, EquationTerm> termsByValue)
    {
        var population = new Symbol("N");
        var divided = termsByValue[expansion.Expand(-gain.Formula / population)];
        var multiplied = termsByValue[expansion.Expand(-gain.Formula * population)];
        return divided.Concat(multiplied).FirstOrDefault();
    }

    /// <summary>
    /// Whether a term stands in the equation of a compartment that the gain draws on, as βSI does on S.
    /// </summary>
    private bool ShouldLose(EquationTerm term, EquationTerm gain) =>
        term.Compartment != gain.Compartment && structure.CompartmentsIn(gain.Formula).Contains(term.Compartment);

    /// <summary>Equations that take βSI/N from S and add βSI to I make people out of nothing.</summary>
    private void WarnOfMissingDivision(EquationTerm loss, EquationTerm gain)
    {
        var source = structure.Compartments[loss.Compartment];
        var target = structure.Compartments[gain.Compartment];
        var lost = -loss.Formula;
        var shorter = lost.Size < gain.Formula.Size ? loss : gain;
        diagnostics.Warn(
            DiagnosticCode.MissingDivision,
            structure.Places[shorter.Compartment],
            LocalizedText.Of(
                $"{source} loses {lost} but {target} gains {gain.Formula}, so /N is likely missing from one"
            ),
            LocalizedText.Of("write the same term in both equations")
        );
    }

    private void WarnOfMissingMinus(EquationTerm wrongSign, EquationTerm gain)
    {
        var source = structure.Compartments[wrongSign.Compartment];
        var target = structure.Compartments[gain.Compartment];
        diagnostics.Warn(
            DiagnosticCode.LikelyMistake,
            structure.Places[wrongSign.Compartment],
            LocalizedText.Of($"both {source} and {target} gain {gain.Formula}, and no compartment loses it"),
            LocalizedText.Of($"if those are infections, write  -{gain.Formula}  for {source}")
        );
    }

    /// <summary>With R' = γR written for R' = γI, an R that starts at 0 stays there.</summary>
    private void CheckSelfFillingCompartments()
    {
        var inflows = structure.Flows.ToLookup(flow => flow.To);
        foreach (var (compartment, name) in structure.Compartments.Index())
        {
            var gains = inflows[compartment].ToList();
            var fillsItself = gains.Count > 0 && gains.TrueForAll(flow => IsOwnGrowth(flow, name));
            if (
                fillsItself
                && !infected.Contains(compartment)
                && study.Scenarios.All(model => IsNeverSeeded(model, name))
            )
            {
                diagnostics.Warn(
                    DiagnosticCode.LikelyMistake,
                    structure.Places[compartment],
                    LocalizedText.Of($"{name} starts at 0 and gains only {gains[0].Rate}, so it stays at 0"),
                    LocalizedText.Of($"use the compartment that fills it, or give  {name}(0)")
                );
            }
        }
    }

    /// <summary>Whether a flow comes from outside, at a rate in proportion to a compartment.</summary>
    private static bool IsOwnGrowth(Flow flow, string compartment) =>
        flow.From is null && flow.Rate is Product && flow.Rate.Operands.Contains(new Symbol(compartment));

    /// <summary>
    /// Whether a scenario gives initial values, but puts nobody in a compartment, at the start or by a jump.
    /// </summary>
    private static bool IsNeverSeeded(ScenarioModel model, string compartment) =>
        model.Assumptions.InitialValues.Count > 0
        && model.StartValues[compartment] == 0
        && !model.Assumptions.JumpTargets.Contains(compartment);

    /// <summary>A term, with its sign, of one compartment's equation.</summary>
    private sealed record EquationTerm(int Compartment, Expr Formula);
}
