using System.Text.RegularExpressions;
using Wabah.Algebra;
using Wabah.Localization;
using Wabah.Model;
using static System.FormattableString;

namespace Wabah.Exchange;

/// <summary>
/// Writes a script that repeats a run. In a template, «slot» is filled in, and a line that begins with ?word is kept
/// only if the run has that feature. Every script steps from mark to mark, so that its solver crosses no switch or
/// jump.
/// </summary>
internal sealed partial class ScriptExport
{
    private readonly FlatModel model;
    private readonly ScenarioResult run;
    private readonly ScriptLanguage scriptLanguage;
    private readonly Dictionary<string, string> names;
    private readonly Dictionary<string, string> calls = [];
    private readonly CodeNotation notation;
    private readonly string template;

    private ScriptExport(FlatModel model, ScenarioResult run, ScriptLanguage scriptLanguage)
    {
        this.model = model;
        this.run = run;
        this.scriptLanguage = scriptLanguage;
        using var reader = new StreamReader(
            typeof(ScriptExport).Assembly.GetManifestResourceStream(scriptLanguage.Name)!
        );
        template = reader.ReadToEnd().ReplaceLineEndings("\n");
        var code = Regex.Replace(template, $"\\?\\w+|{scriptLanguage.CommentMarker} .*|«\\w+»|\"[^\"]*\"|'[^']*'", " ");
        names = model.AllocateNames(
            new IdentifierAllocator(
                Regex.Split($"{code} {scriptLanguage.ReservedWords}", @"\W+").Concat(Function.ByName.Keys)
            )
        );
        notation = new CodeNotation(scriptLanguage.Spellings, name =>
            calls.GetValueOrDefault(name) ?? names.GetValueOrDefault(name, name)
        );
    }

    private Timeline Span => model.Study.Timeline;

    private SolverSettings Solver => model.Study.Solver;

    private bool IsMatlab => scriptLanguage == ScriptLanguage.Matlab;

    private IEnumerable<string> States => model.States.Select(stateVariable => names[stateVariable.Name]);

    public static string Write(FlatModel model, ScenarioResult run, ScriptLanguage scriptLanguage) =>
        new ScriptExport(model, run, scriptLanguage).Write();

    [GeneratedRegex(@"^((?:\?\w+ ?)*)(.*)$")]
    private static partial Regex Guarded();

    [GeneratedRegex(@"«(\w+)»")]
    private static partial Regex Slot();

    private static string Number(double value) => Build.Constant(value).ToString();

    private string Write()
    {
        var stops = Stops();
        var features = new Dictionary<string, bool>
        {
            ["adaptive"] = !Solver.IsFixedStep,
            ["fixed"] = Solver.IsFixedStep,
            ["euler"] = Solver.Method == SolverMethod.Euler,
            ["rk4"] = Solver.Method == SolverMethod.Rk4,
            ["stiff"] = run.Solution.Statistics.StiffStepCount > 0,
            ["mild"] = run.Solution.Statistics.StiffStepCount == 0,
            ["stops"] = stops.Count > 0,
            ["smooth"] = stops.Count == 0,
            ["jumps"] = model.Jumps.Count > 0,
            ["when"] = model.Jumps.Exists(flatJump => flatJump.Time is null),
            ["timed"] = model.Jumps.TrueForAll(flatJump => flatJump.Time is not null),
            ["choice"] = Calls(Function.If),
            ["factorial"] = Calls(Function.Factorial),
        };
        features["marked"] = features["fixed"] || features["stops"] || features["when"];
        features["plain"] = !features["marked"];
        var slots = Slots(stops);
        var lines =
            from line in template.Split('\n')
            let parts = Guarded().Match(line).Groups
            where
                parts[1]
                    .Value.Split('?', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                    .All(word => features[word])
            let text = parts[2].Value
            let indent = "\n" + text[..^text.TrimStart().Length]
            let filled = Slot()
                .Replace(text, slot => slots[slot.Groups[1].Value].Replace("\n", indent, StringComparison.Ordinal))
            where text.Length == 0 || filled.Trim().Length > 0
            select filled;
        return string.Join('\n', lines);
    }

    private Dictionary<string, string> Slots(List<Expr> stops)
    {
        // A fixed step that does not divide the spacing of the output has no values there but by interpolation.
        var every =
            !Solver.IsFixedStep
            || (Span.OutputStep / Solver.Step is var steps && Math.Abs(steps - Math.Round(steps)) < 1e-9)
                ? Span.OutputStep
                : Solver.Step;
        var compartments = model.Study.Compartments;
        var digits = 12 - (int)Math.Ceiling(Math.Log10(Math.Max(Math.Abs(Span.Start), Math.Abs(Span.End))));
        return new()
        {
            ["title"] =
                model.Title + (Span.ZeroDate is { } day ? $". Time is in days since {Locale.FormatIsoDate(day)}." : ""),
            ["constants"] = Lines(model.Constants.Select(item => Assign(item, notation.Write(item.Formula)))),
            ["functions"] = IsMatlab ? Functions() : "",
            ["states"] = string.Join(", ", States),
            ["unpack"] =
                scriptLanguage == ScriptLanguage.R
                    ? string.Join("; ", States.Select((name, i) => $"{name} <- y[{i + 1}]"))
                    : string.Join(", ", States) + (model.States.Count == 1 ? ", = y" : " = y"),
            ["members"] = string.Join(", ", States.Select((_, i) => $"y({i + 1})")),
            ["initial"] = List(
                model.States.Select(stateVariable => new Symbol(stateVariable.InitialValueName)),
                IsMatlab ? "; " : ", "
            ),
            ["derived"] = Derived(model.States.Select(stateVariable => stateVariable.Rate)),
            ["rates"] = Column(
                model.States.Select(stateVariable => (notation.Write(stateVariable.Rate), names[stateVariable.Name]))
            ),
            ["condition_needs"] = Derived(model.Jumps.Select(flatJump => flatJump.Condition)),
            ["conditions"] = Column(
                model.Jumps.Select(flatJump => (notation.Write(flatJump.Condition), flatJump.Text))
            ),
            ["jump_needs"] = Derived(
                model.Jumps.SelectMany(flatJump => flatJump.Changes).Select(change => change.Formula)
            ),
            ["jumps"] = Lines(model.Jumps.Select(Jump)),
            ["due"] = Lines(
                model
                    .Jumps.Index()
                    .Where(pair => pair.Item.Time is { } time && model.ValueOf(time) == Span.Start)
                    .Select(pair => DueAtStart(pair.Index))
            ),
            ["start"] = Number(Span.Start),
            ["end"] = Number(Span.End),
            ["every"] = Number(every),
            ["step"] = Number(Solver.Step),
            ["digits"] = Invariant($"{digits}"),
            ["instant"] = Invariant($"1e{-digits - 1}"),
            ["precision"] = Invariant($"1e{1 - digits}"),
            ["stops"] = List(stops, ", "),
            ["atol"] = Invariant($"1e{(int)Math.Floor(Math.Log10(Smallest())) - 10}"),

            ["header"] = string.Join(',', compartments.Prepend("time")),
            ["count"] = Invariant($"{compartments.Count}"),
        };
    }

    private static string Lines(IEnumerable<string> lines) => string.Join('\n', lines);

    private string List(IEnumerable<Expr> items, string separator) =>
        string.Join(separator, items.Select(notation.Write));

    private string Remark(string? words) =>
        words is null ? "" : $"  {scriptLanguage.CommentMarker} {IdentifierAllocator.ToSingleLine(words)}";

    private string Assign(NamedFormula item, string value) =>
        string.Format(null, scriptLanguage.AssignmentFormat, names[item.Name], value) + Remark(item.Description);

    private string Column(IEnumerable<(string Code, string Remark)> rows)
    {
        var all = rows.ToList();
        return Lines(
            all.Select((row, i) => row.Code + (IsMatlab || i == all.Count - 1 ? "" : ",") + Remark(row.Remark))
        );
    }

    private bool Calls(Function function) => model.Calls.Any(call => call.Function == function);

    private string Derived(IEnumerable<Expr> expressions) =>
        Lines(model.DerivedUsedBy(expressions).Select(item => Assign(item, notation.Write(item.Formula))));

    /// <summary>
    /// MATLAB and Octave want a script's named functions at opposite ends of it, so these have no names.
    /// </summary>
    private string Functions()
    {
        List<string> lines = [];
        foreach (var item in model.DerivedUsedBy(model.RunFormulas))
        {
            var used = model.NamesUsedBy([item.Formula]);
            var arguments = string.Join(
                ", ",
                model
                    .States.Select(stateVariable => stateVariable.Name)
                    .Prepend("t")
                    .Where(used.Contains)
                    .Select(name => names.GetValueOrDefault(name, name))
            );
            lines.Add(Assign(item, $"@({arguments}) {notation.Write(item.Formula)}"));
            calls[item.Name] = $"{names[item.Name]}({arguments})";
        }

        return Lines(lines);
    }

    private string Jump(FlatJump flatJump, int k)
    {
        var after = model.States.Select(stateVariable =>
            flatJump.Changes.FirstOrDefault(change => change.Name == stateVariable.Name)?.Formula
            ?? new Symbol(stateVariable.Name)
        );
        return IsMatlab ? $"@(t, {string.Join(", ", States)}) [{List(after, "; ")}]"
            : scriptLanguage == ScriptLanguage.R ? $"if (k == {k + 1}) return(c({List(after, ", ")}))"
            : $"if k == {k}:\n    return np.array([{List(after, ", ")}], float)";
    }

    private string DueAtStart(int k) =>
        (
            IsMatlab ? $"were({k + 1}) = false;"
            : scriptLanguage == ScriptLanguage.R ? $"were[{k + 1}] <- FALSE"
            : $"were[{k}] = False"
        ) + Remark("this jump is due at the start");

    /// <summary>
    /// Times that are compared with t stay formulas. Any others that time alone sets are those of Wabah's own run.
    /// </summary>
    private List<Expr> Stops()
    {
        var states = model.States.Select(stateVariable => stateVariable.Name).ToList();
        bool IsTimed(Call call) =>
            model.NamesUsedBy([call]) is var used && used.Contains(Symbol.Time.Name) && !used.Overlaps(states);
        var named = model.SwitchTimes.ToList();
        var known = named.ConvertAll(model.ValueOf);
        var hasOthers = model.Calls.Any(call =>
            model.SwitchTimeOf(call) is null
            && call.Function.Continuity != Continuity.Logical
            && call.Function.Name is not ("sin" or "cos")
            && IsTimed(call)
        );
        var others = run.Solution.StopTimes.Where(time =>
            hasOthers
            && time > Span.Start
            && time < Span.End
            && !known.Exists(stop => Math.Abs(stop - time) <= Span.Resolution)
        );
        return [.. named, .. others.Distinct().Select(Build.Constant)];
    }

    /// <summary>
    /// The least value that still matters: a compartment's whole height, or a trough that it comes back from.
    /// </summary>
    private double Smallest()
    {
        var least = 1.0;
        var solution = run.Solution;
        for (var i = 0; i < model.Study.Compartments.Count; i++)
        {
            var values = Enumerable
                .Range(0, solution.StepCount)
                .Select(k => Math.Abs(solution.ValueAt(i, k, solution.StartOf(k))))
                .ToList();
            var highest = 0.0;
            for (var k = values.Count - 1; k >= 0; k--)
            {
                var isTrough = values[k] > 0 && highest > 1000 * values[k] && (k == 0 || values[k - 1] > values[k]);
                least = isTrough ? Math.Min(least, values[k]) : least;
                highest = Math.Max(highest, values[k]);
            }

            least = highest > 0 ? Math.Min(least, highest) : least;
        }

        return Math.Max(least, 1e-100);
    }
}
