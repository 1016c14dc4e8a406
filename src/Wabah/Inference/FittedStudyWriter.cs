using Wabah.Algebra;
using Wabah.Compiler;
using Wabah.Diagnostics;
using Wabah.Model;
using Wabah.Syntax;

namespace Wabah.Inference;

/// <summary>
/// A copy of a study's text with the estimates in place. Its fit lines become comments, and all else stays.
/// </summary>
internal static class FittedStudyWriter
{
    /// <param name="fit">The fit.</param>
    /// <param name="dataPath">The data file, as the copy should name it.</param>
    /// <param name="keepFitLines">Whether the fit lines stay in force, where they can.</param>
    public static string Write(Fit fit, string? dataPath, bool keepFitLines = false)
    {
        var study = fit.Problem.Study;
        var source = fit.Problem.Study.Source;
        var statements = Parser.Parse(source, new DiagnosticBag());
        var settings = study
            .Options.Set.Select(setting => Parser.Parse(new SourceText("setting", setting), new DiagnosticBag())[0])
            .ToList();
        List<(Place Place, string Text)> edits =
        [
            .. study
                .PeriodOverrides.Where(change => change.Place.Source == source)
                .Select(change => source.GetLine(change.Place.Line))
                .Select(line => (line with { End = Math.Min(line.End + 1, source.Text.Length) }, "")),
            .. statements
                .OfType<FitStatement>()
                .Where(_ => !keepFitLines || study.FitLines.Any(line => line.IsTimeVarying && IsTouched(study, line)))
                .Select(line => (line.Place, "# " + line.Place.Text.Replace("\n", "\n# ", StringComparison.Ordinal))),
            .. study.FitLines.SelectMany(line =>
                Assign(statements, line.Name, Values(fit, line, keepFitLines ? 6 : 10))
            ),
            .. settings.SelectMany(line =>
                ValueOf(line) is { } value
                    ? Assign(statements, DeclarationCollector.SubjectOf(line)!, [value.Place.Text])
                    : [(new Place(source, source.Text.Length, source.Text.Length), $"\n{line.Place.Text}\n")]
            ),
        ];
        var data = statements.OfType<DataStatement>().FirstOrDefault();
        edits.AddRange(
            dataPath is null
                ? []
                :
                [
                    data is null
                        ? (new Place(source, 0, 0), $"data \"{dataPath}\"\n")
                        : (data.File.Place, $"\"{dataPath}\""),
                ]
        );
        return edits
            .OrderByDescending(edit => (edit.Place.Start, edit.Place.End))
            .Aggregate(source.Text, (text, edit) => text[..edit.Place.Start] + edit.Text + text[edit.Place.End..]);
    }

    /// <summary>The edits that give a name a value, and put some more lines below it.</summary>
    private static List<(Place, string)> Assign(List<Statement> statements, string subject, List<string> texts)
    {
        bool IsIt(string? other) => other is not null && Greek.SpellOut(other) == Greek.SpellOut(subject);
        var written = statements.Find(line => IsIt(DeclarationCollector.SubjectOf(line)));
        var anchor = written ?? statements.OfType<FitStatement>().FirstOrDefault(line => IsIt(line.Subject));
        var source = statements[0].Place.Source;
        var end = anchor is null ? source.Text.Length : source.GetLine(source.PositionAt(anchor.Place.End).Line).End;
        var below = new Place(source, end, end);
        var later = string.Concat(texts.Skip(1).Select(text => "\n" + text));
        var comment = anchor?.Description is { } words ? "   # " + words : "";
        return written is null
            ? [(below, $"\n{subject} = {texts[0]}{comment}{later}")]
            : [(ValueOf(written)!.Place, texts[0]), (below, later)];
    }

    private static bool IsTouched(Study study, FitLine line) =>
        study
            .Scenarios.Select(model => model.Assumptions)
            .Any(given =>
                given.Definitions.Any(other => other.InScenario && other.Name == line.Name)
                || given.Overrides.Any(other => !other.InScenario && other.Name == line.Name)
                || given.Jumps.Any(jump => jump.Changes.Any(change => change.Name == line.Name))
            );

    private static SyntaxNode? ValueOf(Statement line) =>
        (line as DefinitionStatement)?.Value ?? (line as InitialValueStatement)?.Value;

    /// <summary>
    /// The first value, and then an override for each later one. Overrides would hide a scenario's own value, a jump or
    /// an earlier override, so beside those the periods are written as one sum.
    /// </summary>
    private static List<string> Values(Fit fit, FitLine line, int digits)
    {
        var timeline = fit.Problem.Study.Timeline;
        var own = fit.Problem.Parameters.Zip(fit.Values).Where(pair => pair.First.Line == line).ToList();
        string Number(double value) =>
            value.ToString($"G{digits}", System.Globalization.CultureInfo.InvariantCulture).Replace('E', 'e');
        string During(FittedParameter period) =>
            period.PeriodIndex == 0 ? $"t < {timeline.Format(period.Until)}"
            : double.IsFinite(period.Until) ? $"{timeline.Format(period.From)} <= t < {timeline.Format(period.Until)}"
            : $"t >= {timeline.Format(period.From)}";
        return IsTouched(fit.Problem.Study, line) && own.Count > 1
            ? [string.Join(" +\n    ", own.Select(pair => $"{Number(pair.Second)}*({During(pair.First)})"))]
            :
            [
                Number(own[0].Second),
                .. own.Skip(1)
                    .Select(pair => $"{line.Name} = {Number(pair.Second)} from {timeline.Format(pair.First.From)}"),
            ];
    }
}
