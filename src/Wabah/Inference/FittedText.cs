using Wabah.Algebra;
using Wabah.Language;
using Wabah.Models;

namespace Wabah.Inference;

/// <summary>
/// A copy of a study's text with the estimates in place. Its fit lines become comments, and all else stays.
/// </summary>
internal static class FittedText
{
    /// <param name="fit">The fit.</param>
    /// <param name="dataPath">The data file, as the copy should name it.</param>
    public static string Of(Fit fit, string? dataPath)
    {
        var study = fit.Problem.Study;
        var statements = Parser.Parse(study.Source, new DiagnosticBag());
        var values = study
            .Fits.Select(line => (Subject: line.Name, Texts: Values(fit, line)))
            .Concat(
                study
                    .Options.Set.Select(setting =>
                        Parser.Parse(new SourceText("--set", setting), new DiagnosticBag())[0]
                    )
                    .Select(line =>
                        (
                            Subject: Declarations.Subject(line) ?? "",
                            Texts: new List<string>
                            {
                                ValueOf(line)?.Place.Text ?? "",
                                ValueOf(line) is null ? line.Place.Text : "",
                            }
                        )
                    )
            );
        var edits = statements
            .OfType<FitStatement>()
            .Select(line =>
                (Place: line.Place, Text: "# " + line.Place.Text.Replace("\n", "\n# ", StringComparison.Ordinal))
            )
            .ToList();
        foreach (var (subject, texts) in values)
        {
            bool Names(string? other) => other is not null && Greek.SpellOut(other) == Greek.SpellOut(subject);
            var written = statements.Find(line => Names(Declarations.Subject(line)));
            var anchor = written
                ?? statements.OfType<FitStatement>().FirstOrDefault(line => Names(line.Subject))
                ?? statements[^1];
            var added = (
                written is null && subject.Length > 0
                    ? texts
                        .Skip(1)
                        .Prepend(
                            $"{subject} = {texts[0]}{(anchor is FitStatement { Description: { } words } ? "   # " + words : "")}"
                        )
                    : texts.Skip(1)
            ).Where(text => text.Length > 0);
            var end = study.Source.Line(study.Source.Position(anchor.Place.End).Line).End;
            edits.AddRange(written is null ? [] : [(ValueOf(written)!.Place, texts[0])]);
            edits.Add(
                (
                    new Place(
                        study.Source,
                        anchor is ScenarioStatement ? study.Source.Text.Length : end,
                        anchor is ScenarioStatement ? study.Source.Text.Length : end
                    ),
                    string.Concat(added.Select(text => "\n" + text))
                )
            );
        }

        var data = statements.OfType<DataStatement>().FirstOrDefault();
        edits.AddRange(
            dataPath is null
                ? []
                :
                [
                    data is null
                        ? (new Place(study.Source, 0, 0), $"data \"{dataPath}\"\n")
                        : (data.File.Place, $"\"{dataPath}\""),
                ]
        );
        return edits
            .OrderByDescending(edit => edit.Place.Start)
            .Aggregate(study.Source.Text, (text, edit) =>
                text[..edit.Place.Start] + edit.Text + text[edit.Place.End..]
            );
    }

    private static Syntax? ValueOf(Statement line) =>
        (line as DefinitionStatement)?.Value ?? (line as InitialStatement)?.Value;

    /// <summary>
    /// The first value, and then an override for each later one. Overrides would hide a scenario's own value, a jump or
    /// an earlier override, so beside those the periods are written as one sum.
    /// </summary>
    private static List<string> Values(Fit fit, FitLine line)
    {
        var (timeline, own) = (
            fit.Problem.Study.Timeline,
            fit.Problem.Unknowns.Zip(fit.Theta).Where(pair => pair.First.Line == line).ToList()
        );
        static string Number(double value) =>
            value.ToString("G10", System.Globalization.CultureInfo.InvariantCulture).Replace('E', 'e');
        string During(Unknown period) =>
            period.Period == 0 ? $"t < {timeline.Spell(period.Until)}"
            : double.IsFinite(period.Until) ? $"{timeline.Spell(period.From)} <= t < {timeline.Spell(period.Until)}"
            : $"t >= {timeline.Spell(period.From)}";
        var isTouched = fit
            .Problem.Study.Scenarios.Select(model => model.Assumptions)
            .Any(given =>
                given.Definitions.Any(other => other.InScenario && other.Name == line.Name)
                || given.Overrides.Any(other => !other.InScenario && other.Name == line.Name)
                || given.Jumps.Any(jump => jump.Changes.Any(change => change.Name == line.Name))
            );
        return isTouched && own.Count > 1
            ? [string.Join(" +\n    ", own.Select(pair => $"{Number(pair.Second)}*({During(pair.First)})"))]
            :
            [
                Number(own[0].Second),
                .. own.Skip(1)
                    .Select(pair => $"{line.Name} = {Number(pair.Second)} from {timeline.Spell(pair.First.From)}"),
            ];
    }
}
