namespace Wabah;

/// <summary>A study, its data or its simulation has errors.</summary>
public sealed class StudyException : Exception
{
    internal StudyException(params IReadOnlyList<Diagnostic> diagnostics)
        : base(string.Join(Environment.NewLine + Environment.NewLine, diagnostics))
    {
        Diagnostics = diagnostics;
    }

    /// <summary>Every error found, with the warnings that may explain them.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; }
}
