using Wabah.Localization;

namespace Wabah.Diagnostics;

/// <summary>Collects diagnostics, so that a user sees them all at once, and each once.</summary>
internal sealed class DiagnosticBag
{
    private readonly List<Diagnostic> found = [];
    private readonly HashSet<(string, Place?, string)> seen = [];

    public int ErrorCount { get; private set; }

    public bool HasErrors => ErrorCount > 0;

    public static StudyException Failure(string code, Place? place, LocalizedText message, LocalizedText help) =>
        new(new Diagnostic(code, place, message, help));

    public static StudyException LimitFailure(
        Place? place,
        LocalizedText subject,
        int limit,
        LocalizedText unit,
        LocalizedText help
    ) =>
        Failure(
            DiagnosticCode.LimitExceeded,
            place,
            LocalizedText.Of($"{subject} {limit} {unit}, which is the limit"),
            help
        );

    public void Error(string code, Place? place, LocalizedText message, LocalizedText help) =>
        Add(new Diagnostic(code, place, message, help));

    /// <summary>Adds a warning, unless this place has one of the same code, as from an earlier scenario.</summary>
    public void Warn(string code, Place? place, LocalizedText message, LocalizedText help) =>
        Add(new Diagnostic(code, place, message, help));

    public void LimitError(Place? place, LocalizedText subject, int limit, LocalizedText unit, LocalizedText help) =>
        AddRange(LimitFailure(place, subject, limit, unit, help).Diagnostics);

    /// <summary>Does some work that stops at its first error, and keeps that error; null if there was one.</summary>
    public T? TryRun<T>(Func<T?> work)
        where T : class
    {
        try
        {
            return work();
        }
        catch (StudyException failure)
        {
            AddRange(failure.Diagnostics);
            return null;
        }
    }

    public void AddRange(IEnumerable<Diagnostic> diagnostics)
    {
        foreach (var diagnostic in diagnostics)
        {
            Add(diagnostic);
        }
    }

    /// <summary>Errors and then warnings, each in the order of the text.</summary>
    public IReadOnlyList<Diagnostic> Sorted()
    {
        var files = found.Select(diagnostic => diagnostic.File).Distinct().ToList();
        return
        [
            .. found
                .OrderByDescending(diagnostic => diagnostic.Severity)
                .ThenBy(diagnostic => files.IndexOf(diagnostic.File))
                .ThenBy(diagnostic => (diagnostic.Line, diagnostic.Column)),
        ];
    }

    public void ThrowIfErrors()
    {
        if (HasErrors)
        {
            throw new StudyException(Sorted());
        }
    }

    private void Add(Diagnostic diagnostic)
    {
        var isError = diagnostic.Severity == Severity.Error;
        var detail = isError || diagnostic.Place is null ? diagnostic.Message : "";
        if (
            (!isError && found.Count - ErrorCount >= Limits.Diagnostics)
            || !seen.Add((diagnostic.Code, diagnostic.Place, detail))
        )
        {
            return;
        }

        found.Add(diagnostic);
        if (isError && ++ErrorCount == Limits.Diagnostics)
        {
            var enough = LimitFailure(
                null,
                LocalizedText.Of("there are"),
                ErrorCount,
                LocalizedText.Of("errors"),
                LocalizedText.Of("mend these, and run again to see any more")
            );
            throw new StudyException([.. Sorted(), .. enough.Diagnostics]);
        }
    }
}
