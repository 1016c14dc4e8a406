using static System.FormattableString;

namespace Wabah.Tests.Analysis;

/// <summary>
/// Writes a random model: one or two susceptible classes, up to four infected stages with random moves among them, and
/// births, deaths and waning immunity. Every rate is a parameter of its own, named k1, k2 and so on.
/// </summary>
internal sealed class RandomEpidemicModel
{
    /// <summary>The size of the slow rates: births, deaths, vaccination and waning. The others are about 1.</summary>
    private const double SlowRate = 0.1;

    private readonly Random random;
    private readonly List<string> lines = [];
    private readonly string[] stages;
    private readonly string[] susceptible;

    /// <summary>What the force of infection is divided by: the whole population, or nothing.</summary>
    private readonly string divisor;

    private int parameterCount;

    private RandomEpidemicModel(Random random)
    {
        this.random = random;
        stages = [.. Enumerable.Range(0, random.Next(1, 5)).Select(i => $"I{i}")];
        susceptible = OneIn(2) ? ["S"] : ["S", "V"];
        var population = string.Join(" + ", [.. susceptible, .. stages, "R"]);
        divisor = OneIn(2) ? "" : $"/({population})";
    }

    /// <summary>A new model, with its lines joined by semicolons.</summary>
    public static string Write(Random random)
    {
        var model = new RandomEpidemicModel(random);
        model.AddUninfectedFlows();
        model.AddProgression();
        model.AddInfections();
        return string.Join("; ", model.lines);
    }

    private void AddUninfectedFlows()
    {
        var birthRate = NewParameter(SlowRate);
        var waningRate = NewParameter(SlowRate);
        lines.Add($"-> S : {birthRate}");
        lines.Add($"infected {string.Join(", ", stages)}");
        lines.Add($"R -> S : {waningRate}*R");
        foreach (var compartment in susceptible.Append("R"))
        {
            AddFlow(compartment, to: "", SlowRate);
        }

        if (susceptible.Contains("V"))
        {
            AddFlow("S", "V", SlowRate);
        }
    }

    /// <summary>Each stage leads to recovery and to the next stage, and sometimes to others.</summary>
    private void AddProgression()
    {
        for (var from = 0; from < stages.Length; from++)
        {
            AddFlow(stages[from], "R");
            for (var to = 0; to < stages.Length; to++)
            {
                if (to == from + 1 || (to != from && OneIn(5)))
                {
                    AddFlow(stages[from], stages[to]);
                }
            }
        }
    }

    /// <summary>The last stage is always infectious, and each other one may be.</summary>
    private void AddInfections()
    {
        foreach (var source in susceptible)
        {
            var terms = new List<string>();
            foreach (var stage in stages)
            {
                if (stage == stages[^1] || OneIn(2))
                {
                    terms.Add($"{NewParameter()}*{stage}");
                }
            }

            var force = string.Join(" + ", terms);
            var firstStage = source == "S" ? stages[0] : stages[random.Next(stages.Length)];
            lines.Add($"{source} -> {firstStage} : {source}*({force}){divisor}");
        }
    }

    private void AddFlow(string from, string to, double size = 1)
    {
        var rate = NewParameter(size);
        lines.Add($"{from} -> {to} : {rate}*{from}");
    }

    /// <summary>Defines a parameter with a random value of about a given size, and returns its name.</summary>
    private string NewParameter(double size = 1)
    {
        parameterCount++;
        var name = $"k{parameterCount}";
        var value = Math.Round(size * (0.05 + random.NextDouble()), 3);
        lines.Add(Invariant($"{name} = {value}"));
        return name;
    }

    private bool OneIn(int chances) => random.Next(chances) == 0;
}
