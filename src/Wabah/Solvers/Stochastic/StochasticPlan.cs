using Wabah.Algebra;
using Wabah.CodeGen;
using Wabah.Compiler;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;

namespace Wabah.Solvers.Stochastic;

/// <summary>How chance is simulated: event by event, or in binomial steps of a given or a suitable length.</summary>
internal sealed record StochasticMethod(bool IsExact, double? Step = null)
{
    /// <summary>Exact runs take a time in proportion to the population.</summary>
    public const int LargestExactPopulation = 20_000;

    public string Name => IsExact ? "exact" : "binomial";
}

/// <summary>What the stochastic runs of a scenario share. Each flow is an event that moves one individual.</summary>
internal sealed class StochasticPlan
{
    /// <summary>A step of this share of the shortest stay slows growth by under 1 %.</summary>
    private const double ShareOfStay = 0.02;

    private const int MostDefaultSteps = 50_000;

    /// <exception cref="StudyException">
    /// The model does not count individuals, or a measure needs a smooth run.
    /// </exception>
    public StochasticPlan(
        Study study,
        OdeSystem system,
        StochasticMethod method,
        IReadOnlyList<Measure> measures,
        bool infectionNeverReturns
    )
    {
        Study = study;
        System = system;
        Method = method;
        Measures = measures;
        var stateLayout = system.StateLayout;
        var flows = study.Structure.Flows;
        var roles = study.Roles;
        RequireCounts();
        Rates = system.Compile([.. flows.Select((_, i) => stateLayout.Rates[stateLayout.IndexOfFlowTotal(i)])]);
        Moves = [.. flows.Select((flow, i) => (flow.From ?? -1, flow.To ?? -1, stateLayout.IndexOfFlowTotal(i)))];
        Exits = [.. Enumerable.Range(0, flows.Count).GroupBy(i => Moves[i].From).Select(same => same.ToArray())];
        Step = method.Step ?? SuitableStep();
        if (
            measures.FirstOrDefault(measure =>
                measure.Kind is MeasureKind.Mape or MeasureKind.Reff
                || measure.Quantity.Nodes().Any(node => node is FlowTotal { IsPerPeriod: true })
            ) is
            { } smooth
        )
        {
            throw DiagnosticBag.Failure(
                DiagnosticCode.BadOutcome,
                null,
                LocalizedText.Of($"{smooth} is not read from stochastic runs"),
                LocalizedText.Of("ask for values, peaks, ends or totals")
            );
        }

        if (!method.IsExact && (study.Timeline.End - study.Timeline.Start) / Step > Limits.SolverSteps)
        {
            throw DiagnosticBag.LimitFailure(
                null,
                LocalizedText.Of("this step would take more than"),
                Limits.SolverSteps,
                LocalizedText.Of("steps"),
                LocalizedText.Of("take a longer one")
            );
        }

        bool IsInfected(int? compartment) => compartment is { } i && roles.Infected.Contains(i);
        EndsAtExtinction =
            infectionNeverReturns
            && measures.All(measure =>
                measure
                    .Quantity.Nodes()
                    .OfType<Symbol>()
                    .All(symbol =>
                        symbol is FlowTotal flowTotal
                            ? study
                                .Structure.FlowsOf(flowTotal)
                                .All(i => IsInfected(flows[i].From) || IsInfected(flows[i].To))
                            : IsInfected(study.Structure.IndexOf(symbol.Name))
                    )
            );
        GillespieKernel = GillespieKernel.TryCreate(this);
    }

    public Study Study { get; }

    public OdeSystem System { get; }

    public StochasticMethod Method { get; }

    public IReadOnlyList<Measure> Measures { get; }

    /// <summary>Gives the rate of each flow.</summary>
    public Kernel Rates { get; }

    /// <summary>Each flow's ends, −1 for outside, and the place of its total in the state.</summary>
    public (int From, int To, int Total)[] Moves { get; }

    /// <summary>The flows that compete for the same individuals; those from outside are together too.</summary>
    public int[][] Exits { get; }

    public double Step { get; }

    public GillespieKernel? GillespieKernel { get; }

    /// <summary>Whether nothing that is asked for can change once the infection has gone for good.</summary>
    public bool EndsAtExtinction { get; }

    /// <summary>A warning if the initial values have to be rounded.</summary>
    public static IEnumerable<Diagnostic> RoundingWarnings(ScenarioModel model) =>
        model
            .Assumptions.InitialValues.Where(line =>
                Math.Abs(model.StartValues[line.Name] - Math.Round(model.StartValues[line.Name])) > 1e-6
            )
            .Take(1)
            .Select(line => (line.Name, line.Place, Value: model.StartValues[line.Name]))
            .Select(line => new Diagnostic(
                DiagnosticCode.Assumption,
                line.Place,
                LocalizedText.Of(
                    $"{line.Name}(0) is {line.Value:8}, and stochastic runs start from {Math.Round(line.Value)}"
                ),
                LocalizedText.Of("give whole numbers")
            ));

    private void RequireCounts()
    {
        var model = System.Model;
        var values = Study.Compartments.Select(name => model.StartValues[name]).ToList();
        var isShares = values.Max() < 2 && values.Exists(value => !double.IsInteger(value));
        if (
            Study.Roles.Infected.Count > 0
                ? PopulationChecks.IsInProportions(model, Study.Roles)
                : isShares && model.Inputs.Count == 0
        )
        {
            throw DiagnosticBag.Failure(
                DiagnosticCode.NotIndividuals,
                model.Assumptions.InitialValues is [var first, ..] ? first.Place : null,
                LocalizedText.Of("the model is in proportions, and a stochastic run moves whole individuals"),
                LocalizedText.Of("give the initial values as numbers of people, and divide the rate of infection by N")
            );
        }
    }

    /// <summary>
    /// From the fastest rate per head that the baseline has in a well-mixed state, so that scenarios share it.
    /// </summary>
    private double SuitableStep()
    {
        var model = Study.Baseline;
        var span = Study.Timeline.End - Study.Timeline.Start;
        var each = Math.Max(1, Study.Compartments.Sum(name => model.StartValues[name]) / Study.Compartments.Count);
        var values = model.StartValuesWith(Study.Compartments.ToDictionary(name => name, _ => each));
        var fastest = Study
            .Structure.Flows.Where(flow => flow.From is not null)
            .GroupBy(flow => flow.From)
            .Select(exits =>
                exits.Sum(flow => Rule.InlineConstants(flow.Rate).Evaluate(name => values.GetValueOrDefault(name)))
                / each
            )
            .Where(double.IsFinite)
            .Append(1 / span)
            .Max();
        return Math.Pow(2, Math.Floor(Math.Log2(Math.Max(ShareOfStay / fastest, 2 * span / MostDefaultSteps))));
    }
}
