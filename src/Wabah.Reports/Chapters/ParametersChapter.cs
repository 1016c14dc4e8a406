using Wabah.Algebra;
using Wabah.Models;
using Wabah.Reports.Text;

namespace Wabah.Reports.Chapters;

/// <summary>The numbers that go into the model: parameters, initial values, overrides and jumps.</summary>
internal sealed class ParametersChapter(RunManuscript report)
{
    private const int MostTimesListed = 4;

    private readonly Voice voice = report.Voice;
    private readonly Model model = report.Main.Model;

    /// <summary>For each name, the definition that counts: a scenario's, where it has one.</summary>
    public static IEnumerable<Definition> InForce(IEnumerable<Definition> definitions) =>
        definitions
            .GroupBy(definition => definition.Name)
            .Select(same => same.Last() with { Description = same.Last().Description ?? same.First().Description });

    /// <summary>An override in words.</summary>
    public static RichText Describe(Voice voice, Model model, Override change)
    {
        var (from, until) = ModelBuilder.Window(model, change);
        return voice.Name(change.Name)
            + " = "
            + voice.Math(change.Value)
            + (change.From is null ? "" : voice.Say($" from {voice.Moment(from)}"))
            + (change.Until is null ? "" : voice.Say($" until {voice.Moment(until)}"));
    }

    /// <summary>A jump in words, with the times at which a run made it.</summary>
    public static RichText Describe(Voice voice, ScenarioResult run, Jump jump)
    {
        var changes = voice.List(
            jump.Changes.Select(change => voice.Say($"{new Symbol(change.Name)} becomes {change.Value}"))
        );
        var times = run
            .Solution.Jumps.Where(made => ReferenceEquals(made.Jump, jump))
            .Select(made => made.Time)
            .ToList();
        var history =
            times.Count == 0 ? voice.Word("never")
            : times.Count <= MostTimesListed ? voice.List(times.Select(voice.Moment))
            : voice.Say($"{times.Count} times, first {voice.On(times[0])}");
        return jump.IsTimed
            ? changes + " " + voice.On(run.Model.AtStart(jump.Trigger))
            : changes + voice.Say($" whenever {jump.Trigger} turns true ({history})");
    }

    public IEnumerable<Block> Blocks()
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
            yield return report.Table(
                voice.Say($"Parameters{report.InMain}."),
                columns,
                parameters.Select(definition =>
                    Row(
                        definition.Name,
                        definition,
                        model.Variations[definition.Name] == Variation.None
                            ? model.Start[definition.Name]
                            : Unchanged(definition)
                    )
                )
            );
        }

        var initials = InForce(given.Initials).ToDictionary(initial => initial.Name);
        yield return report.Table(
            voice.Say($"Initial values{report.InMain}, {Start()}."),
            columns,
            model.Structure.Compartments.Select(name =>
                Row(StartValue.NameFor(name), initials.GetValueOrDefault(name), model.Start[name])
            )
        );
        var changes = given
            .Overrides.Select(change => new[] { Describe(voice, model, change), change.Description ?? "" })
            .Concat(given.Jumps.Select(jump => new[] { Describe(voice, report.Main, jump), jump.Description ?? "" }))
            .ToList();
        if (changes.Count > 0)
        {
            yield return report.Table(
                voice.Say($"Changes over time{report.InMain}."),
                [report.TextColumn("Change"), columns[^1]],
                changes
            );
        }
    }

    /// <summary>A parameter's own value, which an override may hide at the start.</summary>
    private double Unchanged(Definition definition) => model.Start[model.RuleOf(definition.Name)];

    private RichText Start() => voice.Say($"as of {voice.Moment(voice.Timeline.Start)}");

    /// <summary>
    /// A number that was typed keeps its digits; one that was worked out is rounded, and its formula shown.
    /// </summary>
    private RichText[] Row(string name, Definition? definition, double value)
    {
        var isTyped =
            definition is not { IsFitted: true } && definition?.Value is null or Number or Negation { Operand: Number };
        return
        [
            voice.Name(name),
            voice.Number(value, isTyped ? 12 : 5),
            isTyped ? ""
            : definition!.Steps.Count > 0 ? voice.Word("fitted; this is its first value")
            : definition.IsFitted ? voice.Word("fitted")
            : voice.Math(definition.Value),
            definition?.Description ?? "",
        ];
    }
}
