using System.Text;
using Wabah.Compiler;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Syntax;

namespace Wabah.Workbench;

/// <summary>An example or a starter.</summary>
internal sealed record BundledStudy(string Resource, string Text, LocalizedText Title)
{
    public static IReadOnlyList<BundledStudy> Examples { get; } = Load("examples");

    public static IReadOnlyList<BundledStudy> Starters { get; } =
    [.. Load("starters").OrderBy(starter => starter.Name.Length).ThenBy(starter => starter.Name == "seir")];

    public string Name => Path.GetFileNameWithoutExtension(Resource);

    /// <summary>Its compartments, which say at a glance what kind of model it is.</summary>
    public string CompartmentList =>
        field ??= string.Join(
            " · ",
            DeclarationCollector
                .CollectBaseline(Parser.Parse(new SourceText(Name, Text), new()), new())
                .Declarations.Where(name => name.Kind == Wabah.Model.NameKind.Compartment)
                .Select(name => name.Name)
        );

    /// <summary>Puts a copy in the folder, with its data, and gives the study's name.</summary>
    public string CopyTo(StudyFolder studyFolder)
    {
        var data = Name + ".csv";
        var text = Assets.ReadText(Path.ChangeExtension(Resource, ".csv")) is { } rows
            ? Text.Replace(
                $"\"{data}\"",
                $"\"{studyFolder.Add(data, Encoding.UTF8.GetBytes(rows))}\"",
                StringComparison.Ordinal
            )
            : Text;
        return studyFolder.Add(Name + ".wabah", Encoding.UTF8.GetBytes(text));
    }

    private static List<BundledStudy> Load(string kind) =>
        [
            .. from resource in Assets.List(kind)
            where resource.EndsWith(".wabah", StringComparison.Ordinal)
            let text = Assets.ReadText(resource)!
            let title = Parser.Parse(new SourceText(resource, text), new()).OfType<TitleStatement>().First().Title
            select new BundledStudy(resource, text, LocalizedText.Lookup(title)),
        ];
}
