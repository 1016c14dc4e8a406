using Wabah.Algebra;
using Wabah.Proofs;

namespace Wabah.Analysis;

/// <summary>
/// Derives the endemic states of one pattern: their polynomial, its constant term in terms of R0, and the number of its
/// positive roots. The result is given only if it agrees with the equilibria that were found as numbers.
/// </summary>
/// <param name="model">The model.</param>
/// <param name="equilibria">Its equilibria as numbers.</param>
/// <param name="thresholds">R0 with its formula, or else the parts of which it is the largest.</param>
internal sealed class EndemicDerivation(EndemicModel model, Equilibria equilibria, IReadOnlyList<SolvedFor> thresholds)
{
    /// <summary>A formula gives a state's value, and the equation is zero there, to this share.</summary>
    private const double Tolerance = 1e-5;

    /// <summary>An equation with more nodes than this is of no use to a reader.</summary>
    private const int MaxSize = 15_000;

    /// <summary>Coefficients of unknown sign with more nodes than this in all are given only as numbers.</summary>
    private const int MaxUnusedSize = 600;

    private readonly FormulaPresenter presenter = new(model);
    private readonly Abbreviations table = model.Table;

    /// <summary>Null if the equations cannot be brought down to one.</summary>
    /// <param name="occupied">The compartments that hold anyone.</param>
    /// <param name="label">Tells these states' coefficients from those of other patterns.</param>
    /// <exception cref="AlgebraException">The threshold cannot be named.</exception>
    public EndemicState? Derive(IReadOnlyList<int> occupied, string label)
    {
        if (EndemicReduction.Find(model, occupied) is not { } reduction)
        {
            return null;
        }

        var equation = Sum(reduction.Coefficients, reduction.Variable);
        var matching = equilibria.Found.Where(found => HasPattern(found.State, occupied)).ToList();
        var states = matching.ConvertAll(found => found.State);
        if (equation.Size > MaxSize || !states.TrueForAll(state => Solves(reduction, state)))
        {
            return null;
        }

        var state = new EndemicState
        {
            Empty = [.. model.Compartments.Except(occupied)],
            Variable = table.Endemic(reduction.Variable.Name),
            Forces = [.. reduction.Forces.Select(force => Present(new(force.Symbol, force.Formula), reduction))],
            UsedTotals = [.. model.Totals.Where(total => total.IsInRates || reduction.UsedTotals.Contains(total))],
            Steps = [.. InModelOrder(reduction.Steps).Select(step => Present(step, reduction))],
            IsPositive = reduction.IsPositive,
            IsReversible = reduction.IsReversible,
            Equation = equation,
            HasStableRoot = matching.Exists(found => found.Stability.Kind == StabilityKind.Stable),
            Roots = [.. states.Select(found => ValuesAt(reduction, found)(reduction.Variable.Name)).Order()],
        };
        return reduction.IsPolynomial
            ? WithPolynomial(state, reduction, label, states.FirstOrDefault())
            : state with
            {
                Equation = presenter.AtEndemicState(equation),
            };
    }

    private static Expr Sum(IEnumerable<Expr> coefficients, Symbol variable) =>
        Build.Sum(coefficients.Select((coefficient, power) => coefficient * Build.Power(variable, power)).Reverse());

    /// <summary>
    /// The forces and then the compartments as the study lists them, but each after those that it uses.
    /// </summary>
    private List<SolvedFor> InModelOrder(IEnumerable<SolvedFor> solved)
    {
        int PositionOf(string name) =>
            model.System.IsCompartment(name) ? model.System.Model.Structure.IndexOf(name) : -1;
        var waiting = solved.OrderBy(entry => PositionOf(entry.Symbol.Name)).ToList();
        var ordered = new List<SolvedFor>();
        while (waiting.Count > 0)
        {
            var next = waiting.First(entry =>
                !waiting.Exists(other => entry.Formula.Names().Contains(other.Symbol.Name))
            );
            ordered.Add(next);
            waiting.Remove(next);
        }

        return ordered;
    }

    private bool HasPattern(double[] state, IReadOnlyList<int> occupied) =>
        model.Compartments.All(i => (state[i] > 0) == occupied.Contains(i));

    private Func<string, double> ValuesAt(EndemicReduction reduction, double[] state)
    {
        var valueOf = model.Lookup(state);
        return name =>
            reduction.Forces.FirstOrDefault(force => force.Name == name)?.Formula.Evaluate(valueOf) ?? valueOf(name);
    }

    /// <summary>Whether an equilibrium that was found as numbers obeys every step, and the last equation.</summary>
    private bool Solves(EndemicReduction reduction, double[] state)
    {
        var valueOf = ValuesAt(reduction, state);
        var root = valueOf(reduction.Variable.Name);
        var terms = reduction.Coefficients.Select((entry, power) => entry.Evaluate(valueOf) * Math.Pow(root, power));

        // A step is 0/0 only where a parameter is 0, which the derivation does not cover.
        bool IsWrong(SolvedFor step) =>
            Math.Abs(step.Formula.Evaluate(valueOf) - valueOf(step.Symbol.Name))
            > Tolerance * valueOf(step.Symbol.Name);
        return Math.Abs(terms.Sum()) <= Tolerance * terms.Sum(Math.Abs) && !reduction.Steps.Any(IsWrong);
    }

    private bool Varies(string name, EndemicReduction reduction) =>
        model.System.IsCompartment(name) || name == table.R0.Name || reduction.Forces.Any(force => force.Name == name);

    private SolvedFor Present(SolvedFor solved, EndemicReduction reduction) =>
        solved with
        {
            Symbol = table.Endemic(solved.Symbol.Name),
            Formula = presenter.AtEndemicState(
                presenter.TidyDifferences(solved.Formula, name => Varies(name, reduction)),
                reduction.Forces.Select(force => force.Symbol)
            ),
        };

    private EndemicState WithPolynomial(EndemicState state, EndemicReduction reduction, string label, double[]? found)
    {
        var coefficients = reduction.Coefficients.Select(coefficient => presenter.Tidy(coefficient)).ToList();
        var threshold = EndemicThreshold.Find(model, reduction.Coefficients[0], thresholds);
        var orientation = model.Signs.SignOf(threshold?.Multiplier ?? coefficients[^1]);
        var unit = orientation == Sign.Negative ? -Expr.One : Expr.One;
        coefficients = coefficients.ConvertAll(coefficient => FormulaPresenter.WithoutLeadingMinus(unit * coefficient));
        if (threshold is not null)
        {
            threshold = threshold with
            {
                Multiplier = FormulaPresenter.WithoutLeadingMinus(presenter.Tidy(unit * threshold.Multiplier)),
            };
        }
        else if (model.Signs.IsPositive(coefficients[^1]) && model.Signs.SignOf(coefficients[0]) == Sign.Unknown)
        {
            threshold = EndemicThreshold.FromRatio(model, unit * reduction.Coefficients[0]);
        }

        var shown = coefficients.ToList();
        shown[0] = threshold is null ? shown[0] : threshold.Multiplier * (1 - threshold.Power);
        var letter = table.ReserveFamily("the endemic polynomial" + label, "a", "b", "A", "B");
        var symbols = shown.Select((_, power) => new Symbol($"{letter}{power}")).ToList();
        var values = coefficients.ConvertAll(coefficient => coefficient.Evaluate(model.ValueOf));
        var above = CountRoots(coefficients, threshold?.IsAboveOne, Sign.Negative);
        var below = threshold is null ? null : CountRoots(coefficients, threshold.IsAtMostOne, Sign.NonNegative);
        var unprinted = FindUnprinted(shown, above, below);
        var named = shown.Select(
            (formula, i) =>
                new SolvedFor(symbols[i], unprinted.Contains(i) ? formula : presenter.Present(formula), values[i])
        );
        state = state with
        {
            Equation = Sum(symbols, state.Variable),
            Coefficients = [.. named.Reverse()],
            Threshold = threshold?.Symbol,
            ThresholdExponent = threshold?.Exponent ?? 1,
            ThresholdValue = threshold is null
                ? null
                : Math.Pow(threshold.Formula.Evaluate(model.ValueOf), 1.0 / threshold.Exponent),
            Unprinted = [.. unprinted.OrderDescending().Select(power => symbols[power])],
            Above = above,
            Below = below,
            Plain = new EndemicPolynomial(
                reduction.Variable.Name,
                reduction.Forces.Select(force => model.WithStartingTotals(force.Formula)).FirstOrDefault(),
                model.WithStartingTotals(Sum(coefficients, reduction.Variable)),
                [.. values.AsEnumerable().Reverse()]
            ),
        };

        state = state with { SignedForms = [.. FindSignedForms(state, coefficients, threshold)] };
        if (!reduction.IsPositive && threshold is not null && FindEmptyBelow(reduction, threshold) is { } empty)
        {
            state = state with { IsPositive = true, EmptyBelow = table.Endemic(empty.Name) };
        }

        if (reduction.Degree == 1)
        {
            var numerator = threshold is null ? -coefficients[0] : threshold.Multiplier * (threshold.Power - 1);
            if (threshold is not null)
            {
                var (right, left) = CommonFactors.DivideOut(
                    presenter.Present(numerator),
                    state.Coefficients[0].Formula
                );
                state = state with { LinearLeft = left, LinearRight = right };
            }

            return WithClosedForm(state, reduction, threshold, numerator / coefficients[1], found);
        }

        var mayFold =
            state is { Degree: 2, EmptyBelow: null, Below.Signs: [_, Sign.Unknown or Sign.Negative, Sign.Positive] };
        return mayFold ? state with { CriticalThreshold = FindCriticalThreshold(threshold!, symbols, label) } : state;
    }

    /// <summary>The constant term shows its sign already, if it is written with the threshold.</summary>
    private IEnumerable<(Symbol, Expr?)> FindSignedForms(
        EndemicState state,
        List<Expr> coefficients,
        EndemicThreshold? threshold
    )
    {
        foreach (var (position, (symbol, printed, _)) in state.Coefficients.Index())
        {
            var power = state.Degree - position;
            var above = state.Above!.Signs[power];
            var below = state.Below?.Signs[power] ?? above;
            var hasNoSign = above == Sign.Unknown && below == Sign.Unknown;
            if (hasNoSign || (power == 0 && threshold is not null) || !HidesSign(printed))
            {
                continue;
            }

            var formula = coefficients[power];
            if (above == below)
            {
                yield return (symbol, SignedForms.Find(model, formula, above));
            }
            else
            {
                var isAbove = below == Sign.Unknown;
                yield return (symbol, SignedForms.Find(model, formula, isAbove ? above : below, threshold!, isAbove));
            }
        }
    }

    private bool HidesSign(Expr printed) => FormulaPresenter.ShowsDifference(table.Expand(printed));

    /// <summary>
    /// The powers whose coefficients would fill a page, although the proof makes no use of their formulas.
    /// </summary>
    private List<int> FindUnprinted(List<Expr> coefficients, RootCount above, RootCount? below)
    {
        bool HasNoSign(int power) =>
            above.Signs[power] == Sign.Unknown && (below ?? above).Signs[power] == Sign.Unknown;
        var unused = Enumerable.Range(1, Math.Max(0, coefficients.Count - 2)).Where(HasNoSign).ToList();
        var areLong = unused.Count > 1 && unused.Sum(power => presenter.SizeOf(coefficients[power])) > MaxUnusedSize;
        return areLong && !model.System.Model.LacksValues ? unused : [];
    }

    /// <param name="coefficients">The polynomial.</param>
    /// <param name="fact">On which side of 1 the threshold is; null if there is none.</param>
    /// <param name="signOfConstant">The sign that the constant term then has.</param>
    private RootCount CountRoots(List<Expr> coefficients, SignFact? fact, Sign signOfConstant)
    {
        Sign SignOf(Expr coefficient, int power)
        {
            if (power == 0 && fact is not null)
            {
                return signOfConstant;
            }

            var always = model.Signs.SignOf(coefficient);
            return always == Sign.Unknown ? model.Signs.SignOf(coefficient, fact) : always;
        }

        return new RootCount([.. coefficients.Select(SignOf)]);
    }

    /// <summary>
    /// Where an animal host keeps the infection by itself, a step is positive exactly if its threshold is above 1. This
    /// gives that step's unknown, provided that all the steps are then positive.
    /// </summary>
    private Symbol? FindEmptyBelow(EndemicReduction reduction, EndemicThreshold threshold)
    {
        var open = reduction.Steps.Where(step => !model.Signs.IsPositive(step.Formula)).ToList();
        return open.TrueForAll(step => model.Signs.IsPositive(step.Formula, threshold.IsAboveOne))
            ? open.Find(step =>
                model.Signs.SignOf(step.Formula, threshold.IsAtMostOne).Implies(Sign.NonPositive)
            )?.Symbol
            : null;
    }

    private EndemicState WithClosedForm(
        EndemicState state,
        EndemicReduction reduction,
        EndemicThreshold? threshold,
        Expr root,
        double[]? found
    )
    {
        var closedForm = new EndemicClosedForm(model, threshold);
        var solved = closedForm.Derive(reduction, root);
        if (found is not null)
        {
            var atState = ValuesAt(reduction, found);
            double ValueOf(string name) => name == threshold?.Symbol.Name ? state.ThresholdValue!.Value : atState(name);
            solved = solved.ConvertAll(entry => entry with { Value = entry.Formula.Evaluate(ValueOf) });
            bool IsWrong(SolvedFor entry) =>
                Math.Abs(entry.Value!.Value - atState(entry.Symbol.Name)) > Tolerance * entry.Value;
            if (solved.Exists(IsWrong))
            {
                return state;
            }
        }

        // A factor that the top and the bottom share may show only once the abbreviations are in.
        var presented = InModelOrder(solved).ConvertAll(entry => Present(entry, reduction));
        return state with
        {
            ClosedForm = presented.ConvertAll(entry => entry with { Formula = CommonFactors.Cancel(entry.Formula) }),
            IsPositive = state.IsPositive || (state.Below is { IsNone: true } && closedForm.IsPositive(solved)),
        };
    }

    /// <summary>The discriminant a₁² − 4a₂m(1 − R) is zero where R = 1 − a₁²/(4a₂m).</summary>
    private SolvedFor FindCriticalThreshold(EndemicThreshold threshold, List<Symbol> symbols, string label)
    {
        var divisor = 4 * symbols[2] * presenter.Present(threshold.Multiplier);
        var critical = 1 - (Build.Power(symbols[1], 2) / divisor);
        var symbol = table.Reserve("the critical threshold" + label, "R_c", "R_f", "R_d");
        return new SolvedFor(symbol, critical);
    }
}
