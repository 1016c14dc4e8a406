using Wabah.Inference;

namespace Wabah;

/// <summary>For work that needs a value for every parameter, and that does not itself ask for a fit.</summary>
internal static class FitIfNeededExtension
{
    /// <summary>The study itself if it writes a value for each fit line, and otherwise the study once fitted.</summary>
    /// <exception cref="StudyException">The study needs a fit, and cannot be fitted.</exception>
    public static Study FitIfNeeded(this Study study, CancellationToken cancellation)
    {
        if (study.FitLines.All(line => line.HasWrittenValue))
        {
            return study;
        }

        return study.Fit(new FitSettings(FitMethod.Likelihood, new() { Cancellation = cancellation })).Study;
    }
}
