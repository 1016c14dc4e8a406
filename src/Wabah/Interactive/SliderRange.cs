using Wabah.Algebra;
using Wabah.Inference;
using Wabah.Model;

namespace Wabah.Interactive;

/// <summary>The values through which a slider moves.</summary>
internal readonly record struct SliderRange(double Low, double High)
{
    /// <summary>A fit's upper bound widens the range only if it is within this many times the value.</summary>
    private const double MaxFitBoundRatio = 50;

    /// <summary>An order of 0 has no meaning, so its slider stops short of that.</summary>
    private const double LowestOrder = 0.1;

    /// <summary>A smaller share, such as that of cases who die, would be a sliver of a slider from 0 to 1.</summary>
    private const double SmallestShareOnFullRange = 0.05;

    private static readonly double[] RoundMultiples = [2, 5, 10, 20];

    /// <param name="name">A parameter's name, or one such as <c>I(0)</c>.</param>
    /// <param name="value">Its present value.</param>
    /// <param name="study">The study that defines it.</param>
    public static SliderRange Around(string name, double value, Study study)
    {
        if (study.Structure.Order?.Formula is Symbol order && order.Name == name)
        {
            return new(Math.Min(value, LowestOrder), 1);
        }

        // From 0 to 5000, the years of the study would be a sliver of the slider.
        var timeline = study.Timeline;
        if (timeline.LooksLikeCalendarYears && value > 0 && ModelTimes.IsTime(name, study.Baseline))
        {
            return new(Math.Floor(Math.Min(timeline.Start, value)), Math.Ceiling(Math.Max(timeline.End, value)));
        }

        if (value == 0 && FindSizeOfEmptyCompartment(name, study) is > 1 and var size)
        {
            return new(0, RoundUpperBound(size / 2));
        }

        if (value is >= SmallestShareOnFullRange and <= 1 && IsShare(name, study.Baseline))
        {
            return new(0, 1);
        }

        var fit = study.FitLines.FirstOrDefault(fit => fit.Name == name && fit.High <= MaxFitBoundRatio * value);
        var high = Math.Max(RoundUpperBound(Math.Abs(value)), fit?.High ?? 0);
        return new(value < 0 ? -high : 0, high);
    }

    /// <summary>A power of ten of which the range holds 100 to 1,000; but at least 1 for a count of people.</summary>
    public double StepFor(double value, bool isInitialValue)
    {
        var step = PowerOfTenBelow((High - Low) / 100);
        var countsPeople = isInitialValue && double.IsInteger(value) && High >= 10;
        return countsPeople ? Math.Max(step, 1) : step;
    }

    /// <summary>
    /// A compartment that starts empty may be filled up to the largest of its like, infected or not. It is 0 for a name
    /// that is no initial value.
    /// </summary>
    private static double FindSizeOfEmptyCompartment(string name, Study study)
    {
        const double LeastInfected = 5;

        var own = study.Compartments.ToList().FindIndex(compartment => InitialValue.NameFor(compartment) == name);
        if (own < 0 || study.Roles.IsInProportions(study.Baseline))
        {
            return 0;
        }

        var isInfected = study.Roles.Infected.Contains(own);
        var alike = study.Compartments.Where((_, i) => study.Roles.Infected.Contains(i) == isInfected);
        var largest = alike.Max(compartment => study.Baseline.StartValues[compartment]);
        return isInfected ? 2 * Math.Max(LeastInfected, largest) : largest;
    }

    /// <summary>
    /// Whether the model uses the rest of a parameter, 1 − p, or starts a compartment with p times N.
    /// </summary>
    private static bool IsShare(string name, ScenarioModel model)
    {
        var symbol = new Symbol(name);
        bool IsRest(Expr node) =>
            node is Sum { Operands: [Number { Value: 1 }, Negation negation] } && negation.Operand.Equals(symbol);
        bool IsPartOfSize(Definition line) =>
            line.Value is Product { Operands.Length: 2 }
            && line.Value.Operands.Contains(symbol)
            && line.Value.Operands.Any(factor => model.EvaluateAtStart(factor) > 1);

        var formulas = model
            .Rules.Select(rule => rule.Formula)
            .Concat(model.Structure.Derivatives)
            .Concat(model.Assumptions.Jumps.SelectMany(jump => jump.Formulas));
        return model.Assumptions.InitialValues.Any(IsPartOfSize) || formulas.Any(each => each.Nodes().Any(IsRest));
    }

    /// <summary>A round number of twice the size or more; but 1 for a size that may be a proportion.</summary>
    private static double RoundUpperBound(double size)
    {
        if (size is 0 or (>= 0.25 and < 1))
        {
            return 1;
        }

        // The clamp keeps the range and its step clear of overflow and underflow.
        var power = PowerOfTenBelow(Math.Clamp(size, 1e-200, 1e200));
        return power * RoundMultiples.FirstOrDefault(multiple => multiple * power >= 2 * size, RoundMultiples[^1]);
    }

    private static double PowerOfTenBelow(double value) => Math.Pow(10, Math.Floor(Math.Log10(value)));
}
