using Wabah.Algebra;
using Wabah.Numerics;
using Wabah.Proofs;

namespace Wabah.Analysis;

/// <summary>
/// Applies the criterion of Routh and Hurwitz to an endemic state. The state is proved to be locally stable if each
/// condition is a sum of positive terms. Otherwise the conditions that are left can be given, as papers give them.
/// </summary>
internal sealed class EndemicHurwitz
{
    private const long Budget = 15_000;

    /// <summary>Beyond this degree, the Hurwitz determinants have too many terms.</summary>
    private const int MaxBlockSize = 5;

    /// <summary>A determinant with more nodes than this is not printed multiplied out.</summary>
    private const int MaxPrintedSize = 130;

    /// <summary>
    /// If the coefficients have more terms than this, the conditions are given in names for the entries.
    /// </summary>
    private const int MaxTermCount = 36;

    /// <summary>With more terms than this even then, they are of no use to a reader.</summary>
    private const int MaxNamedTermCount = 130;

    /// <summary>A larger model nearly always has too large a block, so its forces are not sought.</summary>
    private const int MaxCompartmentsWithForces = 7;

    /// <summary>A force with no more nodes than this, such as βI, needs no name.</summary>
    private const int PlainForceSize = 3;

    private readonly EndemicModel model;
    private readonly JacobianPlan plan;
    private readonly EndemicAlgebra algebra;
    private readonly FractionField field;
    private readonly FormulaPresenter presenter;
    private readonly EndemicJacobian jacobian;
    private readonly Symbol eigenvalue;

    /// <summary>The factors of the characteristic polynomial, each as its coefficients after the leading 1.</summary>
    private readonly List<List<Fraction>> factors;
    private readonly List<Substitution> namedEntries;

    private EndemicHurwitz(EndemicModel model, JacobianPlan plan, bool namesEntries = false)
    {
        this.model = model;
        this.plan = plan;
        algebra = new EndemicAlgebra(model, Budget);
        field = algebra.Field;
        presenter = new FormulaPresenter(model);
        eigenvalue = LocalStabilityProver.EigenvalueSymbol(model.Table);
        jacobian = new EndemicJacobian(model, algebra, plan, MaxBlockSize);
        namedEntries = namesEntries ? jacobian.NameEntries() : [];
        factors = [.. jacobian.Blocks.SelectMany(FactorBlock).OrderBy(factor => factor.Count)];
    }

    /// <summary>The proof; null if some condition is not proved to be positive.</summary>
    public static EndemicLocalProof? Prove(EndemicModel model) =>
        ListPlans(model)
            .Select(plan => AlgebraException.OrNull(() => new EndemicHurwitz(model, plan).Prove()))
            .FirstOrDefault(proof => proof is not null);

    /// <summary>The same steps, ending in the conditions that are not proved; null if they are too long.</summary>
    /// <param name="model">The model.</param>
    /// <param name="state">The endemic state at which to work them out as numbers; null for none.</param>
    public static EndemicLocalProof? FindConditions(EndemicModel model, double[]? state)
    {
        var plan = ListPlans(model).First();
        return AlgebraException.OrNull(() => new EndemicHurwitz(model, plan).FindConditions(state, MaxTermCount))
            ?? AlgebraException.OrNull(() =>
                new EndemicHurwitz(model, plan, namesEntries: true).FindConditions(state, MaxNamedTermCount)
            );
    }

    private static IEnumerable<JacobianPlan> ListPlans(EndemicModel model)
    {
        var isSmall = model.Compartments.Count <= MaxCompartmentsWithForces;
        var forces = (
            isSmall ? AlgebraException.OrNull(() => ForcesOfInfection.Find(model, model.Compartments)) : null
        )?.Forces
            ?? [];

        // A force's name counts as positive, and takes the place of a parameter that is in that force alone.
        bool IsOwnRate(Expr factor) =>
            factor is Symbol
            && !model.System.DependsOnState(factor)
            && forces.SelectMany(force => force.Formula.Nodes()).Count(factor.Equals) == 1;
        bool CanBeNamed(Abbreviation force) =>
            force.Formula is Product && force.Formula.Operands.Any(IsOwnRate) && model.Signs.IsPositive(force.Formula);
        var namesForces = forces.Any(force => force.Formula.Size > PlainForceSize) && forces.All(CanBeNamed);
        yield return new JacobianPlan(namesForces ? forces : [], ClosesBrackets: true, SolvesForParameters: false);
        yield return new JacobianPlan([], ClosesBrackets: true, SolvesForParameters: true);
        yield return new JacobianPlan([], ClosesBrackets: false, SolvesForParameters: true);
    }

    private EndemicLocalProof? Prove()
    {
        if (!factors.SelectMany(coefficients => coefficients).All(jacobian.IsPositive))
        {
            return null;
        }

        var determinants = factors.ConvertAll(ListDeterminants);
        return determinants.SelectMany(values => values).All(jacobian.IsPositive) ? Describe(determinants) : null;
    }

    private EndemicLocalProof? FindConditions(double[]? state, int maxTermCount)
    {
        var coefficients = factors.SelectMany(factor => factor).ToList();
        var termCount = coefficients.SelectMany(value => value.Factors).Sum(factor => factor.Base.Terms.Length);
        if (termCount > maxTermCount || coefficients.Exists(value => algebra.SignOf(value).Implies(Sign.NonPositive)))
        {
            return null;
        }

        // The algebra takes every name as positive, which the name of an entry need not be.
        var unsigned = namedEntries
            .Where(entry => !algebra.IsPositive(entry.Value))
            .Select(entry => entry.Unknown)
            .ToList();
        var open = coefficients.FindAll(value =>
            value.Variables().Any(unsigned.Contains) || !jacobian.IsPositive(value)
        );
        var proof = Describe(determinants: null);
        var conditions = new List<OpenCondition>();
        foreach (var (factor, shown) in factors.Zip(proof.Factors))
        {
            var symbols = shown.Coefficients.Select(coefficient => coefficient.Symbol).ToList();
            var values = factor.ConvertAll(value => state is null ? double.NaN : ValueAt(state, value));
            foreach (var (i, value) in factor.Index().Where(entry => open.Contains(entry.Item)))
            {
                conditions.Add(new OpenCondition(symbols.Count > 0 ? symbols[i] : Present(value), values[i]));
            }

            double ValueOf(string name) => values[symbols.FindIndex(symbol => symbol.Name == name)];
            conditions.AddRange(
                ListConditions(symbols).Select(condition => new OpenCondition(condition, condition.Evaluate(ValueOf)))
            );
        }

        return conditions.Count == 0 ? null : proof with { Conditions = conditions };
    }

    private double ValueAt(double[] state, Fraction value)
    {
        var valueOf = model.Lookup(state);
        double ValueOf(string name)
        {
            var entry = namedEntries
                .Where(named => field.AtomOf(named.Unknown).ToString() == name)
                .Select(named => algebra.Write(named.Value));
            var force = plan.Forces.Where(named => named.Name == name).Select(named => named.Formula);
            var size = jacobian
                .Varying.Where(total => total.Symbol.Name == name)
                .Select(total => model.SumOf(total.Members));
            return entry.Concat(force).Concat(size).FirstOrDefault()?.Evaluate(ValueOf) ?? valueOf(name);
        }

        return algebra.Write(value).Evaluate(ValueOf);
    }

    private EndemicLocalProof Describe(List<List<Fraction>>? determinants)
    {
        SolvedFor Show(Expr symbol, Expr formula) => new((Symbol)Star(symbol), Star(presenter.Tidy(formula)));
        var proof = new EndemicLocalProof(
            jacobian.Removed,
            jacobian.Varying,
            jacobian.Variables,
            [
                .. plan.Forces.Select(force => new SolvedFor(
                    (Symbol)Star(force.Symbol),
                    Star(jacobian.NameSizes(force.Formula))
                )),
            ],
            [.. jacobian.Relations.Select(step => Show(field.AtomOf(step.Unknown), algebra.Write(step.Value)))],
            Array2D.Map(jacobian.Entries, Present),
            eigenvalue,
            [.. factors.Select((factor, i) => Describe(factor, determinants?[i] ?? [], i))]
        );
        var printed = proof.Factors.SelectMany(factor =>
            factor
                .Coefficients.Select(coefficient => coefficient.Formula)
                .Concat(
                    factor.Determinants.Select(determinant => determinant.MultipliedOut ?? determinant.InCoefficients)
                )
                .Append(factor.Polynomial)
        );
        return proof with
        {
            NamedEntries =
            [
                .. namedEntries.Select(entry => new SolvedFor(
                    (Symbol)field.AtomOf(entry.Unknown),
                    Present(entry.Value)
                )),
            ],
            ShowsDifferences = printed.Any(FormulaPresenter.ShowsDifference),
        };
    }

    private Expr Star(Expr formula) =>
        presenter.AtEndemicState(
            formula,
            plan.Forces.Select(force => force.Symbol).Concat(jacobian.Varying.Select(total => total.Symbol))
        );

    private Expr Present(Fraction fraction) => Star(presenter.Tidy(algebra.Write(fraction), asSum: true));

    private IEnumerable<List<Fraction>> FactorBlock(List<int> block)
    {
        var variable = field.VariableOf(eigenvalue);
        var matrix = FractionMatrix.Block(jacobian.Entries, block);
        var determinant = FractionMatrix.CharacteristicPolynomial(matrix, field.FromAtom(eigenvalue));
        for (var i = 0; i < determinant.Monomial.PowerOf(variable); i++)
        {
            yield return [algebra.Zero];
        }

        foreach (var (polynomial, power) in determinant.Factors.Where(factor => factor.Base.DegreeIn(variable) > 0))
        {
            var coefficients = polynomial.CoefficientsOf(variable).Select(field.Factor).Reverse().ToList();
            for (var i = 0; i < power; i++)
            {
                yield return [.. coefficients.Skip(1).Select(coefficient => coefficient / coefficients[0])];
            }
        }
    }

    /// <summary>With positive coefficients, every second determinant is enough (Liénard and Chipart).</summary>
    private static List<Expr> ListConditions(List<Symbol> b)
    {
        static Expr Square(Expr value) => Build.Power(value, 2);
        if (b.Count < 3)
        {
            return [];
        }

        var second = (b[0] * b[1]) - b[2];
        return b.Count switch
        {
            3 => [second],
            4 => [(b[2] * second) - (Square(b[0]) * b[3])],
            _ => [second, (second * ((b[2] * b[3]) - (b[1] * b[4]))) - Square((b[0] * b[3]) - b[4])],
        };
    }

    private List<Fraction> ListDeterminants(List<Fraction> coefficients)
    {
        var symbols = coefficients.Select((_, i) => new Symbol($"#{i}")).ToList();
        Fraction ValueOf(Expr node) =>
            node switch
            {
                Symbol symbol => coefficients[symbols.IndexOf(symbol)],
                Negation negation => -ValueOf(negation.Operand),
                Sum => field.Sum(node.Operands.Select(ValueOf)),
                Product => node.Operands.Select(ValueOf).Aggregate((product, factor) => product * factor),
                _ => ValueOf(node.Operands[0]).Power(2),
            };
        return ListConditions(symbols).ConvertAll(ValueOf);
    }

    private HurwitzFactor Describe(List<Fraction> coefficients, List<Fraction> determinants, int position)
    {
        if (coefficients is [var only])
        {
            return new HurwitzFactor(eigenvalue + Present(only), [], []);
        }

        var letter = model.Table.ReserveFamily($"factor {position} at the endemic state", "b", "d", "q");
        var symbols = coefficients.Select((_, i) => new Symbol($"{letter}{i + 1}")).ToList();

        Expr? PresentIfShort(Fraction value)
        {
            var tidied = presenter.Tidy(algebra.Write(value), asSum: true);
            return presenter.SizeOf(tidied) <= MaxPrintedSize ? Star(tidied) : null;
        }

        return new HurwitzFactor(
            RouthHurwitz.WritePolynomial(eigenvalue, symbols),
            [
                .. symbols.Zip(coefficients, (symbol, value) =>
                    new SolvedFor(symbol, FormulaPresenter.WithoutLeadingMinus(Present(value)))
                ),
            ],
            [
                .. ListConditions(symbols)
                    .Zip(determinants, (condition, value) => new HurwitzDeterminant(condition, PresentIfShort(value))),
            ]
        );
    }
}
