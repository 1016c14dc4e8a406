namespace Wabah.Model;

/// <summary>
/// That one infected box of the diagram drives a flow into the infected, without losing anyone to it.
/// </summary>
/// <param name="Source">The box.</param>
/// <param name="From">Where the flow comes from; null if from outside, as shed bacteria do.</param>
/// <param name="To">Where it goes.</param>
internal sealed record Transmission(int Source, int? From, int To)
{
    // The trial state, in which the uninfected leave room for a class that has no compartment.
    private const double UninfectedValue = 0.01;
    private const double InfectedValue = 0.001;

    /// <summary>Who infects whom: the flows that start when the infected of one box alone are there.</summary>
    /// <param name="model">The model.</param>
    /// <param name="roles">Its roles.</param>
    /// <param name="boxOf">Gives the box of each compartment.</param>
    public static List<Transmission> FindAll(ScenarioModel model, Roles roles, Func<int, int> boxOf)
    {
        var structure = model.Structure;
        var infected = roles.Infected.ToHashSet();
        var flows = structure.Flows.Where(flow => flow.To is { } to && infected.Contains(to)).ToList();
        List<double> RatesWith(int? source)
        {
            double ValueOf(int i)
            {
                if (!infected.Contains(i))
                {
                    return UninfectedValue;
                }

                return boxOf(i) == source ? InfectedValue : 0;
            }
            var values = model.StartValuesWith(
                structure.Compartments.Index().ToDictionary(entry => entry.Item, entry => ValueOf(entry.Index))
            );
            return flows.ConvertAll(flow => Rule.Evaluate(flow.Rate, values));
        }

        var withoutInfected = RatesWith(null);
        var found = new List<Transmission>();
        foreach (var source in roles.Infected.Select(boxOf).Distinct())
        {
            foreach (var (i, rate) in RatesWith(source).Index())
            {
                int? from = flows[i].From is { } origin ? boxOf(origin) : null;
                var to = boxOf(flows[i].To!.Value);
                var isSourceAnEnd = from == source || (from is null && to == source);
                if (!isSourceAnEnd && from != to && double.IsFinite(rate) && rate > withoutInfected[i])
                {
                    found.Add(new Transmission(source, from, to));
                }
            }
        }

        return [.. found.Distinct()];
    }
}
