using System.Globalization;
using Wabah.Algebra;
using Wabah.Compiler;
using Wabah.Data;
using Wabah.Diagnostics;
using Wabah.Model;
using Wabah.Syntax;

namespace Wabah.Inference;

/// <summary>
/// Writes a copy of a study's text with the estimates in place and its fit lines turned into comments. It makes small
/// edits to the original text, so that the user's layout and comments are kept.
/// </summary>
internal sealed class FittedStudyWriter
{
    // The significant digits of an estimate. Fewer are enough if the study will be fitted again.
    private const int Digits = 10;
    private const int DigitsIfStillFitted = 6;

    private readonly Fit fit;
    private readonly Study study;
    private readonly SourceText source;
    private readonly List<Statement> statements;
    private readonly List<Edit> edits = [];

    private FittedStudyWriter(Fit fit)
    {
        this.fit = fit;
        study = fit.Problem.Study;
        source = study.Source;
        statements = [.. Parser.Parse(source, new DiagnosticBag())];
    }

    /// <summary>The baseline's definitions, and its initial values under names such as <c>I(0)</c>.</summary>
    private IEnumerable<Definition> Definitions =>
        study.Baseline.Assumptions.Definitions.Concat(
            study.Baseline.Assumptions.InitialValues.Select(line =>
                line with
                {
                    Name = InitialValue.NameFor(line.Name),
                }
            )
        );

    /// <param name="fit">The fit.</param>
    /// <param name="dataPath">The data file as the copy should name it; null to leave that as it is.</param>
    /// <param name="keepFitLines">Whether the fit lines stay in force, where they can.</param>
    /// <param name="folder">The full path of the copy's folder, if that is not the study's own.</param>
    public static string Write(Fit fit, string? dataPath, bool keepFitLines = false, string? folder = null)
    {
        var writer = new FittedStudyWriter(fit);
        writer.RemoveWrittenPeriods();

        // A rate whose periods are written as one sum is no longer a plain value that could be fitted.
        var canKeepFitLines = !fit.Problem.Study.FitLines.Any(line =>
            line.IsTimeVarying && writer.IsSetElsewhere(line)
        );
        if (!keepFitLines || !canKeepFitLines)
        {
            writer.CommentOutFitLines();
        }

        // A year of the calendar spends four of its digits before the point.
        var needsAllDigits = !keepFitLines || fit.Problem.Study.Timeline.LooksLikeCalendarYears;
        writer.WriteEstimates(needsAllDigits ? Digits : DigitsIfStillFitted);
        writer.WriteSetOptions();
        if (writer.study.Groups is not null)
        {
            writer.WriteSetMembers();
        }

        if (dataPath is not null)
        {
            writer.WriteDataPath(dataPath);
        }

        if (folder is not null)
        {
            writer.WriteTablePaths(folder);
        }

        return writer.ApplyEdits();
    }

    private Statement ParseSetting(string setting)
    {
        var text = new SourceText("setting", setting);
        return Parser.Parse(text, new DiagnosticBag(), readsIndices: study.Groups is not null)[0];
    }

    /// <summary>A name may be written as a Greek letter or spelt out.</summary>
    private static bool IsSameName(string? name, string other) =>
        name is not null && Greek.SpellOut(name) == Greek.SpellOut(other);

    private static SyntaxNode? ValueOf(Statement statement) =>
        statement switch
        {
            DefinitionStatement definition => definition.Value,
            InitialValueStatement initialValue => initialValue.Value,
            _ => null,
        };

    /// <summary>Removes each line such as <c>beta = 0.2 from 20</c> that gave a value to a fitted period.</summary>
    private void RemoveWrittenPeriods()
    {
        // A line with indices stays if it also serves members that are not fitted.
        var stillUsed = study.Baseline.Assumptions.Overrides.Select(change => change.Place);
        var lines = study.PeriodOverrides.ExceptBy(stillUsed, written => written.Place);
        foreach (var written in lines.Where(written => written.Place.Source == source))
        {
            var line = source.GetLine(written.Place.Line);
            var withLineBreak = line with { End = Math.Min(line.End + 1, source.Text.Length) };
            Replace(withLineBreak, "");
        }
    }

    private void CommentOutFitLines()
    {
        foreach (var statement in statements.OfType<FitStatement>())
        {
            Replace(statement.Place, "# " + statement.Place.Text.Replace("\n", "\n# ", StringComparison.Ordinal));
        }
    }

    /// <summary>
    /// A rate that changes gets its first value, and an override for each later period. But overrides would hide any
    /// other line that sets the rate, so beside such a line the periods are written as one sum.
    /// </summary>
    private void WriteEstimates(int digits)
    {
        string Estimate(int j) => fit.Values[j].ToString($"G{digits}", CultureInfo.InvariantCulture).Replace('E', 'e');

        var parameters = fit.Problem.Parameters;

        // Of the lines that are put in at one place, the last stands first.
        var byStatement = study.FitLines.GroupBy(line => line.Statement.Place);
        foreach (var line in byStatement.SelectMany(members => members.Reverse()))
        {
            var periods = fit.Problem.IndicesWhere(parameter => parameter.Line == line);
            if (periods.Count > 1 && IsSetElsewhere(line))
            {
                var terms = periods.Select(j => $"{Estimate(j)}*({ConditionFor(parameters[j])})");
                Assign(line.Name, string.Join(" +\n    ", terms), linesBelow: []);
            }
            else
            {
                string Override(int j) =>
                    $"{line.Name} = {Estimate(j)} from {study.Timeline.Format(parameters[j].From)}";
                Assign(line.Name, Estimate(periods[0]), periods.Skip(1).Select(Override));
            }
        }
    }

    /// <summary>The settings that were given with the study shaped the fit, so they become part of the copy.</summary>
    private void WriteSetOptions()
    {
        var settings = study.Options.Set.Select(ParseSetting).ToList();
        foreach (var (position, statement) in settings.Index())
        {
            if (
                ValueOf(statement) is not null
                && DeclarationCollector.SubjectOf(statement)!.Contains('[', StringComparison.Ordinal)
            )
            {
                continue;
            }

            if (ValueOf(statement) is { } value)
            {
                // Of several settings of one name, the last is the one that was used.
                var subject = DeclarationCollector.SubjectOf(statement)!;
                if (
                    !settings
                        .Skip(position + 1)
                        .Any(later => IsSameName(DeclarationCollector.SubjectOf(later), subject))
                )
                {
                    Assign(subject, value.Place.Text, linesBelow: []);
                }
            }
            else
            {
                Insert(source.Text.Length, $"\n{statement.Place.Text}\n");
            }
        }
    }

    /// <summary>
    /// A setting with indices wins over the lines for single members, so each member gets a line of its own.
    /// </summary>
    private void WriteSetMembers()
    {
        var set = Definitions.Where(line =>
            line.Place.Source != source
            && study.Groups!.FamilyOf(line.Name.Replace("(0)", "", StringComparison.Ordinal)) is not null
            && !study.Groups.IsGenerated(line.Name)
        );
        var lastOfEach = set.Reverse().DistinctBy(line => line.Name);
        foreach (var line in lastOfEach.Where(line => !study.FitLines.Any(fitted => fitted.Name == line.Name)))
        {
            Assign(line.Name, line.Value.ToString(), linesBelow: []);
        }
    }

    private void WriteTablePaths(string folder)
    {
        foreach (var (path, place) in (study.Groups?.Files ?? []).Where(file => file.Place.Source == source))
        {
            Replace(place, UserText.Quote(Path.GetRelativePath(folder, path).Replace('\\', '/')));
        }
    }

    private void WriteDataPath(string dataPath)
    {
        if (statements.OfType<DataStatement>().FirstOrDefault() is { } dataLine)
        {
            Replace(dataLine.File.Place, $"\"{dataPath}\"");
        }
        else
        {
            Insert(0, $"data \"{dataPath}\"\n");
        }
    }

    /// <summary>Gives a name a value: in the line that defines it, or else in a new line below its fit line.</summary>
    private void Assign(string subject, string value, IEnumerable<string> linesBelow)
    {
        bool IsSubject(string? name) => IsSameName(name, subject);

        var below = string.Concat(linesBelow.Select(line => "\n" + line));
        if (statements.Find(statement => IsSubject(DeclarationCollector.SubjectOf(statement))) is { } definition)
        {
            Replace(ValueOf(definition)!.Place, value);
            Insert(EndOfLastLine(definition), below);
            return;
        }

        var fitLine = statements.OfType<FitStatement>().FirstOrDefault(statement => IsSubject(statement.Subject))
            ?? study
                .FitLines.FirstOrDefault(line => line.Name == subject && line.Statement.Place.Source == source)
                ?.Statement;
        var position = fitLine is null ? source.Text.Length : EndOfLastLine(fitLine);
        var comment = fitLine?.Description is { } description ? "   # " + description : "";
        Insert(position, $"\n{subject} = {value}{comment}{below}");
    }

    /// <summary>Whether a scenario, an override or a jump also sets a fitted parameter.</summary>
    private bool IsSetElsewhere(FitLine line)
    {
        bool SetsIt(Assumptions assumptions) =>
            assumptions.Definitions.Any(other => other.InScenario && other.Name == line.Name)
            || assumptions.Overrides.Any(other => !other.InScenario && other.Name == line.Name)
            || assumptions.Jumps.Any(jump => jump.Changes.Any(change => change.Name == line.Name));

        return study.Scenarios.Any(scenario => SetsIt(scenario.Assumptions));
    }

    /// <summary>A condition on <c>t</c> that holds during a parameter's period.</summary>
    private string ConditionFor(FittedParameter parameter)
    {
        var timeline = study.Timeline;
        if (parameter.PeriodIndex == 0)
        {
            return $"t < {timeline.Format(parameter.Until)}";
        }

        var from = timeline.Format(parameter.From);
        return double.IsFinite(parameter.Until) ? $"{from} <= t < {timeline.Format(parameter.Until)}" : $"t >= {from}";
    }

    private int EndOfLastLine(Statement statement) => source.GetLine(source.PositionAt(statement.Place.End).Line).End;

    private void Replace(Place place, string text) => edits.Add(new Edit(place.Start, place.End, text));

    private void Insert(int position, string text) => edits.Add(new Edit(position, position, text));

    /// <summary>
    /// The edits are made from the end of the text backwards, so that none moves the place of another.
    /// </summary>
    private string ApplyEdits()
    {
        var text = source.Text;
        foreach (var edit in edits.OrderByDescending(edit => edit.Start).ThenByDescending(edit => edit.End))
        {
            text = text[..edit.Start] + edit.Text + text[edit.End..];
        }

        return text;
    }

    /// <summary>Text that takes the place of the original's characters from Start up to End.</summary>
    private sealed record Edit(int Start, int End, string Text);
}
