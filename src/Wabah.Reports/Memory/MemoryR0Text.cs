using Wabah.Analysis;
using Wabah.Model;
using Wabah.Reports.Text;
using static Wabah.Reports.Text.ReportSymbols;

namespace Wabah.Reports.Memory;

/// <summary>What R0 and the growth of a few cases mean in a model with delays, or of fractional order.</summary>
internal sealed class MemoryR0Text(ReportText text, ScenarioModel model, Roles roles)
{
    /// <summary>How the matrices came from such a model. There is nothing to say of an ordinary one.</summary>
    public IEnumerable<Block> Explain()
    {
        if (model.Is(ModelKind.FractionalOrder))
        {
            var threshold = text.Say(
                $"""
                {R0} = 1 is the threshold at any order, since the order does not change whether a real eigenvalue is
                positive.
                """
            );
            yield return Paragraph.Of(threshold, new MemorySection(text, model).DescribeUnits(model.Structure.Order!));
        }

        if (model.Is(ModelKind.Delays))
        {
            var opening = text.Say(
                $"""
                {R0} counts infections whenever they happen, so each delayed value stands here for the present one. A
                delay changes {R0} only through a survival factor or the like, or as the time for which a case is
                infectious.
                """
            );
            yield return Paragraph.Of([opening, .. roles.WaitingStages.Select(ExplainStage)]);
        }
    }

    /// <summary>Null if the usual sentence holds.</summary>
    public RichText? DescribeGrowth(double growthRate)
    {
        var time = text.Duration(R0Details.TimeToDoubleOrHalve(growthRate));
        if (model.Is(ModelKind.FractionalOrder))
        {
            return growthRate > 0
                ? text.Say(
                    $"""
                    At this order, growth is exponential only in the long run: while cases are few, its rate tends to
                    {growthRate} per {text.UnitName}, which is a doubling every {time}.
                    """
                )
                : text.Word("A few cases die out, but only like a power of the time, so they have no halving time.");
        }

        if (!model.Is(ModelKind.Delays))
        {
            return null;
        }

        var rate = Math.Abs(growthRate);
        return growthRate switch
        {
            > 0 => text.Say(
                $"""
                By the characteristic equation with the delay in it, a new outbreak comes to grow at the rate {rate} per
                {text.UnitName}, doubling every {time}.
                """
            ),
            < 0 => text.Say(
                $"""
                By the characteristic equation with the delay in it, a few cases come to die out at the rate {rate} per
                {text.UnitName}, halving every {time}.
                """
            ),
            _ => text.Word("Wabah could not find the rate at which a few cases grow or die out."),
        };
    }

    private RichText ExplainStage(WaitingStage stage)
    {
        var name = text.Name(model.Structure.Compartments[stage.Compartment]);
        return stage switch
        {
            { IsLatent: true } => text.Say(
                $"Those in {name} infect nobody yet, so an infection is counted as it leaves {name}."
            ),
            _ when !roles.Infected.Contains(stage.Compartment) => "",
            { LetsAllOut: true } => text.Say(
                $"""
                Only the length of the stay in {name} matters, so it is taken to be left at the rate
                {1 / stage.Exits[0].Stay}.
                """
            ),
            _ => text.Say(
                $"""
                Those who survive {name} are taken to pass through it at once, and the others to stay until they are
                lost. That gives the same time in {name} in all.
                """
            ),
        };
    }
}
