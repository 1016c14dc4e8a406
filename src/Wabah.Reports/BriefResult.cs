using Wabah.Briefs;
using Wabah.Reports;
using Wabah.Reports.Briefs;
using Wabah.Reports.Docx;
using Wabah.Reports.Output;
using Wabah.Reports.Text;

namespace Wabah;

/// <summary>A finished brief in one language.</summary>
public sealed record BriefResult
{
    private readonly TrendResult? trend;

    internal BriefResult(BriefComposer composer)
    {
        Analysis = composer.Analysis;
        trend = Analysis.Trend is null ? null : new TrendResult(Analysis.Trend);
        Document = composer.Compose();
        Forecast = Analysis.Forecast is null ? null : new ForecastResult(Analysis.Forecast, isBacktest: false);
        Findings = Plain([.. composer.Opening, .. composer.WhatIf, .. composer.Season]);
        Cautions = Plain(composer.Cautions);
        Assumptions = Plain(composer.Assumptions);
        Diagnostics = [.. composer.Warnings, .. Analysis.Forecast?.BacktestWarnings ?? []];
    }

    /// <summary>The study behind the brief.</summary>
    public Study Study => Analysis.Study;

    /// <summary>Its text, to be saved.</summary>
    public string StudyText => Study.Source.Text;

    /// <summary>Whether the cases are growing.</summary>
    public TrendDirection Trend => trend?.Direction ?? TrendDirection.Unclear;

    /// <summary>The latest Rt; null if it cannot be estimated, or rests on too few cases.</summary>
    public IntervalEstimate? Rt => trend?.Rt;

    /// <summary>The days in which the cases double at their present pace; null unless they are growing.</summary>
    public double? DoublingDays => trend?.DoublingDays;

    /// <summary>The days in which they halve; null unless they are falling.</summary>
    public double? HalvingDays => trend?.HalvingDays;

    /// <summary>The forecast in each scenario, with the scores; null if the rows are too few.</summary>
    public ForecastResult? Forecast { get; }

    /// <summary>
    /// The three sentences with which it opens: the trend, the forecast, and how such forecasts have done. Any on
    /// scenarios and on the season follow.
    /// </summary>
    public IReadOnlyList<string> Findings { get; }

    /// <summary>Its cautions about the data.</summary>
    public IReadOnlyList<string> Cautions { get; }

    /// <summary>What it has assumed.</summary>
    public IReadOnlyList<string> Assumptions { get; }

    /// <summary>The warnings in full, with their places and remedies.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; }

    internal BriefAnalysis Analysis { get; }

    internal Document Document { get; }

    /// <summary>The brief as one HTML page that works offline, and prints on two sheets at most.</summary>
    public string ToHtml() => HtmlWriter.Write(Document);

    /// <summary>The brief as a Word document (.docx).</summary>
    public byte[] ToDocx() => DocxWriter.Write(Document);

    private static IReadOnlyList<string> Plain(IEnumerable<RichText> sentences) =>
        [.. sentences.Select(sentence => sentence.ToString())];
}
