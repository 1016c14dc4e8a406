using Wabah.Analysis;
using Wabah.CodeGen;
using Wabah.Model;
using Wabah.Solvers;

namespace Wabah.Sweeps;

/// <summary>
/// R0 for each run of an ensemble. Its formula is compiled together with the signs that show whether it holds, so most
/// runs need nothing more.
/// </summary>
internal sealed class SweptR0
{
    private readonly ScenarioModel model;
    private readonly R0Function r0;

    /// <summary>Gives the formula's value, and then the watched values; null if those would not decide.</summary>
    private readonly Kernel? kernel;

    /// <param name="system">The model, with an input for each factor.</param>
    /// <param name="analysis">The analysis of that model.</param>
    public SweptR0(OdeSystem system, ModelAnalysis analysis)
    {
        model = system.Model;
        r0 = new R0Function(analysis);
        if (r0.Domain is { IsDecidedBySigns: true } domain)
        {
            kernel = system.CompileAtStart([r0.Formula!, .. domain.Watched], []);
        }
    }

    /// <summary>R0 at some values of the factors; NaN where there is none.</summary>
    /// <param name="factorValues">An array that begins with those values.</param>
    public double At(double[] factorValues)
    {
        if (kernel is not null)
        {
            Span<double> results = stackalloc double[1 + r0.Domain!.Watched.Count];
            kernel.Run(0, factorValues, [], results);
            if (r0.Domain.HasSameSigns(results[1..]))
            {
                return results[0];
            }
        }

        return r0.Settled(model.StartValuesWith(model.Inputs.Zip(factorValues).ToDictionary()));
    }
}
