using Wabah.Algebra;
using Wabah.Dynamics;
using Wabah.Localization;
using Wabah.Numerics;

namespace Wabah.Proofs;

/// <summary>
/// Splits the characteristic polynomial at the disease-free state along the Jacobian's diagonal blocks, and proves of
/// each factor where its roots lie.
/// </summary>
internal sealed class LocalStabilityProver
{
    /// <summary>The coefficients of a factor are shown if none has more nodes than this.</summary>
    private const int MaxCoefficientSize = 90;

    private readonly Linearisation linearisation;
    private readonly IReadOnlyDictionary<int, Symbol> namedNumbers;
    private readonly FractionField field;
    private readonly Symbol eigenvalue;
    private readonly List<CharacteristicFactor> factors = [];

    /// <param name="linearisation">The model at its disease-free state.</param>
    /// <param name="namedNumbers">For a compartment, the name that its own infection's R0 has already.</param>
    /// <exception cref="NotApplicableException">The roots of some factor are not shown to be stable.</exception>
    /// <exception cref="AlgebraException">The budget has run out.</exception>
    public LocalStabilityProver(Linearisation linearisation, IReadOnlyDictionary<int, Symbol> namedNumbers)
    {
        this.namedNumbers = namedNumbers;
        this.linearisation = linearisation;
        Premises = linearisation.Premises;
        field = Premises.Field;
        eigenvalue = EigenvalueSymbol(Premises.Table);

        var infected = linearisation.Infected;
        var blocks = FractionMatrix.DiagonalBlocks(linearisation.Jacobian);
        List<int> PositionsOf(List<int> block) =>
            [.. Enumerable.Range(0, infected.Count).Where(i => block.Contains(infected[i]))];
        bool Spreads(List<int> block) =>
            PositionsOf(block).Exists(i => PositionsOf(block).Exists(j => !linearisation.F[i, j].IsZero));

        // The factor that R0 decides comes first, so that its coefficients are a₁, a₂ and so on.
        var spreading = blocks.FindAll(Spreads);
        if (spreading.Count == 0)
        {
            throw new NotApplicableException(
                LocalizedText.Of("no infection can spread there, whatever the parameters")
            );
        }

        foreach (var block in spreading)
        {
            factors.Add(
                ExamineInfection(
                    block,
                    new GenerationBlock(linearisation, PositionsOf(block)),
                    isAlone: spreading.Count == 1
                )
            );
        }

        foreach (var block in blocks.Except(spreading))
        {
            ExamineOther(block);
        }
    }

    /// <summary>The premises, with any conditions that the factors need.</summary>
    public Premises Premises { get; private set; }

    public static Symbol EigenvalueSymbol(Abbreviations table) => table.Reserve("an eigenvalue", "x", "z", "y", "ξ");

    /// <summary>The theorem.</summary>
    public LocalStability Finish() =>
        new()
        {
            Jacobian = linearisation.ShownJacobian,
            Eigenvalue = eigenvalue,
            Factors =
            [
                .. factors
                    .OrderBy(factor => factor.Threshold is not null)
                    .ThenBy(factor => factor.Argument != RootArgument.Zero)
                    .ThenBy(factor => factor.Degree),
            ],
            IdleZeroCount = CountIdleZeros(),
            Conditions = Premises.Conditions,
        };

    /// <summary>
    /// Each compartment that no rate depends on gives a zero, and so does each conserved total of the others.
    /// </summary>
    private int CountIdleZeros()
    {
        var algebra = Premises.Algebra;
        var populations = algebra.System.Roles.Populations.Select(population =>
            population.Except(algebra.Counters).ToList()
        );
        bool IsConserved(List<int> members) =>
            members.Count > 0 && field.Sum(members.Select(i => algebra.Rates[i])).IsZero;
        return algebra.Counters.Count + populations.Count(IsConserved);
    }

    private Fraction CharacteristicPolynomial(Fraction[,] matrix) =>
        FractionMatrix.CharacteristicPolynomial(matrix, field.FromAtom(eigenvalue));

    private List<Fraction> CoefficientsOf(Fraction polynomial) =>
        FractionMatrix.MonicCoefficients(polynomial, field.VariableOf(eigenvalue));

    /// <summary>A block with new infections. Its constant term is det(V − F) = det V · det(1 − K).</summary>
    private CharacteristicFactor ExamineInfection(List<int> block, GenerationBlock generation, bool isAlone)
    {
        var size = block.Count;
        var table = Premises.Table;
        var radius = generation.FindPowerOfRadius();
        var named = isAlone ? table.R0 : block.Select(namedNumbers.GetValueOrDefault).OfType<Symbol>().FirstOrDefault();
        var symbol = named ?? NameOwnNumber(block);
        Expr? formula = null;
        Expr? last = null;
        if (radius is var (power, value))
        {
            var shownPower = Premises.Show(value);
            var root = power switch
            {
                1 => shownPower,
                2 => Function.Sqrt.Of(shownPower),
                _ => Build.Power(shownPower, Expr.One / power),
            };
            formula = named is null ? root : null;
            last = ShowPlainlyPositive(FractionMatrix.Determinant(generation.V)) * (1 - Build.Power(symbol, power));
        }

        var threshold = new FactorThreshold(symbol, formula, last);
        if (size > RouthHurwitz.MaxDegree)
        {
            return Describe(block, size, [], RootArgument.NextGeneration) with { Threshold = threshold };
        }

        var jacobian = Array2D.Create(size, size, (i, j) => generation.F[i, j] - generation.V[i, j]);
        var coefficients = CoefficientsOf(CharacteristicPolynomial(jacobian));
        var withoutInfection = CoefficientsOf(CharacteristicPolynomial(Array2D.Map(generation.V, entry => -entry)));
        var shown = coefficients.Zip(withoutInfection, (whole, plain) =>
            Premises.Show(plain) - Premises.Show(plain - whole)
        );
        var factor = Describe(block, size, [.. shown], RootArgument.NextGeneration) with { Threshold = threshold };
        if (last is null || factor.Coefficients.Count == 0)
        {
            return factor;
        }

        var conditions =
            size == 1 ? [] : RouthHurwitz.Show(Premises, factor.CoefficientNames, coefficients, withoutInfection);
        return conditions is null
            ? factor
            : factor with
            {
                Argument = RootArgument.RouthHurwitz,
                HurwitzConditions = conditions,
            };
    }

    private Symbol NameOwnNumber(List<int> block)
    {
        var names = block.Select(i => Premises.Algebra.System.Compartments[i]);
        return Premises.Table.ReserveNumbered($"the reproduction number of {string.Join(", ", names)}", "R0_");
    }

    /// <summary>A block without new infections. Its polynomial is split further where it can be.</summary>
    private void ExamineOther(List<int> block)
    {
        var matrix = FractionMatrix.Block(linearisation.Jacobian, block);
        var polynomial = CharacteristicPolynomial(matrix);
        var variable = field.VariableOf(eigenvalue);
        var zero = new CharacteristicFactor
        {
            Compartments = block,
            Degree = 1,
            Polynomial = eigenvalue,
            Argument = RootArgument.Zero,
        };
        factors.AddRange(Enumerable.Repeat(zero, polynomial.Monomial.PowerOf(variable)));
        foreach (var (part, power) in polynomial.Factors.Where(part => part.Base.DegreeIn(variable) > 0))
        {
            var coefficients = CoefficientsOf(field.Factor(part));
            var factor = ExamineStable(block, coefficients);
            if (factor is null)
            {
                Premises = FractionMatrix.RequireMMatrix(Array2D.Map(matrix, entry => -entry), Premises)
                    ?? throw NotShown(block);
                factor = Describe(
                    block,
                    coefficients.Count,
                    coefficients.ConvertAll(Premises.Show),
                    RootArgument.MMatrix
                );
            }

            factors.AddRange(Enumerable.Repeat(factor, power));
        }
    }

    private CharacteristicFactor? ExamineStable(List<int> block, List<Fraction> coefficients)
    {
        var degree = coefficients.Count;
        if (degree > RouthHurwitz.MaxDegree)
        {
            return null;
        }

        // Up to degree 2 it is enough that the coefficients are positive, which may take a condition.
        var needed = degree <= 2 ? coefficients : [coefficients[^1]];
        if (Premises.RequireAllPositive(needed) is not { } premises)
        {
            return null;
        }

        Premises = premises;
        var factor = Describe(block, degree, coefficients.ConvertAll(Premises.Show), RootArgument.RouthHurwitz);
        if (degree <= 2)
        {
            return factor;
        }

        var conditions =
            factor.Coefficients.Count == 0
                ? null
                : RouthHurwitz.Show(Premises, factor.CoefficientNames, coefficients, coefficients);
        return conditions is null ? null : factor with { HurwitzConditions = conditions };
    }

    private NotApplicableException NotShown(List<int> block)
    {
        var names = LocalizedText.List(block.Select(i => (LocalizedText)Premises.Algebra.System.Compartments[i]));
        return new NotApplicableException(
            LocalizedText.Of($"Wabah cannot find the signs of the eigenvalues that belong to {names}")
        );
    }

    /// <summary>A positive fraction, with its short names written out if they hide its sign.</summary>
    private Expr ShowPlainlyPositive(Fraction fraction) =>
        Premises.Show(Premises.Signs.IsPositive(fraction) ? fraction : Premises.Exact(fraction));

    private CharacteristicFactor Describe(List<int> block, int degree, List<Expr> shown, RootArgument argument)
    {
        var factor = new CharacteristicFactor
        {
            Compartments = block,
            Degree = degree,
            Polynomial = eigenvalue,
            Argument = argument,
        };
        if (degree == 1)
        {
            return factor with { Polynomial = eigenvalue + shown[0], Coefficients = shown };
        }

        var letter = Premises.Table.ReserveFamily(
            $"the coefficients of disease-free factor {factors.Count}",
            "a",
            "b",
            "c",
            "d"
        );
        var names = Enumerable.Range(1, degree).Select(i => new Symbol($"{letter}{i}")).ToList();

        return factor with
        {
            Polynomial = RouthHurwitz.WritePolynomial(eigenvalue, names),
            CoefficientNames = names,
            Coefficients = shown.TrueForAll(coefficient => coefficient.Size <= MaxCoefficientSize) ? shown : [],
        };
    }
}
