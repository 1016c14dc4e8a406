using MathNet.Numerics.LinearAlgebra;
using static System.FormattableString;

namespace Wabah.Tests.Analysis;

/// <summary>
/// A random model with some of vaccination, ageing, saturation, a reservoir, a vector and a predator. Each rate is kept
/// both as text for a study and as plain C#, so the model can be solved and linearised without any of Wabah's code.
/// </summary>
internal sealed class RandomTransmissionModel
{
    public const double EndTime = 1200;

    private const double Step = 0.25;
    private const double Seed = 1e-4;

    private readonly Random random;
    private readonly List<string> names = [];
    private readonly List<double> start = [];
    private readonly List<int> compartments = [];
    private readonly List<int> infected = [];
    private readonly List<(int? From, int? To, Rate Rate)> flows = [];

    public RandomTransmissionModel(Random random)
    {
        this.random = random;
        var death = Parameter(0.03, 0.08);
        var susceptible = Compartment("S", Between(0.3, 1.5));
        var infectious = Compartment("I", Seed, isInfected: true);
        var first = OneIn(2) ? infectious : Compartment("E", 0, isInfected: true);
        var recovered = Compartment("R", OneIn(3) ? Between(0.2, 1) : 0);
        Flow(null, susceptible, Parameter(0.03, 0.08));
        Flow(infectious, recovered, Recovery(infectious));
        if (first != infectious)
        {
            Flow(first, infectious, Parameter(0.2, 0.8) * first);
        }

        if (OneIn(2))
        {
            Flow(recovered, susceptible, Parameter(0.01, 0.1) * recovered);
        }

        var exposures = AddSusceptibleClasses(susceptible, recovered);
        foreach (var host in compartments)
        {
            flows.Add((host, null, death * Named(host)));
        }

        var force = ForceOfInfection(infectious);
        foreach (var (source, exposure) in exposures)
        {
            Flow(source, first, exposure * force);
        }

        if (OneIn(4))
        {
            AddPredator(susceptible, infectious);
        }
    }

    /// <summary>The value of every compartment and parameter at the start. A state has the same layout.</summary>
    public double[] Start => [.. start];

    public string Text
    {
        get
        {
            string End(int? slot) => slot is { } i ? names[i] : "";
            var arrows = flows.Select(flow => $"{End(flow.From)} -> {End(flow.To)} : {flow.Rate.Text}");
            var values = names.Select(
                (name, i) => Invariant($"{name}{(compartments.Contains(i) ? "(0)" : "")} = {start[i]}")
            );
            return string.Join('\n', [.. arrows, .. values, Invariant($"time 0 to {EndTime} every 100")]);
        }
    }

    public int SlotOf(string name) => names.IndexOf(name);

    /// <summary>The start, with other values for some compartments.</summary>
    public double[] StateWith(IEnumerable<KeyValuePair<string, double>> values)
    {
        var state = Start;
        foreach (var (name, value) in values)
        {
            state[SlotOf(name)] = value;
        }

        return state;
    }

    public double TotalInfected(double[] state) => infected.Sum(i => state[i]);

    /// <summary>The infected people, without vectors and reservoirs.</summary>
    public double InfectedHosts(double[] state) => infected.Where(i => names[i] is "E" or "I").Sum(i => state[i]);

    public double[] WithoutInfection(double[] state) => [.. state.Select((x, i) => infected.Contains(i) ? 0 : x)];

    /// <summary>Whether no compartment changes by more than a share of itself in a unit of time.</summary>
    public bool IsSteady(double[] state, double share)
    {
        var slopes = Slopes(state);
        var size = compartments.Max(i => state[i]);
        return compartments.TrueForAll(i => Math.Abs(slopes[i]) <= share * Math.Max(state[i], 1e-6 * size));
    }

    /// <summary>The states of a run by the classical Runge–Kutta method.</summary>
    public List<double[]> Solve(double[] from)
    {
        List<double[]> states = [from];
        for (var time = 0.0; time < EndTime; time += Step)
        {
            var state = states[^1];
            var k1 = Slopes(state);
            var k2 = Slopes(Advance(state, k1, Step / 2));
            var k3 = Slopes(Advance(state, k2, Step / 2));
            var k4 = Slopes(Advance(state, k3, Step));
            states.Add(
                Advance(Advance(Advance(Advance(state, k1, Step / 6), k2, Step / 3), k3, Step / 3), k4, Step / 6)
            );
        }

        return states;
    }

    /// <summary>The rate at which a few infected grow in a state that has none, by a difference quotient.</summary>
    public double InvasionRate(double[] diseaseFree)
    {
        const double few = 1e-20;
        var jacobian = Matrix<double>.Build.Dense(infected.Count, infected.Count, (row, column) =>
        {
            double[] invaded = [.. diseaseFree];
            invaded[infected[column]] = few;
            return Slopes(invaded)[infected[row]] / few;
        });
        return jacobian.Evd().EigenValues.Max(value => value.Real);
    }

    private static double[] Advance(double[] state, double[] slopes, double time)
    {
        var advanced = new double[state.Length];
        for (var i = 0; i < state.Length; i++)
        {
            advanced[i] = state[i] + (time * slopes[i]);
        }

        return advanced;
    }

    private double[] Slopes(double[] state)
    {
        var slopes = new double[state.Length];
        foreach (var (from, to, rate) in flows)
        {
            var value = rate.ValueIn(state);
            if (from is { } source)
            {
                slopes[source] -= value;
            }

            if (to is { } target)
            {
                slopes[target] += value;
            }
        }

        return slopes;
    }

    /// <summary>Treatment may be limited, which can make the bifurcation backward.</summary>
    private Rate Recovery(Rate infectious)
    {
        var natural = Parameter(0.05, 0.3) * infectious;
        return OneIn(4) ? natural + (Parameter(0.05, 0.3) * infectious / Saturation(infectious)) : natural;
    }

    /// <summary>Each class that can be infected, with the factor by which it meets the force of infection.</summary>
    private List<(Rate Source, Rate Exposure)> AddSusceptibleClasses(Rate susceptible, Rate recovered)
    {
        List<(Rate, Rate)> exposures = [(susceptible, susceptible)];
        if (OneIn(2))
        {
            var vaccinated = Compartment("V", 0);
            Flow(susceptible, vaccinated, Parameter(0.01, 0.15) * susceptible);
            if (OneIn(2))
            {
                exposures.Add((vaccinated, Parameter(0.05, 0.4) * vaccinated));
            }
        }

        if (OneIn(3))
        {
            var adults = Compartment("A", Between(0.1, 1));
            Flow(susceptible, adults, Parameter(0.02, 0.1) * susceptible);
            exposures.Add((adults, Parameter(0.3, 1.2) * adults));
        }

        if (OneIn(5))
        {
            exposures.Add((recovered, Parameter(0.1, 0.6) * recovered));
        }

        return exposures;
    }

    private Rate ForceOfInfection(Rate infectious)
    {
        var hosts = compartments.Select(Named).Aggregate((a, b) => a + b);
        var direct = Parameter(0.1, 1.2) * infectious;
        switch (random.Next(6))
        {
            case 0:
                return direct / hosts;
            case 1:
                return direct / Saturation(infectious);
            case 2:
                var bacteria = Compartment("B", 0, isInfected: true);
                Flow(null, bacteria, Parameter(0.2, 1) * infectious);
                Flow(null, bacteria, Parameter(0.01, 0.2) * bacteria);
                Flow(bacteria, null, Parameter(0.4, 0.9) * bacteria);
                return (direct / hosts) + (Parameter(0.05, 0.4) * bacteria / Saturation(bacteria));
            case 3:
                var vectors = Compartment("Sv", Between(0.5, 2));
                var carriers = Compartment("Iv", 0, isInfected: true);
                var vectorDeath = Parameter(0.1, 0.3);
                Flow(null, vectors, Parameter(0.1, 0.4));
                Flow(vectors, carriers, direct * vectors / hosts);
                Flow(vectors, null, vectorDeath * vectors);
                Flow(carriers, null, vectorDeath * carriers);
                return Parameter(0.1, 0.6) * carriers / hosts;
            default:
                return direct;
        }
    }

    private void AddPredator(Rate susceptible, Rate infectious)
    {
        var predators = Compartment("P", Between(0.05, 0.5));
        Flow(susceptible, null, Parameter(0.05, 0.3) * susceptible * predators);
        Flow(infectious, null, Parameter(0.1, 0.5) * infectious * predators);
        Flow(null, predators, Parameter(0.1, 0.4) * (susceptible + infectious) * predators);
        Flow(predators, null, Parameter(0.05, 0.15) * predators);
    }

    private Rate Saturation(Rate level) => new Rate("1", _ => 1) + (Parameter(1, 10) * level);

    private void Flow(Rate? from, Rate? to, Rate rate) =>
        flows.Add((from is null ? null : SlotOf(from.Text), to is null ? null : SlotOf(to.Text), rate));

    private Rate Compartment(string name, double value, bool isInfected = false)
    {
        compartments.Add(names.Count);
        if (isInfected)
        {
            infected.Add(names.Count);
        }

        return Declare(name, value);
    }

    private Rate Parameter(double low, double high) => Declare($"k{names.Count}", Between(low, high));

    private Rate Declare(string name, double value)
    {
        names.Add(name);
        start.Add(value);
        return Named(names.Count - 1);
    }

    private Rate Named(int slot) => new(names[slot], state => state[slot]);

    private double Between(double low, double high) => Math.Round(low + ((high - low) * random.NextDouble()), 3);

    private bool OneIn(int chances) => random.Next(chances) == 0;

    private sealed record Rate(string Text, Func<double[], double> ValueIn)
    {
        public static Rate operator +(Rate a, Rate b) => Combine($"({a.Text} + {b.Text})", a, b, (x, y) => x + y);

        public static Rate operator *(Rate a, Rate b) => Combine($"{a.Text}*{b.Text}", a, b, (x, y) => x * y);

        /// <summary>Every divisor is a sum, and so has its brackets.</summary>
        public static Rate operator /(Rate a, Rate b) => Combine($"{a.Text}/{b.Text}", a, b, (x, y) => x / y);

        private static Rate Combine(string text, Rate a, Rate b, Func<double, double, double> operation)
        {
            var left = a.ValueIn;
            var right = b.ValueIn;
            return new Rate(text, state => operation(left(state), right(state)));
        }
    }
}
