using System.Reflection;

namespace Wabah.Algebra;

/// <summary>How a function's value moves as its arguments do.</summary>
internal enum Continuity
{
    /// <summary>Smooth, and never falling.</summary>
    Increasing,

    /// <summary>Continuous, but free to turn or to have a corner.</summary>
    Continuous,

    /// <summary>Constant between jumps: a comparison, floor and the like. The solver must stop at each jump.</summary>
    PiecewiseConstant,

    /// <summary>Combines truth values, or chooses by one.</summary>
    Logical,
}

/// <summary>A built-in function or operator. The interpreter and the compiler call the same method.</summary>
internal sealed class Function
{
    public static readonly Function Exp = new("exp", Continuity.Increasing, Math.Exp, x => Exp!.Of(x));
    public static readonly Function Log = new("log", Continuity.Increasing, Math.Log, x => 1 / x);
    public static readonly Function Log10 = new("log10", Continuity.Increasing, Math.Log10, x => 1 / (x * Log.Of(10)));
    public static readonly Function Log2 = new("log2", Continuity.Increasing, Math.Log2, x => 1 / (x * Log.Of(2)));
    public static readonly Function Sqrt = new("sqrt", Continuity.Increasing, Math.Sqrt, x => 1 / (2 * Sqrt!.Of(x)));
    public static readonly Function Sin = new("sin", Continuity.Continuous, Math.Sin, x => Cos!.Of(x));
    public static readonly Function Cos = new("cos", Continuity.Continuous, Math.Cos, x => -Sin.Of(x));
    public static readonly Function Tan = new("tan", Continuity.Continuous, Math.Tan, x => 1 / Square(Cos.Of(x)));
    public static readonly Function Asin = new("asin", Continuity.Increasing, Math.Asin, x =>
        1 / Sqrt.Of(1 - Square(x))
    );
    public static readonly Function Acos = new("acos", Continuity.Continuous, Math.Acos, x =>
        -1 / Sqrt.Of(1 - Square(x))
    );
    public static readonly Function Atan = new("atan", Continuity.Increasing, Math.Atan, x => 1 / (1 + Square(x)));
    public static readonly Function Sinh = new("sinh", Continuity.Increasing, Math.Sinh, x => Cosh!.Of(x));
    public static readonly Function Cosh = new("cosh", Continuity.Continuous, Math.Cosh, x => Sinh.Of(x));
    public static readonly Function Tanh = new("tanh", Continuity.Increasing, Math.Tanh, x => 1 - Square(Tanh!.Of(x)));
    public static readonly Function Abs = new("abs", Continuity.Continuous, Math.Abs, x => Sign!.Of(x));

    public static readonly Function Factorial = new("factorial", Continuity.Continuous, ScalarFunctions.Factorial, x =>
        (Factorial!.Of(x + 1e-5) - Factorial.Of(x - 1e-5)) / 2e-5
    );

    public static readonly Function Floor = new("floor", Continuity.PiecewiseConstant, Math.Floor, _ => 0);
    public static readonly Function Ceil = new("ceil", Continuity.PiecewiseConstant, Math.Ceiling, _ => 0);
    public static readonly Function Round = new("round", Continuity.PiecewiseConstant, ScalarFunctions.Round, _ => 0);
    public static readonly Function Sign = new("sign", Continuity.PiecewiseConstant, ScalarFunctions.Sign, _ => 0);

    public static readonly Function Power = new("^", Continuity.Continuous, ScalarFunctions.Power);
    public static readonly Function Min = new("min", Continuity.Continuous, Math.Min);
    public static readonly Function Max = new("max", Continuity.Continuous, Math.Max);
    public static readonly Function Mod = new("mod", Continuity.Continuous, ScalarFunctions.Mod);

    public static readonly Function Less = new("<", Continuity.PiecewiseConstant, ScalarFunctions.Less);
    public static readonly Function LessOrEqual = new("<=", Continuity.PiecewiseConstant, ScalarFunctions.LessOrEqual);
    public static readonly Function Greater = new(">", Continuity.PiecewiseConstant, ScalarFunctions.Greater);
    public static readonly Function GreaterOrEqual = new(
        ">=",
        Continuity.PiecewiseConstant,
        ScalarFunctions.GreaterOrEqual
    );
    public static readonly Function Equal = new("==", Continuity.PiecewiseConstant, ScalarFunctions.Equal);
    public static readonly Function NotEqual = new("!=", Continuity.PiecewiseConstant, ScalarFunctions.NotEqual);

    public static readonly Function And = new("and", Continuity.Logical, ScalarFunctions.And);
    public static readonly Function Or = new("or", Continuity.Logical, ScalarFunctions.Or);
    public static readonly Function Not = new("not", Continuity.Logical, ScalarFunctions.Not, _ => 0);
    public static readonly Function If = new("if", Continuity.Logical, 3, ScalarFunctions.If);

    /// <summary>For the formula of an SIR model's final size. It is not part of the study language.</summary>
    public static readonly Function LambertW = new("W", Continuity.Increasing, ScalarFunctions.LambertW, x =>
        1 / (x + Exp.Of(LambertW!.Of(x)))
    );

    /// <summary>The maximum in one instruction, which may drop a NaN. It is for generated code only.</summary>
    public static readonly Function FastMax = new("larger", Continuity.Continuous, ScalarFunctions.FastMax);

    /// <summary>Every function and operator by its spelling in a study.</summary>
    public static readonly IReadOnlyDictionary<string, Function> ByName = new Dictionary<string, Function>(
        new[]
        {
            Exp,
            Log,
            Log10,
            Log2,
            Sqrt,
            Sin,
            Cos,
            Tan,
            Asin,
            Acos,
            Atan,
            Sinh,
            Cosh,
            Tanh,
            Abs,
            Factorial,
            Floor,
            Ceil,
            Round,
            Sign,
            Power,
            Min,
            Max,
            Mod,
            Less,
            LessOrEqual,
            Greater,
            GreaterOrEqual,
            Equal,
            NotEqual,
            And,
            Or,
            Not,
            If,
        }.ToDictionary(function => function.Name)
    )
    {
        ["ln"] = Log,
        ["pow"] = Power,
    };

    private readonly Delegate implementation;

    private Function(string name, Continuity continuity, Func<double, double> value, Func<Expr, Expr> slope)
        : this(name, continuity, 1, value) => Derivative = slope;

    private Function(string name, Continuity continuity, Func<double, double, double> value)
        : this(name, continuity, 2, value) { }

    private Function(string name, Continuity continuity, int arity, Delegate value)
    {
        Name = name;
        Continuity = continuity;
        Arity = arity;
        implementation = value;
    }

    public string Name { get; }

    public Continuity Continuity { get; }

    public int Arity { get; }

    /// <summary>The derivative of a function of one argument.</summary>
    public Func<Expr, Expr>? Derivative { get; }

    public MethodInfo Method => implementation.Method;

    public bool IsComparison => Continuity == Continuity.PiecewiseConstant && Arity == 2;

    /// <summary>Whether the value is always 0 or 1.</summary>
    public bool IsCondition => IsComparison || (Continuity == Continuity.Logical && this != If);

    public Call Of(params ReadOnlySpan<Expr> arguments) => new(this, [.. arguments]);

    public double Evaluate(double a, double b = 0, double c = 0) =>
        implementation switch
        {
            Func<double, double> unary => unary(a),
            Func<double, double, double> binary => binary(a, b),
            _ => ScalarFunctions.If(a, b, c),
        };

    private static Expr Square(Expr x) => Build.Power(x, 2);
}
