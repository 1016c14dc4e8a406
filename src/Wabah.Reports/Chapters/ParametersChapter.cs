using Wabah.Algebra;
using Wabah.Compiler;
using Wabah.Model;
using Wabah.Reports.Text;

namespace Wabah.Reports.Chapters;

/// <summary>The numbers that go into the model: parameters, initial values, overrides and jumps.</summary>
internal sealed class ParametersChapter(SimulationReportBuilder report)
{
    private const int MostTimesListed = 4;

    private readonly ReportText reportText = report.Text;
    private readonly ScenarioModel model = report.MainScenario.Model;

    /// <summary>For each name, the definition that counts: a scenario's, where it has one.</summary>
    public static IEnumerable<Definition> InForce(IEnumerable<Definition> definitions) =>
        definitions
            .GroupBy(definition => definition.Name)
            .Select(same => same.Last() with { Description = same.Last().Description ?? same.First().Description });

    /// <summary>An override in words.</summary>
    public static RichText Describe(ReportText reportText, ScenarioModel model, Override change)
    {
        var (from, until) = ModelBuilder.WindowOf(model, change);
        return reportText.Name(change.Name)
            + " = "
            + reportText.Formula(change.Value)
            + (change.From is null ? "" : reportText.Say($" from {reportText.Time(from)}"))
            + (change.Until is null ? "" : reportText.Say($" until {reportText.Time(until)}"));
    }

    /// <summary>A jump in words, with the times at which a run made it.</summary>
    public static RichText Describe(ReportText reportText, ScenarioResult run, Jump jump)
    {
        var changes = reportText.List(
            jump.Changes.Select(change => reportText.Say($"{new Symbol(change.Name)} becomes {change.Value}"))
        );
        var times = run
            .Solution.Jumps.Where(made => ReferenceEquals(made.Jump, jump))
            .Select(made => made.Time)
            .ToList();
        var history =
            times.Count == 0 ? reportText.Word("never")
            : times.Count <= MostTimesListed ? reportText.List(times.Select(reportText.Time))
            : reportText.Say($"{times.Count} times, first {reportText.AtTime(times[0])}");
        return jump.IsTimed
            ? changes + " " + reportText.AtTime(run.Model.EvaluateAtStart(jump.Trigger))
            : changes + reportText.Say($" whenever {jump.Trigger} turns true ({history})");
    }

    public IEnumerable<Block> Compose()
    {
        var given = model.Assumptions;
        Column[] columns =
        [
            report.TextColumn("Symbol"),
            report.NumberColumn("Value"),
            report.TextColumn("Given as"),
            report.TextColumn("Meaning"),
        ];
        var parameters = InForce(given.Definitions).Where(definition => model.IsParameter(definition.Name)).ToList();
        if (parameters.Count > 0)
        {
            yield return report.CreateTable(
                reportText.Say($"Parameters{report.InBaseline}."),
                columns,
                parameters.Select(definition =>
                    Row(
                        definition.Name,
                        definition,
                        model.Dependences[definition.Name] == Dependence.None
                            ? model.StartValues[definition.Name]
                            : Unchanged(definition)
                    )
                )
            );
        }

        var initials = InForce(given.InitialValues).ToDictionary(initial => initial.Name);
        yield return report.CreateTable(
            reportText.Say($"Initial values{report.InBaseline}, {Start()}."),
            columns,
            model.Structure.Compartments.Select(name =>
                Row(InitialValue.NameFor(name), initials.GetValueOrDefault(name), model.StartValues[name])
            )
        );
        var changes = given
            .Overrides.Select(change => new[] { Describe(reportText, model, change), change.Description ?? "" })
            .Concat(
                given.Jumps.Select(jump =>
                    new[] { Describe(reportText, report.MainScenario, jump), jump.Description ?? "" }
                )
            )
            .ToList();
        if (changes.Count > 0)
        {
            yield return report.CreateTable(
                reportText.Say($"Changes over time{report.InBaseline}."),
                [report.TextColumn("Change"), columns[^1]],
                changes
            );
        }
    }

    /// <summary>A parameter's own value, which an override may hide at the start.</summary>
    private double Unchanged(Definition definition) => model.StartValues[model.DefiningRuleName(definition.Name)];

    private RichText Start() => reportText.Say($"as of {reportText.Time(reportText.Timeline.Start)}");

    /// <summary>
    /// A number that was typed keeps its digits; one that was worked out is rounded, and its formula shown.
    /// </summary>
    private RichText[] Row(string name, Definition? definition, double value)
    {
        var isTyped =
            definition is not { IsFitted: true } && definition?.Value is null or Number or Negation { Operand: Number };
        return
        [
            reportText.Name(name),
            reportText.Number(value, isTyped ? 12 : 5),
            isTyped ? ""
            : definition!.LaterPeriods.Count > 0 ? reportText.Word("fitted; this is its first value")
            : definition.IsFitted ? reportText.Word("fitted")
            : reportText.Formula(definition.Value),
            definition?.Description ?? "",
        ];
    }
}
