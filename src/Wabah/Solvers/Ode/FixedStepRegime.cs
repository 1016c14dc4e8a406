using Wabah.CodeGen;

namespace Wabah.Solvers.Ode;

/// <summary>
/// The regime of a fixed-step solver. It does not hold a condition on the state, such as <c>I > 100</c>, until the next
/// stop. As in a spreadsheet, the condition is tested afresh wherever it is used.
/// </summary>
internal sealed class FixedStepRegime(OdeSystem system, double[] held) : Regime(system, held)
{
    public override void Rates(double t, ReadOnlySpan<double> y, Span<double> result)
    {
        if (System.StateSwitches.Count > 0)
        {
            System.UpdateHeldForState(t, y, Held);
        }

        base.Rates(t, y, result);
    }

    public override double Evaluate(Kernel quantity, double t, ReadOnlySpan<double> y)
    {
        System.UpdateHeld(t, y, Held);
        return base.Evaluate(quantity, t, y);
    }
}
