using Wabah.Reports.Text;

namespace Wabah.Reports.Findings;

/// <summary>The outbreak in each population apart, where the infection reaches more than one.</summary>
internal sealed class PopulationFindings(ReportText text, StudyResults results)
{
    public IEnumerable<RichText> Compose()
    {
        foreach (var population in results.OtherPopulations)
        {
            yield return DescribePeak(population) + DescribeTotal(population);
        }

        var hostCount = results.Study.Roles.InfectedPopulations.Count(population => population.IsHost);
        var describedCount = results.OtherPopulations.Count + (hostCount == 1 ? 1 : 0);
        var undescribedCount = results.Study.Roles.InfectedPopulations.Count - describedCount;
        if (undescribedCount > 0)
        {
            yield return text.Say($"The infection reaches more populations: {undescribedCount} are not listed here.");
        }
    }

    private RichText DescribePeak(PopulationResult population)
    {
        var place = NamePopulation(population);
        var quantity = population.Followed;
        var height = ReportText.Bold(text.Number(population.Peak));
        var atTime = text.AtTime(population.PeakTime);
        if (population.PeakTime == text.Timeline.Start)
        {
            return text.Say($"{place}, {quantity} never rises above its starting value of {height}.");
        }

        return population.PeakTime == text.Timeline.End
            ? text.Say($"{place}, {quantity} is at its highest, {height}, when the simulation ends.")
            : text.Say($"{place}, {quantity} reaches a peak of {height} {atTime}.");
    }

    private RichText NamePopulation(PopulationResult population)
    {
        var first = text.Name(population.Compartments[0]);
        return population.Compartments.Count == 1
            ? text.Word("In another population")
            : text.Say($"In the population of {first}");
    }

    private RichText DescribeTotal(PopulationResult population)
    {
        var total = population.TotalInfected ?? 0;
        var perHead = results.IsInProportions ? text.Word(" per head") : "";
        return total > 0 ? text.Say($" Its new infections add up to {total}{perHead}.") : "";
    }
}
