using Wabah.Model;

namespace Wabah;

/// <summary>Changes made to a study as it is loaded. Its file stays as it is.</summary>
public sealed record StudyOptions
{
    /// <summary>
    /// Baseline definitions and initial values to replace, each written as <c>beta=0.3</c> or <c>I(0)=5</c>.
    /// </summary>
    public IReadOnlyList<string> Set { get; init; } = [];

    /// <summary>A data file to read instead of the one that the study names.</summary>
    public string? DataFile { get; init; }

    /// <summary>A time span written <c>A:B</c> or <c>A:B:D</c>, in numbers or ISO dates.</summary>
    internal string? Time { get; init; }

    /// <summary>A method to use instead of the one on the <c>solver</c> line.</summary>
    internal SolverMethod? Solver { get; init; }

    /// <summary>If given, paths are relative to this folder, and no file outside it is read.</summary>
    internal string? Folder { get; init; }

    /// <summary>A step for Euler or RK4, instead of the one on the <c>solver</c> line.</summary>
    internal double? Step { get; init; }

    /// <summary>The adaptive solver's relative tolerance, or null for its default.</summary>
    internal double? RelativeTolerance { get; init; }

    /// <summary>The adaptive solver's absolute tolerance, or null for its default.</summary>
    internal double? AbsoluteTolerance { get; init; }

    /// <summary>What messages call these options.</summary>
    internal OptionNames Names { get; init; } = new(nameof(Set), nameof(DataFile), nameof(Time));
}
