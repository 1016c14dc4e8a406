using Wabah.Algebra;
using Wabah.Analysis;
using Wabah.Compiler;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Outcomes;
using Wabah.Solvers.Ode;

namespace Wabah;

/// <summary>The simulation of one scenario. Its members may be called from any thread.</summary>
public sealed class ScenarioResult
{
    private readonly Lock gate = new();
    private readonly Study study;
    private readonly Dictionary<Expr, Curve> curves = [];
    private readonly Lazy<double[]> times;

    internal ScenarioResult(Study study, Solution solution, CancellationToken cancellation)
    {
        Cancellation = cancellation;
        this.study = study;
        Solution = solution;
        times = new(study.Timeline.OutputTimes);
        Analysis = new ModelAnalysis(study, Model, solution, cancellation);
        Comparisons =
        [
            .. study.Observations.Select(observation => new DataComparison(
                observation,
                CurveOf(observation.Quantity),
                study.Timeline
            )),
        ];
    }

    /// <summary>The scenario's name; <c>baseline</c> for the study as it stands outside any scenario.</summary>
    public string Name => Model.Name;

    /// <summary>The output times. In a study with dates, they are days since the first.</summary>
    /// <exception cref="StudyException">The study asks for more rows than the limit.</exception>
    public IReadOnlyList<double> Time => Array.AsReadOnly(times.Value);

    internal Solution Solution { get; }

    /// <summary>That of the call that made the run. It also stops what is worked out when first asked for.</summary>
    internal CancellationToken Cancellation { get; }

    internal ModelAnalysis Analysis { get; }

    internal ScenarioModel Model => Solution.System.Model;

    internal IReadOnlyList<DataComparison> Comparisons { get; }

    /// <summary>A quantity such as <c>I</c>, <c>I1 + I2</c> or <c>total(I)</c> at each output time.</summary>
    /// <exception cref="StudyException">The text is not a quantity of this study.</exception>
    public IReadOnlyList<double> Series(string quantity)
    {
        var parsed = Single(OutcomeBinder.ParseQuantities(study, Model, new SourceText("quantity", quantity)));
        lock (gate)
        {
            return Series(parsed.Quantity);
        }
    }

    /// <summary>
    /// An outcome such as <c>peak(I)</c>, or null where the run cannot tell, as for an end that it never reaches.
    /// </summary>
    /// <exception cref="StudyException">The text is not an outcome of this study.</exception>
    public double? Outcome(string outcome)
    {
        var parsed = Single(OutcomeBinder.ParseOutcomes(study, Model, new SourceText("outcome", outcome)));
        lock (gate)
        {
            return OutcomeReader.Read(this, parsed.Formula).Value;
        }
    }

    /// <summary>The values at the output times; <c>new(…)</c> counts from the output time before.</summary>
    internal double[] Series(Expr quantity)
    {
        var curve = CurveOf(quantity);
        var at = times.Value;
        return [.. at.Select((time, i) => curve.At(time, i == 0 ? study.Timeline.OutputStep : time - at[i - 1]))];
    }

    internal Curve CurveOf(Expr quantity) =>
        curves.TryGetValue(quantity, out var curve)
            ? curve
            : curves[quantity] = new Curve(Solution, quantity, Cancellation);

    private static T Single<T>(List<T> items) =>
        items is [var only]
            ? only
            : throw DiagnosticBag.Failure(
                DiagnosticCode.BadOutcome,
                null,
                LocalizedText.Of("this is a list"),
                LocalizedText.Of("ask for one at a time")
            );
}
