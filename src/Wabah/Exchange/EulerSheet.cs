using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Exchange;

internal enum CellStyle
{
    Plain,
    Date,

    /// <summary>Meant to be changed.</summary>
    Input,
}

/// <summary>A cell that the spreadsheet works out, with the value that it will get.</summary>
internal readonly record struct FormulaCell(string Formula, double Value, CellStyle Style = CellStyle.Plain);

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

    private readonly FlatModel model;
    private readonly Locale locale;
    private readonly Dictionary<string, int> constants;
    private readonly List<Column> columns = [];
    private readonly double[] times;

    /// <exception cref="StudyException">It would not fit a sheet.</exception>
    public EulerSheet(FlatModel model, double step, Locale locale)
    {
        this.model = model;
        this.locale = locale;
        var span = model.Study.Timeline;
        Step = step;
        var grid = (span with { OutputStep = Step }).OutputTimes();
        bool IsOnGrid(double time) => Math.Abs(Math.IEEERemainder(time - span.Start, Step)) <= span.Resolution;
        var between = model
            .SwitchTimes.Select(model.ValueOf)
            .Append(span.End)
            .Where(time => span.Contains(time) && !IsOnGrid(time))
            .ToList();
        times = [.. grid.Union(between).Order()];
        HasUniformSteps = between.Count == 0;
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
    public bool HasUniformSteps { get; }

    /// <summary>
    /// The furthest that a compartment has strayed from a run in the rows so far, as a share of its height.
    /// </summary>
    public double LargestRelativeError { get; private set; }

    public string ParameterSheetName => LocalizedText.Of("Parameters").In(locale);

    public IEnumerable<string> Headings => Shown.Select(column => column.Heading);

    private IEnumerable<Column> Shown => columns.OrderBy(column => column.Rank);

    /// <summary>A constant's cell on the sheet of parameters.</summary>
    public object ConstantCell(NamedFormula item) =>
        item.Formula is Number or Negation { Operand: Number }
            ? model.ConstantValues[item.Name]
            : new FormulaCell(
                Formula(item.Formula, name => $"B{constants[name]}"),
                model.ConstantValues[item.Name],
                item.Formula.Names().Any() ? CellStyle.Plain : CellStyle.Input
            );

    /// <summary>The cells under <see cref="Headings"/>, after those of the time and the date.</summary>
    public IEnumerable<object?[]> Rows(ScenarioResult run)
    {
        var origin = model.Study.Timeline.ZeroDate;
        var letters = Shown
            .Index()
            .ToDictionary(
                pair => pair.Item.Key,
                pair => SpreadCheetah.SpreadsheetUtility.GetColumnName(pair.Index + (origin is null ? 2 : 3))
            );
        letters[Symbol.Time.Name] = "A";
        var values = new Dictionary<string, double>(model.ConstantValues) { [StepName] = Step };
        var curves = model
            .Study.Compartments.Select(name => (Name: name, Curve: run.CurveOf(new Symbol(name))))
            .ToList();
        foreach (var (i, time) in times.Index())
        {
            string Address(string name) =>
                constants.TryGetValue(name, out var row) ? $"{ParameterSheetName}!$B${row}"
                : name.EndsWith(Before, StringComparison.Ordinal) ? $"{letters[name[..^Before.Length]]}{i + 1}"
                : $"{letters[name]}{i + 2}";
            var cells = new Dictionary<string, object>();
            values[Symbol.Time.Name] = time;
            foreach (var column in columns)
            {
                var formula = i == 0 ? column.First : column.Next;
                cells[column.Key] = new FormulaCell(
                    Formula(formula, Address),
                    values[column.Key] = formula.Evaluate(name => values[name])
                );
            }

            LargestRelativeError = curves.Aggregate(LargestRelativeError, (gap, own) =>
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
                        new FormulaCell(
                            $"DATE({day.Year},{day.Month},{day.Day})+A{i + 2}",
                            day.ToDateTime(default).ToOADate() + time,
                            CellStyle.Date
                        ),
                    ]
                : origin is null ? []
                : [Locale.FormatIsoDate(model.Study.Timeline.DateOf(time) ?? default)];
            yield return
            [
                i > 0 && HasUniformSteps
                    ? new FormulaCell($"ROUND(A{i + 1}+{Address(StepName)},{Digits})", time)
                    : time,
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
                DiagnosticCode.CannotExport,
                null,
                LocalizedText.Of("a formula is longer than a spreadsheet takes"),
                LocalizedText.Of("give parts of it names of their own")
            );

    private Expr Earlier(Expr formula) =>
        formula.Substitute(name => constants.ContainsKey(name) ? null : new Symbol(name + Before));

    /// <summary>A state that jumps has a column before them and one after each. Only the last bears its name.</summary>
    private void AddColumns()
    {
        var step = HasUniformSteps ? new Symbol(StepName) : Symbol.Time - Earlier(Symbol.Time);
        var latest = new Dictionary<string, Expr>();
        void Advance(StateVariable stateVariable, int done, Expr first, Expr next)
        {
            var isLast = !model
                .Jumps.Skip(done)
                .Any(flatJump => flatJump.Changes.Any(change => change.Name == stateVariable.Name));
            var key = isLast ? stateVariable.Name : $"{stateVariable.Name}#stage{done}";
            var label = FlatModel.ReadableName(stateVariable.Name);
            var heading =
                isLast ? label
                : done == 0 ? LocalizedText.Of($"{label} before jumps")
                : LocalizedText.Of($"{label} after jump {done}");
            columns.Add(
                new(key, heading.In(locale), isLast ? model.States.IndexOf(stateVariable) : int.MaxValue, first, next)
            );
            latest[stateVariable.Name] = new Symbol(key);
        }

        model.States.ForEach(stateVariable =>
            Advance(
                stateVariable,
                0,
                new Symbol(stateVariable.InitialValueName),
                stateVariable.Rate.IsZero
                    ? Earlier(new Symbol(stateVariable.Name))
                    : new Sum([
                        Earlier(new Symbol(stateVariable.Name)),
                        new Product([step, Earlier(stateVariable.Rate)]),
                    ])
            )
        );
        foreach (var (k, flatJump) in model.Jumps.Index())
        {
            var now = new Dictionary<string, Expr>(latest);
            model.Derived.ForEach(item => now[item.Name] = item.Formula.Substitute(now.GetValueOrDefault));
            var due = new Symbol($"#due{k}");
            var holds = flatJump.Condition.Substitute(now.GetValueOrDefault);
            columns.Add(
                new(
                    due.Name,
                    flatJump.Text,
                    int.MaxValue,
                    flatJump.Time is null ? 0 : FlatModel.ToNumeric(holds),
                    FlatModel.ToNumeric(Function.And.Of(holds, Function.Not.Of(Earlier(flatJump.Condition))))
                )
            );
            foreach (var change in flatJump.Changes)
            {
                var after = Function.If.Of(
                    Function.Equal.Of(due, 1),
                    change.Formula.Substitute(now.GetValueOrDefault),
                    now[change.Name]
                );
                Advance(model.States.Find(stateVariable => stateVariable.Name == change.Name)!, k + 1, after, after);
            }
        }

        columns.AddRange(
            model.Derived.Select(item => new Column(
                item.Name,
                FlatModel.ReadableName(item.Name),
                model.States.Count,
                item.Formula,
                item.Formula
            ))
        );
    }

    /// <summary>Columns are worked out in the order in which they are added, and shown by their rank.</summary>
    private sealed record Column(string Key, string Heading, int Rank, Expr First, Expr Next);
}
