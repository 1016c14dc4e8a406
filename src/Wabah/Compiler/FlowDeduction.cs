using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Model;

namespace Wabah.Compiler;

/// <summary>
/// Finds the flows in a model that is written as equations. The flows always add up to the equations exactly; the work
/// lies in choosing the ends that the writer meant.
/// </summary>
/// <remarks>
/// First, a whole term that one equation loses and another gains becomes a flow between the two. The terms that are
/// left go to <see cref="LossAllocation"/>, which multiplies them out and matches their parts.
/// </remarks>
internal sealed class FlowDeduction
{
    private readonly Structure structure;
    private readonly IReadOnlyDictionary<int, Place> equations;
    private readonly EquationAlgebra algebra;
    private readonly List<Flow> flows = [];

    private FlowDeduction(ScenarioModel model, IReadOnlyDictionary<int, Place> equations, HashSet<string> changingNames)
    {
        structure = model.Structure;
        this.equations = equations;
        algebra = new EquationAlgebra(model, changingNames);
    }

    /// <summary>The flows, in the order of the compartments that they leave.</summary>
    /// <param name="model">The baseline.</param>
    /// <param name="equations">The compartments that have equations, and where each equation stands.</param>
    /// <param name="changingNames">Names whose formulas cannot be relied on, as something replaces them.</param>
    public static List<Flow> Deduce(
        ScenarioModel model,
        IReadOnlyDictionary<int, Place> equations,
        HashSet<string> changingNames
    )
    {
        var deduction = new FlowDeduction(model, equations, changingNames);
        var unpaired = deduction.PairWholeTerms(deduction.ExpandTerms());
        deduction.AllocateRest(unpaired);
        return [.. deduction.flows.OrderBy(SortPosition).ThenBy(flow => flow.To ?? int.MaxValue)];
    }

    /// <summary>
    /// A flow from outside is listed just before the flows that leave the compartment which it fills.
    /// </summary>
    private static double SortPosition(Flow flow) => flow.From ?? (flow.To!.Value - 0.5);

    /// <summary>The terms of all the equations, each multiplied out.</summary>
    private List<WrittenTerm> ExpandTerms()
    {
        // Compartments that some rate uses come first, so that a mere counter of cases is not paired in place of I.
        var usedInRates = structure.Derivatives.SelectMany(rate => rate.Names()).ToHashSet();
        var compartments = equations.Keys.OrderBy(i => !usedInRates.Contains(structure.Compartments[i])).ThenBy(i => i);

        var terms = new List<WrittenTerm>();
        foreach (var compartment in compartments)
        {
            foreach (var written in Build.Terms(structure.Derivatives[compartment]))
            {
                var value = algebra.Expand(written, compartment);
                if (!value.IsZero)
                {
                    terms.Add(new WrittenTerm(compartment, written, value));
                }
            }
        }

        return terms;
    }

    /// <summary>
    /// Adds a flow for each loss that another compartment gains whole, and gives the terms that are left.
    /// </summary>
    private List<WrittenTerm> PairWholeTerms(List<WrittenTerm> terms)
    {
        // In I2' = E − p·E, which is (1 − p)·E, the negative term only reduces the inflow, and nothing leaves I2. So
        // neither term is a whole flow.
        var negativeTerms = terms.Where(term => term.IsNegative).ToLookup(IsCorrection);
        var losses = negativeTerms[false];
        var corrected = negativeTerms[true].SelectMany(StatePartsOf).ToHashSet();
        var gains = terms.Where(term => !term.IsNegative && !StatePartsOf(term).Any(corrected.Contains));
        var gainsByValue = gains.ToLookup(gain => gain.Value);

        var paired = new HashSet<WrittenTerm>();
        foreach (var loss in losses)
        {
            var equalGains = gainsByValue[-loss.Value];
            var gain = equalGains.FirstOrDefault(gain =>
                gain.Compartment != loss.Compartment && !paired.Contains(gain)
            );
            if (gain is not null)
            {
                paired.Add(loss);
                paired.Add(gain);
                AddFlow(loss.Compartment, gain.Compartment, gain.Written);
            }
        }

        return terms.FindAll(term => !paired.Contains(term));
    }

    /// <summary>Whether a negative term depends only on other compartments, and so cannot drain its own.</summary>
    private bool IsCorrection(WrittenTerm term) =>
        !algebra.Uses(term.Written, term.Compartment) && algebra.DependsOnState(term.Written);

    private IEnumerable<(int Compartment, Monomial StatePart)> StatePartsOf(WrittenTerm term) =>
        term.Value.Terms.Select(part => (term.Compartment, algebra.StatePartOf(part.Monomial)));

    private void AllocateRest(List<WrittenTerm> terms)
    {
        var writtenForms = terms.DistinctBy(term => term.Value).ToDictionary(term => term.Value, term => term.Written);
        var contributions = terms.Select(term => new Contribution(term.Compartment, term.Value));
        foreach (var transfer in LossAllocation.Allocate(contributions, algebra))
        {
            AddFlow(transfer.From, transfer.To, WriteRate(transfer.Rate, writtenForms));
        }
    }

    /// <summary>A rate in the study's own words if some term has them, and otherwise written afresh.</summary>
    private Expr WriteRate(Polynomial rate, Dictionary<Polynomial, Expr> writtenForms)
    {
        if (writtenForms.TryGetValue(rate, out var gain))
        {
            return gain;
        }

        return writtenForms.TryGetValue(-rate, out var loss) ? -loss : algebra.ToRate(rate);
    }

    private void AddFlow(int? from, int? to, Expr rate) =>
        flows.Add(new Flow(from, to, rate, equations[from ?? to!.Value]));

    /// <summary>
    /// A term of one compartment's equation. It is a class and not a record, so that two equal terms stay distinct.
    /// </summary>
    private sealed class WrittenTerm(int compartment, Expr written, Polynomial value)
    {
        public int Compartment => compartment;

        /// <summary>The term as the study writes it, with its sign.</summary>
        public Expr Written => written;

        /// <summary>The term multiplied out.</summary>
        public Polynomial Value => value;

        public bool IsNegative => written is Negation;
    }
}
