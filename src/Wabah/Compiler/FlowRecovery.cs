using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Model;

namespace Wabah.Compiler;

/// <summary>
/// Finds the flows in a model written as equations. The flows always add up to the equations exactly; the work lies in
/// choosing the ends that the writer meant. Whole terms are paired first. What is left is multiplied out and grouped by
/// the compartments in it, so that a paper's −(μ + 1)E is shared among βE, (1 − β − γ)E, γE and deaths μE.
/// </summary>
internal sealed class FlowRecovery
{
    private readonly ScenarioModel model;
    private readonly IReadOnlyDictionary<int, Place> equations;
    private readonly Expansion expansion;
    private readonly Dictionary<string, Expr> formulas;
    private readonly Dictionary<string, Expr> rules;
    private readonly HashSet<string> usedInRates;
    private readonly List<Flow> flows = [];
    private readonly List<Part> parts = [];

    /// <param name="model">The baseline.</param>
    /// <param name="equations">The compartments that have equations, and where.</param>
    /// <param name="changing">
    /// Names that some scenario, override or jump changes: their formulas cannot be relied on.
    /// </param>
    private FlowRecovery(ScenarioModel model, IReadOnlyDictionary<int, Place> equations, HashSet<string> changing)
    {
        this.model = model;
        this.equations = equations;
        rules = model
            .Rules.Where(rule => rule.Kind == RuleKind.Algebraic)
            .ToDictionary(rule => rule.Name, rule => rule.Formula);
        formulas = model
            .Assumptions.Definitions.Where(definition =>
                !changing.Contains(definition.Name) && IsWorthOpening(definition.Value)
            )
            .ToDictionary(definition => definition.Name, definition => definition.Value);
        expansion = new Expansion(formulas.GetValueOrDefault, Remainders());
        usedInRates = [.. model.Structure.Derivatives.SelectMany(rate => rate.Names())];
    }

    public static List<Flow> Recover(
        ScenarioModel model,
        IReadOnlyDictionary<int, Place> equations,
        HashSet<string> changing
    )
    {
        var recovery = new FlowRecovery(model, equations, changing);
        recovery.PairWholeTerms();
        recovery.ShareTheRest();
        return
        [
            .. recovery.flows.OrderBy(flow => flow.From ?? (flow.To - 0.5)).ThenBy(flow => flow.To ?? int.MaxValue),
        ];
    }

    /// <summary>A bare number is clearer by its name, and so is a total such as N = S + I + R.</summary>
    private bool IsWorthOpening(Expr formula) =>
        formula.Nodes().Any(node => node is Symbol and not NamedConstant)
        && !(
            formula is Sum
            && Build.Terms(formula).All(term => term is Number or Symbol or Negation { Operand: Symbol })
            && model.DependenceOf(formula).HasFlag(Dependence.State)
        );

    /// <summary>
    /// In β(N − I − R)I or β(1 − x)y, the bracket is a compartment that has no equation, so it is not multiplied out.
    /// </summary>
    private HashSet<Expr> Remainders()
    {
        bool Moves(Expr part) => model.DependenceOf(part).HasFlag(Dependence.State);
        bool IsShare(Expr part) =>
            part switch
            {
                Symbol or Call => true,
                Sum => part.Operands.All(IsShare),
                _ => part is Product
                    && IsShare(part.Operands[0])
                    && part.Operands.Skip(1).All(factor => factor is Reciprocal),
            };
        bool IsRemainder(Expr part) =>
            part is Sum
            && Build.Terms(part).ToLookup(Moves) is var terms
            && terms[false].ToList() is [not Negation]
            && terms[true].Any()
            && terms[true].All(term => term is Negation loss && IsShare(loss.Operand));
        return
        [
            .. model
                .Structure.Derivatives.Concat(formulas.Values)
                .SelectMany(formula => formula.Nodes())
                .Where(node =>
                    node is Product && node.Operands.Count(factor => factor is not Reciprocal && Moves(factor)) > 1
                )
                .SelectMany(product => product.Nodes())
                .Where(IsRemainder),
        ];
    }

    private void PairWholeTerms()
    {
        // Compartments that feed a rate come first, so that a mere counter of cases does not take the place of I.
        var terms = equations
            .Keys.OrderBy(i => !usedInRates.Contains(model.Structure.Compartments[i]))
            .ThenBy(i => i)
            .SelectMany(i =>
                Build.Terms(model.Structure.Derivatives[i]).Select(term => new Part(i, Expand(term, i), term))
            )
            .Where(term => !term.Value.IsZero)
            .ToList();

        // In I2' = E − βE, nothing comes out of I2: the second term only corrects the first, so neither is a flow.
        var losses = terms
            .Where(term => term.Written is Negation)
            .ToLookup(loss =>
                Uses(loss.Written!, loss.Compartment) || !model.DependenceOf(loss.Written!).HasFlag(Dependence.State)
            );
        IEnumerable<(int, Monomial)> Slots(Part part) =>
            part.Value.Terms.Select(term => (part.Compartment, term.Monomial.Where(IsMoving)));
        var corrected = losses[false].SelectMany(Slots).ToHashSet();
        var gains = terms
            .Where(term => term.Written is not Negation && !Slots(term).Any(corrected.Contains))
            .ToLookup(term => term.Value);
        var paired = new HashSet<Part>();
        foreach (var loss in losses[true])
        {
            if (
                gains[-loss.Value]
                    .FirstOrDefault(gain => gain.Compartment != loss.Compartment && !paired.Contains(gain)) is
                { } gain
            )
            {
                paired.UnionWith([loss, gain]);
                Add(loss.Compartment, gain.Compartment, gain.Written!);
            }
        }

        parts.AddRange(terms.Where(term => !paired.Contains(term)));
    }

    /// <summary>
    /// Births in proportion to a total that includes the compartment, μ(S + I + R), come from no compartment.
    /// </summary>
    private Polynomial Expand(Expr term, int compartment)
    {
        var self = new Symbol(model.Structure.Compartments[compartment]);
        var isBirth =
            term is Product
            && term.Operands.Count(factor => model.DependenceOf(factor).HasFlag(Dependence.State)) == 1
            && term.Operands.Any(factor =>
                factor is Sum && factor.Operands.Contains(self) && factor.Operands.All(part => part is Symbol)
            );
        return isBirth ? expansion.AsAtom(term) : expansion.Expand(term);
    }

    private void ShareTheRest()
    {
        var byDriver = parts
            .SelectMany(part => part.Value.Terms.Select(term => (part, term, driver: term.Monomial.Where(IsMoving))))
            .GroupBy(piece => piece.driver);
        var written = parts.DistinctBy(part => part.Value).ToDictionary(part => part.Value, part => part.Written!);
        var loose = new List<Part>();
        foreach (var group in byDriver)
        {
            var shares = group
                .GroupBy(piece => piece.part.Compartment)
                .Select(own => (own.Key, Value: Polynomial.Collect(own.Select(piece => piece.term))))
                .SelectMany(own => Separate(own.Key, own.Value, group.Key))
                .ToList();
            foreach (var (from, to, value) in Share(shares, group.Key, loose))
            {
                Add(from, to, Spell(value, written));
            }
        }

        var gains = loose.Where(part => IsGain(part.Value)).ToList();
        foreach (var loss in loose.Where(part => !IsGain(part.Value)))
        {
            var gain = gains.Find(other => other.Compartment != loss.Compartment && other.Value.Equals(-loss.Value));
            gains.Remove(gain!);
            Add(loss.Compartment, gain?.Compartment, Spell(-loss.Value, written));
        }

        gains.ForEach(gain => Add(null, gain.Compartment, Spell(gain.Value, written)));
    }

    /// <summary>
    /// Splits (b − d)S into a gain and a loss, but keeps (1 − p)βSI and another compartment's (1 − β − γ)E whole.
    /// </summary>
    private IEnumerable<Part> Separate(int compartment, Polynomial value, Monomial driver)
    {
        var isOwn = driver.IsOne || Uses(expansion.ToExpr(driver), compartment);
        Polynomial Family(int sign) =>
            value.Where(term =>
                value
                    .Terms.Where(other => term.Monomial.Contains(other.Monomial))
                    .MinBy(other => other.Monomial.Factors.Sum(factor => Math.Abs(factor.Power)))
                    .Coefficient.Sign == sign
            );
        Polynomial[] pieces = isOwn && value.Terms.Length <= 100 ? [Family(1), Family(-1)] : [value];
        return pieces.Where(piece => !piece.IsZero).Select(piece => new Part(compartment, piece, null));
    }

    /// <summary>
    /// Shares each loss among the gains that it can account for, and leaves what is over in <paramref name="loose"/>.
    /// </summary>
    private IEnumerable<(int From, int To, Polynomial Value)> Share(
        List<Part> shares,
        Monomial driver,
        List<Part> loose
    )
    {
        var gains = shares.FindAll(share => IsGain(share.Value));
        foreach (var loss in shares.Where(share => !IsGain(share.Value)))
        {
            var left = -loss.Value;
            var mayGive = driver.IsOne || Uses(expansion.ToExpr(driver), loss.Compartment);
            foreach (
                var gain in mayGive
                    ? Takers(left, gains.FindAll(gain => gain.Compartment != loss.Compartment), driver)
                    : []
            )
            {
                left -= gain.Value;
                gains.Remove(gain);
                yield return (loss.Compartment, gain.Compartment, gain.Value);
            }

            if (!left.IsZero)
            {
                loose.Add(new Part(loss.Compartment, -left, null));
            }
        }

        loose.AddRange(gains);
    }

    /// <summary>
    /// The most gains that the loss's own terms cover, and then any that is a fraction of what remains, like pσE of σE.
    /// </summary>
    private List<Part> Takers(Polynomial loss, List<Part> gains, Monomial driver)
    {
        const int mostTried = 10;
        Polynomial Left(IEnumerable<Part> takers) =>
            Polynomial.Collect(loss.Terms.Concat(takers.SelectMany(gain => (-gain.Value).Terms)));
        var choices =
            gains.Count > mostTried
                ? [gains, []]
                : Enumerable
                    .Range(0, 1 << gains.Count)
                    .Select(bits => gains.Where((_, i) => ((bits >> i) & 1) == 1).ToList());
        var takers = choices
            .Where(choice => choice.Count == 0 || Left(choice).Terms.All(term => term.Coefficient.Sign > 0))
            .MaxBy(choice => choice.Count)!
            .ToList();
        foreach (var gain in driver.IsOne ? [] : gains.Except(takers).ToList())
        {
            var before = Left(takers);
            var after = Left([.. takers, gain]);
            var isFraction = gain.Value.Terms.All(term =>
                before.Terms.Any(own => own.Coefficient.Sign > 0 && term.Monomial.Contains(own.Monomial))
            );
            if (isFraction && Strength(after) >= 0)
            {
                takers.Add(gain);
            }
        }

        return takers;
    }

    /// <summary>The value of a polynomial's constant coefficients, which all multiply the same compartments.</summary>
    private double Strength(Polynomial value) =>
        value.Terms.Sum(term =>
            term.Coefficient.ToDouble()
            * model.EvaluateAtStart(expansion.ToExpr(term.Monomial.Where(variable => !IsMoving(variable))))
        );

    /// <summary>The sign of the simplest term decides, so that (1 − p)σE is a gain even where p is 1.</summary>
    private static bool IsGain(Polynomial value) =>
        value
            .Terms.OrderBy(term => term.Monomial.Factors.Length)
            .ThenByDescending(term => term.Coefficient.Sign)
            .First()
            .Coefficient.Sign > 0;

    private bool IsMoving(int variable) => model.DependenceOf(expansion.AtomOf(variable)).HasFlag(Dependence.State);

    /// <summary>The rate as the study wrote it if it did, and otherwise with its common factors drawn out.</summary>
    private Expr Spell(Polynomial rate, Dictionary<Polynomial, Expr> written)
    {
        if ((written.GetValueOrDefault(rate) ?? (written.TryGetValue(-rate, out var loss) ? -loss : null)) is { } known)
        {
            return known;
        }

        var common = rate.Terms.Select(term => term.Monomial).Aggregate(Monomial.GreatestCommonFactor);
        var rest = expansion.ToExpr(rate.Times(new Term(1, Monomial.One / common)));
        var product =
            rest
            * expansion.ToExpr(common.Where(variable => !IsMoving(variable)))
            * expansion.ToExpr(common.Where(IsMoving));
        return product is Product ? Build.Product(product.Operands.OrderBy(factor => factor is Reciprocal)) : product;
    }

    private bool Uses(Expr rate, int compartment) =>
        DependencyGraph
            .NamesUsedBy([rate], rules.GetValueOrDefault)
            .Contains(model.Structure.Compartments[compartment]);

    private void Add(int? from, int? to, Expr rate) =>
        flows.Add(new Flow(from, to, rate, equations[from ?? to!.Value]));

    /// <summary>A signed part of one compartment's equation.</summary>
    private sealed class Part(int compartment, Polynomial value, Expr? written)
    {
        public int Compartment => compartment;

        public Polynomial Value => value;

        public Expr? Written => written;
    }
}
