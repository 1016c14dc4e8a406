using Wabah.Sweeps;

namespace Wabah;

/// <summary>A row of outcomes for each run of a sweep.</summary>
public sealed record SweepResult
{
    internal SweepResult(SweepRunner sweep, IReadOnlyList<IReadOnlyList<double>> rows)
    {
        Columns = sweep.Columns;
        Rows = rows;
        Diagnostics = sweep.CreateWarnings();
        Study = sweep.Study;
        Map = sweep.BuildMap();
        IsStochastic = sweep.IsStochastic;
    }

    /// <summary>The names of what is varied, and then those of the outcomes.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>For each run, its value in each column; NaN where the run failed or cannot tell.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Rows { get; }

    /// <summary>The study's warnings, and those of runs that gave no value.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; }

    /// <summary>The study with the values that were used.</summary>
    internal Study Study { get; }

    /// <summary>The sweep as a figure shows it, if that was asked for.</summary>
    internal SweepMap? Map { get; }

    internal bool IsStochastic { get; }
}
