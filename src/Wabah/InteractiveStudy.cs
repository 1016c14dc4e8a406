using Wabah.Algebra;
using Wabah.Briefs;
using Wabah.Diagnostics;
using Wabah.Exchange;
using Wabah.Interactive;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Outcomes;

namespace Wabah;

/// <summary>One scenario of an interactive page.</summary>
/// <param name="Model">The scenario.</param>
/// <param name="RunScript">The JavaScript that gives its equations.</param>
/// <param name="R0Script">The JavaScript that gives its R0; null if it has none.</param>
/// <param name="UsesSlider">For each slider, whether it makes any difference to this scenario's run.</param>
/// <param name="IsR0Fixed">Whether its R0 is known only for the study's own values.</param>
internal sealed record InteractiveScenario(
    ScenarioModel Model,
    string RunScript,
    string? R0Script,
    IReadOnlyList<bool> UsesSlider,
    bool IsR0Fixed
);

/// <summary>All that an interactive page needs of a study, for a browser to solve it with other values.</summary>
/// <param name="Results">The study's own runs.</param>
/// <param name="Readings">What the scripts read off a run: see <see cref="ListReadings"/>.</param>
/// <param name="Figures">The further figures, whose curves are the last of those readings.</param>
/// <param name="Sliders">The values that can be changed.</param>
/// <param name="Scenarios">The scenarios, with the one to show first.</param>
internal sealed record InteractiveStudy(
    StudyResults Results,
    IReadOnlyList<Expr> Readings,
    IReadOnlyList<PageFigure> Figures,
    IReadOnlyList<PageSlider> Sliders,
    IReadOnlyList<InteractiveScenario> Scenarios
)
{
    // With more compartments, or more fixed steps, a phone could not redraw while a slider is dragged.
    private const int MaxCompartments = 100;
    private const int MaxFixedSteps = 50_000;

    private const int MaxScenarios = 8;

    /// <summary>The place of the study's <see cref="Tally"/> among the readings; null if it is not there.</summary>
    public int? TallyReading =>
        Results.Tally is { } tally && Readings.ToList().IndexOf(tally) is >= 0 and var place ? place : null;

    /// <summary>The names of the curves: the compartments, or with groups the sum of each over its members.</summary>
    public static List<string> NameCurves(Study study) =>
        [.. study.Compartments.Select(MemberName.FamilyOf).Distinct()];

    /// <summary>Fits the study if it has fit lines, runs it, and writes its scripts.</summary>
    /// <exception cref="StudyException">The fit or a run fails, or a page cannot run the model.</exception>
    public static InteractiveStudy Create(Study written, string? scenarioName, CancellationToken cancellation)
    {
        Simulator.RequireNoStandIns(written);
        written.Require(Capability.Export);
        RequireSmall(written);
        var first = written.SelectScenarios(scenarioName)[0].Name;
        var fitted = new RememberedFit().Apply(written, cancellation);

        // After the last row of an outbreak that is being followed, only a forecast may speak.
        var study = written.IsFollowed() ? fitted.UpToNow(keptScenario: first) : fitted;
        var scenarios = study.SelectScenarios(scenarioName).Take(MaxScenarios).ToList();
        var simulation = study.Simulate(scenarios, cancellation);
        var results = StudyResults.FromSimulation(simulation, new ResultRequest(), cancellation);
        var figures = PageFigure.ChooseFor(study, results.Groups[0]);
        List<Expr> readings = [.. ListReadings(study), .. figures.SelectMany(figure => figure.Formulas)];
        var sliders = PageSlider.ChooseFor(study);
        return new InteractiveStudy(
            results,
            readings,
            figures,
            sliders,
            [.. simulation.Scenarios.Select(run => WriteScenario(study, run, readings, sliders, cancellation))]
        );
    }

    public static StudyException Refuse(LocalizedText what, LocalizedText remedy) =>
        DiagnosticBag.Failure(
            DiagnosticCode.CannotExport,
            null,
            LocalizedText.Of($"an interactive page cannot run {what}"),
            remedy
        );

    /// <summary>The infectious; the total of new infections, or NaN; each curve; and each observed quantity.</summary>
    private static List<Expr> ListReadings(Study study)
    {
        var families = study.Compartments.ToLookup(MemberName.FamilyOf);
        return
        [
            study.Structure.SumOf(study.Roles.Infectious),
            ScenarioSummary.CumulativeInfectionsOf(study) ?? double.NaN,
            .. NameCurves(study).Select(name => Build.Sum(families[name].Select(member => new Symbol(member)))),
            .. study.Observations.Select(observation => observation.Quantity),
        ];
    }

    private static void RequireSmall(Study study)
    {
        if (study.Compartments.Count > MaxCompartments)
        {
            throw Refuse(
                LocalizedText.Of($"more than {MaxCompartments} compartments"),
                LocalizedText.Of("use fewer groups or stages, or show the study in the workbench")
            );
        }

        var span = study.Timeline.End - study.Timeline.Start;
        if (study.Solver.IsFixedStep && span / study.Solver.Step > MaxFixedSteps)
        {
            throw Refuse(
                LocalizedText.Of($"more than {MaxFixedSteps} fixed steps"),
                LocalizedText.Of("take a longer one, or use the adaptive solver")
            );
        }
    }

    /// <summary>The page can hold a run on a threshold only if that is a single comparison.</summary>
    private static bool HasOneThreshold(FlatModel model)
    {
        var switches = model.Calls.Where(call => call.Function.Continuity == Continuity.PiecewiseConstant);
        var onState = switches.Where(call => model.NamesUsedBy([call]).Overlaps(model.Study.Compartments));
        return onState.Distinct().ToList() is [{ Function.IsComparison: true }];
    }

    private static InteractiveScenario WriteScenario(
        Study study,
        ScenarioResult run,
        List<Expr> readings,
        List<PageSlider> sliders,
        CancellationToken cancellation
    )
    {
        var model = PageSlider.AddInputs(run.Model, sliders);
        var flat = new FlatModel(study, model, splitsDeepFormulas: false, readings: readings);
        if (run.Solution.Statistics.HasSlid && !HasOneThreshold(flat))
        {
            throw Refuse(
                LocalizedText.Of("a model that slides along one of several thresholds"),
                LocalizedText.Of("soften the switch with  tanh  or take a fixed step")
            );
        }

        if (flat.Calls.Any(call => call.Function == Function.Factorial))
        {
            throw Refuse(LocalizedText.Of("the function factorial"), LocalizedText.Of("write its value as a number"));
        }

        var regions = new R0Regions(study, model, sliders, cancellation).Find();
        var used = PageSlider.NamesInRun(study, model);
        return new InteractiveScenario(
            run.Model,
            new JavaScriptModel(flat).Write(),
            regions.Count == 0 ? null : new JavaScriptR0(model, regions).Write(),
            [.. model.Inputs.Select(used.Contains)],
            IsR0Fixed: regions.Count == 1
        );
    }
}
