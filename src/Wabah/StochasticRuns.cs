using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Solvers.Stochastic;
using Wabah.Sweeps;

namespace Wabah;

/// <summary>A way to run a model by chance.</summary>
public enum StochasticAlgorithm
{
    /// <summary>Exact runs, unless the population is large or a step is given.</summary>
    Automatic,

    /// <summary>Gillespie's algorithm, one event at a time. Its cost grows with the population.</summary>
    Exact,

    /// <summary>Fixed steps, in each of which the number of events is drawn from a binomial distribution.</summary>
    Binomial,
}

/// <summary>How many stochastic runs to make, and how.</summary>
public sealed record StochasticRuns
{
    internal const int DefaultCount = 1000;

    /// <summary>The number of runs.</summary>
    public int Count
    {
        get;
        init => field = OptionCheck.Positive(value);
    } = DefaultCount;

    /// <summary>How each is made.</summary>
    public StochasticAlgorithm Method { get; init; }

    /// <summary>The length of a binomial step. Without it, one is chosen from the rates.</summary>
    public double? Step
    {
        get;
        init => field = OptionCheck.Positive(value);
    }

    /// <exception cref="StudyException">Exact runs are given a step.</exception>
    internal EnsembleSettings AddTo(EnsembleSettings settings, Study study)
    {
        // The step may be the one that the study's own solver was given, and exact runs then pass it over.
        if (Method == StochasticAlgorithm.Exact && Step is not null && study.Options.Step is null)
        {
            throw DiagnosticBag.Failure(
                DiagnosticCode.BadOption,
                null,
                LocalizedText.Of("exact runs take no steps"),
                LocalizedText.Of("leave out the step, or use the binomial method")
            );
        }

        var population = study.Compartments.Sum(name => study.Baseline.StartValues[name]);
        var suitsExactRuns = population <= StochasticMethod.LargestExactPopulation && Step is null;
        var isExact =
            Method == StochasticAlgorithm.Exact || (Method == StochasticAlgorithm.Automatic && suitsExactRuns);
        return settings with { Stochastic = (new StochasticMethod(isExact, Step), Count) };
    }
}
