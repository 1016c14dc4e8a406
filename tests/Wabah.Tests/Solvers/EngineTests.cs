using Wabah.Algebra;
using Wabah.Analysis;
using Wabah.CodeGen;
using Wabah.Model;
using Wabah.Numerics;
using Wabah.Solvers;
using Wabah.Solvers.Batch;
using Wabah.Solvers.Stochastic;

namespace Wabah.Tests.Solvers;

/// <summary>What the engines have in common: their runs are advanced, read and copied in the same way.</summary>
public sealed class EngineTests
{
    /// <summary>x stays as it is except for one jump, so every engine must give exactly the same.</summary>
    private const string OneJump = """
        x -> : 0*x
        start = 10
        x(0) = start
        at 3: x = 2*x
        time 0 to 5
        """;

    private readonly Study study = Study.Parse(OneJump);

    private ScenarioModel ModelWithInput => study.Baseline.WithInputs([("start", 10.0)]);

    [Fact]
    public void A_batch_has_made_the_jump_in_each_run()
    {
        var settings = SolverSettings.Default with { RelativeTolerance = 1e-8 };
        var solver = SolverChooser.ChooseOdeSolver(study, ModelWithInput, settings);
        var system = new OdeSystem(ModelWithInput);
        var plan = BatchPlan.TryCreate(
            system,
            study.Timeline,
            solver,
            [],
            LaneKernel.WidestBits,
            null,
            CancellationToken.None
        );
        var batch = new BatchSolver(plan!);
        batch.Solve([10, 7], count: 2);
        AssertRun(batch, run: 0, time: 5, x: 20);
        AssertRun(batch, run: 1, time: 5, x: 14);
    }

    [Fact]
    public void A_stochastic_run_has_made_the_jump()
    {
        var method = new StochasticMethod(IsExact: true);
        var plan = SolverChooser.CreateStochasticPlan(study, new OdeSystem(ModelWithInput), method, []);
        var solver = new StochasticSolver(plan, CancellationToken.None);
        solver.Run([7], new RandomStream(1, 0), []);
        AssertRun(solver, run: 0, time: 5, x: 14);
    }

    [Fact]
    public void A_copied_run_goes_on_as_its_original_does()
    {
        Expr[] quantities = [new Symbol("x")];
        var ensemble = SolverChooser.CreateFilterEnsemble(
            study,
            ModelWithInput,
            study.Timeline,
            quantities,
            CancellationToken.None
        );
        ensemble.Initialize(member => [member]);
        ensemble.AdvanceTo(2);
        AssertRun(ensemble, run: 7, time: 2, x: 7);

        ensemble.CopyRun(from: 7, to: 0);
        ensemble.AdvanceTo(4);
        AssertRun(ensemble, run: 0, time: 4, x: 14);
        AssertRun(ensemble, run: 1, time: 4, x: 2);
    }

    private static void AssertRun(Engine engine, int run, double time, double x)
    {
        var state = engine.Read(run);
        Assert.Equal(time, state.Time);
        Assert.Equal(x, state.Values[0]);
    }
}
