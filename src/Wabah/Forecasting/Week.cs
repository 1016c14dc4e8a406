namespace Wabah.Forecasting;

/// <summary>Forecasts count time in whole days from the start of the study, and look ahead by whole weeks.</summary>
internal static class Week
{
    public const int Days = 7;
}
