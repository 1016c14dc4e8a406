using Mono.Cecil;

namespace Wabah.Tests.Architecture;

/// <summary>
/// Only the library computes. These tests follow every call from the other projects, and fail if one reaches real
/// numerical work other than through the top of the library, where its progress and cancellation are handled.
/// </summary>
public sealed class SeparationTests
{
    /// <summary>Every solve, fit, search and derivation goes through one of these.</summary>
    private static readonly string[] Workers =
    [
        typeof(Wabah.Analysis.SolverChooser).FullName!,
        typeof(Wabah.Analysis.ModelAnalysis).FullName!,
        typeof(Wabah.Solvers.Engine).FullName!,
        typeof(Wabah.Numerics.ParallelWork).FullName!,
        typeof(Wabah.Numerics.MatrixMath).FullName!,
        typeof(Wabah.Algebra.FractionField).FullName!,
        typeof(Wabah.Inference.Likelihood).FullName!,
    ];

    [Theory]
    [InlineData("Wabah.Reports")]
    [InlineData("Wabah.Workbench")]
    [InlineData("Wabah.Cli")]
    public void A_project_gets_its_results_from_the_library_s_calls(string project)
    {
        var paths = PathsToWork(CompiledCode.TypesOf(project).SelectMany(type => type.Methods));
        Assert.True(paths.Count == 0, string.Join("\n\n", paths));
    }

    [Fact]
    public void The_search_finds_the_work_that_a_fit_starts()
    {
        var fitter = CompiledCode.TypesOf("Wabah").Single(type => type.Name == "Fitter");
        Assert.NotEmpty(PathsToWork(fitter.Methods));
    }

    /// <summary>
    /// A breadth-first search of the calls. For each worker that it reaches, it gives the chain of calls.
    /// </summary>
    private static List<string> PathsToWork(IEnumerable<MethodDefinition> starts)
    {
        var paths = new List<string>();
        var chainTo = starts.ToDictionary(method => method, Describe);
        var waiting = new Queue<MethodDefinition>(chainTo.Keys);
        while (waiting.TryDequeue(out var caller))
        {
            foreach (var callee in CompiledCode.Callees(caller).Where(callee => !IsAtTopOfLibrary(callee)))
            {
                if (!chainTo.TryAdd(callee, $"{chainTo[caller]}\n  calls {Describe(callee)}"))
                {
                    continue;
                }

                if (Workers.Contains(CompiledCode.Outermost(callee.DeclaringType).FullName))
                {
                    paths.Add(chainTo[callee]);
                }
                else
                {
                    waiting.Enqueue(callee);
                }
            }
        }

        return paths;
    }

    private static bool IsAtTopOfLibrary(MethodDefinition method) =>
        Path.GetDirectoryName(CompiledCode.FileOf(method))?.Replace('\\', '/') == "src/Wabah";

    private static string Describe(MethodDefinition method) => $"{method.DeclaringType.FullName}.{method.Name}";
}
