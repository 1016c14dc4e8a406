using Wabah.Localization;
using Wabah.Reports;

namespace Wabah.Tests.Reports;

/// <summary>Makes the report of a study, without a fit, a forecast or stochastic runs.</summary>
internal static class ReportSetup
{
    public static StudyResults ComputeResults(Study study) =>
        StudyResults.Compute(study, ResultRequest.Deterministic, CancellationToken.None);

    public static Document ComposeReport(Study study, Locale locale) =>
        ReportComposer.Compose(ComputeResults(study), locale);
}
