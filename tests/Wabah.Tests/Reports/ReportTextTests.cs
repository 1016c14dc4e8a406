using Wabah.Localization;
using Wabah.Reports.Text;

namespace Wabah.Tests.Reports;

/// <summary>How numbers are put into a report's sentences.</summary>
public sealed class ReportTextTests
{
    [Theory]
    [InlineData(1, "1 time unit")]
    [InlineData(1.002, "1 time unit")]
    [InlineData(1.02, "1.02 time units")]
    public void A_duration_that_is_printed_as_1_is_singular(double length, string expected)
    {
        var text = new ReportText(Locale.English, Study.Parse(Sir).Timeline);
        Assert.Equal(expected, text.Duration(length).ToString());
    }
}
