using Wabah.Algebra;
using Wabah.Model;

namespace Wabah.Outcomes;

/// <summary>The main outcomes of one compartment in a run. An outcome is null where the run cannot tell it.</summary>
/// <param name="Name">The compartment.</param>
/// <param name="Initial">Its value at the start.</param>
/// <param name="Peak">Its highest value.</param>
/// <param name="PeakTime">When it has that value.</param>
/// <param name="Final">Its value at the end.</param>
/// <param name="TotalInflow">All that has flowed into it by the end.</param>
internal sealed record CompartmentOutcomes(
    string Name,
    double Initial,
    double? Peak,
    double? PeakTime,
    double? Final,
    double? TotalInflow
)
{
    public static CompartmentOutcomes Read(ScenarioResult run, string compartment)
    {
        double? Read(MeasureKind kind, Expr quantity) => OutcomeReader.Read(run, new Measure(kind, quantity)).Value;

        var symbol = new Symbol(compartment);
        return new CompartmentOutcomes(
            compartment,
            Initial: run.CurveOf(symbol).At(run.Solution.Timeline.Start),
            Peak: Read(MeasureKind.Peak, symbol),
            PeakTime: Read(MeasureKind.PeakTime, symbol),
            Final: Read(MeasureKind.Final, symbol),
            TotalInflow: Read(MeasureKind.Final, FlowTotal.Into(compartment))
        );
    }
}
