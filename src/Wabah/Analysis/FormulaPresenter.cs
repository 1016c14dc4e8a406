using Wabah.Algebra;

namespace Wabah.Analysis;

/// <summary>
/// Puts a derived formula in the form in which it is printed: with common factors taken out, with the study's
/// abbreviations, with a star on each compartment, and with new names for the longest brackets.
/// </summary>
internal sealed class FormulaPresenter(EndemicModel model)
{
    /// <summary>A formula with more nodes than this has its brackets named.</summary>
    private const int LongSize = 42;

    /// <summary>A bracket with fewer nodes than this is not worth a name.</summary>
    private const int MinNamedSize = 10;

    /// <summary>The amount of work for regrouping one formula.</summary>
    private const long Budget = 3_000;

    /// <summary>A formula with more nodes than this is not multiplied out.</summary>
    private const int MaxTidiedSize = 350;

    /// <summary>One with more than this is left as it is.</summary>
    private const int MaxCollectedSize = 900;

    /// <summary>A form with a longer sum than this cannot be the shortest, and is slow to shorten.</summary>
    private const int MaxTermCount = 20;

    /// <summary>
    /// Multiplying out loses the brackets that have a meaning, so it must shorten a formula to this share.
    /// </summary>
    private const double WorthwhileShare = 0.85;

    /// <summary>
    /// A fraction within a fraction is harder to read than its size tells, so a longer form may replace it.
    /// </summary>
    private const double NestedShare = 1.25;

    /// <summary>A difference hides a formula's sign, so such a form counts as this many times as long.</summary>
    private const int DifferencePenalty = 2;

    private readonly Abbreviations table = model.Table;

    /// <summary>The number of nodes that a formula has with the present abbreviations.</summary>
    public int SizeOf(Expr formula) => table.Shorten(formula).Size;

    /// <summary>The shortest of a formula as it stands, multiplied out, and with its terms grouped anew.</summary>
    /// <param name="formula">The formula.</param>
    /// <param name="asSum">Whether it is best read as a sum of rates, as the entries of a Jacobian are.</param>
    public Expr Tidy(Expr formula, bool asSum = false)
    {
        if (formula.Size > MaxCollectedSize)
        {
            return formula;
        }

        var collected = Collect(Build.Simplify(formula));
        if (collected.Size > MaxTidiedSize)
        {
            return collected;
        }

        // Before its like terms are added, a sum may still show k₁ + k₂.
        List<Expr> forms = asSum ? [formula] : [];
        try
        {
            // With k₁ as one variable the formula keeps its shape. With γ + μ in its place, more can cancel.
            var shortened = table.Shorten(collected);
            var written = collected.Names().ToHashSet();
            Expr Restore(Expr form) => form.Substitute(name => written.Contains(name) ? null : WriteOut(name));
            var algebra = new EndemicAlgebra(model, Budget);
            foreach (var fraction in new[] { shortened, collected }.Distinct().Select(algebra.FromExpr))
            {
                if (fraction.Factors.All(factor => factor.Base.Terms.Length <= MaxTermCount))
                {
                    forms.Add(Restore(algebra.Write(fraction)));
                    var grouped = TermGrouping.Group(fraction, algebra);
                    forms.Add(Restore(grouped));
                    if (asSum && grouped.Nodes().Any(node => node is Reciprocal))
                    {
                        Expr[] split =
                        [
                            TermGrouping.SplitByDivisors(fraction, algebra),
                            TermGrouping.DivideEachTerm(grouped),
                        ];
                        forms.AddRange(split.Select(form => Restore(Collect(table.Shorten(form)))));
                    }
                }
            }
        }
        catch (AlgebraException)
        {
            // The forms found so far will do.
        }

        var best = forms.Distinct().MinBy(CostOf) ?? collected;
        var kept = KeepingBrackets(collected);
        var share = HasFractionInFraction(kept) ? NestedShare : WorthwhileShare;
        return CostOf(best) <= share * CostOf(kept) ? best : kept;
    }

    /// <summary>
    /// Whether a printed formula has a difference whose sign a reader cannot see, as that of 1 − p is seen.
    /// </summary>
    public static bool ShowsDifference(Expr printed) => printed.Nodes().Any(IsOpenDifference);

    /// <summary>Writes −a(b − c) as a(c − b).</summary>
    public static Expr WithoutLeadingMinus(Expr formula)
    {
        if (formula is not Negation { Operand: var operand })
        {
            return formula;
        }

        List<Expr> factors = operand is Product ? [.. operand.Operands] : [operand];
        var position = factors.FindLastIndex(IsOpenDifference);
        if (position < 0)
        {
            return formula;
        }

        factors[position] = Build.Sum(
            factors[position].Operands.Select(Build.Negate).OrderBy(term => term is Negation)
        );
        return Build.Product(factors);
    }

    private static bool IsOpenDifference(Expr node) =>
        node is Sum
        && node.Operands.Any(term => term is Negation)
        && (!node.Operands[0].IsOne || node.Nodes().Any(part => part is Reciprocal));

    private int CostOf(Expr formula) =>
        SizeOf(formula) * (ShowsDifference(table.Shorten(formula)) ? DifferencePenalty : 1);

    /// <summary>A formula with each short difference of constants tidied, so that k₁ − γ becomes μ.</summary>
    public Expr TidyDifferences(Expr formula, Func<string, bool> varies)
    {
        bool IsShortDifference(Expr node) =>
            node is Sum { Size: <= LongSize } && node.Operands.Any(term => term is Negation);

        // The terms of a difference may stand in a longer sum, whose other terms vary.
        Expr TidyNode(Expr node)
        {
            if (node is not Sum)
            {
                return node;
            }

            var constant = Build.Sum(node.Operands.Where(term => !term.Names().Any(varies)));
            var others = node.Operands.Where(term => term.Names().Any(varies));
            return IsShortDifference(constant) ? Build.Sum(others.Append(Tidy(constant))) : node;
        }

        return Collect(formula.Rewrite(TidyNode));
    }

    /// <summary>A formula about the endemic state, ready to print.</summary>
    /// <param name="formula">The formula.</param>
    /// <param name="others">Further names that get a star, such as the forces of infection.</param>
    public Expr AtEndemicState(Expr formula, IEnumerable<Symbol>? others = null)
    {
        var names = (others ?? []).Select(other => other.Name).ToHashSet();
        Expr? Star(string name) =>
            model.System.IsCompartment(name) || names.Contains(name) ? table.Endemic(name) : null;
        var starred = formula.Rewrite(NameSize).Substitute(Star);
        HashSet<string> varying = [.. starred.Names().Except(formula.Names())];
        return Present(starred, varying);
    }

    /// <summary>N* in place of S + I + R, if the study calls that sum N and it can change.</summary>
    private Expr NameSize(Expr node)
    {
        var isSize =
            node is Sum && node.Operands.All(term => term is Symbol name && model.System.IsCompartment(name.Name));
        if (!isSize || table.Shorten(node) is not Symbol own || table.Find(own.Name) is not { IsOwn: true })
        {
            return node;
        }

        var sum = model.SumOf(model.System.Model.Structure.CompartmentsIn(node).Order());
        return table.Define(table.Endemic(own.Name), sum.Substitute(table.Endemic), shortens: false);
    }

    /// <summary>An abbreviation as the formula that it was made from, through any others in it.</summary>
    private Expr WriteOut(string name) => model.Translate(table.ExpandAll(new Symbol(name)));

    /// <summary>A formula with abbreviations. A new one is made only of a bracket without the varying names.</summary>
    public Expr Present(Expr formula, IReadOnlySet<string>? varying = null)
    {
        var shortened = table.Shorten(formula);
        while (shortened.Size > LongSize)
        {
            // A bracket is named after those inside it.
            var whole = shortened;
            bool CanBeNamed(Expr node) =>
                node is Sum { Size: >= MinNamedSize }
                && !ReferenceEquals(node, whole)
                && !node.Names().Any(name => varying?.Contains(name) == true || name == table.R0.Name);
            var innermost = shortened.Nodes().Where(node => CanBeNamed(node) && !node.Nodes().Skip(1).Any(CanBeNamed));
            if (innermost.MaxBy(node => node.Size) is not { } bracket)
            {
                break;
            }

            var name = table.Abbreviate(bracket, Abbreviations.BracketStem);
            shortened = table.Shorten(shortened.Rewrite(node => node.Equals(bracket) ? name : node));
        }

        return PlainProducts.Tidy(shortened);
    }

    private static bool HasFractionInFraction(Expr formula)
    {
        static bool IsFraction(Expr node) => node is Product && node.Operands.Any(factor => factor is Reciprocal);
        return formula.Nodes().Where(IsFraction).Any(fraction => fraction.Nodes().Skip(1).Any(IsFraction));
    }

    /// <summary>Takes common factors out of each sum, with every bracket in it kept whole.</summary>
    private Expr KeepingBrackets(Expr formula)
    {
        var algebra = new EndemicAlgebra(model, Budget);
        Expr GroupTerms(Expr sum)
        {
            var terms = sum.Operands.Select(term => AsTerm(term, algebra)).ToList();
            if (
                terms.Count > MaxTermCount
                || terms.Exists(term => term.Monomial.Factors.Any(factor => factor.Power < 0))
            )
            {
                return sum;
            }

            var grouped = TermGrouping.Group(algebra.Field.Sum(terms), algebra);
            return SizeOf(grouped) < SizeOf(sum) ? grouped : sum;
        }

        try
        {
            var grouped = formula.Rewrite(node => node is Sum { Size: > MinNamedSize } ? GroupTerms(node) : node);
            return grouped.Equals(formula) ? formula : Collect(grouped);
        }
        catch (AlgebraException)
        {
            return formula;
        }
    }

    /// <summary>A product as one term, in which each bracket is a variable.</summary>
    private static Fraction AsTerm(Expr node, EndemicAlgebra algebra) =>
        node switch
        {
            Number number when double.IsFinite(number.Value) => algebra.FromExpr(node),
            Negation negation => -AsTerm(negation.Operand, algebra),
            Reciprocal { Operand.IsZero: false } reciprocal => AsTerm(reciprocal.Operand, algebra).Power(-1),
            Product => node
                .Operands.Select(factor => AsTerm(factor, algebra))
                .Aggregate((product, factor) => product * factor),
            Call { Function.Name: "^", Operands: [var powerBase, Number { Value: 2 or 3 or 4 } exponent] } => AsTerm(
                    powerBase,
                    algebra
                )
                .Power((int)exponent.Value),
            _ => algebra.Field.FromAtom(node),
        };

    /// <summary>Cancels equal factors and adds like terms. No bracket is multiplied out.</summary>
    private Expr Collect(Expr formula)
    {
        var algebra = new EndemicAlgebra(model, Budget);
        Expr CollectTerms(Expr sum)
        {
            var terms = new List<Expr>();
            foreach (var like in Build.Terms(sum).Select(term => AsTerm(term, algebra)).GroupBy(term => term.Monomial))
            {
                var coefficient = like.Select(term => term.Coefficient).Aggregate((total, next) => total + next);
                terms.Add(algebra.Write(algebra.Field.FromTerm(coefficient, like.Key)));
            }

            return Build.Sum(terms.OrderBy(term => term is Negation));
        }

        return formula.Rewrite(node =>
            node is Sum or Product or Negation { Operand: Negation } ? CollectTerms(node) : node
        );
    }
}
