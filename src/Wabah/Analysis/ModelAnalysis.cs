using Wabah.Language;
using Wabah.Models;
using Wabah.Simulation;

namespace Wabah.Analysis;

/// <summary>A part of the analysis, worked out when first asked for; or the reason why the model has none.</summary>
internal sealed class Finding<T>(Func<T> work)
    where T : class?
{
    private readonly Lazy<(T? Value, LocalizedText? Reason)> result = new(() =>
    {
        try
        {
            return (work(), null);
        }
        catch (Inapplicable inapplicable)
        {
            return (null, inapplicable.Reason);
        }
    });

    public T? Value => result.Value.Value;

    public LocalizedText? Reason => result.Value.Reason;

    /// <summary>The value, for a part that cannot do without it and so shares its reason.</summary>
    /// <exception cref="Inapplicable">There is none.</exception>
    public T Required => Value ?? throw new Inapplicable(Reason!.Value);
}

/// <summary>The mathematics of one scenario.</summary>
internal sealed class ModelAnalysis
{
    /// <summary>Each branch takes hundreds of eigenvalue problems.</summary>
    private const int MostCompartmentsForBranches = 60;

    private const int MostBranches = 12;
    private const int MostStepsForTrials = 200_000;

    private readonly Lazy<IReadOnlyList<Lever>> levers;
    private readonly Lazy<IReadOnlyList<Bifurcation>> bifurcations;
    private readonly Study study;
    private readonly CancellationToken cancellation;

    /// <param name="study">The study.</param>
    /// <param name="model">One of its scenarios.</param>
    /// <param name="run">That scenario's solution, unless it failed.</param>
    /// <param name="cancellation">Stops the parts that solve the model or search its run.</param>
    public ModelAnalysis(Study study, Model model, Solution? run, CancellationToken cancellation = default)
    {
        this.cancellation = cancellation;
        this.study = study;
        Model = model;
        Run = run;
        System = new(() => new Autonomous(model, study.Roles));
        Reproduction = new(() => new Reproduction(System.Required));
        Equilibria = new(() => new Equilibria(System.Required, Reproduction.Value));
        OverTime = new(() =>
            new ReproductionOverTime(
                System.Required,
                run ?? throw new Inapplicable(LocalizedText.Of("the simulation fails"))
            )
        );
        Exact = new(() => ExactSir.Recognise(System.Required));
        levers = new(() => Reproduction.Value is { } reproduction ? new Levers(reproduction).Find() : []);
        bifurcations = new(Trace);
    }

    public Model Model { get; }

    public Solution? Run { get; }

    public Finding<Autonomous> System { get; }

    public Finding<Reproduction> Reproduction { get; }

    public Finding<Equilibria> Equilibria { get; }

    public Finding<ReproductionOverTime> OverTime { get; }

    public Finding<ExactSir?> Exact { get; }

    public IReadOnlyList<Lever> Levers => levers.Value;

    /// <summary>
    /// The diagram to show comes first. If it is backward, the other parameters' follow, for their folds.
    /// </summary>
    public IReadOnlyList<Bifurcation> Bifurcations => bifurcations.Value;

    /// <summary>The parameter to draw the bifurcation diagram for, if not the one that suggests itself.</summary>
    public string? Varied { get; init; }

    /// <summary>
    /// The levers that reach R0 = 1: first those that a scenario pulls or that stand at 0, then those of transmission,
    /// then the strongest.
    /// </summary>
    public IEnumerable<Lever> BestLevers
    {
        get
        {
            var pulled = study
                .Scenarios.Select(scenario => scenario.Assumptions)
                .SelectMany(given =>
                    given
                        .Definitions.Where(line => line.InScenario)
                        .Select(line => line.Name)
                        .Concat(given.Overrides.Select(line => line.Name))
                )
                .ToHashSet();
            var transmission = Reproduction
                .Value?.Linear.F.Cast<Algebra.Expr>()
                .SelectMany(entry => entry.Names())
                .ToHashSet()
                ?? [];
            return Levers
                .Where(lever => lever.Nearest is not null)
                .OrderByDescending(lever =>
                    (
                        pulled.Contains(lever.Name),
                        lever.Value == 0,
                        lever.Index > 0 && transmission.Contains(lever.Name),
                        Math.Round(Math.Abs(lever.Index), 6)
                    )
                );
        }
    }

    public List<Period> Periods() =>
        Reproduction.Value is { } reproduction ? OverTime.Value?.Periods(reproduction) ?? [] : [];

    public PhasePlane? Plane() =>
        Reproduction.Value is { } reproduction && Equilibria.Value is { } equilibria
            ? PhasePlane.Of(reproduction, equilibria, Run, cancellation)
            : null;

    /// <summary>The solvers against the exact solution, if there is one and it is quick to work out.</summary>
    public List<Trial> Trials() =>
        Exact.Value is { } sir && sir.Steps(study.Timeline) < MostStepsForTrials
            ? Convergence.Of(sir, study, Model, cancellation)
            : [];

    /// <summary>
    /// Warns if the study's own parameter named R0 is not the model's R0, unless it is R's initial value.
    /// </summary>
    public void CheckOwnR0(DiagnosticBag diagnostics)
    {
        var own = Model.Assumptions.Definitions.LastOrDefault(line =>
            line.Name is "R0" or "R_0" && Model.IsParameter(line.Name)
        );
        if (
            own is null
            || Model.Assumptions.Initials.Any(line => line.Value.Names().Contains(own.Name))
            || Reproduction.Value is not { } reproduction
        )
        {
            return;
        }

        var stated = Model.Start[own.Name];
        var worked = reproduction.Value;
        if (Math.Abs(stated - worked) > 0.005 * worked)
        {
            var formula = reproduction.Formula?.ToString() is { Length: < 120 } text ? text : "…";
            diagnostics.Warn(
                Code.OtherR0,
                own.Place,
                LocalizedText.Of(
                    $"{own.Name} is {stated} here{Model.Context}, but the model's equations give R0 = {worked}"
                ),
                LocalizedText.Of($"check the rates that use it; by the next-generation matrix,  R0 = {formula}")
            );
        }
    }

    private List<Bifurcation> Trace()
    {
        if (
            Reproduction.Value is not { } reproduction
            || Equilibria.Value is not { Family: null } equilibria
            || reproduction.System.Count > MostCompartmentsForBranches
        )
        {
            return [];
        }

        var order = BestLevers
            .Where(lever => lever.Nearest != 0)
            .OrderBy(lever => lever.Name != Varied)
            .Take(reproduction.System.Count > 15 ? 1 : MostBranches);
        var traced = new List<Bifurcation>();
        foreach (var lever in order.TakeWhile((_, i) => traced.Count == 0 ? i < 3 : traced[0].IsBackward))
        {
            traced.AddRange(new[] { new Continuation(reproduction, equilibria, lever).Trace() }.OfType<Bifurcation>());
        }

        return traced;
    }
}
