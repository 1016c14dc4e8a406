using Wabah.Algebra;
using Wabah.CodeGen;
using Wabah.Model;
using Wabah.Solvers;

namespace Wabah.Sweeps;

/// <summary>
/// The outcomes of an ensemble, compiled. An outcome such as <c>peak(I)/N</c> is a formula of parameters and of
/// measures, which are numbers read off a run. The kernel's arguments are a run's factors, then its measures, and last
/// R0, which needs no run.
/// </summary>
internal sealed class OutcomeKernel
{
    private readonly Kernel kernel;

    /// <param name="system">The model, with an input for each factor.</param>
    /// <param name="outcomes">The outcomes to compile.</param>
    public OutcomeKernel(OdeSystem system, IReadOnlyList<Outcome> outcomes)
    {
        var used = outcomes.SelectMany(outcome => outcome.Formula.Nodes()).OfType<Measure>().Distinct().ToList();
        var measures = used.FindAll(measure => measure.Kind != MeasureKind.R0);
        Measures = measures;
        UsesR0 = used.Exists(measure => measure.Kind == MeasureKind.R0);
        ArgumentCount = system.Model.Inputs.Count + measures.Count + 1;

        // No name in a study can contain "#", so these names clash with none.
        var argumentNames = Enumerable.Range(0, measures.Count + 1).Select(i => $"#measure{i}").ToList();
        Expr ReplaceMeasure(Expr node) =>
            node switch
            {
                Measure { Kind: MeasureKind.R0 } => new Symbol(argumentNames[^1]),
                Measure measure => new Symbol(argumentNames[measures.IndexOf(measure)]),
                _ => node,
            };
        kernel = system.CompileAtStart(
            [.. outcomes.Select(outcome => outcome.Formula.Rewrite(ReplaceMeasure))],
            [.. argumentNames]
        );
    }

    /// <summary>What must be read off each run, in the order of the kernel's arguments.</summary>
    public List<Measure> Measures { get; }

    /// <summary>Whether R0 must be computed for each run, and given as the last argument.</summary>
    public bool UsesR0 { get; }

    public int ArgumentCount { get; }

    public void Evaluate(double[] arguments, Span<double> outcomes) => kernel.Run(0, arguments, [], outcomes);
}
