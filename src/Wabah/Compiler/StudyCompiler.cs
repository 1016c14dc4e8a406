using System.Globalization;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Syntax;

namespace Wabah.Compiler;

/// <summary>
/// Text to a checked study, in passes: parse, declare, bind, order, recover flows, bind the questions, look for slips.
/// Each pass goes as far as the faults before it allow, so that all errors are reported at once.
/// </summary>
internal sealed class StudyCompiler
{
    public const string DefaultPath = "study.wabah";

    private readonly DiagnosticBag diagnostics = new();
    private readonly SourceText source;
    private readonly StudyOptions options;
    private readonly List<Statement> statements;
    private readonly Timeline timeline;
    private readonly DataBinder data;
    private readonly string? dataPath;

    private StudyCompiler(SourceText source, StudyOptions options)
    {
        this.source = source;
        this.options = options;
        statements = Parser.Parse(source, diagnostics);
        CheckSize();
        FitBinder.Complete(statements);
        SetOption.Apply(statements, options, diagnostics);

        var line = Only<DataStatement>();
        var set = DataLoader.Read(statements, source.Name, options, diagnostics);
        var isNamed =
            line is not null
            || options.DataFile is not null
            || statements.Exists(statement => statement is FaultyStatement { Names: ["data", ..] });
        timeline = SettingsBinder.BindTimeline(statements, options, set, diagnostics);
        data = new DataBinder(set, line?.Place, isNamed, timeline, diagnostics);
        dataPath = set?.Path;
    }

    /// <exception cref="StudyException">The study has errors.</exception>
    public static Study Compile(string text, string path = DefaultPath, StudyOptions? options = null)
    {
        if (text.Length > Limits.StudyBytes)
        {
            throw DiagnosticBag.LimitFailure(
                null,
                LocalizedText.Of($"{path} has more than"),
                Limits.StudyBytes,
                LocalizedText.Of("bytes"),
                LocalizedText.Of("shorten it")
            );
        }

        return new StudyCompiler(new SourceText(path, text), options ?? new StudyOptions()).Compile();
    }

    private Study Compile()
    {
        var solver = SettingsBinder.BindSolver(Only<SolverStatement>(), options, diagnostics);
        var serial = SettingsBinder.BindSerialInterval(Only<SerialIntervalStatement>(), diagnostics);
        var expressionBinder = new ExpressionBinder(
            DeclarationCollector.CollectBaseline(statements, diagnostics),
            timeline,
            diagnostics
        );
        var lines = new StatementBinder(expressionBinder, data, diagnostics);
        var structure = lines.BindStructure(statements, out var equations);
        CheckSize(structure);
        List<Draft> drafts =
        [
            new(
                ScenarioModel.BaselineName,
                null,
                expressionBinder,
                statements,
                lines.BindAssumptions(statements, inScenario: false)
            ),
        ];
        drafts.AddRange(statements.OfType<ScenarioStatement>().Select(scenario => Bind(scenario, drafts[0])).ToList());
        var infected = Only<InfectedStatement>()?.Compartments.Select(expressionBinder.BindCompartment).ToList();

        var models = Build(drafts, ref structure, equations);
        var observed = statements
            .OfType<ObserveStatement>()
            .Select(line => data.BindObservation(line, expressionBinder, models?[0]))
            .ToList();
        var observations =
            observed.Contains(null) || diagnostics.HasErrors ? null : observed.OfType<Observation>().ToList();
        var claims = drafts.SelectMany((draft, i) => Claims(draft, models?[i], observations)).ToList();
        var fitting = new FitBinder(expressionBinder, data, models?[0], timeline, diagnostics);
        var fits = statements
            .OfType<FitStatement>()
            .Select(line => fitting.Bind(line, observations))
            .OfType<FitLine>()
            .ToList();
        if (equations.Count == 0 || structure.HasRecoveredFlows)
        {
            drafts.ForEach(draft => draft.ExpressionBinder.CheckFlowTotals(structure));
        }

        diagnostics.ThrowIfErrors();

        var periods = models!
            [0]
            .Assumptions.Overrides.Where(change => fits.Exists(line => line.Supersedes(change, timeline.Start)))
            .ToList();
        if (periods.Count > 0)
        {
            var builder = new ModelBuilder(structure, timeline, diagnostics);
            models =
            [
                .. models.Select(model =>
                    builder.Build(
                        model.Name,
                        model.Description,
                        model.Scope,
                        model.Assumptions.WithFittedPeriods(periods)
                    )!
                ),
            ];
        }

        var roles = RoleInference.Infer(models[0], infected?.Select(name => structure.IndexOf(name!)).ToList());
        new StatementChecks(models, observations!, claims, timeline, diagnostics).Run(statements, solver);
        new EquationChecks(models, roles, diagnostics).Run();
        foreach (var model in fits.TrueForAll(line => line.HasWrittenValue) ? models : [])
        {
            new PopulationChecks(model, roles, diagnostics).Run();
        }

        observations!.ForEach(observation =>
            DataChecks.Run(observation, structure, roles, data.ColumnNames, diagnostics)
        );
        diagnostics.ThrowIfErrors();
        return new Study
        {
            Title = Only<TitleStatement>()?.Title ?? Path.GetFileNameWithoutExtension(source.Name),
            Diagnostics = diagnostics.Sorted(),
            Source = source,
            Options = options,
            Timeline = timeline,
            Solver = solver,
            Scenarios = models,
            Roles = roles,
            DataPath = dataPath,
            DataColumns = data.ColumnNames,
            Observations = observations,
            Claims = claims,
            FitLines = fits,
            PeriodOverrides = periods,
            SerialInterval = serial,
        };
    }

    private T? Only<T>()
        where T : Statement => statements.OfType<T>().FirstOrDefault();

    private Draft Bind(ScenarioStatement scenario, Draft baseline)
    {
        if (
            scenario.Name.Text.Trim().Length == 0
            || scenario.Name.Text.Equals(ScenarioModel.BaselineName, StringComparison.OrdinalIgnoreCase)
        )
        {
            var help = LocalizedText.Of("choose another; the lines outside any scenario are the baseline");
            diagnostics.Error(
                DiagnosticCode.DefinedTwice,
                scenario.Name.Place,
                LocalizedText.Of($"a scenario cannot be named {scenario.Name.Place.Excerpt}"),
                help
            );
        }

        var expressionBinder = new ExpressionBinder(
            DeclarationCollector.CollectScenario(scenario, baseline.ExpressionBinder.Scope, diagnostics),
            timeline,
            diagnostics
        );
        var own = new StatementBinder(expressionBinder, data, diagnostics).BindAssumptions(
            scenario.Body,
            inScenario: true
        );
        return new Draft(
            scenario.Name.Text,
            scenario.Description,
            expressionBinder,
            scenario.Body,
            baseline.Assumptions.FollowedBy(own)
        );
    }

    /// <summary>
    /// The models, or null if errors so far leave their numbers in doubt. Cycles are reported either way.
    /// </summary>
    private List<ScenarioModel>? Build(List<Draft> drafts, ref Structure structure, Dictionary<int, Place> equations)
    {
        var builder = new ModelBuilder(structure, timeline, diagnostics);
        ScenarioModel? Make(Draft draft) =>
            builder.Build(draft.Name, draft.Description, draft.ExpressionBinder.Scope, draft.Assumptions);
        if (equations.Count > 0 && Make(drafts[0]) is { } first && !diagnostics.HasErrors)
        {
            var changing = drafts
                .Select(draft => draft.Assumptions)
                .SelectMany(given =>
                    given
                        .Overrides.Select(change => change.Name)
                        .Concat(
                            given
                                .Definitions.Where(definition => definition.InScenario)
                                .Select(definition => definition.Name)
                        )
                        .Concat(given.Jumps.SelectMany(jump => jump.Changes).Select(change => change.Name))
                );
            var fitted = statements
                .OfType<FitStatement>()
                .Select(line => drafts[0].ExpressionBinder.Scope.Find(line.Name.Name)!.Name);
            structure = structure with
            {
                Flows = [.. structure.Flows, .. FlowRecovery.Recover(first, equations, [.. changing, .. fitted])],
                HasRecoveredFlows = true,
            };
            CheckSize(structure);
            builder = new ModelBuilder(structure, timeline, diagnostics);
        }

        var models = drafts.ConvertAll(Make);
        if (diagnostics.HasErrors)
        {
            return null;
        }

        foreach (var model in models.TakeWhile((_, i) => i == 0 || !diagnostics.HasErrors))
        {
            builder.Check(model!);
        }

        return models!;
    }

    private IEnumerable<Claim> Claims(Draft draft, ScenarioModel? model, List<Observation>? observations)
    {
        var outcomes = new OutcomeBinder(draft.ExpressionBinder, model, timeline, observations);
        foreach (var line in draft.Statements.OfType<ClaimStatement>())
        {
            var outcome = outcomes.Bind(line.Outcome);
            var figure = line.ClaimedValue;
            if (figure.Kind != TokenKind.Date)
            {
                yield return new Claim(draft.Name, outcome, figure.Value, Decimals(figure.Text), line);
            }
            else if (!outcome.IsTime && !ExpressionBinder.IsFaulty(outcome.Formula))
            {
                diagnostics.Error(
                    DiagnosticCode.BadOutcome,
                    figure.Place,
                    LocalizedText.Of($"{line.Outcome.Place.Excerpt} is not a time, so it cannot be a date"),
                    LocalizedText.Of("give a number")
                );
            }
            else if (
                draft.ExpressionBinder.Bind(
                    new DateSyntax(figure.Place, DateOnly.FromDayNumber((int)figure.Value)),
                    new BindingContext()
                )
                is NamedConstant day
            )
            {
                yield return new Claim(draft.Name, outcome, day.Value, 0, line);
            }
        }
    }

    private static int Decimals(string figure)
    {
        var parts = figure.Split('e', 'E');
        var exponent = parts.Length > 1 ? double.Parse(parts[1], CultureInfo.InvariantCulture) : 0;
        return (int)Math.Clamp((parts[0].Split('.').ElementAtOrDefault(1)?.Length ?? 0) - exponent, -300, 300);
    }

    private void CheckSize()
    {
        var scenarios = statements.OfType<ScenarioStatement>().ToList();
        var others = statements
            .Concat(scenarios.SelectMany(scenario => scenario.Body))
            .Where(statement => statement is not FlowStatement)
            .ToList();
        Limit([.. scenarios.Select(scenario => scenario.Place)], Limits.Scenarios, LocalizedText.Of("scenarios"));
        Limit(
            [.. others.Select(statement => statement.Place)],
            Limits.Definitions,
            LocalizedText.Of("statements besides its flows")
        );
    }

    private void CheckSize(Structure structure)
    {
        Limit(structure.Places, Limits.Compartments, LocalizedText.Of("compartments"));
        Limit([.. structure.Flows.Select(flow => flow.Place)], Limits.Flows, LocalizedText.Of("flows"));
        if (structure.CompartmentCount == 0 && !statements.Exists(statement => statement is FaultyStatement))
        {
            diagnostics.Error(
                DiagnosticCode.NoModel,
                source.GetLine(1),
                LocalizedText.Of("the study has no model"),
                LocalizedText.Of("write flows (S -> I : beta*S*I/N) or equations (dS/dt = …)")
            );
        }
    }

    private static void Limit(IReadOnlyList<Place> items, int limit, LocalizedText unit)
    {
        if (items.Count > limit)
        {
            throw DiagnosticBag.LimitFailure(
                items[limit],
                LocalizedText.Of("the study has more than"),
                limit,
                unit,
                LocalizedText.Of("split it into smaller studies")
            );
        }
    }

    /// <summary>A scenario whose statements are bound but not yet ordered.</summary>
    private sealed record Draft(
        string Name,
        string? Description,
        ExpressionBinder ExpressionBinder,
        IReadOnlyList<Statement> Statements,
        Assumptions Assumptions
    );
}
