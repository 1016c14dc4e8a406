using Wabah.Algebra;
using Wabah.Proofs;

namespace Wabah.Analysis;

/// <summary>
/// Proves an endemic state globally stable where people become susceptible again, as in an SIS or an SIRS. The function
/// has a Volterra bracket for I, and a square for each of R and N.
/// </summary>
/// <remarks>
/// Once S is written as N − I − R, the rates R′, N′ and I′/I are linear. Write them as A·u, where u holds the
/// differences from the endemic values. With the weights c, the function's derivative is Σ cᵢAᵢⱼuᵢuⱼ. The proof
/// succeeds if the weights cancel every product of two differences, and every Aᵢᵢ is negative.
/// </remarks>
internal sealed class QuadraticLyapunov
{
    private const long Budget = 5_000;

    private readonly EndemicModel model;
    private readonly EndemicAlgebra algebra;
    private readonly FormulaPresenter presenter;
    private readonly List<RemovedCompartment> removed = [];
    private readonly VaryingTotal? varying;
    private readonly List<Symbol> variables;
    private readonly List<LinearRate> rates;

    private QuadraticLyapunov(EndemicModel model, int susceptible)
    {
        this.model = model;
        algebra = new EndemicAlgebra(model, Budget);
        presenter = new FormulaPresenter(model);
        var others = model.Compartments.Except([susceptible]).ToList();
        variables = others.ConvertAll(model.System.SymbolOf);
        var formulas = others.ConvertAll(i => model.Rates[i]);
        Expr size;
        if (model.Totals is [var known])
        {
            removed.Add(new RemovedCompartment(susceptible, known));
            size = known.Size;
        }
        else
        {
            varying = VaryingTotal.Create(model, model.Compartments, susceptible);
            variables.Add(varying.Symbol);
            formulas.Add(Build.Sum(model.Compartments.Select(i => model.Rates[i])));
            size = varying.Symbol;
        }

        var remainder = size - model.SumOf(others);
        Expr WithoutSusceptible(Expr rate) => rate.Substitute(model.System.Compartments[susceptible], remainder);
        rates = [.. formulas.Zip(variables, (rate, variable) => Linearise(WithoutSusceptible(rate), variable))];
    }

    /// <summary>The proof; null if the model is not of that kind.</summary>
    public static VolterraFunction? Prove(EndemicModel model)
    {
        var roles = model.System.Roles;
        var isOnePopulation = roles.Populations.Any(population => model.Compartments.All(population.Contains));
        if (
            !isOnePopulation
            || model.Compartments.Count < 2
            || roles.Susceptible.Intersect(model.Compartments).ToList() is not [var susceptible]
        )
        {
            return null;
        }

        return AlgebraException.OrNull(() => new QuadraticLyapunov(model, susceptible).Prove());
    }

    private bool Varies(Expr formula) =>
        formula.Names().Any(name => variables.Exists(variable => variable.Name == name));

    private bool Varies(Fraction value) => value.Variables().Any(variable => Varies(algebra.Field.AtomOf(variable)));

    /// <exception cref="AlgebraException">The rate has no such form.</exception>
    private LinearRate Linearise(Expr formula, Symbol variable)
    {
        var rate = algebra.FromExpr(formula);
        var multiplies =
            rate.Monomial.PowerOf(algebra.Field.VariableOf(variable)) == 1 && model.System.IsCompartment(variable.Name);
        var divisors = rate.Factors.Where(factor => factor.Power < 0).Select(factor => algebra.Write(factor.Base));
        var divisor = Build.Product(divisors.Where(Varies));
        var linear = algebra.Write(multiplies ? rate * algebra.FromExpr(divisor / variable) : rate);
        var slopes = variables.ConvertAll(other => algebra.FromExpr(linear.Derivative(other.Name)));

        // A divisor must be a + bX, in the compartment itself.
        var saturation = algebra.FromExpr(divisor.Derivative(variable.Name));
        var constant = algebra.FromExpr(divisor) - (saturation * algebra.FromExpr(variable));
        var isSaturation = divisor.IsOne || (algebra.IsPositive(saturation) && algebra.IsPositive(constant));
        var isSmooth = !linear.Nodes().Any(node => node is Call && Varies(node));
        if (!isSmooth || !isSaturation || slopes.Append(saturation).Append(constant).Any(Varies))
        {
            throw new AlgebraException();
        }

        return new LinearRate(multiplies, divisor, constant, saturation, slopes);
    }

    private VolterraFunction? Prove()
    {
        var weights = FindWeights();
        var positions = Enumerable.Range(0, rates.Count).ToList();
        bool Cancels(int i, int j) =>
            i == j || ((weights[i] * rates[i].Slopes[j]) + (weights[j] * rates[j].Slopes[i])).IsZero;
        var falls = positions.TrueForAll(i =>
            algebra.IsPositive(weights[i])
            && algebra.IsPositive(-rates[i].Slopes[i])
            && positions.TrueForAll(j => Cancels(i, j))
        );
        if (!falls)
        {
            return null;
        }

        var writer = new VolterraWriter(model, algebra);
        var names = Array.ConvertAll(weights, writer.NameWeight);
        var squares = positions.Select(i => -(names[i] * Show(-rates[i].Slopes[i]) * Square(i)));
        return new VolterraFunction(
            model.Table.Reserve("the Volterra function", "L", "W", "U", "G"),
            new Sum([.. positions.SelectMany(i => WriteTerms(i, names[i]))]),
            writer.Weights,
            [.. model.Compartments.Except(removed.Select(entry => entry.Compartment))],
            removed,
            Downstream: [],
            Balances: [],
            [.. squares.Select(square => new VolterraTerm(square, VolterraTermKind.Square))],
            Invariance: null
        )
        {
            Varying = varying,
            RatesInDifferences = [.. positions.Select(i => new SolvedFor(variables[i], WriteRate(i)))],
        };
    }

    /// <summary>Each weight follows from that of a variable on which its own depends. The first is 1.</summary>
    private Fraction[] FindWeights()
    {
        var weights = rates.Select(_ => algebra.Zero).ToArray();
        weights[0] = algebra.One;
        bool AreLinked(int i, int j) => !rates[i].Slopes[j].IsZero && !rates[j].Slopes[i].IsZero;
        var waiting = new Queue<int>([0]);
        while (waiting.TryDequeue(out var i))
        {
            foreach (var j in Enumerable.Range(0, rates.Count).Where(j => weights[j].IsZero && AreLinked(i, j)))
            {
                weights[j] = -weights[i] * rates[i].Slopes[j] / rates[j].Slopes[i];
                waiting.Enqueue(j);
            }
        }

        return weights;
    }

    private Expr Show(Fraction constant) => presenter.Present(presenter.Tidy(algebra.Write(constant)));

    private Expr Difference(int i) => variables[i] - model.Table.Endemic(variables[i].Name);

    private Expr Square(int i) => Build.Power(Difference(i), 2);

    /// <summary>The terms of the function whose slope in X is (X − X*)(a + bX)/X, or else X − X*.</summary>
    private IEnumerable<Expr> WriteTerms(int i, Expr weight)
    {
        var rate = rates[i];
        if (rate.Multiplies)
        {
            var bracket = VolterraWriter.WriteBracket(variables[i], model.Table.Endemic(variables[i].Name));
            var factor = weight * Show(rate.Constant);
            yield return factor.IsOne ? new Product([bracket]) : new Product([factor, bracket]);
        }

        if (!rate.Multiplies || !rate.Saturation.IsZero)
        {
            yield return new Product([(rate.Multiplies ? weight * Show(rate.Saturation) : weight) / 2, Square(i)]);
        }
    }

    private Expr WriteRate(int i)
    {
        var rate = rates[i];
        var terms = rate.Slopes.Select(
            (slope, j) =>
                algebra.SignOf(slope) == Sign.Negative
                    ? -(Show(-slope) * new Product([Difference(j)]))
                    : Show(slope) * new Product([Difference(j)])
        );
        var sum = Build.Sum(terms.OrderBy(term => term is Negation));
        return rate.Multiplies ? new Product([variables[i] / rate.Divisor, sum]) : sum;
    }

    /// <summary>A rate that is linear, or is X/(a + bX) times something linear.</summary>
    /// <param name="Multiplies">Whether it is of the second kind.</param>
    /// <param name="Divisor">a + bX, or 1.</param>
    /// <param name="Constant">a.</param>
    /// <param name="Saturation">b.</param>
    /// <param name="Slopes">What multiplies each variable in the linear part.</param>
    private sealed record LinearRate(
        bool Multiplies,
        Expr Divisor,
        Fraction Constant,
        Fraction Saturation,
        List<Fraction> Slopes
    );
}
