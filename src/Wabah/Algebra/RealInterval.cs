namespace Wabah.Algebra;

/// <summary>
/// Bounds on an expression while its names range over intervals. Rounding never reverses an order, so the bounds hold
/// for the values that the computer works out, with no need to round outwards.
/// </summary>
internal readonly record struct RealInterval(double Low, double High)
{
    private const double LowestFactorial = 0.46163214496836234;

    private static readonly RealInterval AllReals = new(double.NegativeInfinity, double.PositiveInfinity);

    public bool IsPoint => Low.Equals(High);

    public static RealInterval Point(double value) => new(value, value);

    public static RealInterval Evaluate(Expr expression, Func<string, RealInterval> rangeOf) =>
        expression switch
        {
            Number number => Point(number.Value),
            Symbol symbol => rangeOf(symbol.Name),
            Negation negation => Multiply(Point(-1), Evaluate(negation.Operand, rangeOf)),
            Reciprocal reciprocal => Divide(Point(1), Evaluate(reciprocal.Operand, rangeOf)),
            Sum => expression.Operands.Aggregate(Point(0), (sum, term) => Corners(sum, Evaluate(term, rangeOf), Add)),
            Product => expression.Operands.Aggregate(Point(1), (product, factor) =>
                factor is Reciprocal divisor
                    ? Divide(product, Evaluate(divisor.Operand, rangeOf))
                    : Multiply(product, Evaluate(factor, rangeOf))
            ),
            _ => Apply(
                ((Call)expression).Function,
                [.. expression.Operands.Select(operand => Evaluate(operand, rangeOf))]
            ),
        };

    private bool Contains(double value) => Low <= value && value <= High;

    private RealInterval Including(double value) => new(Math.Min(Low, value), Math.Max(High, value));

    private static double Add(double x, double y) => x + y;

    private static RealInterval Multiply(RealInterval x, RealInterval y) => Corners(x, y, (a, b) => a * b);

    private static RealInterval Divide(RealInterval x, RealInterval y) =>
        y.Contains(0) && !y.IsPoint ? AllReals : Corners(x, y, (a, b) => a / b);

    /// <summary>The range of a function that is monotone in each argument.</summary>
    private static RealInterval Corners(RealInterval x, RealInterval y, Func<double, double, double> f)
    {
        var range = Point(f(x.Low, y.Low));
        range = range.Including(f(x.Low, y.High)).Including(f(x.High, y.Low)).Including(f(x.High, y.High));
        return double.IsNaN(range.Low) && !(x.IsPoint && y.IsPoint) ? AllReals : range;
    }

    private static RealInterval Apply(Function function, RealInterval[] arguments)
    {
        var x = arguments[0];
        var y = arguments.ElementAtOrDefault(1);
        if (function == Function.If)
        {
            return x == Point(1) ? y
                : x == Point(0) ? arguments[2]
                : y.Including(arguments[2].Low).Including(arguments[2].High);
        }

        var corners = Corners(x, y, (a, b) => function.Evaluate(a, b));
        if (x.IsPoint && y.IsPoint)
        {
            return corners;
        }

        return function.Name switch
        {
            "==" or "!=" when x.Low <= y.High && y.Low <= x.High => new RealInterval(0, 1),
            "abs" or "cosh" when x.Contains(0) => corners.Including(function.Evaluate(0)),
            "factorial" when x.Low <= -1 => AllReals,
            "factorial" when x.Contains(LowestFactorial) => corners.Including(function.Evaluate(LowestFactorial)),
            "^" when x.Low < 0 && !y.IsPoint => AllReals,
            "^" when x.Contains(0) => y.Low < 0 ? AllReals : corners.Including(0),
            "sin" => Wave(corners, x, crest: Math.PI / 2),
            "cos" => Wave(corners, x, crest: 0),
            "tan" when Passes(x, Math.PI / 2, Math.PI) => AllReals,
            "mod" when !Apply(Function.Floor, [Divide(x, y)]).IsPoint => AllReals,
            _ => corners,
        };
    }

    private static RealInterval Wave(RealInterval corners, RealInterval x, double crest) =>
        new(Passes(x, crest + Math.PI, Math.Tau) ? -1 : corners.Low, Passes(x, crest, Math.Tau) ? 1 : corners.High);

    private static bool Passes(RealInterval x, double point, double period) =>
        Math.Ceiling((x.Low - point) / period) <= Math.Floor((x.High - point) / period);
}
