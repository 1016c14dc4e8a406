using Wabah.Compiler;
using Wabah.Diagnostics;
using Wabah.IO;
using Wabah.Localization;
using Wabah.Model;

namespace Wabah;

/// <summary>
/// A checked study: a model, its data and the questions put to it. It never changes once it is loaded.
/// </summary>
public sealed class Study
{
    internal Study() { }

    /// <summary>The text of the <c>title</c> line, or else the file's name.</summary>
    public string Title { get; internal init; } = "";

    /// <summary>The compartments, in order of first appearance.</summary>
    public IReadOnlyList<string> Compartments => Structure.Compartments;

    /// <summary>The warnings that the text and the data give rise to. A simulation may add more.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; internal set; } = [];

    internal SourceText Source { get; init; } = null!;

    internal StudyOptions Options { get; init; } = null!;

    internal Timeline Timeline { get; init; } = null!;

    internal SolverSettings Solver { get; init; } = null!;

    /// <summary>The baseline, and then each scenario.</summary>
    internal IReadOnlyList<ScenarioModel> Scenarios { get; set; } = [];

    internal ScenarioModel Baseline => Scenarios[0];

    internal Structure Structure => Baseline.Structure;

    internal Roles Roles { get; init; } = null!;

    internal string? DataPath { get; init; }

    internal IReadOnlyList<string> DataColumns { get; init; } = [];

    internal IReadOnlyList<Observation> Observations { get; set; } = [];

    internal IReadOnlyList<Claim> Claims { get; init; } = [];

    internal SerialInterval? SerialInterval { get; init; }

    /// <summary>The lines that give the later periods of a fitted rate their written values.</summary>
    internal IReadOnlyList<Override> PeriodOverrides { get; init; } = [];

    /// <summary>What is yet to be estimated.</summary>
    internal IReadOnlyList<FitLine> FitLines { get; set; } = [];

    /// <summary>Reads and checks a study file, with the data that it names.</summary>
    /// <exception cref="StudyException">The file cannot be read, or has errors.</exception>
    public static Study Load(string path, StudyOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        var diagnostics = new DiagnosticBag();
        var bytes = TextFile.ReadBytes(path, Limits.StudyBytes, null, diagnostics);
        diagnostics.ThrowIfErrors();
        var text = TextFile.Decode(bytes)
            ?? throw DiagnosticBag.Failure(
                DiagnosticCode.NotText,
                null,
                LocalizedText.Of($"{path} is not a text file"),
                LocalizedText.Of("a study is plain text; write it in a text editor, or begin with a starter")
            );
        return Parse(text, path, options);
    }

    /// <summary>Checks the text of a study.</summary>
    /// <param name="text">The study.</param>
    /// <param name="path">The file that messages cite, and to whose folder a <c>data</c> line is relative.</param>
    /// <param name="options">Changes to make to the study.</param>
    /// <exception cref="StudyException">The study has errors.</exception>
    public static Study Parse(string text, string path = "study.wabah", StudyOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(text);
        ArgumentNullException.ThrowIfNull(path);
        return text.Length <= Limits.StudyBytes
            ? StudyCompiler.Compile(new SourceText(path, text), options ?? new StudyOptions())
            : throw DiagnosticBag.LimitFailure(
                null,
                LocalizedText.Of($"{path} has more than"),
                Limits.StudyBytes,
                LocalizedText.Of("bytes"),
                LocalizedText.Of("shorten it")
            );
    }

    /// <summary>The study with a note that its fit lines are passed over.</summary>
    internal Study WithWrittenValues() =>
        WithAssumptions(
            given => given,
            _ =>
                [
                    .. Diagnostics,
                    new(
                        DiagnosticCode.Assumption,
                        FitLines[0].Statement.Place,
                        "this uses the values as they are written, not fitted ones",
                        LocalizedText.Of("for those, fit the study first")
                    ),
                ]
        );

    /// <summary>The same study without the rows after a time.</summary>
    internal Study WithDataUntil(double time)
    {
        var copy = (Study)MemberwiseClone();
        copy.Observations =
        [
            .. Observations.Select(all => all with { Rows = [.. all.Rows.Where(row => row.Time <= time)] }),
        ];
        return copy;
    }

    /// <summary>The same study with other assumptions in each scenario, and nothing left to fit.</summary>
    internal Study WithAssumptions(
        Func<Assumptions, Assumptions> change,
        Func<List<ScenarioModel>, IReadOnlyList<Diagnostic>>? diagnose = null
    )
    {
        var builder = new ModelBuilder(Structure, Timeline, new DiagnosticBag());
        var models = Scenarios
            .Select(model => builder.Build(model.Name, model.Description, model.Scope, change(model.Assumptions))!)
            .ToList();
        var copy = (Study)MemberwiseClone();
        copy.Scenarios = models;
        copy.Diagnostics = diagnose?.Invoke(models) ?? [];
        copy.FitLines = [];
        return copy;
    }
}
