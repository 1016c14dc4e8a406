using Wabah.Algebra;
using Wabah.Dynamics;
using Wabah.Localization;
using Wabah.Numerics;
using Wabah.Proofs;

namespace Wabah.Analysis;

/// <summary>
/// Proves the theorems about a model's region and its disease-free state in turn, and checks each against numbers that
/// were found without it. A theorem that the numbers contradict is withheld.
/// </summary>
internal sealed class DiseaseFreeProver(ModelAnalysis analysis)
{
    /// <summary>The amount of work after which the algebra gives up.</summary>
    private const long Budget = 250_000;

    /// <summary>The proofs for a larger model would be too long to read.</summary>
    private const int MaxCompartments = 20;

    /// <summary>The exact Jacobian must match the numeric one to this share of its largest entry.</summary>
    private const double JacobianTolerance = 1e-6;

    private readonly AutonomousSystem system = analysis.System.Required;
    private readonly R0Analysis? r0 = analysis.R0.Value;

    private static LocalizedText TooLong => LocalizedText.Of("the algebra becomes too long");

    private static LocalizedText Contradicted => LocalizedText.Of("a numerical check does not agree with the algebra");

    /// <summary>
    /// A parameter that is 0 in the study is first left free, which gives the more general theorems. If those fail,
    /// they may still hold with it at 0, as where nobody dies of the disease.
    /// </summary>
    public DiseaseFreeProofs Prove()
    {
        var general = Prove(dropsZeros: false);
        if (r0 is null || general.Global is { IsProved: true } || general.Assumptions is not { MayBeZero.Count: > 0 })
        {
            return general;
        }

        var special = Prove(dropsZeros: true);
        var provesMore = special.Global is { IsProved: true } || (general.Local is null && special.Local is not null);
        return provesMore ? special : general;
    }

    private DiseaseFreeProofs Prove(bool dropsZeros)
    {
        var proofs = new DiseaseFreeProofs
        {
            Compartments = system.Compartments,
            Infected = system.Roles.Infected,
            Abbreviations = system.Abbreviations,
            Region = new InvariantRegion { Obstacle = TooLong },
            R0 = r0?.Value,
            HasValues = !system.Model.LacksValues,
            IsInFamily = analysis.Equilibria.Value?.DiseaseFreeFamily is not null,
        };
        if (system.CompartmentCount > MaxCompartments)
        {
            var reason = LocalizedText.Of($"proofs are given for up to {MaxCompartments} compartments");
            return proofs with
            {
                Region = new InvariantRegion { Obstacle = reason },
                NoLocalReason = reason,
            };
        }

        // Each step adds to what is proved, so a step that fails leaves the earlier ones standing.
        try
        {
            var algebra = new ModelAlgebra(system, Budget, dropsZeros);
            proofs = proofs with { Assumptions = ListAssumptions(algebra) };
            var premises = new Premises(algebra);
            var point = FindPoint(premises);
            var existing = point?.RequireExistence(premises);
            var (region, within) = RegionProver.Prove(existing ?? premises, existing is null ? null : point!.Exact);
            proofs = proofs with { Region = region };
            if (r0 is null)
            {
                return proofs;
            }

            proofs = WithNumericalEvidence(proofs, algebra, conditions: []);
            if (existing is null)
            {
                throw new NotApplicableException(LocalizedText.Of("Wabah finds no formula for the disease-free state"));
            }

            var linearisation = new Linearisation(existing, point!, r0.Short!.F, r0.Short.V);
            RequireAgreement(linearisation);
            var local = new LocalStabilityProver(linearisation, NameCycles(r0.Short));
            proofs = proofs with { Local = local.Finish() };
            return WithGlobalTheorem(proofs, linearisation, within.And(local.Premises));
        }
        catch (AlgebraException)
        {
            return WithReason(proofs, TooLong);
        }
        catch (NotApplicableException exception)
        {
            return WithReason(proofs, exception.Reason);
        }
    }

    private static DiseaseFreeProofs WithReason(DiseaseFreeProofs proofs, LocalizedText reason) =>
        proofs.Local is null ? proofs with { NoLocalReason = reason } : proofs with { NoGlobalReason = reason };

    private static Dictionary<int, Symbol> NameCycles(ShortR0 formulas) =>
        formulas.Cycles.ToDictionary(part => part.Compartments[0], part => part.Symbol);

    private StandingAssumptions ListAssumptions(ModelAlgebra algebra)
    {
        var model = system.Model;
        Condition AsCondition(Expr bracket) =>
            new(Build.Gains(bracket), Build.Losses(bracket), IsStrict: algebra.SignAtStart(bracket) == Sign.Positive);

        var changing = system.ChangingParameters.Select(name =>
            model.HiddenNames.Contains(name) ? Symbol.Time.Name : name
        );
        return new StandingAssumptions(
            [.. algebra.Parameters.Where(name => algebra.ValueOf(name) == 0)],
            [.. algebra.Parameters.Where(name => algebra.ValueOf(name) < 0)],
            [.. algebra.PositiveBrackets.Select(AsCondition)],
            algebra.Ties,
            [.. changing.Distinct()],
            HasJumps: model.Assumptions.Jumps.Count > 0
        );
    }

    private DiseaseFreePoint? FindPoint(Premises premises)
    {
        if (r0?.Short is not { } formulas)
        {
            return null;
        }

        var exact = formulas.DiseaseFreeSymbols.Select(premises.Exact).ToList();
        var names = system.Abbreviations.NeededBy(formulas.DiseaseFreeSymbols.SelectMany(symbol => symbol.Names()));
        return new DiseaseFreePoint(
            r0.DiseaseFreeValues,
            exact,
            formulas.DiseaseFreeSymbols,
            IsClosedForm: !names.Exists(ModelAlgebra.IsRoot)
        );
    }

    /// <summary>
    /// The theorems speak of the spectral radius of their own FV⁻¹, which must be the R0 of the report.
    /// </summary>
    private void RequireAgreement(Linearisation linearisation)
    {
        var algebra = linearisation.Premises.Algebra;
        var (f, v) = r0!.NextGeneration.Evaluate(r0.DiseaseFreeValues, system.ParameterValues);
        var allowed = JacobianTolerance * (f.InfinityNorm() + v.InfinityNorm());
        bool Agrees(int i, int j) =>
            Math.Abs(algebra.ValueOf(linearisation.F[i, j]) - f[i, j]) <= allowed
            && Math.Abs(algebra.ValueOf(linearisation.V[i, j]) - v[i, j]) <= allowed;
        if (Array2D.Create(f.RowCount, f.ColumnCount, Agrees).Cast<bool>().Contains(false))
        {
            throw new NotApplicableException(Contradicted);
        }
    }

    private DiseaseFreeProofs WithGlobalTheorem(DiseaseFreeProofs proofs, Linearisation linearisation, Premises within)
    {
        var own = analysis.Equilibria.Value?.Found.FirstOrDefault(found =>
            found.State.SequenceEqual(r0!.DiseaseFreeValues)
        );
        var isUnstable = own?.Stability.Kind == StabilityKind.Unstable;
        if (own is not null && proofs.SideOfThreshold != 0 && isUnstable != proofs.SideOfThreshold > 0)
        {
            return proofs with { Local = null, NoLocalReason = Contradicted };
        }

        if (proofs.Region is not { IsProved: true, Unbounded: [] })
        {
            throw new NotApplicableException(LocalizedText.Of("the method needs a bounded invariant region"));
        }

        var global = new GlobalStabilityProver(linearisation, proofs.Region, within).Prove(
            r0!.Value,
            proofs.IsLocalProved
        );
        if (global.IsProved && proofs.Test?.Satisfies(global.Conditions, system) == false)
        {
            proofs = WithNumericalEvidence(proofs, within.Algebra, global.Conditions);
        }

        var isAboutStudy = proofs.SideOfThreshold < 0 || global.IncludesThreshold;
        var isContradicted =
            (isAboutStudy && proofs.Rival is not null) || proofs.Test?.Starts.Counterexample is not null;
        return global.IsProved && isContradicted
            ? proofs with
            {
                NoGlobalReason = Contradicted,
            }
            : proofs with
            {
                Global = global,
            };
    }

    /// <summary>Adds what the equilibria and the solutions from many starts say, which needs no theorem.</summary>
    private DiseaseFreeProofs WithNumericalEvidence(
        DiseaseFreeProofs proofs,
        ModelAlgebra algebra,
        IReadOnlyList<Condition> conditions
    )
    {
        var sampler = new RegionSampler(algebra, proofs.Region);
        var endemic = analysis.Equilibria.Value?.Found.Where(found => found.IsEndemic && sampler.Contains(found.State));
        var rival =
            proofs.SideOfThreshold > 0 ? null : endemic?.MinBy(found => found.Stability.Kind != StabilityKind.Stable);
        var isBounded = proofs.Region is { IsProved: true, Unbounded: [] };
        var test = isBounded
            ? SubthresholdTest.Run(analysis, proofs, sampler.DrawStarts(ManyStarts.StartCount), conditions)
            : null;
        return proofs with { Rival = rival, Test = test };
    }
}
