using Wabah.Algebra;

namespace Wabah.Model;

/// <summary>
/// Detects rates that repeat in time, such as seasonal transmission. Such a model has no equilibria, and its threshold
/// is not the R0 of any one moment, nor that of the average rates.
/// </summary>
internal sealed class PeriodicForcing(ScenarioModel model)
{
    // The rates are compared at times that grow geometrically, from 0.01 to about 800. So no period can fit them all.
    private const int SampleCount = 60;
    private const double FirstOffset = 0.01;
    private const double OffsetRatio = 1.21;

    /// <summary>Those times can miss a short season, which is sought at this many times within its period.</summary>
    private const int SamplesPerPeriod = 1000;

    private const double TrialAmplitude = 0.5;
    private const int PhaseCount = 13;
    private const double RepeatTolerance = 1e-9;

    private readonly double start = model.StartValues[Symbol.Time.Name];

    /// <summary>A parameter that is 0 in the study, and is given another value here.</summary>
    private string? TurnedOn { get; init; }

    /// <summary>
    /// Whether a parameter is an amplitude that is 0. With any other value of it the rates are periodic, and the R0 of
    /// constant rates no longer holds.
    /// </summary>
    public static bool IsHeldBackBy(ScenarioModel model, string name) =>
        model.StartValues[name] == 0 && new PeriodicForcing(model) { TurnedOn = name }.IsPresent();

    /// <summary>
    /// Whether the rates use a periodic function of time, and it changes them: its amplitude is not 0.
    /// </summary>
    public bool IsPresent()
    {
        var calls = FindCalls();
        if (calls.Count == 0 || !AnyReachesRates([.. calls]))
        {
            return false;
        }

        if (
            calls.Exists(call => call.Function != Function.Floor)
            && DifferAtAny(Enumerable.Range(0, SampleCount).Select(k => FirstOffset * Math.Pow(OffsetRatio, k)))
        )
        {
            return true;
        }

        var stepped = calls.Where(call => call.Function == Function.Floor || call.Function == Function.Mod);
        return stepped.Select(call => PeriodOf(call, ValueAt)).Distinct().Any(HasSeasonWithin);
    }

    /// <summary>
    /// The periodic functions of time that the rates use. Where there are none, the floors are given, since
    /// t − 365·floor(t/365) is the time of the year.
    /// </summary>
    public List<Call> FindCalls()
    {
        var rates = model.Structure.Derivatives;
        var definitions = model.AlgebraicFormulas;
        var usedNames = DependencyGraph.NamesUsedBy(rates, definitions.GetValueOrDefault);
        var usedDefinitions = usedNames.Where(definitions.ContainsKey).Select(name => definitions[name]);

        bool MayBePeriodic(Call call) =>
            call.Function.Name is "sin" or "cos" or "tan" or "mod" or "floor"
            && model.DependenceOf(call).HasFlag(Dependence.Time);

        var calls = usedDefinitions
            .Concat(rates)
            .SelectMany(formula => formula.Nodes())
            .OfType<Call>()
            .Where(MayBePeriodic)
            .ToList();
        return calls.TrueForAll(call => call.Function == Function.Floor)
            ? calls
            : calls.FindAll(call => call.Function != Function.Floor);
    }

    /// <summary>The period of one such function, if its argument grows evenly with the time.</summary>
    /// <param name="call">The function with its arguments.</param>
    /// <param name="valueAt">Gives a formula's value at a time.</param>
    public double PeriodOf(Call call, Func<Expr, double, double> valueAt)
    {
        var arguments = Rule.InlineConstants(call).Operands;
        var slope = Math.Abs(valueAt(arguments[0], start + 1) - valueAt(arguments[0], start));
        return call.Function.Name switch
        {
            "mod" => Math.Abs(valueAt(arguments[1], start)) / slope,
            "floor" => 1 / slope,
            _ => Math.Tau / slope,
        };
    }

    /// <summary>
    /// False if each call is multiplied by a constant 0. The rates may still change, as with a trend or a data column.
    /// </summary>
    private bool AnyReachesRates(HashSet<Expr> calls)
    {
        var definitions = model.AlgebraicFormulas;
        var visited = new HashSet<string>();
        var values = ValuesAt(start);
        bool IsConstantZero(Expr factor) =>
            model.DependenceOf(factor) == Dependence.None && Rule.Evaluate(factor, values) == 0;

        var pending = new Stack<Expr>(model.Structure.Derivatives);
        while (pending.TryPop(out var formula))
        {
            if (formula is Call && calls.Contains(formula))
            {
                return true;
            }

            if (formula is Symbol name && visited.Add(name.Name) && definitions.TryGetValue(name.Name, out var own))
            {
                pending.Push(own);
            }

            if (formula is Product && formula.Operands.Any(IsConstantZero))
            {
                continue;
            }

            foreach (var operand in formula.Operands)
            {
                pending.Push(operand);
            }
        }

        return false;
    }

    private bool HasSeasonWithin(double period)
    {
        bool AreClose(double first, double later) => Math.Abs(first - later) <= RepeatTolerance * Math.Abs(first);
        bool RepeatsAt(double offset) =>
            RatesAfter(offset).Zip(RatesAfter(offset + period), AreClose).All(isClose => isClose);

        // The phases lie in several periods, so that a staircase which is level at first is not taken for a season.
        var phases = Enumerable.Range(0, PhaseCount).Select(k => period * k * (1 + (1 / Math.E)));
        var offsets = Enumerable.Range(0, SamplesPerPeriod).Select(k => period * (k + 0.5) / SamplesPerPeriod);
        return double.IsNormal(period)
            && phases.Skip(1).All(RepeatsAt)
            && DifferAtAny(offsets.Select(offset => offset + period), period);
    }

    private bool DifferAtAny(IEnumerable<double> offsets, double fromOffset = 0)
    {
        var first = RatesAfter(fromOffset);
        return offsets.Any(offset => !RatesAfter(offset).SequenceEqual(first));
    }

    private double ValueAt(Expr formula, double time) => formula.Evaluate(ValuesAt(time).GetValueOrDefault);

    private double[] RatesAfter(double offset)
    {
        var values = ValuesAt(start + offset);
        return [.. model.Structure.Derivatives.Select(rate => Rule.Evaluate(rate, values))];
    }

    /// <summary>
    /// Any state will do in which no compartment is empty and no two are equal: 1/2, 1/3, 1/4 and so on.
    /// </summary>
    private Dictionary<string, double> ValuesAt(double time)
    {
        var given = model
            .Structure.Compartments.Index()
            .ToDictionary(each => each.Item, each => 1.0 / (each.Index + 2));
        given[Symbol.Time.Name] = time;
        if (TurnedOn is not null)
        {
            given[TurnedOn] = TrialAmplitude;
        }

        return model.StartValuesWith(given);
    }
}
