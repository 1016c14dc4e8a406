using Wabah.Compiler;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Syntax;

namespace Wabah.Workbench;

/// <summary>A worked example that comes with Wabah, and has a card on the start page.</summary>
internal sealed class BundledStudy
{
    private readonly string name;

    /// <summary>The text of the CSV file that it reads, if it has one.</summary>
    private readonly string? data;

    private BundledStudy(string name, string text, string? data)
    {
        this.name = name;
        this.data = data;
        Text = text;

        // Parsing is enough for a card. Compiling would need the data on disk.
        var statements = Parser.Parse(new SourceText(name, text), new DiagnosticBag());
        var declarations = DeclarationCollector.CollectBaseline(statements, new DiagnosticBag()).Declarations;
        var compartments = declarations.Where(declaration => declaration.Kind == NameKind.Compartment);
        CompartmentList = string.Join(" · ", compartments.Select(compartment => compartment.Name));
        Title = LocalizedText.Lookup(statements.OfType<TitleStatement>().First().Title);
    }

    public static IReadOnlyList<BundledStudy> Examples { get; } =
    [.. Assets.List("examples").Where(StudyFolder.IsStudy).Select(LoadExample)];

    public string Text { get; }

    public LocalizedText Title { get; }

    /// <summary>Its compartments, which say at a glance what kind of model it is.</summary>
    public string CompartmentList { get; }

    /// <summary>Puts a copy in the folder, with its data, and gives the study's name there.</summary>
    public string CopyTo(StudyFolder folder)
    {
        var text = Text;
        if (data is not null)
        {
            // If the data's name is taken, its copy gets another, and the study must read that one.
            var dataName = name + ".csv";
            var copyName = folder.Add(dataName, data);
            text = text.Replace($"\"{dataName}\"", $"\"{copyName}\"", StringComparison.Ordinal);
        }

        return folder.Add(name + StudyName.Ending, text);
    }

    private static BundledStudy LoadExample(string asset)
    {
        var data = Assets.ReadText(Path.ChangeExtension(asset, ".csv"));
        return new BundledStudy(Path.GetFileNameWithoutExtension(asset), Assets.ReadText(asset)!, data);
    }
}
