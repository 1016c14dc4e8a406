using Wabah.Algebra;

namespace Wabah.Compiler;

/// <summary>
/// Finds the bracket that stands for a compartment with no equation, where it has been multiplied out. So
/// βNI − βI² − βRI becomes the one term β(N − I − R)I again, and is not taken for a birth and two deaths.
/// </summary>
/// <remarks>
/// Such a bracket takes away the very compartment that it fills. So its sign is a pair of terms: a <i>leading term</i>,
/// βNI here, and a <i>crowding term</i>, βI², which is the leading term times the compartment and divided by the
/// <i>size</i> N. The other members of the bracket are those that have a term in the same proportion.
/// </remarks>
internal sealed class BracketRecovery
{
    /// <summary>A longer equation is left as it is, since every pair of its terms is compared.</summary>
    private const int MaxTermCount = 400;

    private readonly int compartment;
    private readonly List<Term> terms;
    private readonly ILookup<Monomial, EquationPart> partsByState;
    private readonly EquationAlgebra algebra;

    private BracketRecovery(
        IGrouping<int, Term> equation,
        ILookup<Monomial, EquationPart> partsByState,
        EquationAlgebra algebra
    )
    {
        compartment = equation.Key;
        terms = [.. equation];
        this.partsByState = partsByState;
        this.algebra = algebra;
    }

    /// <summary>The same equations, with each bracket that is found as a single variable.</summary>
    public static List<EquationPart> Recover(List<EquationPart> parts, EquationAlgebra algebra)
    {
        var partsByState = parts.ToLookup(part => algebra.StatePartOf(part));
        var recovered = new List<EquationPart>();
        foreach (var equation in parts.GroupBy(part => part.Compartment, part => part.Term))
        {
            var terms = new BracketRecovery(equation, partsByState, algebra).Recover();
            recovered.AddRange(terms.Select(term => new EquationPart(equation.Key, term)));
        }

        return recovered;
    }

    /// <summary>Whether a term is another times a number above 1.</summary>
    private static bool Exceeds(Term term, Term other) =>
        term.Monomial.Equals(other.Monomial) && ((term.Coefficient / other.Coefficient) - 1).Sign > 0;

    private List<Term> Recover()
    {
        if (terms.Count > MaxTermCount || FindSize() is not { } size)
        {
            return terms;
        }

        // In (1 − p)β(N − I)I, the leading term βNI is followed by a negative one, pβNI.
        var leads = terms.FindAll(term => term.IsPositive);
        var drivers = leads.SelectMany(lead => algebra.CompartmentsIn(lead.Monomial)).ToHashSet();
        var reductions = terms.FindAll(term => !term.IsPositive && leads.Exists(lead => IsShareOf(term, lead)));
        var outsiders = FindOutsideDrivers(leads, size);
        var brackets = new List<Term>();
        foreach (var lead in leads.Concat(reductions))
        {
            if (terms.Contains(lead) && TakeBracket(lead, size, drivers, outsiders) is { } bracket)
            {
                brackets.Add(bracket);
            }
        }

        return [.. brackets, .. terms];
    }

    /// <summary>Whether a term has a parameter besides its divisors. Terms in bare numbers all look alike.</summary>
    private bool HasNamedRate(Term term) =>
        algebra.CoefficientPartOf(term.Monomial).Factors.Any(factor => factor.Power > 0);

    /// <summary>
    /// The compartments that drive a bracket without being in it, as the water does in β(I + W)(N − I). A member would
    /// meet itself, in a term with W².
    /// </summary>
    private HashSet<int> FindOutsideDrivers(List<Term> leads, Term size)
    {
        bool IsCrowded(Term factor)
        {
            var crowding = -(factor * algebra.TermOf(compartment));
            return terms.Exists(term => term.Equals(crowding) || Exceeds(term, crowding));
        }

        bool MeetsItself(int driver)
        {
            var square = algebra.TermOf(driver).Monomial.Power(2);
            return terms.Exists(term => term.Monomial.Contains(square));
        }

        var factors = leads.Select(lead => lead / size).Where(IsCrowded);
        return [.. factors.SelectMany(factor => algebra.CompartmentsIn(factor.Monomial)).Where(i => !MeetsItself(i))];
    }

    private bool IsShareOf(Term share, Term whole) =>
        share.Monomial.Extends(whole.Monomial) && algebra.StatePartOf(share).Equals(algebra.StatePartOf(whole));

    /// <summary>The size of the population, if the equation has a leading term and a crowding term.</summary>
    private Term? FindSize()
    {
        var own = algebra.TermOf(compartment);
        var pairs = new List<(Term Size, Term Factor)>();
        foreach (var crowding in terms.Where(term => !term.IsPositive && term.Monomial.Contains(own.Monomial)))
        {
            var factor = -(crowding / own);
            var leads = terms.FindAll(lead => lead.IsPositive && CanLead(lead, factor));
            if (leads.Count > 0 && !IsGainedElsewhere(crowding))
            {
                pairs.AddRange(leads.Select(lead => (lead / factor, factor)));
            }
        }

        // In β(I + A)(N − I − A), two products add up to the term in IA. That in I² shows the size without fail.
        var best = pairs
            .OrderBy(pair => algebra.StatePartOf(pair.Factor).IsOne)
            .ThenByDescending(pair => pair.Factor.Monomial.Contains(own.Monomial))
            .ThenBy(pair => pair.Size.Monomial.Factors.Length)
            .ThenByDescending(pair => pair.Size.Coefficient.ToDouble());
        return best.Select(pair => (Term?)pair.Size).FirstOrDefault();
    }

    /// <summary>Whether a term could be a factor times the size of a population.</summary>
    private bool CanLead(Term lead, Term factor)
    {
        var ofLead = algebra.CoefficientPartOf(lead.Monomial);
        var ofFactor = algebra.CoefficientPartOf(factor.Monomial);
        var haveSameRate = ofLead.Contains(ofFactor) || ofFactor.Contains(ofLead);
        if (!haveSameRate || !CanBeSize(lead / factor, lead))
        {
            return false;
        }

        // Births and deaths, μN − μS, have the same form as a bracket with one member.
        return !algebra.StatePartOf(factor).IsOne || OthersInProportionTo(factor).Any();
    }

    /// <summary>
    /// A size is constant, or is a total with an equation of its own, which the leading term does not drain.
    /// </summary>
    private bool CanBeSize(Term size, Term lead)
    {
        var statePart = algebra.StatePartOf(size);
        if (statePart.IsOne)
        {
            // In β(1 − mI)I, the 1/m is no population.
            return size.Monomial.IsOne || size.Monomial.Factors.Any(factor => factor.Power > 0);
        }

        var totals = algebra.CompartmentsIn(statePart).ToList();
        return totals is [var total]
            && total != compartment
            && size.Equals(algebra.TermOf(total))
            && !PartsLike(lead).Any(part => part.Compartment == total && part.Opposite.Equals(lead));
    }

    private IEnumerable<int> OthersInProportionTo(Term factor) =>
        OtherCompartments().Where(other => terms.Contains(-(factor * algebra.TermOf(other))));

    private List<int> OtherCompartments()
    {
        var used = terms.SelectMany(term => algebra.CompartmentsIn(term.Monomial));
        return [.. used.Distinct().Where(other => other != compartment).Order()];
    }

    private IEnumerable<EquationPart> PartsLike(Term term) => partsByState[algebra.StatePartOf(term)];

    /// <summary>
    /// Whether another compartment gains a loss or a share of it, so that it is a flow in its own right.
    /// </summary>
    private bool IsGainedElsewhere(Term loss)
    {
        var others = PartsLike(loss).Where(part => part.Compartment != compartment).ToList();
        bool ReducesLoss(EquationPart gain) =>
            others.Exists(other =>
                other.Compartment == gain.Compartment && !other.IsPositive && IsShareOf(gain.Term, other.Term)
            );

        return others.Exists(part =>
            part.IsPositive && part.Term.Monomial.Contains(loss.Monomial) && !ReducesLoss(part)
        );
    }

    /// <summary>
    /// Takes a leading term and the terms that go with it out of the equation, and gives them as one; or gives null,
    /// and leaves the equation as it was.
    /// </summary>
    private Term? TakeBracket(Term lead, Term size, HashSet<int> drivers, HashSet<int> outsiders)
    {
        var factor = lead / size;
        var rest = terms.ToList();
        rest.Remove(lead);
        var own = algebra.TermOf(compartment);
        if (!TakeTerm(rest, -(factor * own), drivers.Contains(compartment)))
        {
            return null;
        }

        var members = new SortedDictionary<int, Polynomial> { [compartment] = Polynomial.Collect([own]) };
        foreach (var other in OtherCompartments().Except(outsiders))
        {
            var member = TakeMember(rest, other, factor, drivers.Contains(other));
            if (!member.IsZero)
            {
                members[other] = member;
            }
        }

        var partsOfSize = rest.FindAll(term => IsPartOfSize(term, lead, size));
        rest.RemoveAll(partsOfSize.Contains);
        var whole = Polynomial.Collect(partsOfSize.Select(term => term / factor).Prepend(size));

        // What a compartment holds is never negative, though a logistic term can be.
        if (algebra.EvaluateAtStart(whole) < members.Values.Sum(algebra.EvaluateAtStart))
        {
            return null;
        }

        terms.Clear();
        terms.AddRange(rest);
        var subtracted = members.Values.Select(member => -algebra.ToRate(member));
        return factor * algebra.AsAtom(Build.Sum([algebra.ToExpr(whole), .. subtracted]));
    }

    /// <summary>
    /// Whether a term changes the size, as −pβNI does in β((1 − p)N − I)I. It has the rate of the leading term, and no
    /// crowding term of its own.
    /// </summary>
    private bool IsPartOfSize(Term term, Term lead, Term size)
    {
        var factor = lead / size;
        if (algebra.StatePartOf(factor).IsOne || !algebra.StatePartOf(term).Equals(algebra.StatePartOf(lead)))
        {
            return false;
        }

        bool IsNamedMultipleOf(Term whole) =>
            HasNamedRate(whole)
            && IsShareOf(term, whole)
            && (term / whole).Monomial.Factors.All(part => part.Power > 0);

        var crowding = term / size * algebra.TermOf(compartment);
        return (IsNamedMultipleOf(lead) || IsNamedMultipleOf(factor))
            && !terms.Exists(other => other.Monomial.Equals(crowding.Monomial));
    }

    /// <summary>
    /// Takes a term out of a list. It may be part of a larger one, if two products have been added up.
    /// </summary>
    private static bool TakeTerm(List<Term> rest, Term wanted, bool mayBePart)
    {
        if (rest.Remove(wanted))
        {
            return true;
        }

        var position = rest.FindIndex(term => Exceeds(term, wanted));
        if (!mayBePart || position < 0)
        {
            return false;
        }

        rest[position] = wanted with { Coefficient = rest[position].Coefficient - wanted.Coefficient };
        return true;
    }

    /// <summary>
    /// Takes the terms by which another compartment is in the bracket, and gives what the bracket subtracts for it.
    /// </summary>
    private Polynomial TakeMember(List<Term> rest, int other, Term factor, bool isDriver)
    {
        var member = algebra.TermOf(other);
        var inFull = -(factor * member);
        if (TakeTerm(rest, inFull, isDriver))
        {
            return Polynomial.Collect([member]);
        }

        if (algebra.StatePartOf(factor).IsOne || !factor.IsPositive || IsGainedElsewhere(inFull))
        {
            return Polynomial.Zero;
        }

        // The vaccinated are taken away only in part, as in N − I − εV, if the rest of them can be infected.
        var ownLoss = Polynomial.Collect(
            PartsLike(inFull).Where(part => part.Compartment == other).Select(part => part.Term)
        );
        var shares = rest.FindAll(term => !term.IsPositive && (IsShareOf(term, inFull) || Exceeds(inFull, term)));
        var isInProportion = HasNamedRate(factor);
        if (shares.Count == 0 || (!isInProportion && ownLoss.IsZero))
        {
            return Polynomial.Zero;
        }

        rest.RemoveAll(shares.Contains);
        var taken = Polynomial.Collect(shares);
        if (!(taken + ownLoss).Equals(Polynomial.Collect([inFull])))
        {
            return taken.Times(member / inFull);
        }

        // That rest is what V loses, so it becomes a flow of its own, and all of V goes into the bracket.
        rest.AddRange((-ownLoss).Terms);
        return Polynomial.Collect([member]);
    }
}
