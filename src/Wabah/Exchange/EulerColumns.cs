using Wabah.Algebra;
using Wabah.Localization;
using static Wabah.Exchange.ConditionConversion;

namespace Wabah.Exchange;

/// <summary>One column of the Euler sheet.</summary>
/// <param name="Name">What other columns' formulas call its cell in the same row.</param>
/// <param name="Heading">What the sheet shows above it.</param>
/// <param name="DisplayOrder">Columns with lower numbers stand further to the left.</param>
/// <param name="FirstRow">Its formula at the start of the run.</param>
/// <param name="LaterRows">Its formula in every other row.</param>
internal sealed record EulerColumn(string Name, string Heading, int DisplayOrder, Expr FirstRow, Expr LaterRows);

/// <summary>
/// Works out the formula of each column in the <see cref="EulerSheet"/>. A row is calculated in three stages:
/// <list type="number">
/// <item>
/// Each state takes one Euler step from the row above: its value there, plus the step times its rate there.
/// </item>
/// <item>
/// The jumps are made in turn. Each has a column that is 1 in the row where its condition turns true, and a further
/// column for each state that it changes. Only a state's last column bears the state's name.
/// </item>
/// <item>The derived quantities follow from the final states.</item>
/// </list>
/// The sheet shows the final states first, then the derived quantities, and the working of the jumps on the right.
/// </summary>
internal sealed class EulerColumns
{
    /// <summary>What formulas call the cell that holds the step. No name in a study can contain a #.</summary>
    public const string StepName = "#step";

    private const int WorkingColumnOrder = int.MaxValue;

    private readonly FlatModel model;
    private readonly Locale locale;
    private readonly FormulaSplitter splitter;
    private readonly List<EulerColumn> columns = [];

    /// <summary>For each state, the newest of its columns so far.</summary>
    private readonly Dictionary<string, Expr> newestColumns = [];

    private EulerColumns(FlatModel model, Locale locale)
    {
        this.model = model;
        this.locale = locale;
        splitter = new FormulaSplitter(AddPartOfJump);
    }

    /// <summary>The columns, in the order in which a row is calculated.</summary>
    /// <param name="model">The model to step.</param>
    /// <param name="hasUniformSteps">Whether the step has a cell. If not, it is the time since the row above.</param>
    /// <param name="locale">The language of the headings.</param>
    public static List<EulerColumn> Create(FlatModel model, bool hasUniformSteps, Locale locale)
    {
        var builder = new EulerColumns(model, locale);
        var step = hasUniformSteps ? new Symbol(StepName) : Symbol.Time - builder.InRowAbove(Symbol.Time);
        foreach (var state in model.States)
        {
            builder.AddEulerStep(state, step);
        }

        foreach (var (index, jump) in model.Jumps.Index())
        {
            builder.AddJump(jump, index);
        }

        foreach (var quantity in model.Derived)
        {
            builder.AddDerived(quantity);
        }

        return builder.columns;
    }

    /// <summary>What formulas call a column's cell in the row above.</summary>
    public static string NameInRowAbove(string name) => name + "#previous";

    /// <summary>The formula, with everything but the constants taken from the row above.</summary>
    private Expr InRowAbove(Expr formula) =>
        formula.Substitute(name => model.ConstantValues.ContainsKey(name) ? null : new Symbol(NameInRowAbove(name)));

    private void AddEulerStep(StateVariable state, Expr step)
    {
        var previous = InRowAbove(new Symbol(state.Name));
        var next = state.Rate.IsZero ? previous : new Sum([previous, new Product([step, InRowAbove(state.Rate)])]);
        AddStateColumn(state, jumpsMade: 0, new Symbol(state.InitialValueName), next);
    }

    private void AddJump(FlatJump jump, int index)
    {
        var beforeJump = CurrentValues();

        // Writing out the derived quantities can make a formula too deep again.
        Expr WrittenOut(Expr formula) =>
            splitter.Split(formula.Substitute(beforeJump.GetValueOrDefault), $"jump#{index + 1}");

        var holdsNow = WrittenOut(jump.Condition);
        var turnsTrue = Function.And.Of(holdsNow, Function.Not.Of(InRowAbove(jump.Condition)));

        // In the first row, a timed jump may be due, but a condition that holds there has not turned true.
        var dueInFirstRow = jump.Time is null ? 0 : ToNumeric(holdsNow);
        var due = new Symbol($"#due{index}");
        columns.Add(new EulerColumn(due.Name, jump.Text, WorkingColumnOrder, dueInFirstRow, ToNumeric(turnsTrue)));

        foreach (var change in jump.Changes)
        {
            var state = model.States.First(state => state.Name == change.Name);
            var newValue = WrittenOut(change.Formula);
            var afterJump = Function.If.Of(Function.Equal.Of(due, 1), newValue, beforeJump[state.Name]);
            AddStateColumn(state, jumpsMade: index + 1, afterJump, afterJump);
        }
    }

    /// <summary>
    /// The states and derived quantities in terms of the columns so far. A derived quantity is written out, since its
    /// own column shows its value after all the jumps.
    /// </summary>
    private Dictionary<string, Expr> CurrentValues()
    {
        var values = new Dictionary<string, Expr>(newestColumns);
        foreach (var quantity in model.Derived)
        {
            values[quantity.Name] = quantity.Formula.Substitute(values.GetValueOrDefault);
        }

        return values;
    }

    private void AddPartOfJump(NamedFormula part)
    {
        var heading = FlatModel.ReadableName(part.Name);
        columns.Add(new EulerColumn(part.Name, heading, WorkingColumnOrder, part.Formula, part.Formula));
    }

    private void AddStateColumn(StateVariable state, int jumpsMade, Expr firstRow, Expr laterRows)
    {
        var label = FlatModel.ReadableName(state.Name);
        var column = new EulerColumn(state.Name, label, PositionOf(state), firstRow, laterRows);
        var changesAgain = model.Jumps.Skip(jumpsMade).Any(jump => jump.NewValueOf(state) is not null);
        if (changesAgain)
        {
            column = column with
            {
                Name = $"{state.Name}#stage{jumpsMade}",
                Heading = WorkingHeading(label, jumpsMade),
                DisplayOrder = WorkingColumnOrder,
            };
        }

        columns.Add(column);
        newestColumns[state.Name] = new Symbol(column.Name);
    }

    private int PositionOf(StateVariable state) => model.States.TakeWhile(other => other.Name != state.Name).Count();

    private string WorkingHeading(string label, int jumpsMade) =>
        jumpsMade == 0 ? locale.Word($"{label} before jumps") : locale.Word($"{label} after jump {jumpsMade}");

    private void AddDerived(NamedFormula quantity)
    {
        var heading = FlatModel.ReadableName(quantity.Name);
        var displayOrder = quantity.IsPart ? WorkingColumnOrder : model.States.Count;
        columns.Add(new EulerColumn(quantity.Name, heading, displayOrder, quantity.Formula, quantity.Formula));
    }
}
