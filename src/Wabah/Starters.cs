using Wabah.Data;
using Wabah.Diagnostics;

namespace Wabah;

/// <summary>Commented studies to start from.</summary>
public static class Starters
{
    /// <summary>The name of each starter, the simplest first.</summary>
    public static IReadOnlyList<string> Names { get; } = ["sir", "sird", "sirs", "seir", "seir-quarantine"];

    /// <summary>The text of a starter.</summary>
    /// <exception cref="ArgumentException">No starter has this name.</exception>
    public static string Text(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        OptionCheck.OneOf(name, Names, nameof(name));
        using var reader = new StreamReader(typeof(Starters).Assembly.GetManifestResourceStream(name + ".wabah")!);
        return reader.ReadToEnd();
    }

    /// <summary>A starter whose time span, first cases and observe line come from a table of cases.</summary>
    /// <param name="name">One of <see cref="Names"/>.</param>
    /// <param name="data">
    /// The table. If it is no file, the study cites its name, and must be given it as <see cref="StudyOptions.Data"/>.
    /// </param>
    /// <param name="options">How to read it. Without a column, one is chosen by its name.</param>
    /// <param name="studyPath">Where the study is to be saved, since it names the table relative to that.</param>
    /// <exception cref="StudyException">The table cannot be read for certain, or has no series of cases.</exception>
    public static StudyTextResult ForData(
        string name,
        DataSource data,
        DataOptions? options = null,
        string studyPath = "study.wabah"
    )
    {
        ArgumentNullException.ThrowIfNull(data);
        options ??= new DataOptions();
        var starter = Text(name);
        var diagnostics = new DiagnosticBag();
        var table = DataFile.Read(options.ToRequest(data), diagnostics);
        var observation = options.Column is null
            ? SuggestedObservation.Create(table)
            : SuggestedObservation.Create(table.ReadColumn(new UserText(options.Column), diagnostics));
        var folder = Path.GetDirectoryName(Path.GetFullPath(studyPath))!;
        var fileName = data.Contents is null ? Path.GetRelativePath(folder, data.Name) : data.Name;
        var text = StarterStudy.AdaptToData(starter, table, observation, fileName);
        return new StudyTextResult(text, diagnostics.Sorted());
    }
}
