using Wabah.Algebra;
using Wabah.Language;

namespace Wabah.Exchange;

internal enum Look
{
    Plain,
    Date,

    /// <summary>Meant to be changed.</summary>
    Input,
}

/// <summary>A cell that the spreadsheet works out, with the value that it will get.</summary>
internal readonly record struct Live(string Formula, double Value, Look Look = Look.Plain);

/// <summary>
/// A model stepped by Euler's method in formulas, a row a step, which refer to the cells of its constants.
/// </summary>
internal sealed class EulerSheet
{
    /// <summary>The constant that holds the step.</summary>
    public const string StepName = "#step";

    /// <summary>Excel's limits on a formula's length and on a sheet's columns.</summary>
    private const int LongestFormula = 8192,
        MostColumns = 16_384;

    private const string Before = "#previous";

    private static readonly Dictionary<string, string> Spellings = new(
        "exp log10 sqrt abs sign sin cos tan asin acos atan sinh cosh tanh min max mod if not"
            .Split(' ')
            .Select(name => KeyValuePair.Create(name, name.ToUpperInvariant()))
    )
    {
        ["log"] = "LN",
        ["log2"] = "LOG({0},2)",
        ["floor"] = "INT",
        ["ceil"] = "(-INT(-({0})))",
        ["round"] = "ROUND({0},0)",
        ["factorial"] = "EXP(GAMMALN({0}+1))",
        ["and"] = "AND({0},{1})",
        ["or"] = "OR({0},{1})",
        ["=="] = "=",
        ["!="] = "<>",
        ["NaN"] = "NA()",

        // In a spreadsheet, -x^2 is the square of -x.
        ["^"] = "POWER({0},{1})",
    };

    private readonly PlainModel model;
    private readonly Locale locale;
    private readonly Dictionary<string, int> constants;
    private readonly List<Column> columns = [];
    private readonly double[] times;

    /// <exception cref="StudyException">It would not fit a sheet.</exception>
    public EulerSheet(PlainModel model, double step, Locale locale)
    {
        this.model = model;
        this.locale = locale;
        var span = model.Study.Timeline;
        Step = step;
        var grid = (span with { Every = Step }).OutputTimes();
        bool IsOnGrid(double time) => Math.Abs(Math.IEEERemainder(time - span.Start, Step)) <= span.Resolution;
        var between = model
            .Moments.Select(model.ValueOf)
            .Append(span.End)
            .Where(time => span.Contains(time) && !IsOnGrid(time))
            .ToList();
        times = [.. grid.Union(between).Order()];
        IsEven = between.Count == 0;
        constants = model
            .Constants.Select(item => item.Name)
            .Append(StepName)
            .Index()
            .ToDictionary(pair => pair.Item, pair => pair.Index + 2);
        AddColumns();
        if (columns.Count + 2 > MostColumns || (long)columns.Count * times.Length > Limits.ExportCells)
        {
            throw WorkbookExport.TooLarge();
        }
    }

    public double Step { get; }

    /// <summary>Whether every step is whole. If not, the times are given, and the step has no cell.</summary>
    public bool IsEven { get; }

    /// <summary>
    /// The furthest that a compartment has strayed from a run in the rows so far, as a share of its height.
    /// </summary>
    public double Gap { get; private set; }

    public string ParameterSheet => LocalizedText.Of("Parameters").In(locale);

    public IEnumerable<string> Headings => Shown.Select(column => column.Heading);

    private IEnumerable<Column> Shown => columns.OrderBy(column => column.Rank);

    /// <summary>A constant's cell on the sheet of parameters.</summary>
    public object Constant(Named item) =>
        item.Formula is Number or Negation { Operand: Number }
            ? model.Values[item.Name]
            : new Live(
                Formula(item.Formula, name => $"B{constants[name]}"),
                model.Values[item.Name],
                item.Formula.Names().Any() ? Look.Plain : Look.Input
            );

    /// <summary>The cells under <see cref="Headings"/>, after those of the time and the date.</summary>
    public IEnumerable<object?[]> Rows(ScenarioResult run)
    {
        var origin = model.Study.Timeline.Origin;
        var letters = Shown
            .Index()
            .ToDictionary(
                pair => pair.Item.Key,
                pair => SpreadCheetah.SpreadsheetUtility.GetColumnName(pair.Index + (origin is null ? 2 : 3))
            );
        letters[Symbol.Time.Name] = "A";
        var values = new Dictionary<string, double>(model.Values) { [StepName] = Step };
        var curves = model
            .Study.Compartments.Select(name => (Name: name, Curve: run.CurveOf(new Symbol(name))))
            .ToList();
        foreach (var (i, time) in times.Index())
        {
            string Address(string name) =>
                constants.TryGetValue(name, out var row) ? $"{ParameterSheet}!$B${row}"
                : name.EndsWith(Before, StringComparison.Ordinal) ? $"{letters[name[..^Before.Length]]}{i + 1}"
                : $"{letters[name]}{i + 2}";
            var cells = new Dictionary<string, object>();
            values[Symbol.Time.Name] = time;
            foreach (var column in columns)
            {
                var formula = i == 0 ? column.First : column.Next;
                cells[column.Key] = new Live(
                    Formula(formula, Address),
                    values[column.Key] = formula.Evaluate(name => values[name])
                );
            }

            Gap = curves.Aggregate(Gap, (gap, own) =>
                Math.Max(
                    gap,
                    Math.Abs(values[own.Name] - own.Curve.At(time))
                        / Math.Max(Math.Abs(own.Curve.Peak.Value), Math.Abs(own.Curve.At(time)) + double.Epsilon)
                )
            );
            object[] date =
                origin is { } day && day.Year > 1900
                    ?
                    [
                        new Live(
                            $"DATE({day.Year},{day.Month},{day.Day})+A{i + 2}",
                            day.ToDateTime(default).ToOADate() + time,
                            Look.Date
                        ),
                    ]
                : origin is null ? []
                : [Locale.Iso(model.Study.Timeline.DateOf(time) ?? default)];
            yield return
            [
                i > 0 && IsEven ? new Live($"ROUND(A{i + 1}+{Address(StepName)},{Digits})", time) : time,
                .. date,
                .. Shown.Select(column => cells[column.Key]),
            ];
            foreach (var key in letters.Keys)
            {
                values[key + Before] = values[key];
            }
        }
    }

    private int Digits => 13 - (int)Math.Ceiling(Math.Log10(Math.Max(Math.Abs(times[0]), Math.Abs(times[^1]))));

    private static string Formula(Expr formula, Func<string, string> address) =>
        formula.Size < LongestFormula
        && new CodeNotation(Spellings, address).Write(formula).Replace(" ", "", StringComparison.Ordinal)
            is { Length: < LongestFormula } text
            ? text
            : throw DiagnosticBag.Failure(
                Code.CannotExport,
                null,
                LocalizedText.Of("a formula is longer than a spreadsheet takes"),
                LocalizedText.Of("give parts of it names of their own")
            );

    private Expr Earlier(Expr formula) =>
        formula.Substitute(name => constants.ContainsKey(name) ? null : new Symbol(name + Before));

    /// <summary>A state that jumps has a column before them and one after each. Only the last bears its name.</summary>
    private void AddColumns()
    {
        var step = IsEven ? new Symbol(StepName) : Symbol.Time - Earlier(Symbol.Time);
        var latest = new Dictionary<string, Expr>();
        void Advance(State state, int done, Expr first, Expr next)
        {
            var isLast = !model.Leaps.Skip(done).Any(leap => leap.Changes.Any(change => change.Name == state.Name));
            var key = isLast ? state.Name : $"{state.Name}#stage{done}";
            var label = PlainModel.Label(state.Name);
            var heading =
                isLast ? label
                : done == 0 ? LocalizedText.Of($"{label} before jumps")
                : LocalizedText.Of($"{label} after jump {done}");
            columns.Add(new(key, heading.In(locale), isLast ? model.States.IndexOf(state) : int.MaxValue, first, next));
            latest[state.Name] = new Symbol(key);
        }

        model.States.ForEach(state =>
            Advance(
                state,
                0,
                new Symbol(state.Initial),
                state.Rate.IsZero
                    ? Earlier(new Symbol(state.Name))
                    : new Sum([Earlier(new Symbol(state.Name)), new Product([step, Earlier(state.Rate)])])
            )
        );
        foreach (var (k, leap) in model.Leaps.Index())
        {
            var now = new Dictionary<string, Expr>(latest);
            model.Derived.ForEach(item => now[item.Name] = item.Formula.Substitute(now.GetValueOrDefault));
            var due = new Symbol($"#due{k}");
            var holds = leap.Condition.Substitute(now.GetValueOrDefault);
            columns.Add(
                new(
                    due.Name,
                    leap.Text,
                    int.MaxValue,
                    leap.Time is null ? 0 : PlainModel.Numeric(holds),
                    PlainModel.Numeric(Function.And.Of(holds, Function.Not.Of(Earlier(leap.Condition))))
                )
            );
            foreach (var change in leap.Changes)
            {
                var after = Function.If.Of(
                    Function.Equal.Of(due, 1),
                    change.Formula.Substitute(now.GetValueOrDefault),
                    now[change.Name]
                );
                Advance(model.States.Find(state => state.Name == change.Name)!, k + 1, after, after);
            }
        }

        columns.AddRange(
            model.Derived.Select(item => new Column(
                item.Name,
                PlainModel.Label(item.Name),
                model.States.Count,
                item.Formula,
                item.Formula
            ))
        );
    }

    /// <summary>Columns are worked out in the order in which they are added, and shown by their rank.</summary>
    private sealed record Column(string Key, string Heading, int Rank, Expr First, Expr Next);
}
