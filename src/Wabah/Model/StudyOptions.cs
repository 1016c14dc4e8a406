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

    internal Wabah.Model.SolverMethod? Solver { get; init; }

    /// <summary>If given, paths are relative to this folder, and no file outside it is read.</summary>
    internal string? Folder { get; init; }

    internal double? Step { get; init; }

    internal double? RelativeTolerance { get; init; }

    internal double? AbsoluteTolerance { get; init; }

    internal Wabah.Model.OptionNames Names { get; init; } = new(nameof(Set), nameof(DataFile), nameof(Time));
}
